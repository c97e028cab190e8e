#include "read/layers.h"

#include "options/attributes.h"
#include "options/parse.h"
#include "read/text.h"

#include <string.h>

typedef struct {
  const char *text;
  size_t length;
} word_t;

typedef struct {
  word_t name;
  ap_layers bit; /* 0 if `layerselect` leaves it out */
  bool named;    /* The list that was parsed last names it. */
} layer_t;

typedef struct {
  const char *range_separators, *list_separators;
  AP_LIST(layer_t) layers;
  ap_layers shown;
  attribute_t node_layer, edge_layer;
  /* The list that was parsed last. Graphviz shares equal strings, so their addresses are equal. */
  const char *latest;
  ap_layers latest_layers;
} layering_t;

/* Takes the next word off `rest`. It is empty if there is none. */
static word_t next_word(word_t *rest, const char *separators) {
  const char *end = rest->text + rest->length;
  const char *start = rest->text;
  while (start < end && strchr(separators, *start)) {
    start++;
  }
  const char *stop = start;
  while (stop < end && !strchr(separators, *stop)) {
    stop++;
  }
  *rest = (word_t){stop, (size_t)(end - stop)};
  return (word_t){start, (size_t)(stop - start)};
}

static bool same_word(word_t a, word_t b) {
  return a.length == b.length && memcmp(a.text, b.text, a.length) == 0;
}

/* Layers count from 1. "all" gives `all`, and an unknown name -1. */
static double layer_number(const layering_t *layering, word_t word, double all) {
  if (same_word(word, (word_t){"all", 3})) {
    return all;
  }
  double number = 0;
  size_t digits = 0;
  for (; digits < word.length && strchr("0123456789", word.text[digits]); digits++) {
    number = 10 * number + (word.text[digits] - '0');
  }
  if (digits == word.length) {
    return number;
  }
  for (size_t i = 0; i < layering->layers.count; i++) {
    if (same_word(word, layering->layers.items[i].name)) {
      return (double)i + 1;
    }
  }
  return -1;
}

/* Marks the layers that a list of names and ranges names, and returns their bits. */
static ap_layers parse_list(layering_t *layering, const char *list) {
  size_t count = layering->layers.count;
  ap_layers found = 0;
  for (size_t i = 0; i < count; i++) {
    layering->layers.items[i].named = false;
  }
  word_t rest = {list, strlen(list)};
  for (word_t range; (range = next_word(&rest, layering->list_separators)).length > 0;) {
    word_t first = next_word(&range, layering->range_separators);
    word_t last = next_word(&range, layering->range_separators);
    double from = layer_number(layering, first, 0);
    double to = layer_number(layering, last.length > 0 ? last : first, (double)count);
    for (size_t i = 0; i < count; i++) {
      if (ap_min(from, to) <= (double)i + 1 && (double)i + 1 <= ap_max(from, to)) {
        layering->layers.items[i].named = true;
        found |= layering->layers.items[i].bit;
      }
    }
  }
  return found;
}

/* The layers that a list names. An empty list names all that are shown. */
static ap_layers layers_in(layering_t *layering, const char *list) {
  if (!list[0]) {
    return layering->shown;
  }
  if (list != layering->latest) {
    layering->latest = list;
    layering->latest_layers = parse_list(layering, list);
  }
  return layering->latest_layers;
}

static const char *text_or(graph_t *graph, const char *name, const char *fallback) {
  const char *text = agget(graph, (char *)name);
  return text ? text : fallback;
}

static bool list_layers(layering_t *layering, graph_t *graph, const char *names) {
  layering->range_separators = text_or(graph, "layersep", ":\t ");
  layering->list_separators = text_or(graph, "layerlistsep", ",");
  if (strpbrk(layering->range_separators, layering->list_separators)) {
    layering->list_separators = "";
  }
  word_t rest = {names, strlen(names)};
  for (word_t name; (name = next_word(&rest, layering->range_separators)).length > 0;) {
    if (!AP_PUSH(&layering->layers, (layer_t){.name = name, .bit = 1})) {
      return false;
    }
  }
  bool selects = parse_list(layering, text_named(graph, "layerselect")) != 0;
  for (size_t i = 0, shown = 0; i < layering->layers.count; i++) {
    layer_t *layer = &layering->layers.items[i];
    layer->bit = !selects || layer->named ? (ap_layers)1 << shown++ % 64 : 0;
    layering->shown |= layer->bit;
  }
  return true;
}

/* A node that names no layer is shown with its edges. */
static ap_layers layers_of_node(layering_t *layering, graph_t *graph, node_t *node) {
  const char *own = text_of(&layering->node_layer, node);
  if (own[0] || !agfstedge(graph, node)) {
    return layers_in(layering, own);
  }
  ap_layers found = 0;
  for (edge_t *edge = agfstedge(graph, node); edge; edge = agnxtedge(graph, edge, node)) {
    found |= layers_in(layering, text_of(&layering->edge_layer, edge));
  }
  return found;
}

/* An edge that names no layer is shown with either of its nodes. */
static ap_layers layers_of_edge(layering_t *layering, edge_t *edge) {
  const char *own = text_of(&layering->edge_layer, edge);
  if (own[0]) {
    return layers_in(layering, own);
  }
  ap_layers at_tail = layers_in(layering, text_of(&layering->node_layer, agtail(edge)));
  return at_tail | layers_in(layering, text_of(&layering->node_layer, aghead(edge)));
}

/* A cluster that names no layer is shown with its nodes. No cluster is shown without its parent. */
static ap_layers layers_of_cluster(layering_t *layering, const source_t *source, size_t number) {
  graph_t *cluster = source->clusters[number];
  const char *own = text_named(cluster, "layer");
  ap_layers found = own[0] ? layers_in(layering, own) : 0;
  for (node_t *node = agfstnode(cluster); node && !own[0]; node = agnxtnode(cluster, node)) {
    found |= layers_of_node(layering, cluster, node);
  }
  size_t parent = source->drawing.scene.clusters[number].parent;
  return parent == AP_NONE ? found : found & source->drawing.clusters[parent].layers;
}

static void drop_hidden_arrows(ap_drawing *drawing) {
  ap_scene *scene = &drawing->scene;
  size_t count = scene->arrow_count;
  scene->arrow_count = 0;
  for (size_t i = 0; i < count; i++) {
    ap_arrow arrow = scene->arrows[i];
    ap_edge_detail *edge = &drawing->edges[arrow.edge];
    edge->ends[arrow.at_head ? AP_HEAD : AP_TAIL].arrow =
        edge->layers ? scene->arrow_count : AP_NONE;
    if (edge->layers) {
      scene->arrows[scene->arrow_count++] = arrow;
    }
  }
}

static void apply_layers(layering_t *layering, source_t *source) {
  ap_drawing *drawing = &source->drawing;
  ap_scene *scene = &drawing->scene;
  for (size_t i = 0; i < scene->node_count; i++) {
    drawing->nodes[i].layers = layers_of_node(layering, source->graph, source->nodes[i]);
    if (!drawing->nodes[i].layers) {
      scene->nodes[i].outline.count = 0;
    }
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    drawing->edges[i].layers = layers_of_edge(layering, source->edges[i]);
    if (!drawing->edges[i].layers) {
      drawing->edges[i].visible = false;
      scene->edges[i].piece_count = 0;
    }
  }
  for (size_t i = 0; i < scene->cluster_count; i++) {
    drawing->clusters[i].layers = layers_of_cluster(layering, source, i);
    if (!drawing->clusters[i].layers) {
      scene->clusters[i].visible = scene->clusters[i].filled = false;
    }
  }
  drop_hidden_arrows(drawing);
}

bool read_layers(source_t *source) {
  graph_t *graph = source->graph;
  const char *names = text_named(graph, "layers");
  if (!names[0]) {
    return true;
  }
  layering_t layering = {.node_layer = stock_attribute(graph, AGNODE, "layer"),
                         .edge_layer = stock_attribute(graph, AGEDGE, "layer")};
  bool ok = list_layers(&layering, graph, names);
  if (ok && layering.layers.count > 1) {
    apply_layers(&layering, source);
  }
  free(layering.layers.items);
  return ok;
}

/* `style=invis` skips a node or an edge altogether. `style=invisible` only sets the pen to none.
 * Drawing an arrowhead, a point or an HTML table resets the pen, and then the label is seen. */
static bool style_hides(void *owner, const textlabel_t *label, bool pen_down) {
  const char *style = text_named(owner, "style");
  bool skipped = AGTYPE(owner) != AGRAPH && find_style(style, "invis");
  bool lifted = find_style(style, "invis") || find_style(style, "invisible");
  return skipped || (lifted && !pen_down && !is_table(label));
}

ap_layers layers_of_label(const source_t *source, ap_label_kind kind, size_t owner,
                          const textlabel_t *label) {
  const ap_drawing *drawing = &source->drawing;
  if (owner == AP_NONE) {
    return AP_ALL_LAYERS;
  }
  if (kind == AP_LABEL_TITLE) {
    return style_hides(source->clusters[owner], label, false) ? 0 : drawing->clusters[owner].layers;
  }
  if (kind == AP_LABEL_NODE) {
    node_t *node = source->nodes[owner];
    return style_hides(node, label, shapeOf(node) == SH_POINT) ? 0 : drawing->nodes[owner].layers;
  }
  const splines *route = ED_spl(source->edges[owner]);
  bool arrowed = route && route->size == 1 && (route->list[0].sflag || route->list[0].eflag);
  return style_hides(source->edges[owner], label, arrowed) ? 0 : drawing->edges[owner].layers;
}
