#include "labels/surveyor.h"

/* Parts that a surveyor may look at: a few seconds' work, and so many more for each label. */
#define WORK_BASE 500000000
#define WORK_PER_LABEL 50000

#define RUN_SEGMENTS 8
/* A slanted run's box is mostly empty, so it is indexed in slices about this thick, in points. */
#define SLICE_THICKNESS 64.0
#define MAX_SLICES 64

/* A label's places are tried one after another, so its window reaches this many points ahead, and
 * grows until it holds this many parts. */
#define WINDOW_MARGIN 16.0
#define WINDOW_PARTS 48

static bool index_part(ap_surveyor *surveyor, size_t id, ap_box box) {
  return ap_index_add(&surveyor->index, ap_box_grown(box, surveyor->parts.items[id].pen / 2),
                      (uint32_t)id);
}

/* Labels, nodes, arrowheads and edges take their keys in that order. */
static ap_part *new_part(ap_surveyor *surveyor, ap_owner_kind kind, size_t owner, double pen) {
  const ap_scene *scene = &surveyor->drawing->scene;
  size_t key = owner + (kind != AP_OF_LABEL ? scene->label_count : 0) +
               (kind == AP_OF_ARROW || kind == AP_OF_EDGE ? scene->node_count : 0) +
               (kind == AP_OF_EDGE ? scene->arrow_count : 0);
  if (surveyor->parts.count == UINT32_MAX || !AP_RESERVE(&surveyor->parts, 1)) {
    return NULL;
  }
  ap_part *part = &surveyor->parts.items[surveyor->parts.count++];
  *part = (ap_part){.layers = kind == AP_OWNER_KINDS ? AP_ALL_LAYERS
                                                     : ap_layers_of(surveyor->drawing, kind, owner),
                    .kind = kind,
                    .owner = (uint32_t)owner,
                    .key = (uint32_t)key,
                    .pen = (float)pen};
  return part;
}

static bool add_solid(ap_surveyor *surveyor, ap_part *part, ap_path convex) {
  if (part) {
    ap_shape_solid(part, convex);
  }
  return part && index_part(surveyor, surveyor->parts.count - 1, part->bounds);
}

static bool add_box(ap_surveyor *surveyor, ap_part *part, ap_box box) {
  if (part) {
    part->bounds = box;
  }
  return part && index_part(surveyor, surveyor->parts.count - 1, box);
}

static bool add_run(ap_surveyor *surveyor, size_t edge, ap_path run) {
  ap_part *part = new_part(surveyor, AP_OF_EDGE, edge, surveyor->drawing->scene.edges[edge].pen);
  if (!part) {
    return false;
  }
  ap_shape_run(part, run);
  size_t id = surveyor->parts.count - 1;
  ap_point size = ap_box_size(part->bounds);
  size_t slices = (size_t)ap_clamp((ap_min(size.x, size.y) - 2 * part->sag) / SLICE_THICKNESS + 1,
                                   1, MAX_SLICES);
  bool ok = slices > 1 || index_part(surveyor, id, part->bounds);
  for (size_t i = 0; ok && slices > 1 && i < slices; i++) {
    ap_point from = ap_lerp(run.points[0], run.points[run.count - 1], (double)i / (double)slices);
    ap_point to =
        ap_lerp(run.points[0], run.points[run.count - 1], (double)(i + 1) / (double)slices);
    ok = index_part(surveyor, id, ap_box_grown(ap_segment_box(from, to), part->sag));
  }
  return ok;
}

static bool add_edge(ap_surveyor *surveyor, size_t index) {
  const ap_drawing *drawing = surveyor->drawing;
  const ap_edge *edge = &drawing->scene.edges[index];
  size_t pieces = !drawing->edges || drawing->edges[index].visible ? edge->piece_count : 0;
  bool ok = true;
  for (const ap_path *piece = edge->pieces; pieces-- > 0; piece++) {
    for (size_t first = 0; ok && first + 1 < piece->count; first += RUN_SEGMENTS) {
      size_t left = piece->count - first;
      ok = add_run(surveyor, index,
                   (ap_path){piece->points + first, left > RUN_SEGMENTS ? RUN_SEGMENTS + 1 : left});
    }
  }
  return ok;
}

static bool add_node(ap_surveyor *surveyor, size_t index) {
  const ap_drawing *drawing = surveyor->drawing;
  const ap_node *node = &drawing->scene.nodes[index];
  bool overflows = drawing->nodes && drawing->nodes[index].overflows;
  return node->outline.count == 0 ||
         (add_solid(surveyor, new_part(surveyor, AP_OF_NODE, index, node->pen), node->outline) &&
          (!overflows || add_box(surveyor, new_part(surveyor, AP_OF_NODE, index, 0),
                                 drawing->nodes[index].text)));
}

static ap_path place_glyph(const ap_arrow *arrow, ap_point *corners) {
  for (size_t k = 0; k < arrow->glyph.count; k++) {
    corners[k] = ap_add(arrow->tip, ap_rotate(arrow->glyph.points[k], arrow->direction));
  }
  return (ap_path){corners, arrow->glyph.count};
}

static bool add_arrows(ap_surveyor *surveyor) {
  const ap_scene *scene = &surveyor->drawing->scene;
  size_t count = 0;
  for (size_t i = 0; i < scene->arrow_count; i++) {
    count += scene->arrows[i].glyph.count;
  }
  ap_point *corners = surveyor->glyphs = ap_new(count, sizeof *corners);
  surveyor->first_arrow = surveyor->parts.count;
  bool ok = corners != NULL;
  for (size_t i = 0; ok && i < scene->arrow_count; i++) {
    const ap_arrow *arrow = &scene->arrows[i];
    ok = add_solid(surveyor, new_part(surveyor, AP_OF_ARROW, i, arrow->pen),
                   place_glyph(arrow, corners));
    corners += arrow->glyph.count;
  }
  return ok;
}

static bool add_cluster(ap_surveyor *surveyor, size_t index) {
  const ap_drawing *drawing = surveyor->drawing;
  ap_part *part = new_part(surveyor, AP_OWNER_KINDS, index, 1);
  if (part && drawing->clusters) {
    part->layers = drawing->clusters[index].layers;
  }
  return add_box(surveyor, part, drawing->scene.clusters[index].box);
}

/* A decorated label's bounds take in its line. */
static ap_box label_bounds(const ap_drawing *drawing, size_t index) {
  const ap_label *label = &drawing->scene.labels[index];
  ap_point line[2] = {label->box.min, label->box.min};
  if (ap_is_decorated(drawing, index)) {
    ap_decoration(&drawing->scene, label, label->box, line);
  }
  return ap_box_with(label->box, line[1]);
}

ap_status ap_surveyor_init(ap_surveyor *surveyor, const ap_drawing *drawing, ap_padding padding,
                           bool areas) {
  const ap_scene *scene = &drawing->scene;
  /* Each label may yet gain a leader, which is an edge. */
  size_t keys = 2 * scene->label_count + scene->node_count + scene->arrow_count + scene->edge_count;
  *surveyor = (ap_surveyor){.drawing = drawing,
                            .padding = padding,
                            .lifted = ap_new(scene->label_count, sizeof(bool)),
                            .label = AP_NONE,
                            .seen = ap_new(keys, sizeof(uint32_t)),
                            .areas = areas ? ap_new(keys, sizeof(double)) : NULL};
  bool ok = surveyor->lifted && surveyor->seen && (surveyor->areas || !areas) &&
            AP_RESERVE(&surveyor->parts, keys);
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    ok = add_box(surveyor, new_part(surveyor, AP_OF_LABEL, i, 0), label_bounds(drawing, i));
  }
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    ok = add_node(surveyor, i);
  }
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ok = add_edge(surveyor, i);
  }
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    ok = !scene->clusters[i].visible || add_cluster(surveyor, i);
  }
  return ok && add_arrows(surveyor) && ap_index_pack(&surveyor->index) ? AP_OK : AP_NO_MEMORY;
}

void ap_surveyor_free(ap_surveyor *surveyor) {
  ap_index_free(&surveyor->index);
  free(surveyor->parts.items);
  free(surveyor->glyphs);
  free(surveyor->lifted);
  free(surveyor->found.items);
  free(surveyor->near.items);
  free(surveyor->seen);
  free(surveyor->areas);
}

ap_status ap_surveyor_status(const ap_surveyor *surveyor) {
  size_t limit = WORK_BASE + WORK_PER_LABEL * surveyor->drawing->scene.label_count;
  return surveyor->failed ? AP_NO_MEMORY : surveyor->work > limit ? AP_TOO_LARGE : AP_OK;
}

void ap_lift_label(ap_surveyor *surveyor, size_t label) {
  surveyor->lifted[label] = true;
  surveyor->label = AP_NONE;
}

/* The index keeps the label's old place too, which does no harm. */
void ap_set_down_label(ap_surveyor *surveyor, size_t label) {
  ap_box *bounds = &surveyor->parts.items[label].bounds;
  ap_box now = label_bounds(surveyor->drawing, label);
  surveyor->failed |= !ap_box_holds(*bounds, now) && !index_part(surveyor, label, now);
  *bounds = now;
  surveyor->lifted[label] = false;
  surveyor->label = AP_NONE;
}

void ap_notice_moves(ap_surveyor *surveyor) {
  const ap_scene *scene = &surveyor->drawing->scene;
  ap_point *corners = surveyor->glyphs;
  for (size_t i = 0; i < scene->arrow_count; i++) {
    ap_part *part = &surveyor->parts.items[surveyor->first_arrow + i];
    ap_box before = part->bounds;
    ap_shape_solid(part, place_glyph(&scene->arrows[i], corners));
    surveyor->failed |= !ap_box_holds(before, part->bounds) &&
                        !index_part(surveyor, surveyor->first_arrow + i, part->bounds);
    corners += part->path.count;
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    ap_set_down_label(surveyor, i);
  }
}

void ap_notice_leader(ap_surveyor *surveyor) {
  surveyor->failed |= !add_edge(surveyor, surveyor->drawing->scene.edge_count - 1);
  surveyor->label = AP_NONE;
}

void ap_find_parts(ap_surveyor *surveyor, ap_box region) {
  if (!ap_index_pack(&surveyor->index) ||
      !ap_index_find(&surveyor->index, region, &surveyor->found)) {
    surveyor->failed = true;
    surveyor->found.count = 0;
  }
  surveyor->work += surveyor->found.count;
}

void ap_move_window(ap_surveyor *surveyor, size_t label, ap_box region) {
  if (label == surveyor->label) {
    region = ap_box_grown(region, WINDOW_MARGIN);
    region = surveyor->near.count < WINDOW_PARTS ? ap_box_union(region, surveyor->window) : region;
  }
  ap_find_parts(surveyor, region);
  surveyor->label = label;
  surveyor->window = region;
  surveyor->near.count = 0;
  surveyor->failed |= !AP_RESERVE(&surveyor->near, surveyor->found.count);
  const ap_scene *scene = &surveyor->drawing->scene;
  ap_layers layers = surveyor->parts.items[label].layers;
  for (size_t i = 0; i < surveyor->found.count && !surveyor->failed; i++) {
    size_t id = surveyor->found.items[i];
    bool absent = id < scene->label_count &&
                  (id == label || surveyor->lifted[id] || scene->labels[id].hidden);
    if (!absent && (surveyor->parts.items[id].layers & layers)) {
      surveyor->near.items[surveyor->near.count++] = &surveyor->parts.items[id];
    }
  }
}
