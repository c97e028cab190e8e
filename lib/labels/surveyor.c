#include "labels/surveyor.h"

/* Things that a surveyor may visit: a few seconds' work, and so many more for each label. */
#define WORK_BASE 200000000
#define WORK_PER_LABEL 20000

/* Where the label may be surveyed, and what may matter to it there. */
static ap_box zone_of(const ap_scene *scene, const ap_label *label, ap_survey_options options) {
  ap_box zone = label->box;
  if (options.range > 0 && label->movable) {
    ap_box owner = ap_box_grown(ap_owner_bounds(scene, label), options.range);
    ap_point size = ap_box_size(label->box);
    zone = ap_box_union(zone, (ap_box){ap_sub(owner.min, size), ap_add(owner.max, size)});
  }
  return ap_box_grown(zone, ap_max(ap_doubt_radius(AP_LABEL_REACH), options.padding));
}

/* Indexing a segment costs less than asking after it, unless labels are few. */
static ap_status index_ink(ap_surveyor *surveyor, ap_survey_options options) {
  const ap_scene *scene = &surveyor->drawing->scene;
  bool sparse = 2 * scene->label_count < scene->edge_count;
  bool *no_labels = ap_new(scene->label_count, sizeof *no_labels);
  ap_index zones = {0};
  bool ok = no_labels != NULL;
  for (uint32_t i = 0; ok && sparse && i < scene->label_count; i++) {
    ok = ap_index_add(&zones, zone_of(scene, &scene->labels[i], options), i);
  }
  ap_obstacle_choice choice = {
      .labels = no_labels, .zones = sparse ? &zones : NULL, .drawing = surveyor->drawing};
  ap_status status =
      ok && ap_index_pack(&zones) ? ap_obstacles_init(&surveyor->ink, scene, choice) : AP_NO_MEMORY;
  ap_index_free(&zones);
  free(no_labels);
  return status;
}

static bool index_label(ap_surveyor *surveyor, size_t index) {
  const ap_scene *scene = &surveyor->drawing->scene;
  const ap_label *label = &scene->labels[index];
  ap_box box = label->box;
  if (ap_is_decorated(surveyor->drawing, index)) {
    box = ap_box_with(box, ap_nearest_on_owner(scene, label, ap_box_centre(box)));
  }
  return ap_index_add(&surveyor->boxes, box, (uint32_t)index);
}

ap_status ap_surveyor_init(ap_surveyor *surveyor, const ap_drawing *drawing,
                           ap_survey_options options) {
  const ap_scene *scene = &drawing->scene;
  *surveyor = (ap_surveyor){.drawing = drawing, .options = options};
  bool ok = index_ink(surveyor, options) == AP_OK;
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    ok = index_label(surveyor, i);
  }
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    ok = !scene->clusters[i].visible ||
         ap_index_add(&surveyor->boxes, scene->clusters[i].box, (uint32_t)(scene->label_count + i));
  }
  size_t keys = surveyor->ink.key_count + 2 * scene->label_count; /* a leader for each */
  surveyor->seen = ap_new(keys, sizeof *surveyor->seen);
  surveyor->areas = options.areas ? ap_new(keys, sizeof *surveyor->areas) : NULL;
  ok = ok && surveyor->seen && (surveyor->areas || !options.areas);
  return ok && ap_index_pack(&surveyor->boxes) ? AP_OK : AP_NO_MEMORY;
}

void ap_surveyor_free(ap_surveyor *surveyor) {
  ap_obstacles_free(&surveyor->ink);
  ap_index_free(&surveyor->boxes);
  free(surveyor->found.items);
  free(surveyor->clusters.items);
  free(surveyor->seen);
  free(surveyor->areas);
}

ap_status ap_surveyor_status(const ap_surveyor *surveyor) {
  size_t limit = WORK_BASE + WORK_PER_LABEL * surveyor->drawing->scene.label_count;
  return surveyor->failed ? AP_NO_MEMORY : surveyor->work > limit ? AP_TOO_LARGE : AP_OK;
}

void ap_notice_label(ap_surveyor *surveyor, size_t label) {
  surveyor->failed |= !index_label(surveyor, label) || !ap_index_pack(&surveyor->boxes);
}

void ap_notice_leader(ap_surveyor *surveyor) {
  const ap_drawing *drawing = surveyor->drawing;
  size_t last = drawing->leaders.count - 1;
  size_t id = drawing->scene.label_count + drawing->scene.cluster_count + last;
  ap_box box = ap_path_bounds((ap_path){drawing->leaders.items[last].line.points, 2});
  surveyor->failed |=
      !ap_index_add(&surveyor->boxes, box, (uint32_t)id) || !ap_index_pack(&surveyor->boxes);
}

static void find(ap_surveyor *surveyor, const ap_index *index, ap_box region) {
  if (!ap_index_find(index, region, &surveyor->found)) {
    surveyor->failed = true;
    surveyor->found.count = 0;
  }
  surveyor->work += 1 + surveyor->found.count;
}

/* Makes a part of a label or a new leader. False if the label is not there to be met. */
static bool part_of(const ap_surveyor *surveyor, uint32_t id, ap_point corners[4],
                    ap_obstacle *part) {
  const ap_scene *scene = &surveyor->drawing->scene;
  uint32_t first_key = (uint32_t)surveyor->ink.key_count;
  if (id < scene->label_count) {
    ap_box_corners(scene->labels[id].box, corners);
    *part = (ap_obstacle){{corners, 4}, AP_OF_LABEL, id, first_key + id, 0};
    return !scene->labels[id].hidden && !(surveyor->lifted && surveyor->lifted[id]);
  }
  const ap_drawn_leader *leader =
      &surveyor->drawing->leaders.items[id - scene->label_count - scene->cluster_count];
  *part = (ap_obstacle){{leader->line.points, 2},
                        AP_OF_EDGE,
                        (uint32_t)leader->edge,
                        first_key + (uint32_t)(scene->label_count + leader->label),
                        1};
  return true;
}

void ap_visit_near(ap_surveyor *surveyor, size_t label, ap_box region, ap_part_visitor *visit,
                   void *context) {
  const ap_drawing *drawing = surveyor->drawing;
  ap_layers layers = ap_layers_of(drawing, AP_OF_LABEL, label);
  find(surveyor, &surveyor->ink.index, region);
  for (size_t i = 0; i < surveyor->found.count; i++) {
    const ap_obstacle *part = &surveyor->ink.parts.items[surveyor->found.items[i]];
    if (layers & ap_layers_of(drawing, part->kind, part->owner)) {
      visit(context, part);
    }
  }
  find(surveyor, &surveyor->boxes, region);
  surveyor->clusters.count = 0;
  for (size_t i = 0; i < surveyor->found.count; i++) {
    uint32_t id = surveyor->found.items[i];
    uint32_t cluster = id - (uint32_t)drawing->scene.label_count;
    ap_point corners[4];
    ap_obstacle part;
    if (id >= drawing->scene.label_count && cluster < drawing->scene.cluster_count) {
      bool shown = !drawing->clusters || (layers & drawing->clusters[cluster].layers);
      surveyor->failed |= shown && !AP_PUSH(&surveyor->clusters, cluster);
    } else if (id != label && part_of(surveyor, id, corners, &part) &&
               (layers & ap_layers_of(drawing, part.kind, part.owner))) {
      visit(context, &part);
    }
  }
}
