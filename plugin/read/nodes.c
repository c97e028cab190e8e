#include "read/nodes.h"

#include "options/attributes.h"
#include "read/border.h"
#include "read/paint.h"

ap_box node_box(node_t *node) {
  return ap_box_around(from_gv(ND_coord(node)), drawn_size(node));
}

bool read_nodes(source_t *source) {
  graph_t *graph = source->graph;
  ap_scene *scene = &source->drawing.scene;
  size_t count = (size_t)agnnodes(graph);
  node_t *last = aglstnode(graph);
  shape_reader_t reader = start_reading_shapes(graph, &source->drawing.arena);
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
    ap_node_detail *detail = &source->drawing.nodes[number];
    *detail = (ap_node_detail){.box = node_box(node), .cluster = AP_NONE, .layers = AP_ALL_LAYERS};
    ok = read_shape(&reader, node, &scene->nodes[number].outline, detail);
  }
  end_reading_shapes(&reader);
  return ok;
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

static void add_clusters(source_t *source, graph_t *graph, size_t parent) {
  stroke_attributes_t stroke = stroke_attributes_of(graph, AGRAPH);
  attribute_t peripheries = stock_attribute(graph, AGRAPH, "peripheries");
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    graph_t *cluster = GD_clust(graph)[i];
    bool filled = is_filled(&stroke, cluster);
    bool drawn = filled || (stock_number(&peripheries, cluster, 1) > 0 &&
                            pen_of(&stroke, cluster) > 0 && !is_clear(pen_colour_of(cluster)));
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
