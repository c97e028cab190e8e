#include "stored/positions.h"

#include "host/measure.h"
#include "host/titles.h"
#include "options/attributes.h"
#include "read/labels.h"
#include "read/nodes.h"
#include "stored/changes.h"
#include "stored/former.h"
#include "stored/ranks.h"
#include "stored/routes.h"
#include "stored/values.h"

/* Points around the provisional positions of new things. */
#define NODE_GAP 36.0
#define CLUSTER_GAP 8.0
#define LABEL_GAP 3.0

static ap_box place_nodes(const kept_t *kept) {
  graph_t *graph = kept->graph;
  ap_box bounds = ap_box_empty();
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    kept_node_t *own = kept_node(kept, node);
    if (own->former) {
      own->reshaped |= !outline_holds(node, own->former);
      ND_coord(node) = to_gv(own->position);
      bounds = ap_box_union(bounds, node_box(node));
    }
  }
  ap_point corner = {bounds.max.x + NODE_GAP, bounds.max.y};
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    if (!kept_node(kept, node)->former) {
      ND_coord(node) = (pointf){corner.x + ND_lw(node), corner.y - ND_ht(node) / 2};
      corner.y -= ND_ht(node) + NODE_GAP;
      bounds = ap_box_union(bounds, node_box(node));
    }
  }
  return bounds;
}

static void *former_of(const kept_t *kept, void *object) {
  if (AGTYPE(object) == AGRAPH) {
    return former_subgraph(kept, object);
  }
  return AGTYPE(object) == AGNODE ? (void *)kept_node(kept, object)->former
                                  : (void *)kept_edge(kept, object)->former;
}

bool kept_box(const kept_t *kept, graph_t *cluster, ap_box *box) {
  graph_t *former = former_subgraph(kept, cluster);
  return former_box(kept, former, box) &&
         (cluster == kept->graph || nesting_holds(kept, cluster, former));
}

bool kept_label_position(const kept_t *kept, void *owner, ap_label_kind kind, ap_point *position) {
  void *former = former_of(kept, owner);
  ap_box box;
  bool stands = kind == AP_LABEL_TITLE  ? kept_box(kept, owner, &box)
                : kind == AP_LABEL_NODE ? !kept_node(kept, owner)->reshaped
                                        : !kept_edge(kept, owner)->stale;
  return stands && (kept->is_same_source || label_holds(owner, former, kind)) &&
         former_point(kept, former, position_attribute(kind), position);
}

static void put_label(textlabel_t *label, ap_point position) {
  label->pos = to_gv(position);
  label->set = true;
}

/* True if there is no label, if it has its former position, or if it was left out and may stay so.
 */
static bool restore_label(const kept_t *kept, textlabel_t *label, void *owner, ap_label_kind kind) {
  ap_point position;
  if (!label) {
    return true;
  }
  if (kept_label_position(kept, owner, kind, &position)) {
    put_label(label, position);
    return true;
  }
  const char *forced = text_named(kept->graph, "forcelabels");
  return (kind == AP_LABEL_NODE || kind == AP_LABEL_EXTERNAL) && forced[0] && !mapbool(forced);
}

/* Beside the edge, a share of the way from its tail; `side` is 1 or -1. */
static void put_beside_edge(textlabel_t *label, edge_t *edge, double share, double side) {
  ap_point from = from_gv(ND_coord(agtail(edge)));
  ap_point to = from_gv(ND_coord(aghead(edge)));
  ap_point foot = ap_lerp(from, to, share);
  if (ED_spl(edge)) {
    const bezier *piece = ED_spl(edge)->list;
    size_t cubics = GV_COUNT(piece->size) / 3;
    double along = share * (double)cubics;
    const pointf *p = piece->list + 3 * (size_t)along;
    const ap_point cubic[4] = {from_gv(p[0]), from_gv(p[1]), from_gv(p[2]), from_gv(p[3])};
    foot = ap_bezier_at(cubic, along - floor(along));
    from = cubic[0];
    to = cubic[3];
  }
  bool upright_edge = fabs(to.y - from.y) > fabs(to.x - from.x);
  ap_point arm = upright_edge ? (ap_point){label->dimen.x / 2 + LABEL_GAP, 0}
                              : (ap_point){0, label->dimen.y / 2 + LABEL_GAP};
  put_label(label, ap_add(foot, ap_scale(arm, side)));
}

static void place_edge_labels(const kept_t *kept, edge_t *edge) {
  if (!restore_label(kept, ED_label(edge), edge, AP_LABEL_EDGE)) {
    put_beside_edge(ED_label(edge), edge, 0.5, 1);
  }
  if (!restore_label(kept, ED_xlabel(edge), edge, AP_LABEL_EXTERNAL)) {
    put_beside_edge(ED_xlabel(edge), edge, 0.5, -1);
  }
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    textlabel_t *label = end == AP_HEAD ? ED_head_label(edge) : ED_tail_label(edge);
    if (!restore_label(kept, label, edge, end == AP_HEAD ? AP_LABEL_HEAD : AP_LABEL_TAIL) &&
        !(ED_spl(edge) && place_by_angle(edge, end))) {
      put_beside_edge(label, edge, end == AP_HEAD ? 0.95 : 0.1, -1);
    }
  }
}

static void place_labels(const kept_t *kept) {
  graph_t *graph = kept->graph;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    textlabel_t *label = ND_xlabel(node);
    if (!restore_label(kept, label, node,
                       AP_LABEL_NODE)) { /* at the top left, as Graphviz starts */
      ap_box box = node_box(node);
      put_label(label, (ap_point){box.min.x - label->dimen.x / 2, box.max.y + label->dimen.y / 2});
    }
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      place_edge_labels(kept, edge);
    }
  }
}

static void place_box_and_title(const kept_t *kept, graph_t *graph, ap_box box) {
  GD_bb(graph) = box_to_gv(box);
  if (!restore_label(kept, GD_label(graph), graph, AP_LABEL_TITLE)) {
    put_label(GD_label(graph), title_position(graph, box));
  }
}

/* As dot does, takes out of a cluster the nodes that an earlier cluster has; and those that it took
 * out before, for being in a rank of their own. */
static void drop_claimed_nodes(const kept_t *kept, graph_t *parent, graph_t *cluster) {
  graph_t *former = former_subgraph(kept, cluster);
  for (node_t *node = agfstnode(cluster), *next = NULL; node; node = next) {
    next = agnxtnode(cluster, node);
    node_t *was = kept_node(kept, node)->former;
    bool claimed = (ND_clust(node) ? ND_clust(node) : kept->graph) != parent;
    bool ranked_apart = former && was && was != node && !agsubnode(former, was, false) &&
                        is_ranked_outside(kept->graph, cluster, node) &&
                        is_ranked_outside(kept->former, former, was);
    if (claimed || ranked_apart) {
      agdelnode(cluster, node);
    }
  }
}

/* As dot does, gives a cluster the edges between its nodes. -Tdot then lists them alike. */
static void adopt_inner_edges(graph_t *cluster) {
  graph_t *root = agroot(cluster);
  for (node_t *node = agfstnode(cluster); node; node = agnxtnode(cluster, node)) {
    for (edge_t *edge = agfstout(root, node); edge; edge = agnxtout(root, edge)) {
      if (agsubnode(cluster, aghead(edge), false)) {
        agsubedge(cluster, edge, true);
      }
    }
  }
}

/* No cluster appears that the engine left out before, or would leave out now. */
static bool is_drawn(const kept_t *kept, graph_t *cluster) {
  graph_t *former = former_subgraph(kept, cluster);
  ap_box box;
  bool had_box = former_box(kept, former, &box);
  if (kept->is_same_source) {
    return had_box;
  }
  if (!has_earlier_file(kept)) {
    return had_box || (kept->draws_clusters && agnnodes(cluster) > 0);
  }
  bool same_rule = is_same(kept->graph, kept->former, "clusterrank");
  if (same_rule && former && gv_is_cluster(former) && (had_box || agnnodes(former) > 0)) {
    return had_box && (agnnodes(cluster) > 0 || agnnodes(former) == 0);
  }
  return kept->draws_clusters && agnnodes(cluster) > 0;
}

static bool place_clusters(const kept_t *kept, graph_t *parent, graph_t *graph) {
  bool ok = true;
  for (graph_t *sub = gv_next_subgraph(graph, NULL); ok && sub;
       sub = gv_next_subgraph(graph, sub)) {
    if (gv_is_cluster(sub) && kept->in_ranks && kept->draws_clusters) {
      drop_claimed_nodes(kept, parent, sub);
      adopt_inner_edges(sub);
    }
    if (!gv_is_cluster(sub) || !is_drawn(kept, sub)) {
      ok = place_clusters(kept, parent, sub);
      continue;
    }
    ap_box box = ap_box_empty();
    for (node_t *node = agfstnode(sub); node; node = agnxtnode(sub, node)) {
      ND_clust(node) = sub;
      box = ap_box_union(box, ap_box_grown(node_box(node), CLUSTER_GAP));
    }
    ap_box old;
    ok = add_cluster(parent, sub) && place_clusters(kept, sub, sub);
    if (ok) {
      bool serves = kept_box(kept, sub, &old) ||
                    (ap_box_is_empty(box) && former_box(kept, former_subgraph(kept, sub), &old));
      place_box_and_title(kept, sub, serves ? old : box);
    }
  }
  return ok;
}

bool restore_layout(const kept_t *kept) {
  graph_t *graph = kept->graph;
  ap_box nodes = place_nodes(kept);
  if (!place_clusters(kept, graph, graph) || !restore_routes(kept)) {
    return false;
  }
  place_labels(kept);
  ap_box frame;
  place_box_and_title(kept, graph,
                      kept_box(kept, graph, &frame) ? frame : frame_around(graph, nodes));
  if (GD_drawing(graph)->xdots) {
    xdotBB(graph); /* finds where each part of the background lies */
  }
  return true;
}
