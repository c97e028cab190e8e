#include "check/labels/neighbours.h"

/* The obstacles that may be looked at: a few seconds' work, and more for each label. Work in heaps
 * gains nothing, so it stops after about a second. */
#define WORK_BASE 500000000
#define WORK_PER_LABEL 50000
#define HEAP_WORK 12000000

/* An edge is indexed in runs of this many segments. */
#define RUN_SEGMENTS 8
/* A slanted run's box is mostly empty, so it is indexed in slices about this thick, in points. */
#define SLICE_THICKNESS 64.0
#define MAX_SLICES 64

/* A label's positions are tried one after another, so its window reaches this many points ahead,
 * and grows until it holds this many obstacles. */
#define WINDOW_MARGIN 16.0
#define WINDOW_OBSTACLES 48

static bool index_obstacle(ap_label_index *nearby, size_t id, ap_box box) {
  return ap_index_add(&nearby->index, ap_box_grown(box, nearby->obstacles.items[id].pen / 2),
                      (uint32_t)id);
}

/* Labels, nodes, arrowheads and edges take their keys in that order. */
static ap_label_obstacle *new_obstacle(ap_label_index *nearby, ap_owner_kind kind, size_t owner,
                                       double pen) {
  const ap_scene *scene = &nearby->drawing->scene;
  size_t key = owner + (kind != AP_OF_LABEL ? scene->label_count : 0) +
               (kind == AP_OF_ARROW || kind == AP_OF_EDGE ? scene->node_count : 0) +
               (kind == AP_OF_EDGE ? scene->arrow_count : 0);
  if (nearby->obstacles.count == UINT32_MAX || !AP_RESERVE(&nearby->obstacles, 1)) {
    return NULL;
  }
  ap_label_obstacle *obstacle = &nearby->obstacles.items[nearby->obstacles.count++];
  *obstacle = (ap_label_obstacle){
      .layers = kind == AP_OWNER_KINDS ? AP_ALL_LAYERS : ap_layers_of(nearby->drawing, kind, owner),
      .kind = kind,
      .owner = (uint32_t)owner,
      .key = (uint32_t)key,
      .pen = (float)pen};
  return obstacle;
}

static bool add_solid(ap_label_index *nearby, ap_label_obstacle *obstacle, ap_path convex) {
  if (obstacle) {
    ap_shape_solid(obstacle, convex);
  }
  return obstacle && index_obstacle(nearby, nearby->obstacles.count - 1, obstacle->bounds);
}

static bool add_box(ap_label_index *nearby, ap_label_obstacle *obstacle, ap_box box) {
  if (obstacle) {
    obstacle->bounds = box;
  }
  return obstacle && index_obstacle(nearby, nearby->obstacles.count - 1, box);
}

static bool add_run(ap_label_index *nearby, size_t edge, ap_path run) {
  ap_label_obstacle *obstacle =
      new_obstacle(nearby, AP_OF_EDGE, edge, nearby->drawing->scene.edges[edge].pen);
  if (!obstacle) {
    return false;
  }
  ap_shape_run(obstacle, run);
  size_t id = nearby->obstacles.count - 1;
  ap_point size = ap_box_size(obstacle->bounds);
  size_t slices = (size_t)ap_clamp(
      (ap_min(size.x, size.y) - 2 * obstacle->sag) / SLICE_THICKNESS + 1, 1, MAX_SLICES);
  bool ok = slices > 1 || index_obstacle(nearby, id, obstacle->bounds);
  for (size_t i = 0; ok && slices > 1 && i < slices; i++) {
    ap_point from = ap_lerp(run.points[0], run.points[run.count - 1], (double)i / (double)slices);
    ap_point to =
        ap_lerp(run.points[0], run.points[run.count - 1], (double)(i + 1) / (double)slices);
    ok = index_obstacle(nearby, id, ap_box_grown(ap_segment_box(from, to), obstacle->sag));
  }
  return ok;
}

static bool add_edge(ap_label_index *nearby, size_t index) {
  const ap_drawing *drawing = nearby->drawing;
  const ap_edge *edge = &drawing->scene.edges[index];
  size_t pieces = !drawing->edges || drawing->edges[index].visible ? edge->piece_count : 0;
  bool ok = true;
  for (const ap_path *piece = edge->pieces; pieces-- > 0; piece++) {
    for (size_t first = 0; ok && first + 1 < piece->count; first += RUN_SEGMENTS) {
      size_t left = piece->count - first;
      ok = add_run(nearby, index,
                   (ap_path){piece->points + first, left > RUN_SEGMENTS ? RUN_SEGMENTS + 1 : left});
    }
  }
  return ok;
}

static bool add_node(ap_label_index *nearby, size_t index) {
  const ap_drawing *drawing = nearby->drawing;
  const ap_node *node = &drawing->scene.nodes[index];
  bool overflows = drawing->nodes && drawing->nodes[index].overflows;
  return node->outline.count == 0 ||
         (add_solid(nearby, new_obstacle(nearby, AP_OF_NODE, index, node->pen), node->outline) &&
          (!overflows || add_box(nearby, new_obstacle(nearby, AP_OF_NODE, index, 0),
                                 drawing->nodes[index].text)));
}

static ap_path place_glyph(const ap_arrow *arrow, ap_point *corners) {
  for (size_t k = 0; k < arrow->glyph.count; k++) {
    corners[k] = ap_add(arrow->tip, ap_rotate(arrow->glyph.points[k], arrow->direction));
  }
  return (ap_path){corners, arrow->glyph.count};
}

static bool add_arrows(ap_label_index *nearby) {
  const ap_scene *scene = &nearby->drawing->scene;
  size_t count = 0;
  for (size_t i = 0; i < scene->arrow_count; i++) {
    count += scene->arrows[i].glyph.count;
  }
  ap_point *corners = nearby->glyphs = ap_new(count, sizeof *corners);
  nearby->first_arrow = nearby->obstacles.count;
  bool ok = corners != NULL;
  for (size_t i = 0; ok && i < scene->arrow_count; i++) {
    const ap_arrow *arrow = &scene->arrows[i];
    ok = add_solid(nearby, new_obstacle(nearby, AP_OF_ARROW, i, arrow->pen),
                   place_glyph(arrow, corners));
    corners += arrow->glyph.count;
  }
  return ok;
}

static bool add_cluster(ap_label_index *nearby, size_t index) {
  const ap_drawing *drawing = nearby->drawing;
  ap_label_obstacle *obstacle = new_obstacle(nearby, AP_OWNER_KINDS, index, 1);
  if (obstacle && drawing->clusters) {
    obstacle->layers = drawing->clusters[index].layers;
  }
  return add_box(nearby, obstacle, drawing->scene.clusters[index].box);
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

ap_status ap_label_index_init(ap_label_index *nearby, const ap_drawing *drawing, ap_padding padding,
                              bool areas) {
  const ap_scene *scene = &drawing->scene;
  /* Each label may yet gain a leader, which is an edge. */
  size_t keys = 2 * scene->label_count + scene->node_count + scene->arrow_count + scene->edge_count;
  *nearby = (ap_label_index){.drawing = drawing,
                             .padding = padding,
                             .lifted = ap_new(scene->label_count, sizeof(bool)),
                             .order = ap_new(scene->label_count, sizeof(uint32_t)),
                             .label = AP_NONE,
                             .seen = ap_new(keys, sizeof(uint32_t)),
                             .areas = areas ? ap_new(keys, sizeof(double)) : NULL};
  bool ok = nearby->lifted && nearby->order && nearby->seen && (nearby->areas || !areas) &&
            AP_RESERVE(&nearby->obstacles, keys);
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    ok = add_box(nearby, new_obstacle(nearby, AP_OF_LABEL, i, 0), label_bounds(drawing, i));
  }
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    ok = add_node(nearby, i);
  }
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ok = add_edge(nearby, i);
  }
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    ok = !scene->clusters[i].visible || add_cluster(nearby, i);
  }
  ok = ok && add_arrows(nearby) && ap_index_pack(&nearby->index);
  /* Packing has sorted the entries by where they lie. */
  for (size_t i = 0, count = 0; ok && i < nearby->index.entries.count; i++) {
    uint32_t id = nearby->index.entries.items[i].id;
    if (id < scene->label_count) {
      nearby->order[count++] = id;
    }
  }
  return ok ? AP_OK : AP_NO_MEMORY;
}

void ap_label_index_free(ap_label_index *nearby) {
  ap_index_free(&nearby->index);
  free(nearby->obstacles.items);
  free(nearby->glyphs);
  free(nearby->lifted);
  free(nearby->order);
  free(nearby->found.items);
  free(nearby->near.items);
  free(nearby->seen);
  free(nearby->areas);
}

ap_status ap_label_index_status(const ap_label_index *nearby) {
  size_t limit = WORK_BASE + WORK_PER_LABEL * nearby->drawing->scene.label_count;
  return nearby->failed                                          ? AP_NO_MEMORY
         : nearby->work > limit || nearby->heap_work > HEAP_WORK ? AP_TOO_LARGE
                                                                 : AP_OK;
}

void ap_lift_label(ap_label_index *nearby, size_t label) {
  nearby->lifted[label] = true;
  nearby->label = AP_NONE;
}

/* The index keeps the label's old position too, which does no harm. */
void ap_set_down_label(ap_label_index *nearby, size_t label) {
  ap_box *bounds = &nearby->obstacles.items[label].bounds;
  ap_box now = label_bounds(nearby->drawing, label);
  nearby->failed |= !ap_box_holds(*bounds, now) && !index_obstacle(nearby, label, now);
  *bounds = now;
  nearby->lifted[label] = false;
  nearby->label = AP_NONE;
}

void ap_notice_moves(ap_label_index *nearby) {
  const ap_scene *scene = &nearby->drawing->scene;
  ap_point *corners = nearby->glyphs;
  for (size_t i = 0; i < scene->arrow_count; i++) {
    ap_label_obstacle *obstacle = &nearby->obstacles.items[nearby->first_arrow + i];
    ap_box before = obstacle->bounds;
    ap_shape_solid(obstacle, place_glyph(&scene->arrows[i], corners));
    nearby->failed |= !ap_box_holds(before, obstacle->bounds) &&
                      !index_obstacle(nearby, nearby->first_arrow + i, obstacle->bounds);
    corners += obstacle->path.count;
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    ap_set_down_label(nearby, i);
  }
}

void ap_notice_leader(ap_label_index *nearby) {
  nearby->failed |= !add_edge(nearby, nearby->drawing->scene.edge_count - 1);
  nearby->label = AP_NONE;
}

void ap_find_label_obstacles(ap_label_index *nearby, ap_box region) {
  if (!ap_index_pack(&nearby->index) || !ap_index_find(&nearby->index, region, &nearby->found)) {
    nearby->failed = true;
    nearby->found.count = 0;
  }
  nearby->work += nearby->found.count;
}

void ap_move_window(ap_label_index *nearby, size_t label, ap_box region) {
  if (label == nearby->label) {
    region = ap_box_grown(region, WINDOW_MARGIN);
    region = nearby->near.count < WINDOW_OBSTACLES ? ap_box_union(region, nearby->window) : region;
  }
  ap_find_label_obstacles(nearby, region);
  nearby->label = label;
  nearby->window = region;
  nearby->near.count = 0;
  nearby->failed |= !AP_RESERVE(&nearby->near, nearby->found.count);
  const ap_scene *scene = &nearby->drawing->scene;
  ap_layers layers = nearby->obstacles.items[label].layers;
  for (size_t i = 0; i < nearby->found.count && !nearby->failed; i++) {
    size_t id = nearby->found.items[i];
    bool absent =
        id < scene->label_count && (id == label || nearby->lifted[id] || scene->labels[id].hidden);
    if (!absent && (nearby->obstacles.items[id].layers & layers)) {
      nearby->near.items[nearby->near.count++] = &nearby->obstacles.items[id];
    }
  }
}
