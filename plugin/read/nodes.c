#include "read/nodes.h"

#include "options/attributes.h"
#include "read/border.h"
#include "read/paint.h"

ap_box node_box(node_t *node) {
  return ap_box_around(from_gv(ND_coord(node)), drawn_size(node));
}

static size_t count_clusters(graph_t *graph) {
  size_t count = 0;
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    count += 1 + count_clusters(GD_clust(graph)[i]);
  }
  return count;
}

static const char *first_set(graph_t *cluster, const char *name, const char *other) {
  const char *text = text_named(cluster, name);
  return text[0] ? text : text_named(cluster, other);
}

static const char *pen_colour_of(graph_t *cluster) {
  return first_set(cluster, "pencolor", "color");
}

/* `bgcolor` fills a cluster whatever its style, unless the style has a colour to fill it with. */
static bool is_filled(const stroke_attributes_t *stroke, graph_t *cluster) {
  const char *fill = first_set(cluster, "fillcolor", "color");
  const char *background = text_named(cluster, "bgcolor");
  bool styled = has_style(stroke, cluster, "filled") || has_style(stroke, cluster, "radial");
  if (background[0] && !(styled && fill[0])) {
    return !is_clear(background);
  }
  bool striped = has_style(stroke, cluster, "striped") && !has_style(stroke, cluster, "rounded");
  return (styled || striped) && !is_clear(fill);
}

/* `homes` gets the innermost cluster of each node, by its AGSEQ. */
static ap_status add_clusters(source_t *source, graph_t *graph, size_t parent, size_t *homes) {
  stroke_attributes_t stroke = stroke_attributes_of(graph, AGRAPH);
  attribute_t peripheries = stock_attribute(graph, AGRAPH, "peripheries");
  ap_status status = AP_OK;
  for (int i = 1; status == AP_OK && i <= GD_n_cluster(graph); i++) {
    graph_t *cluster = GD_clust(graph)[i];
    bool filled = is_filled(&stroke, cluster);
    bool drawn = filled || (stock_number(&peripheries, cluster, 1) > 0 &&
                            pen_of(&stroke, cluster) > 0 && !is_clear(pen_colour_of(cluster)));
    bool shown = !is_invisible(&stroke, cluster);
    ap_cluster def = {box_from_gv(GD_bb(cluster)), parent, drawn && shown, filled && shown};
    size_t number = 0;
    status = ap_add_cluster(&source->drawing, &def, &number);
    if (status == AP_OK) {
      source->clusters[number] = cluster;
      for (node_t *node = agfstnode(cluster); node; node = agnxtnode(cluster, node)) {
        homes[AGSEQ(node)] = number;
      }
      status = add_clusters(source, cluster, number, homes);
    }
  }
  return status;
}

static ap_status add_node(source_t *source, shape_reader_t *reader, node_t *node, size_t cluster) {
  ap_node_def def = {.centre = from_gv(ND_coord(node)),
                     .size = drawn_size(node),
                     .pen = pen_of(&reader->stroke, node),
                     .cluster = cluster};
  ap_node_detail shape = {.box = node_box(node)};
  if (!read_shape(reader, node, &def.outline, &shape)) {
    return AP_NO_MEMORY;
  }
  def.border = shape.border;
  def.text = shape.text;
  def.overflows = shape.overflows;
  def.visible = def.outline.count > 0;
  source->nodes[source->drawing.scene.node_count] = node;
  return ap_add_node(&source->drawing, &def, &source->node_numbers[AGSEQ(node)]);
}

ap_status read_nodes_and_clusters(source_t *source) {
  graph_t *graph = source->graph;
  ap_arena *arena = &source->drawing.arena;
  ap_arena shapes = {0};
  node_t *last = aglstnode(graph);
  size_t numbers = last ? (size_t)AGSEQ(last) + 1 : 0;
  size_t *homes = ap_arena_new(&shapes, numbers, sizeof *homes);
  source->nodes = ap_arena_new(arena, (size_t)agnnodes(graph), sizeof *source->nodes);
  source->node_numbers = ap_arena_new(arena, numbers, sizeof *source->node_numbers);
  source->clusters = ap_arena_new(arena, count_clusters(graph), sizeof *source->clusters);
  for (size_t i = 0; homes && i < numbers; i++) {
    homes[i] = AP_NONE;
  }
  ap_status status = homes && source->nodes && source->node_numbers && source->clusters
                         ? add_clusters(source, graph, AP_NONE, homes)
                         : AP_NO_MEMORY;
  shape_reader_t reader = start_reading_shapes(graph, &shapes);
  for (node_t *node = agfstnode(graph); status == AP_OK && node; node = agnxtnode(graph, node)) {
    status = add_node(source, &reader, node, homes[AGSEQ(node)]);
  }
  end_reading_shapes(&reader);
  ap_arena_free(&shapes);
  return status;
}
