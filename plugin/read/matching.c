#include "read/matching.h"

#include "core/random.h"
#include "core/sort.h"
#include "options/attributes.h"
#include "options/parse.h"

#include <string.h>

/* Points. Positions are stored with five digits. */
#define SAME_PLACE 0.5

size_t node_limit(graph_t *graph) {
  node_t *last = aglstnode(graph);
  return last ? (size_t)AGSEQ(last) + 1 : 0;
}

static size_t edge_limit(graph_t *graph) {
  size_t limit = 0;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      limit = AGSEQ(edge) < limit ? limit : (size_t)AGSEQ(edge) + 1;
    }
  }
  return limit;
}

ap_point upright(const kept_t *kept, void *former, ap_point point) {
  bool turned = kept->mirrored && agroot(former) == agroot(kept->former);
  return (ap_point){point.x, turned ? kept->mirror - point.y : point.y};
}

bool former_point(const kept_t *kept, void *former, const char *name, ap_point *point) {
  if (!former || parse_position(text_named(former, name), point)) {
    return false;
  }
  *point = upright(kept, former, *point);
  return true;
}

bool former_box(const kept_t *kept, graph_t *former, ap_box *box) {
  /* A subgraph that has no box of its own may show its parent's. */
  if (!former || (former != kept->former && !gv_sets_attribute(former, "bb")) ||
      parse_box(text_named(former, "bb"), box)) {
    return false;
  }
  const ap_point corners[2] = {upright(kept, former, box->min), upright(kept, former, box->max)};
  *box = ap_path_bounds((ap_path){corners, 2});
  return true;
}

/* -y leaves the frame where it is, but writes its top before its bottom. */
static void find_mirror(kept_t *kept) {
  double frame[4];
  if (!parse_numbers(text_named(kept->former, "bb"), frame, 4) && frame[1] > frame[3]) {
    kept->mirrored = true;
    kept->mirror = frame[1] + frame[3];
  }
}

static graph_t *find_subgraph(graph_t *graph, char *name) {
  graph_t *found = agsubg(graph, name, false);
  for (graph_t *sub = agfstsubg(graph); !found && sub; sub = agnxtsubg(sub)) {
    found = find_subgraph(sub, name);
  }
  return found;
}

graph_t *former_subgraph(const kept_t *kept, graph_t *subgraph) {
  if (!has_earlier_file(kept) || subgraph == kept->graph) {
    return subgraph == kept->graph ? kept->former : subgraph;
  }
  char *name = agnameof(subgraph);
  return name[0] == '%' ? NULL : find_subgraph(kept->former, name);
}

static bool succeed(kept_t *kept, node_t *node, node_t *former) {
  if (!former_point(kept, former, "pos", &kept_node(kept, node)->position)) {
    return false;
  }
  kept_node(kept, node)->former = former;
  kept->successors[AGSEQ(former)] = node;
  return true;
}

/* A node with a bad position of its own counts as having none. */
static void match_by_name(kept_t *kept, bool own_first) {
  graph_t *graph = kept->graph;
  attribute_t position = attribute_of(graph, AGNODE, "pos");
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    kept_node_t *own = kept_node(kept, node);
    bool matched =
        has_earlier_file(kept) && succeed(kept, node, agnode(kept->former, agnameof(node), false));
    ap_point given;
    const char *cause = parse_position(text_of(&position, node), &given);
    own->fixed = !cause || (matched && mapbool(text_named(node, "pin")));
    if (cause && !matched && !is_blank(text_of(&position, node))) {
      reject(&position, node, cause);
    } else if (!cause && !matched) {
      *own = (kept_node_t){node, upright(kept, node, given), true, false};
    } else if (!cause && own_first) {
      own->reshaped = ap_distance(given, own->position) > SAME_PLACE;
      own->position = given;
    }
  }
}

/* A hash of the node's edges to nodes that match by name, which is alike in both graphs. */
static uint64_t signature(const kept_t *kept, node_t *node) {
  graph_t *graph = agroot(node);
  bool is_former = graph == kept->former;
  uint64_t sum = 0;
  for (edge_t *edge = agfstedge(graph, node); edge; edge = agnxtedge(graph, edge, node)) {
    node_t *other = is_former ? kept->successors[AGSEQ(edge->node)] : edge->node;
    if (other && kept_node(kept, other)->former) {
      ap_random mixer = {2 * (uint64_t)AGSEQ(other) + (agtail(edge) == node)};
      sum += ap_random_below(&mixer, UINT32_MAX) + 1;
    }
  }
  return sum;
}

/* Lists the nodes that have no match yet but have a neighbour with one, by signature. */
static size_t list_unmatched(const kept_t *kept, graph_t *graph, node_t **nodes, ap_keyed *order) {
  size_t count = 0;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    node_t *match =
        graph == kept->former ? kept->successors[AGSEQ(node)] : kept_node(kept, node)->former;
    uint64_t sum = match ? 0 : signature(kept, node);
    if (sum > 0) {
      nodes[count] = node;
      order[count] = (ap_keyed){(double)sum, count};
      count++;
    }
  }
  ap_sort_keyed(order, count);
  return count;
}

static bool match_renamed(kept_t *kept) {
  size_t room = (size_t)agnnodes(kept->graph) + (size_t)agnnodes(kept->former);
  node_t **added = ap_new(room, sizeof(node_t *));
  ap_keyed *by_added = ap_new(room, sizeof *by_added);
  bool ok = added && by_added;
  size_t added_count = ok ? list_unmatched(kept, kept->graph, added, by_added) : 0;
  if (added_count > 0) {
    node_t **gone = added + added_count;
    ap_keyed *by_gone = by_added + added_count;
    size_t gone_count = list_unmatched(kept, kept->former, gone, by_gone);
    for (size_t i = 0, k = 0; i < added_count && k < gone_count;) {
      double difference = by_added[i].key - by_gone[k].key;
      if (difference == 0) {
        succeed(kept, added[by_added[i].id], gone[by_gone[k].id]);
      }
      i += difference <= 0;
      k += difference >= 0;
    }
  }
  free(added);
  free(by_added);
  return ok;
}

/* The earlier file's edges in the order of their tails and heads. */
typedef struct {
  edge_t **edges; /* NULL once matched */
  double *keys;
  size_t count, node_limit;
} edge_table_t;

static double key_of(const edge_table_t *table, node_t *tail, node_t *head) {
  return (double)((size_t)AGSEQ(tail) * table->node_limit + AGSEQ(head));
}

static bool fill_table(edge_table_t *table, graph_t *graph) {
  size_t count = (size_t)agnedges(graph);
  *table = (edge_table_t){ap_new(count, sizeof(edge_t *)), ap_new(count, sizeof(double)), 0,
                          node_limit(graph)};
  edge_t **listed = ap_new(count, sizeof(edge_t *));
  ap_keyed *order = ap_new(count, sizeof *order);
  bool ok = table->edges && table->keys && listed && order;
  for (node_t *node = agfstnode(graph); ok && node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      order[table->count] = (ap_keyed){key_of(table, node, aghead(edge)), table->count};
      listed[table->count++] = edge;
    }
  }
  ap_sort_keyed(order, table->count);
  for (size_t i = 0; i < table->count; i++) {
    table->edges[i] = listed[order[i].id];
    table->keys[i] = order[i].key;
  }
  free(listed);
  free(order);
  return ok;
}

/* Parallel edges are told apart by these; by the first two if that fails; and then by order. */
static const char *const telling[] = {"tailport",  "headport", "label", "xlabel", "headlabel",
                                      "taillabel", "color",    "style", "dir",    "arrowhead"};

static bool agree(edge_t *edge, edge_t *former, size_t attributes) {
  for (size_t i = 0; i < attributes; i++) {
    if (strcmp(text_named(edge, telling[i]), text_named(former, telling[i])) != 0) {
      return false;
    }
  }
  return true;
}

static edge_t *take_match(const kept_t *kept, edge_table_t *table, edge_t *edge,
                          size_t attributes) {
  node_t *tail = kept_node(kept, agtail(edge))->former;
  node_t *head = kept_node(kept, aghead(edge))->former;
  if (!tail || !head || tail == agtail(edge) || head == aghead(edge)) {
    return tail == agtail(edge) && head == aghead(edge) ? edge : NULL;
  }
  double key = key_of(table, tail, head);
  for (size_t i = ap_count_up_to(table->keys, table->count, key - 1);
       i < table->count && table->keys[i] == key; i++) {
    edge_t *former = table->edges[i];
    if (former && agree(edge, former, attributes)) {
      table->edges[i] = NULL;
      return former;
    }
  }
  return NULL;
}

static bool match_edges(kept_t *kept) {
  static const size_t rounds[] = {sizeof telling / sizeof *telling, 2, 0};
  graph_t *graph = kept->graph;
  edge_table_t table = {0};
  bool ok = !has_earlier_file(kept) || fill_table(&table, kept->former);
  for (size_t round = 0; ok && round < sizeof rounds / sizeof *rounds; round++) {
    for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
      for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
        kept_edge_t *own = kept_edge(kept, edge);
        own->former = own->former ? own->former : take_match(kept, &table, edge, rounds[round]);
      }
    }
  }
  for (size_t i = 0; i < table.count; i++) {
    kept->lost_edges |= table.edges[i] != NULL;
  }
  free(table.edges);
  free(table.keys);
  return ok;
}

bool match_objects(kept_t *kept, bool own_first) {
  kept->nodes = ap_new(node_limit(kept->graph), sizeof *kept->nodes);
  kept->edges = ap_new(edge_limit(kept->graph), sizeof *kept->edges);
  kept->successors = ap_new(node_limit(kept->former), sizeof(node_t *));
  if (!kept->nodes || !kept->edges || !kept->successors) {
    return false;
  }
  find_mirror(kept);
  match_by_name(kept, own_first);
  return (!has_earlier_file(kept) || !kept->makes_room || match_renamed(kept)) && match_edges(kept);
}
