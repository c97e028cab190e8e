#include "read/nodes.h"

#include "host/text.h"
#include "options/attributes.h"
#include "read/border.h"

typedef struct {
  stroke_attributes_t stroke;
  attribute_t image;
  ap_points points; /* scratch */
} node_reader_t;

ap_box node_box(node_t *node) {
  return ap_box_around(from_gv(ND_coord(node)),
                       ap_scale((ap_point){ND_width(node), ND_height(node)}, POINTS_PER_INCH));
}

static bool add_box(ap_points *points, ap_box box) {
  if (ap_box_is_empty(box)) {
    return true;
  }
  if (!AP_RESERVE(points, 4)) {
    return false;
  }
  ap_box_corners(box, points->items);
  points->count = 4;
  return true;
}

/* Lists points whose hull is the node's outline; in order round it unless `*in_order` is cleared.
 */
static bool trace_node(node_reader_t *reader, node_t *node, bool *in_order) {
  ap_point centre = from_gv(ND_coord(node));
  shape_kind kind = shapeOf(node);
  if ((kind != SH_POLY && kind != SH_POINT) || ND_shape(node)->usershape) {
    return add_box(&reader->points, node_box(node));
  }
  const polygon_t *polygon = ND_shape_info(node);
  size_t rings = GV_COUNT(polygon->peripheries);
  if (rings == 0 && kind == SH_POLY && !has_style(&reader->stroke, node, "filled") &&
      !text_of(&reader->image, node)[0]) {
    return add_box(&reader->points, ink_of(ND_label(node), centre));
  }
  size_t sides = GV_COUNT(polygon->sides);
  const pointf *outer = polygon->vertices + (rings > 0 ? rings - 1 : 0) * sides;
  if (sides < 3) { /* an ellipse, given by two corners of its box */
    ap_point radii = {fabs(outer[0].x), fabs(outer[0].y)};
    return ap_flatten_ellipse(centre, radii, &reader->points);
  }
  *in_order = false;
  bool ok = true;
  for (size_t i = 0; ok && i < sides; i++) {
    ok = AP_PUSH(&reader->points, ap_add(centre, from_gv(outer[i])));
  }
  return ok;
}

static bool read_outline(source_t *source, node_reader_t *reader, node_t *node, ap_path *outline) {
  ap_points *points = &reader->points;
  bool in_order = true;
  points->count = 0;
  if (!trace_node(reader, node, &in_order)) {
    return false;
  }
  if (in_order) {
    return ap_arena_keep_path(&source->drawing.arena, points->items, points->count, outline);
  }
  ap_point *hull = ap_arena_new(&source->drawing.arena, points->count + 1, sizeof *hull);
  *outline = (ap_path){hull, hull ? ap_convex_hull(points->items, points->count, hull) : 0};
  return hull != NULL;
}

static bool read_detail(source_t *source, node_reader_t *reader, size_t number) {
  node_t *node = source->nodes[number];
  ap_node_detail *detail = &source->drawing.nodes[number];
  *detail = (ap_node_detail){
      .box = node_box(node), .text = ap_box_empty(), .cluster = AP_NONE, .layers = AP_ALL_LAYERS};
  if (ND_label(node) && shapeOf(node) == SH_POLY) {
    detail->text = ink_of(ND_label(node), from_gv(ND_coord(node)));
  }
  return trace_border(node, &reader->stroke, detail, &reader->points) &&
         ap_arena_keep_path(&source->drawing.arena, reader->points.items, reader->points.count,
                            &detail->border);
}

bool read_nodes(source_t *source) {
  graph_t *graph = source->graph;
  ap_scene *scene = &source->drawing.scene;
  size_t count = (size_t)agnnodes(graph);
  node_t *last = aglstnode(graph);
  node_reader_t reader = {.stroke = stroke_attributes_of(graph, AGNODE),
                          .image = stock_attribute(graph, AGNODE, "image")};
  scene->nodes = ap_arena_new(&source->drawing.arena, count, sizeof *scene->nodes);
  source->nodes = ap_arena_new(&source->drawing.arena, count, sizeof *source->nodes);
  source->node_numbers =
      ap_arena_new(&source->drawing.arena, last ? (size_t)AGSEQ(last) + 1 : 0, sizeof(size_t));
  source->drawing.nodes = ap_arena_new(&source->drawing.arena, count, sizeof(ap_node_detail));
  bool ok = source->drawing.nodes && scene->nodes && source->nodes && source->node_numbers;
  for (node_t *node = agfstnode(graph); ok && node; node = agnxtnode(graph, node)) {
    size_t number = scene->node_count++;
    source->nodes[number] = node;
    source->node_numbers[AGSEQ(node)] = number;
    scene->nodes[number] =
        (ap_node){.centre = from_gv(ND_coord(node)), .pen = pen_of(&reader.stroke, node)};
    if (ND_shape(node) && !ND_clustnode(node) && !is_invisible(&reader.stroke, node)) {
      ok = read_outline(source, &reader, node, &scene->nodes[number].outline);
    }
    ok = ok && read_detail(source, &reader, number);
  }
  free(reader.points.items);
  return ok;
}

static size_t count_clusters(graph_t *graph) {
  size_t count = 0;
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    count += 1 + count_clusters(GD_clust(graph)[i]);
  }
  return count;
}

static void add_clusters(source_t *source, graph_t *graph, size_t parent) {
  stroke_attributes_t stroke = stroke_attributes_of(graph, AGRAPH);
  attribute_t peripheries = stock_attribute(graph, AGRAPH, "peripheries");
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    graph_t *cluster = GD_clust(graph)[i];
    bool filled = has_style(&stroke, cluster, "filled") || text_named(cluster, "bgcolor")[0];
    bool drawn =
        filled || (stock_number(&peripheries, cluster, 1) > 0 && pen_of(&stroke, cluster) > 0);
    bool shown = !is_invisible(&stroke, cluster);
    size_t number = source->drawing.scene.cluster_count++;
    source->clusters[number] = cluster;
    source->drawing.scene.clusters[number] =
        (ap_cluster){box_from_gv(GD_bb(cluster)), parent, drawn && shown, filled && shown};
    source->drawing.clusters[number] = (ap_cluster_detail){.layers = AP_ALL_LAYERS};
    for (node_t *node = agfstnode(cluster); node; node = agnxtnode(cluster, node)) {
      source->drawing.nodes[node_number(source, node)].cluster = number;
    }
    add_clusters(source, cluster, number);
  }
}

bool read_clusters(source_t *source) {
  size_t count = count_clusters(source->graph);
  source->drawing.scene.clusters = ap_arena_new(&source->drawing.arena, count, sizeof(ap_cluster));
  source->clusters = ap_arena_new(&source->drawing.arena, count, sizeof *source->clusters);
  source->drawing.clusters = ap_arena_new(&source->drawing.arena, count, sizeof(ap_cluster_detail));
  if (!source->drawing.clusters || !source->drawing.scene.clusters || !source->clusters) {
    return false;
  }
  add_clusters(source, source->graph, AP_NONE);
  return true;
}
