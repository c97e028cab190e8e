#include "versions.h"

#include "options/attributes.h"
#include "report/naming.h"
#include "stored/former.h"
#include "stored/matching.h"
#include "stored/values.h"

#include <string.h>

#define RECORD "arrowplace_version"

typedef struct {
  Agrec_t header;
  void *counterpart;
  graph_t *home; /* NULL for the root graph */
} version_record_t;

static version_record_t *record_of(void *object) {
  return agbindrec(object, RECORD, sizeof(version_record_t), false);
}

int kind_of(void *object) {
  return is_edge(object) ? AGEDGE : (int)AGTYPE(object);
}

void *counterpart(void *object) {
  return record_of(object)->counterpart;
}

void pair_objects(void *one, void *other) {
  if (one) {
    record_of(one)->counterpart = other;
  }
  if (other) {
    record_of(other)->counterpart = one;
  }
}

graph_t *home_of(void *object) {
  graph_t *home = record_of(object)->home;
  return home ? home : agroot(object);
}

graph_t *cluster_named(const subgraphs_t *clusters, const char *name) {
  for (size_t i = 0; name[0] && i < clusters->count; i++) {
    if (strcmp(agnameof(clusters->items[i]), name) == 0) {
      return clusters->items[i];
    }
  }
  return NULL;
}

bool is_turned(edge_t *edge) {
  edge_t *other = counterpart(edge);
  return other && counterpart(agtail(edge)) != agtail(other);
}

const char *counterpart_attribute(void *object, const char *name) {
  static const char *const pairs[][AP_ENDS] = {
      {"tailport", "headport"},    {"taillabel", "headlabel"},     {"tailclip", "headclip"},
      {"ltail", "lhead"},          {"sametail", "samehead"},       {"arrowtail", "arrowhead"},
      {"tailURL", "headURL"},      {"tailtooltip", "headtooltip"}, {"tailhref", "headhref"},
      {"tailtarget", "headtarget"}};
  for (size_t i = 0; is_edge(object) && is_turned(object) && i < sizeof pairs / sizeof *pairs;
       i++) {
    for (int end = AP_TAIL; end < AP_ENDS; end++) {
      if (strcmp(pairs[i][end], name) == 0) {
        return pairs[i][!end];
      }
    }
  }
  return name;
}

static bool survey(graph_t *graph, graph_t *home, subgraphs_t *clusters, subgraphs_t *ranks) {
  bool ok = true;
  for (graph_t *sub = NULL; ok && (sub = gv_next_subgraph(graph, sub));) {
    bool is_cluster = gv_is_cluster(sub) && agnnodes(sub) > 0;
    record_of(sub)->home = home;
    for (node_t *node = is_cluster ? agfstnode(sub) : NULL; node; node = agnxtnode(sub, node)) {
      if (record_of(node)->home == home) { /* A node is drawn in the first cluster that has it. */
        record_of(node)->home = sub;
      }
    }
    ok = (!is_cluster || AP_PUSH(clusters, sub)) &&
         (is_cluster || !text_named(sub, "rank")[0] || AP_PUSH(ranks, sub)) &&
         survey(sub, is_cluster ? sub : home, clusters, ranks);
  }
  return ok;
}

/* For a layout, any node may take the place of one that had its edges. To call that a renaming,
 * there must be more to go by than one edge. */
static bool is_same_node(const kept_t *kept, node_t *node, node_t *former) {
  static const char *const looks[] = {"shape", "style", "color", "fillcolor", NULL};
  size_t kept_edges = 0;
  for (edge_t *edge = agfstedge(kept->graph, node); edge;
       edge = agnxtedge(kept->graph, edge, node)) {
    kept_edges += kept_edge(kept, edge)->former != NULL;
  }
  return kept_edges > 1 || strcmp(agnameof(node), agnameof(former)) == 0 ||
         strcmp(shown_text(node, "label").text, shown_text(former, "label").text) == 0 ||
         are_same(node, former, looks);
}

static void pair_nodes_and_edges(const kept_t *kept) {
  graph_t *graph = kept->graph;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    node_t *former = kept_node(kept, node)->former;
    if (former && is_same_node(kept, node, former)) {
      pair_objects(node, former);
    }
  }
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      if (kept_edge(kept, edge)->former && counterpart(node) && counterpart(aghead(edge))) {
        pair_objects(edge, kept_edge(kept, edge)->former);
      }
    }
  }
}

bool match_versions(versions_t *versions, graph_t *old, graph_t *new) {
  *versions = (versions_t){.old = old, .new = new};
  kept_t kept = {.graph = new, .former = old};
  bool ok = survey(old, NULL, &versions->old_clusters, &versions->old_ranks) &&
            survey(new, NULL, &versions->new_clusters, &versions->new_ranks) && match_graphs(&kept);
  if (ok) {
    pair_objects(old, new);
    pair_nodes_and_edges(&kept);
  }
  for (size_t i = 0; ok && i < versions->new_clusters.count; i++) {
    graph_t *former = former_subgraph(&kept, versions->new_clusters.items[i]);
    if (former && gv_is_cluster(former) && agnnodes(former) > 0 && !counterpart(former)) {
      pair_objects(versions->new_clusters.items[i], former);
    }
  }
  free_matches(&kept);
  return ok;
}

void versions_free(versions_t *versions) {
  free((void *)versions->old_clusters.items);
  free((void *)versions->new_clusters.items);
  free((void *)versions->old_ranks.items);
  free((void *)versions->new_ranks.items);
}
