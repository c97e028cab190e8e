/* Making a drawing, and adding things to it. Whatever the caller gives is checked and copied. */
#include "api/build.h"

#include "drawing/scene.h"
#include "geometry/curve.h"

/* ---- Definitions ---- */

ap_drawing_def ap_drawing_defaults(void) {
  return (ap_drawing_def){.routing = AP_SPLINES, .frame = ap_box_empty()};
}

ap_node_def ap_node_defaults(void) {
  return (ap_node_def){
      .size = {54, 36}, .text = ap_box_empty(), .pen = 1, .cluster = AP_NONE, .visible = true};
}

ap_edge_def ap_edge_defaults(void) {
  static const ap_point triangle[] = {{0, 0}, {-10, 3.5}, {-10, -3.5}};
  ap_end_def end = {.cluster = AP_NONE, .clipped = true, .slides = true};
  ap_edge_def def = {
      .ends = {end, end}, .pen = 1, .arrow_pen = 1, .at = 1, .max_slide = -1, .visible = true};
  def.ends[AP_HEAD].glyph = (ap_path){triangle, 3};
  return def;
}

ap_label_def ap_label_defaults(void) {
  return (ap_label_def){.label = {.kind = AP_LABEL_EDGE, .movable = true}, .takes_leader = true};
}

/* ---- Room in the arrays ---- */

/* Defines reserve_NAME, which makes room for `wanted` in the scene's array and in its details. */
#define DEFINE_RESERVE(name)                                                                       \
  static bool reserve_##name##s(ap_drawing *drawing, size_t wanted) {                              \
    if (wanted <= drawing->name##_capacity && drawing->name##s) {                                  \
      return true;                                                                                 \
    }                                                                                              \
    size_t count = drawing->scene.name##_count;                                                    \
    size_t capacity = wanted > 2 * count ? wanted : 2 * count;                                     \
    void *things = ap_arena_copy(&drawing->arena, drawing->scene.name##s, count, capacity,         \
                                 sizeof(ap_##name));                                               \
    void *details = ap_arena_copy(&drawing->arena, drawing->name##s, count, capacity,              \
                                  sizeof *drawing->name##s);                                       \
    if (things && details) {                                                                       \
      drawing->scene.name##s = things;                                                             \
      drawing->name##s = details;                                                                  \
      drawing->name##_capacity = capacity;                                                         \
    }                                                                                              \
    return things && details;                                                                      \
  }

DEFINE_RESERVE(cluster)
DEFINE_RESERVE(node)
DEFINE_RESERVE(edge)
DEFINE_RESERVE(label)

static bool reserve_arrows(ap_drawing *drawing, size_t wanted) {
  ap_scene *scene = &drawing->scene;
  if (wanted <= drawing->arrow_capacity && scene->arrows) {
    return true;
  }
  size_t capacity = wanted > 2 * scene->arrow_count ? wanted : 2 * scene->arrow_count;
  ap_arrow *arrows =
      ap_arena_copy(&drawing->arena, scene->arrows, scene->arrow_count, capacity, sizeof *arrows);
  if (arrows) {
    scene->arrows = arrows;
    drawing->arrow_capacity = capacity;
  }
  return arrows != NULL;
}

/* ---- The drawing ---- */

ap_status ap_drawing_init(ap_drawing *drawing, const ap_drawing_def *def) {
  *drawing = (ap_drawing){0};
  bool grows = ap_box_is_empty(def->frame);
  if ((unsigned)def->routing > AP_SPLINES || !ap_point_in_range(def->flow) ||
      !(grows || ap_box_in_range(def->frame))) {
    return AP_INVALID;
  }
  if (def->nodes > AP_MAX_OBJECTS || def->edges > AP_MAX_OBJECTS || def->labels > AP_MAX_OBJECTS) {
    return AP_TOO_LARGE;
  }
  if (!reserve_clusters(drawing, 0) || !reserve_nodes(drawing, def->nodes) ||
      !reserve_edges(drawing, def->edges) || !reserve_arrows(drawing, def->edges) ||
      !reserve_labels(drawing, def->labels)) {
    return AP_NO_MEMORY;
  }
  drawing->scene.frame = grows ? ap_box_empty() : def->frame;
  drawing->grows = grows;
  drawing->routing = def->routing;
  drawing->flow = ap_length(def->flow) > 0 ? ap_unit(def->flow) : def->flow;
  return AP_OK;
}

ap_status ap_drawing_create(const ap_drawing_def *def, ap_drawing **drawing) {
  ap_drawing *made = ap_new(1, sizeof *made);
  ap_status status = made ? ap_drawing_init(made, def) : AP_NO_MEMORY;
  if (status == AP_OK) {
    *drawing = made;
  } else {
    ap_drawing_destroy(made);
  }
  return status;
}

void ap_drawing_destroy(ap_drawing *drawing) {
  if (drawing) {
    ap_drawing_free(drawing);
    free(drawing);
  }
}

static ap_status may_add(const ap_drawing *drawing, bool valid, size_t count) {
  return drawing->sealed || !valid ? AP_INVALID : count >= AP_MAX_OBJECTS ? AP_TOO_LARGE : AP_OK;
}

/* Counts the thing that has been written past the end of its array. */
static ap_status added(ap_drawing *drawing, size_t *count, ap_box bounds, size_t *number) {
  if (number) {
    *number = *count;
  }
  ++*count;
  if (drawing->grows) {
    drawing->scene.frame = ap_box_union(drawing->scene.frame, bounds);
  }
  return AP_OK;
}

static bool keep_path(ap_drawing *drawing, ap_path path, ap_path *kept) {
  return path.count == 0 || ap_arena_keep_path(&drawing->arena, path.points, path.count, kept);
}

/* ---- Clusters and nodes ---- */

ap_status ap_add_cluster(ap_drawing *drawing, const ap_cluster *cluster, size_t *number) {
  ap_scene *scene = &drawing->scene;
  size_t count = scene->cluster_count;
  ap_status status = may_add(
      drawing, ap_box_in_range(cluster->box) && ap_is_optional(cluster->parent, count), count);
  if (status != AP_OK || !reserve_clusters(drawing, count + 1)) {
    return status != AP_OK ? status : AP_NO_MEMORY;
  }
  scene->clusters[count] = *cluster;
  drawing->clusters[count] = (ap_cluster_detail){.layers = AP_ALL_LAYERS};
  return added(drawing, &scene->cluster_count, cluster->box, number);
}

static bool is_valid_node(const ap_scene *scene, const ap_node_def *def) {
  return ap_point_in_range(def->centre) && ap_width_in_range(def->size.x) &&
         ap_width_in_range(def->size.y) && ap_width_in_range(def->pen) &&
         ap_path_in_range(def->border) &&
         (def->outline.points == def->border.points || ap_path_in_range(def->outline)) &&
         (ap_box_is_empty(def->text) || ap_box_in_range(def->text)) &&
         ap_is_optional(def->cluster, scene->cluster_count);
}

static bool keep_hull(ap_drawing *drawing, ap_path border, ap_path *hull) {
  ap_point *sorted = ap_copy(border.points, border.count, sizeof *sorted);
  ap_point *corners = ap_arena_new(&drawing->arena, border.count + 1, sizeof *corners);
  bool ok = sorted && corners;
  if (ok) {
    *hull = (ap_path){corners, ap_convex_hull(sorted, border.count, corners)};
  }
  free(sorted);
  return ok;
}

static bool keep_shape(ap_drawing *drawing, const ap_node_def *def, ap_path *outline,
                       ap_node_detail *detail) {
  ap_point corners[4];
  ap_box_corners(detail->box, corners);
  if (!keep_path(drawing, def->border.count > 0 ? def->border : (ap_path){corners, 4},
                 &detail->border)) {
    return false;
  }
  if (!def->visible) {
    return true;
  }
  if (def->outline.count == 0) {
    return keep_hull(drawing, detail->border, outline);
  }
  *outline = detail->border;
  return (def->outline.points == def->border.points && def->outline.count == def->border.count) ||
         keep_path(drawing, def->outline, outline);
}

ap_status ap_add_node(ap_drawing *drawing, const ap_node_def *def, size_t *number) {
  ap_scene *scene = &drawing->scene;
  size_t count = scene->node_count;
  ap_status status = may_add(drawing, is_valid_node(scene, def), count);
  if (status != AP_OK) {
    return status;
  }
  ap_node node = {.centre = def->centre, .pen = def->pen};
  ap_node_detail detail = {.box = ap_box_around(def->centre, def->size),
                           .text = def->text,
                           .cluster = def->cluster,
                           .layers = AP_ALL_LAYERS,
                           .overflows = def->overflows,
                           .pinned = def->pinned};
  if (!reserve_nodes(drawing, count + 1) || !keep_shape(drawing, def, &node.outline, &detail)) {
    return AP_NO_MEMORY;
  }
  scene->nodes[count] = node;
  drawing->nodes[count] = detail;
  return added(drawing, &scene->node_count, detail.box, number);
}

/* ---- Edges ---- */

static bool is_valid_end(const ap_scene *scene, const ap_end_def *end) {
  const ap_port *port = end->port;
  return ap_path_in_range(end->glyph) && ap_is_optional(end->cluster, scene->cluster_count) &&
         (!port || ((!port->has_cell || ap_box_in_range(port->cell)) &&
                    (!port->has_compass || (unsigned)port->compass < AP_COMPASS_POINTS)));
}

static bool is_valid_edge(const ap_scene *scene, const ap_edge_def *def) {
  for (size_t i = 0; i < def->curve_count; i++) {
    const ap_curve *curve = &def->curves[i];
    if (curve->controls.count < 4 || curve->controls.count % 3 != 1 ||
        !ap_path_in_range(curve->controls) || !ap_path_in_range((ap_path){curve->tips, AP_ENDS})) {
      return false;
    }
  }
  return def->tail < scene->node_count && def->head < scene->node_count &&
         is_valid_end(scene, &def->ends[AP_TAIL]) && is_valid_end(scene, &def->ends[AP_HEAD]) &&
         ap_width_in_range(def->pen) && ap_width_in_range(def->arrow_pen) &&
         ap_width_in_range(def->corner_radius) && def->at >= 0 && def->at <= 1 &&
         !isnan(def->max_slide) && (unsigned)def->route_mode <= AP_ROUTE_ALL;
}

/* Most edges have the arrowhead of the edge before them, and then share its copy. */
static bool keep_glyph(ap_drawing *drawing, ap_path glyph, int end, ap_path *kept) {
  size_t count = drawing->scene.edge_count;
  *kept = count > 0 ? drawing->edges[count - 1].ends[end].glyph : (ap_path){0};
  bool same = kept->count == glyph.count;
  for (size_t i = 0; same && i < glyph.count; i++) {
    same = kept->points[i].x == glyph.points[i].x && kept->points[i].y == glyph.points[i].y;
  }
  if (!same) {
    *kept = (ap_path){0};
  }
  return same || keep_path(drawing, glyph, kept);
}

static bool keep_end(ap_drawing *drawing, const ap_end_def *def, int end, ap_edge_end *kept) {
  *kept = (ap_edge_end){
      .port = def->port ? ap_arena_copy(&drawing->arena, def->port, 1, 1, sizeof(ap_port)) : NULL,
      .cluster = def->cluster,
      .arrow = AP_NONE,
      .group = def->group,
      .look = def->look,
      .clipped = def->clipped,
      .slides = def->slides};
  return (kept->port || !def->port) && keep_glyph(drawing, def->glyph, end, &kept->glyph);
}

static ap_edge_detail detail_of(const ap_edge_def *def) {
  /* An arrowhead that is wanted mid-edge cannot be held near its node. */
  bool stays_near = def->max_slide < 0 && def->at == 1;
  return (ap_edge_detail){.arrow_pen = def->arrow_pen,
                          .at = def->at,
                          .max_slide = stays_near           ? AP_NEAR_SLIDE
                                       : def->max_slide < 0 ? INFINITY
                                                            : def->max_slide,
                          .corner_radius = def->corner_radius,
                          .layers = AP_ALL_LAYERS,
                          .route_mode = def->route_mode,
                          .concentrated = def->concentrated,
                          .visible = def->visible,
                          .stays_near = stays_near,
                          .keeps_ends = def->keeps_ends,
                          .needs_route = def->route_mode == AP_ROUTE_ALL ||
                                         (def->curve_count == 0 && !def->concentrated)};
}

/* Where a chain runs on to the tip, its arrowhead takes the course of the line. */
static void seat_arrows(ap_drawing *drawing, size_t edge) {
  ap_scene *scene = &drawing->scene;
  size_t first = scene->arrow_count;
  ap_seat_on_edge(drawing, edge);
  for (ap_arrow *arrow = scene->arrows + first; arrow < scene->arrows + scene->arrow_count;
       arrow++) {
    int end = arrow->at_head ? AP_HEAD : AP_TAIL;
    ap_point last = ap_path_end(drawing->edges[edge].curves[arrow->piece].controls, end);
    if (ap_distance(last, arrow->tip) == 0) {
      ap_point base = ap_point_before_end(scene->edges[edge].pieces[arrow->piece], end,
                                          ap_glyph_reach(arrow->glyph));
      arrow->direction = ap_unit(ap_sub(arrow->tip, base));
    }
  }
}

ap_status ap_add_edge(ap_drawing *drawing, const ap_edge_def *def, size_t *number) {
  ap_scene *scene = &drawing->scene;
  size_t count = scene->edge_count;
  ap_status status = may_add(drawing, is_valid_edge(scene, def), count);
  if (status != AP_OK) {
    return status;
  }
  size_t arrows = scene->arrow_count;
  for (size_t i = 0; i < def->curve_count; i++) {
    arrows += (size_t)def->curves[i].arrowed[AP_TAIL] + def->curves[i].arrowed[AP_HEAD];
  }
  ap_edge_detail detail = detail_of(def);
  if (!reserve_edges(drawing, count + 1) || !reserve_arrows(drawing, arrows) ||
      !keep_end(drawing, &def->ends[AP_TAIL], AP_TAIL, &detail.ends[AP_TAIL]) ||
      !keep_end(drawing, &def->ends[AP_HEAD], AP_HEAD, &detail.ends[AP_HEAD])) {
    return AP_NO_MEMORY;
  }
  scene->edges[count] = (ap_edge){.tail = def->tail, .head = def->head, .pen = def->pen};
  drawing->edges[count] = detail;
  if (!ap_lay_curves(drawing, count, def->curves, def->curve_count,
                     def->visible || def->bare_arrows)) {
    return AP_NO_MEMORY;
  }
  seat_arrows(drawing, count);
  ap_box bounds = ap_box_empty();
  for (size_t i = 0; drawing->grows && i < scene->edges[count].piece_count; i++) {
    bounds = ap_box_union(bounds, ap_path_bounds(scene->edges[count].pieces[i]));
  }
  return added(drawing, &scene->edge_count, bounds, number);
}

/* ---- Labels ---- */

ap_status ap_add_label(ap_drawing *drawing, const ap_label_def *def, size_t *number) {
  ap_scene *scene = &drawing->scene;
  size_t count = scene->label_count;
  ap_label label = def->label;
  ap_status status =
      may_add(drawing, ap_is_valid_label(scene, &label) && ap_width_in_range(def->indent), count);
  if (status != AP_OK || !reserve_labels(drawing, count + 1)) {
    return status != AP_OK ? status : AP_NO_MEMORY;
  }
  bool title = label.kind == AP_LABEL_TITLE;
  bool waits = title || (ap_is_edge_label(&label) && scene->edges[label.owner].piece_count == 0);
  drawing->labels[count] =
      (ap_label_detail){.layers = AP_ALL_LAYERS,
                        .look = def->look,
                        .indent = def->indent,
                        .decorated = def->decorated,
                        .angled = def->angled,
                        .waits = waits && label.movable && label.owner != AP_NONE,
                        .takes_leader = def->takes_leader && !title};
  label.movable &= !waits;
  scene->labels[count] = label;
  return added(drawing, &scene->label_count, label.hidden ? ap_box_empty() : label.box, number);
}
