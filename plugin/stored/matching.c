#include "stored/matching.h"

#include "geometry/sort.h"
#include "host/rendered.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "stored/clusters.h"
#include "stored/former.h"
#include "stored/renames.h"
#include "stored/values.h"

/* Points. Positions are stored with five digits. */
#define SAME_POSITION 0.5

static size_t edge_limit(graph_t *graph) {
  size_t limit = 0;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      limit = AGSEQ(edge) < limit ? limit : (size_t)AGSEQ(edge) + 1;
    }
  }
  return limit;
}

/* -y leaves the frame where it is, but writes its top before its bottom. */
static void find_mirror(kept_t *kept) {
  double frame[4];
  if (!parse_numbers(text_named(kept->former, "bb"), frame, 4) && frame[1] > frame[3]) {
    kept->mirrored = true;
    kept->mirror = frame[1] + frame[3];
  }
}

/* dot ignores `pos`. If most old nodes have one that the stored layout does not follow, they were
 * written for another engine, and are no wish to hold anything still. */
static bool has_ignored_positions(const kept_t *kept) {
  long balance = 0;
  for (node_t *node = agfstnode(kept->graph); node; node = agnxtnode(kept->graph, node)) {
    ap_point stored;
    ap_point given;
    if (former_point(kept, agnode(kept->former, agnameof(node), false), "pos", &stored)) {
      bool ignored = !is_rendered_position(node) &&
                     !parse_position(text_named(node, "pos"), &given) &&
                     ap_distance(given, stored) > SAME_POSITION;
      balance += ignored ? 1 : -1;
    }
  }
  return balance > 0;
}

/* A node with a bad position of its own counts as having none. */
static void match_by_name(kept_t *kept, bool own_first) {
  graph_t *graph = kept->graph;
  attribute_t position = attribute_of(graph, AGNODE, "pos");
  bool ignores_positions = kept->in_ranks && !own_first && has_ignored_positions(kept);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    kept_node_t *own = kept_node(kept, node);
    bool matched = has_earlier_file(kept) &&
                   take_former_node(kept, node, agnode(kept->former, agnameof(node), false));
    ap_point given;
    const char *text = ignores_positions || (!own_first && is_rendered_position(node))
                           ? ""
                           : text_of(&position, node);
    const char *cause = parse_position(text, &given);
    own->fixed = !cause || (matched && mapbool(text_named(node, "pin")));
    if (cause && !matched && !is_blank(text)) {
      reject(&position, node, cause);
    } else if (!cause && !matched) {
      *own = (kept_node_t){node, upright(kept, node, given), true, false};
    } else if (!cause && own_first) {
      own->reshaped = ap_distance(given, own->position) > SAME_POSITION;
      own->position = given;
    }
  }
}

/* A node whose position the user gave keeps the match by its name. */
static bool match_renamed_nodes(kept_t *kept) {
  graph_t *graph = kept->graph;
  node_matching_t matching;
  bool ok = match_nodes(graph, kept->former, &matching);
  for (node_t *node = agfstnode(graph); ok && node; node = agnxtnode(graph, node)) {
    kept_node_t *own = kept_node(kept, node);
    if (own->former && !own->fixed) {
      kept->successors[AGSEQ(own->former)] = NULL;
      own->former = NULL;
    }
  }
  for (node_t *node = agfstnode(graph); ok && node; node = agnxtnode(graph, node)) {
    node_t *former = matching.formers[AGSEQ(node)];
    if (former && !kept_node(kept, node)->fixed && !kept->successors[AGSEQ(former)]) {
      take_former_node(kept, node, former);
    }
  }
  node_matching_free(&matching);
  return ok;
}

/* The earlier file's edges in the order of their tails and heads. */
typedef struct {
  edge_t **edges; /* NULL once matched */
  double *keys;
  size_t count, node_limit;
  bool either_way; /* a -- b matches b -- a */
} edge_table_t;

static double key_of(const edge_table_t *table, node_t *tail, node_t *head) {
  bool turned = table->either_way && AGSEQ(tail) > AGSEQ(head);
  return (double)AGSEQ(turned ? head : tail) * (double)table->node_limit +
         (double)AGSEQ(turned ? tail : head);
}

static bool fill_table(edge_table_t *table, graph_t *graph, bool either_way) {
  size_t count = (size_t)agnedges(graph);
  *table = (edge_table_t){ap_new(count, sizeof(edge_t *)), ap_new(count, sizeof(double)), 0,
                          node_limit(graph), either_way};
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
    if (!is_same(edge, former, telling[i])) {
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

static bool match_edges(kept_t *kept, bool either_way) {
  static const size_t rounds[] = {sizeof telling / sizeof *telling, 2, 0};
  graph_t *graph = kept->graph;
  edge_table_t table = {0};
  bool ok = !has_earlier_file(kept) || fill_table(&table, kept->former, either_way);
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

static bool start_matching(kept_t *kept) {
  kept->nodes = ap_new(node_limit(kept->graph), sizeof *kept->nodes);
  kept->edges = ap_new(edge_limit(kept->graph), sizeof *kept->edges);
  kept->successors = ap_new(node_limit(kept->former), sizeof(node_t *));
  return kept->nodes && kept->edges && kept->successors;
}

bool match_graphs(kept_t *kept) {
  node_matching_t matching = {0};
  bool ok = start_matching(kept) && match_nodes(kept->graph, kept->former, &matching);
  for (node_t *node = agfstnode(kept->graph); ok && node; node = agnxtnode(kept->graph, node)) {
    node_t *former = kept_node(kept, node)->former = matching.formers[AGSEQ(node)];
    if (former) {
      kept->successors[AGSEQ(former)] = node;
    }
  }
  node_matching_free(&matching);
  return ok && match_clusters(kept) &&
         match_edges(kept, !agisdirected(kept->graph) && !agisdirected(kept->former));
}

bool match_objects(kept_t *kept, bool own_first) {
  if (!start_matching(kept)) {
    return false;
  }
  find_mirror(kept);
  match_by_name(kept, own_first);
  return (!has_earlier_file(kept) || !kept->makes_room ||
          (match_renamed_nodes(kept) && match_clusters(kept))) &&
         match_edges(kept, false);
}

void free_matches(kept_t *kept) {
  free(kept->nodes);
  free(kept->edges);
  free((void *)kept->successors);
  free((void *)kept->former_clusters);
}
