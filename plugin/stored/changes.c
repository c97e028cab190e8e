#include "stored/changes.h"

#include "host/message.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "stored/former.h"
#include "stored/ranks.h"
#include "stored/values.h"

#include <string.h>

/* Points. Sizes are stored in inches, with five digits. */
#define SAME_SIZE 1.0
/* More new nodes than this, and than this many for each old one, make a new drawing. */
#define FEW_NEW_NODES 20
#define NEW_FOR_EACH_OLD 3

static const char *direction_of(graph_t *graph) {
  const char *text = text_named(graph, "rankdir");
  return !strcmp(text, "LR") || !strcmp(text, "RL") || !strcmp(text, "BT") ? text : "TB";
}

/* The engine that the graph names, or "". */
static const char *engine_of(graph_t *graph) {
  static const char *const others[] = {"", "auto", "keep", "nop", "nop2", "arrowplace", NULL};
  const char *base = text_named(graph, "arrowplace_base");
  const char *layout = text_named(graph, "layout");
  return find_word(base, others) < 0 ? base : find_word(layout, others) < 0 ? layout : "";
}

static const char *changed_from(const char *name, const char *before, const char *now, char *buffer,
                                size_t size) {
  snprintf(buffer, size, "%s has changed from %.40s to %.40s, so the graph is laid out afresh",
           name, quoted(before).text, quoted(now).text);
  return buffer;
}

static const char *changed_setting(const kept_t *kept, const char *engine, char *buffer,
                                   size_t size) {
  graph_t *graph = kept->graph;
  graph_t *former = kept->former;
  if (engine_of(former)[0] && engine_of(graph)[0] && !is_word(engine_of(former), engine)) {
    return changed_from("the base engine", engine_of(former), engine, buffer, size);
  }
  if (kept->in_ranks && strcmp(direction_of(graph), direction_of(former)) != 0) {
    return changed_from("rankdir", direction_of(former), direction_of(graph), buffer, size);
  }
  if (kept->in_ranks && kept->makes_room && !is_same(graph, former, "ratio")) {
    return changed_from("ratio", text_named(former, "ratio"), text_named(graph, "ratio"), buffer,
                        size);
  }
  return NULL;
}

/* How many points neato and fdp make of a unit of a given position. 0 if they scale the layout. */
static double position_unit(graph_t *graph) {
  static const char *const scaling[] = {"overlap", "ratio", "scale", "normalize", NULL};
  for (const char *const *name = scaling; *name; name++) {
    const char *text = text_named(graph, *name);
    if (text[0] && (name != scaling || strcmp(text, "true") != 0)) {
      return 0;
    }
  }
  attribute_t scale = stock_attribute(graph, AGRAPH, "inputscale");
  double per_inch = stock_number(&scale, graph, 1);
  return Nop || per_inch == 0 ? 1 : POINTS_PER_INCH / per_inch;
}

/* The stored layout has lost the source's positions. But the engine only shifts the nodes that are
 * pinned, all alike, so one that lies otherwise has been given another position. */
static bool pins_hold(const kept_t *kept) {
  double unit = position_unit(kept->graph);
  ap_point first = {NAN, NAN};
  for (node_t *node = agfstnode(kept->graph); unit > 0 && node;
       node = agnxtnode(kept->graph, node)) {
    const char *text = text_named(node, "pos");
    ap_point given;
    if (parse_position(text, &given) ||
        !(Nop || strchr(text, '!') || mapbool(text_named(node, "pin")))) {
      continue;
    }
    bool is_new = kept_node(kept, node)->former == node;
    ap_point shift = ap_sub(kept_node(kept, node)->position, ap_scale(given, unit));
    first = isnan(first.x) && !is_new ? shift : first;
    if (is_new ? unit != 1 : ap_distance(shift, first) > SAME_SIZE) {
      return false;
    }
  }
  return true;
}

const char *why_afresh(const kept_t *kept, const char *engine, char *buffer, size_t size) {
  size_t old = 0;
  size_t added = 0;
  bool fixed = false;
  for (node_t *node = agfstnode(kept->graph); node; node = agnxtnode(kept->graph, node)) {
    node_t *former = kept_node(kept, node)->former;
    old += former && former != node;
    added += !former;
    fixed |= kept_node(kept, node)->fixed;
    if (!former && strcmp(engine, "fdp") == 0 && strncmp(agnameof(node), "cluster", 7) == 0) {
      return "fdp alone can draw an edge to a cluster, so the graph is laid out afresh";
    }
  }
  if (strcmp(engine, "patchwork") == 0) {
    return "patchwork chooses the sizes of nodes too, so the graph is laid out afresh";
  }
  if (old == 0) {
    return "it gives no position for any of this graph's nodes";
  }
  if (kept->makes_room && !fixed && added > FEW_NEW_NODES && added > NEW_FOR_EACH_OLD * old) {
    return "most of the nodes are new, so the graph is laid out afresh";
  }
  if ((strcmp(engine, "neato") == 0 || strcmp(engine, "fdp") == 0) && !pins_hold(kept)) {
    return "a pinned node has a new position, so the graph is laid out afresh";
  }
  return changed_setting(kept, engine, buffer, size);
}

bool outline_holds(node_t *node, node_t *former) {
  static const char *const shaping[] = {"shape", "sides",      "peripheries", "orientation",
                                        "skew",  "distortion", NULL};
  attribute_t width = stock_attribute(agroot(former), AGNODE, "width");
  attribute_t height = stock_attribute(agroot(former), AGNODE, "height");
  ap_point inches = {stock_number(&width, former, 0) - ND_width(node),
                     stock_number(&height, former, 0) - ND_height(node)};
  return node == former ||
         (POINTS_PER_INCH * ap_length(inches) <= SAME_SIZE && are_same(node, former, shaping));
}

/* A port that names a cell lies wherever the node's text puts it. */
static bool end_holds(const kept_t *kept, node_t *node, const char *port_name) {
  static const char *const lettering[] = {"label",  "fontname", "fontsize",
                                          "margin", "labelloc", NULL};
  node_t *former = kept_node(kept, node)->former;
  bool has_cells = shapeOf(node) == SH_RECORD || ND_label(node)->html;
  return !kept_node(kept, node)->reshaped &&
         (!port_name[0] || !has_cells || are_same(node, former, lettering));
}

/* dot draws splines unless it is told otherwise. */
static bool style_of_routes_holds(const kept_t *kept) {
  static const char *const curved[] = {"true", "yes", "spline", NULL};
  bool both_curved = kept->in_ranks;
  for (int i = 0; i < 2; i++) {
    const char *style = agget(i ? kept->former : kept->graph, "splines");
    both_curved &= !style || find_word(style, curved) >= 0;
  }
  return (both_curved || is_same(kept->graph, kept->former, "splines")) &&
         is_same(kept->graph, kept->former, "concentrate");
}

bool route_holds(const kept_t *kept, edge_t *edge) {
  static const char *const of_edge[] = {
      "dir",      "arrowhead", "arrowtail", "arrowsize", "headport", "tailport", "headclip",
      "tailclip", "lhead",     "ltail",     "samehead",  "sametail", NULL};
  edge_t *former = kept_edge(kept, edge)->former;
  if (!former || former == edge || kept->is_same_source) {
    return former != NULL;
  }
  bool at_cluster = text_named(edge, "lhead")[0] || text_named(edge, "ltail")[0];
  return agisdirected(kept->graph) == agisdirected(kept->former) && style_of_routes_holds(kept) &&
         are_same(edge, former, of_edge) &&
         (!at_cluster || is_same(kept->graph, kept->former, "compound")) &&
         end_holds(kept, agtail(edge), text_named(edge, "tailport")) &&
         end_holds(kept, aghead(edge), text_named(edge, "headport"));
}

bool label_holds(void *object, void *former, ap_label_kind kind) {
  static const char *const names[][8] = {
      [AP_LABEL_NODE] = {"xlabel", "fontname", "fontsize", "arrowplace_side"},
      [AP_LABEL_EDGE] = {"label", "fontname", "fontsize"},
      [AP_LABEL_EXTERNAL] = {"xlabel", "fontname", "fontsize"},
      [AP_LABEL_HEAD] = {"headlabel", "fontname", "fontsize", "labelfontname", "labelfontsize",
                         "labelangle", "labeldistance"},
      [AP_LABEL_TAIL] = {"taillabel", "fontname", "fontsize", "labelfontname", "labelfontsize",
                         "labelangle", "labeldistance"},
      [AP_LABEL_TITLE] = {"label", "fontname", "fontsize", "labelloc", "labeljust"}};
  return are_same(object, former, names[kind]);
}

static graph_t *cluster_around(graph_t *subgraph) {
  graph_t *around = agparent(subgraph);
  while (around && agparent(around) && !gv_is_cluster(around)) {
    around = agparent(around);
  }
  return around && agparent(around) ? around : NULL;
}

bool nesting_holds(const kept_t *kept, graph_t *cluster, graph_t *former) {
  while (cluster && former && cluster != former && former_subgraph(kept, cluster) == former) {
    cluster = cluster_around(cluster);
    former = cluster_around(former);
  }
  return cluster == former;
}

bool attributes_hold(void *object, void *former, role_t least) {
  int kind = AGTYPE(object) == AGRAPH || AGTYPE(object) == AGNODE ? (int)AGTYPE(object) : AGEDGE;
  bool same = former != NULL;
  for (size_t i = 0; same && i < 2; i++) {
    for (Agsym_t *symbol = NULL;
         same && (symbol = agnxtattr(agroot(i ? former : object), kind, symbol));) {
      same = is_same(object, former, symbol->name) || role_of(kind, symbol->name) < least ||
             strcmp(symbol->name, "splines") == 0;
    }
  }
  return same;
}

static bool clusters_hold(const kept_t *kept, graph_t *graph) {
  graph_t *former = former_subgraph(kept, graph);
  bool same = attributes_hold(graph, former, ROLE_COSMETIC) && agnnodes(graph) == agnnodes(former);
  for (node_t *node = agfstnode(graph); same && node; node = agnxtnode(graph, node)) {
    node_t *was = kept_node(kept, node)->former;
    same = was && was != node && agsubnode(former, was, false);
  }
  for (int i = 1; same && i <= GD_n_cluster(graph); i++) {
    same = clusters_hold(kept, GD_clust(graph)[i]);
  }
  return same;
}

/* Of a subgraph that is no cluster, only `rank` has an effect of its own. Each set must have been
 * one before, and there must be as many. Every node must have a match. */
static bool rank_sets_hold(const kept_t *kept) {
  graph_t *graph = kept->graph;
  rank_sets_t now = {0};
  rank_sets_t before = {0};
  size_t *former_sets = ap_new(node_limit(graph), sizeof *former_sets);
  bool same = former_sets && read_rank_sets(graph, &now) && read_rank_sets(kept->former, &before);
  long more_sets = 0;
  for (node_t *node = agfstnode(graph); same && node; node = agnxtnode(graph, node)) {
    node_t *was = kept_node(kept, node)->former;
    size_t set = rank_set_of(&now, node);
    size_t former_set = rank_set_of(&before, was);
    former_sets[AGSEQ(node)] = former_set; /* a set goes by its first node */
    more_sets += (set == AGSEQ(node)) - (former_set == AGSEQ(was));
    same = (set == AP_NONE ? AP_NONE : former_sets[set]) == former_set &&
           now.members[AGSEQ(node)].extreme == before.members[AGSEQ(was)].extreme;
  }
  free(former_sets);
  rank_sets_free(&now);
  rank_sets_free(&before);
  return same && more_sets == 0;
}

bool is_unedited(const kept_t *kept) {
  graph_t *graph = kept->graph;
  bool same = has_earlier_file(kept) && agnnodes(graph) == agnnodes(kept->former) &&
              agnedges(graph) == agnedges(kept->former) && style_of_routes_holds(kept) &&
              clusters_hold(kept, graph) && rank_sets_hold(kept);
  for (node_t *node = same ? agfstnode(graph) : NULL; same && node; node = agnxtnode(graph, node)) {
    same = !kept_node(kept, node)->reshaped &&
           attributes_hold(node, kept_node(kept, node)->former, ROLE_COSMETIC);
    for (edge_t *edge = agfstout(graph, node); same && edge; edge = agnxtout(graph, edge)) {
      same = attributes_hold(edge, kept_edge(kept, edge)->former, ROLE_COSMETIC);
    }
  }
  return same;
}
