#include "stored/edits.h"

#include "geometry/geometry.h"
#include "options/attributes.h"
#include "stored/changes.h"
#include "stored/former.h"
#include "stored/positions.h"
#include "stored/ranks.h"
#include "stored/values.h"

#include <string.h>

#define MAX_MINLEN 1000
/* An edge's weight counts up to this, so that a heavy edge does not drag the whole drawing along.
 */
#define MAX_WEIGHT 4.0
/* An edge within a `group` counts this many times. */
#define GROUP_WEIGHT 3.0

typedef struct {
  const kept_t *kept;
  source_t *source;
  ap_edits *edits;
  rank_sets_t ranks, former_ranks;
} edit_reader_t;

/* The node's old position may not suit its new cluster or rank. Without room, it gets a new one. */
static void unsettle(const edit_reader_t *reader, node_t *node) {
  ap_node_edit *edit = &reader->edits->nodes[node_number(reader->source, node)];
  if (edit->placement == AP_PLACED && !edit->fixed) {
    edit->placement = reader->kept->makes_room ? AP_TENTATIVE : AP_UNPLACED;
  }
}

/* The rank set that a node was in; each new node counts as having had one to itself. */
static size_t former_rank_set(const edit_reader_t *reader, node_t *node) {
  node_t *former = kept_node(reader->kept, node)->former;
  return former && former != node ? rank_set_of(&reader->former_ranks, former) : AP_NONE;
}

/* Each rank set is led by its first old node, or the first that was in a set before. */
static bool unsettle_new_ranks(const edit_reader_t *reader) {
  const source_t *source = reader->source;
  const ap_node_edit *edits = reader->edits->nodes;
  node_t **leaders = ap_new(node_limit(source->graph), sizeof(node_t *));
  for (size_t i = 0; leaders && i < source->drawing.scene.node_count; i++) {
    if (edits[i].rank_set != AP_NONE && edits[i].placement != AP_UNPLACED) {
      node_t **leader = &leaders[edits[i].rank_set];
      bool senior = *leader && former_rank_set(reader, *leader) == AP_NONE &&
                    former_rank_set(reader, source->nodes[i]) != AP_NONE;
      *leader = !*leader || senior ? source->nodes[i] : *leader;
    }
  }
  for (size_t i = 0; leaders && i < source->drawing.scene.node_count; i++) {
    node_t *node = source->nodes[i];
    node_t *former = kept_node(reader->kept, node)->former;
    if (edits[i].rank_set == AP_NONE || !former || former == node) {
      continue;
    }
    node_t *leader = leaders[edits[i].rank_set];
    size_t was = former_rank_set(reader, node);
    if ((leader != node && (was == AP_NONE || was != former_rank_set(reader, leader))) ||
        (edits[i].extreme &&
         edits[i].extreme != reader->former_ranks.members[AGSEQ(former)].extreme)) {
      unsettle(reader, node);
    }
  }
  free(leaders);
  return leaders != NULL;
}

static void read_node_edits(const edit_reader_t *reader) {
  for (size_t i = 0; i < reader->source->drawing.scene.node_count; i++) {
    node_t *node = reader->source->nodes[i];
    const kept_node_t *own = kept_node(reader->kept, node);
    bool newly_given = own->former == node && has_earlier_file(reader->kept);
    reader->edits->nodes[i] =
        (ap_node_edit){.placement = own->former ? AP_PLACED : AP_UNPLACED,
                       .fixed = own->fixed,
                       .changed = !own->former || own->reshaped || newly_given,
                       .rank_set = rank_set_of(&reader->ranks, node),
                       .extreme = reader->ranks.members[AGSEQ(node)].extreme,
                       .exclusive = reader->ranks.members[AGSEQ(node)].exclusive};
  }
}

/* A node has joined the cluster if its former self was not in it, and left it the other way. */
static void compare_members(const edit_reader_t *reader, size_t number, graph_t *former) {
  const kept_t *kept = reader->kept;
  graph_t *cluster = reader->source->clusters[number];
  for (node_t *node = agfstnode(cluster); node; node = agnxtnode(cluster, node)) {
    node_t *was = kept_node(kept, node)->former;
    if (was && was != node && !agsubnode(former, was, false)) {
      unsettle(reader, node);
    }
  }
  for (node_t *was = agfstnode(former); was; was = agnxtnode(former, was)) {
    node_t *node = kept->successors[AGSEQ(was)];
    bool left = node && !agsubnode(cluster, node, false);
    reader->edits->clusters[number].lost_member |= !node || left;
    if (left) {
      unsettle(reader, node);
    }
  }
}

static void read_cluster_edit(const edit_reader_t *reader, size_t number) {
  const kept_t *kept = reader->kept;
  graph_t *cluster = reader->source->clusters[number];
  graph_t *former = former_subgraph(kept, cluster);
  ap_cluster_edit *edit = &reader->edits->clusters[number];
  ap_box box;
  bool boxed = kept_box(kept, cluster, &box);
  edit->changed = !boxed || !label_holds(cluster, former, AP_LABEL_TITLE) ||
                  !is_same(cluster, former, "margin");
  for (node_t *node = agfstnode(cluster); node; node = agnxtnode(cluster, node)) {
    ap_point centre = from_gv(ND_coord(node));
    edit->changed |= boxed && !ap_box_holds(box, (ap_box){centre, centre});
    if (!boxed && kept->makes_room) {
      unsettle(reader, node);
    }
  }
  if (!boxed) {
    reader->edits->layout.groups[number].box = ap_box_empty();
  }
  if (former && former != cluster && (boxed || kept->makes_room)) {
    compare_members(reader, number, former);
  }
}

static double weight_of(edge_t *edge) {
  attribute_t weight = stock_attribute(agroot(edge), AGEDGE, "weight");
  const char *group = text_named(agtail(edge), "group");
  bool grouped = group[0] && strcmp(group, text_named(aghead(edge), "group")) == 0;
  return ap_min(stock_number(&weight, edge, 1) * (grouped ? GROUP_WEIGHT : 1), MAX_WEIGHT);
}

static void read_edge_edit(const edit_reader_t *reader, size_t number) {
  source_t *source = reader->source;
  edge_t *edge = source->edges[number];
  edge_t *former = kept_edge(reader->kept, edge)->former;
  const ap_edge *ends = &source->drawing.scene.edges[number];
  ap_edge_detail *detail = &source->drawing.edges[number];
  attribute_t minlen = stock_attribute(source->graph, AGEDGE, "minlen");
  const char *constraint = text_named(edge, "constraint");
  size_t set = reader->edits->nodes[ends->tail].rank_set;
  bool bears = (!constraint[0] || mapbool(constraint)) && ends->tail != ends->head &&
               (set == AP_NONE || set != reader->edits->nodes[ends->head].rank_set);
  detail->needs_route = kept_edge(reader->kept, edge)->stale;
  reader->edits->edges[number] = (ap_edge_edit){
      .added = (former == edge && detail->needs_route && has_earlier_file(reader->kept)) ||
               !is_same(edge, former, "minlen") || !is_same(edge, former, "constraint"),
      .relabelled = (ED_label(edge) && !label_holds(edge, former, AP_LABEL_EDGE)) ||
                    !is_same(edge, former, "lhead") || !is_same(edge, former, "ltail"),
      .one_way = !source->arrow_flags[number][AP_TAIL] != !source->arrow_flags[number][AP_HEAD],
      .min_ranks = bears ? ap_min(floor(stock_number(&minlen, edge, 1)), MAX_MINLEN) : -1,
      .weight = weight_of(edge),
      .label = ED_label(edge) ? from_gv(ED_label(edge)->dimen) : (ap_point){0, 0}};
  reader->edits->new_edges |= !former && ends->tail != ends->head;
}

static int count_edges_to_others(node_t *node) {
  graph_t *graph = agroot(node);
  int count = 0;
  for (edge_t *edge = agfstedge(graph, node); edge; edge = agnxtedge(graph, edge, node)) {
    count += edge->node != node;
  }
  return count;
}

static void find_lost_edges(const edit_reader_t *reader) {
  const kept_t *kept = reader->kept;
  for (size_t i = 0; i < reader->source->drawing.scene.node_count; i++) {
    node_t *node = reader->source->nodes[i];
    node_t *former = kept_node(kept, node)->former;
    int left = former ? count_edges_to_others(former) : 0;
    for (edge_t *edge = agfstedge(kept->graph, node); edge;
         edge = agnxtedge(kept->graph, edge, node)) {
      left -= edge->node != node && kept_edge(kept, edge)->former;
    }
    reader->edits->nodes[i].lost_edge = former != node && left > 0;
  }
}

/* Only the stored layout of an engine that makes ranks is stretched. */
static void read_gap_edits(const kept_t *kept, ap_edits *edits) {
  bool were_equal = strstr(text_named(kept->former, "ranksep"), "equally");
  edits->new_node_gap = node_gap_of(kept->graph) != node_gap_of(kept->former);
  edits->new_rank_gap =
      rank_gap_of(kept->graph) != rank_gap_of(kept->former) || edits->equal_ranks != were_equal;
}

/* An edge whose nodes no longer share a rank set bears on the ranks anew. */
static void find_freed_edges(const edit_reader_t *reader) {
  for (size_t i = 0; i < reader->source->edge_count; i++) {
    edge_t *edge = reader->source->edges[i];
    ap_edge_edit *edit = &reader->edits->edges[i];
    size_t set = former_rank_set(reader, agtail(edge));
    edit->added |=
        edit->min_ranks > 0 && set != AP_NONE && set == former_rank_set(reader, aghead(edge));
  }
}

static bool read_all(edit_reader_t *reader) {
  const kept_t *kept = reader->kept;
  const ap_scene *scene = &reader->source->drawing.scene;
  if (!read_rank_sets(kept->graph, &reader->ranks)) {
    return false;
  }
  read_node_edits(reader);
  for (size_t i = 0; i < scene->cluster_count; i++) {
    read_cluster_edit(reader, i);
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    read_edge_edit(reader, i);
  }
  if (!has_earlier_file(kept) || !kept->makes_room) {
    return true;
  }
  find_lost_edges(reader);
  for (node_t *was = agfstnode(kept->former); was; was = agnxtnode(kept->former, was)) {
    reader->edits->lost_nodes += !kept->successors[AGSEQ(was)];
  }
  if (!read_rank_sets(kept->former, &reader->former_ranks)) {
    return false;
  }
  if (kept->in_ranks) {
    read_gap_edits(kept, reader->edits);
    find_freed_edges(reader);
  }
  return !kept->in_ranks || unsettle_new_ranks(reader);
}

bool read_edits(const kept_t *kept, source_t *source, ap_edits *edits) {
  static const ap_direction by_rankdir[] = {AP_DOWN, AP_RIGHT, AP_UP, AP_LEFT};
  graph_t *graph = kept->graph;
  const ap_scene *scene = &source->drawing.scene;
  ap_arena *arena = &source->drawing.arena;
  edits->nodes = ap_arena_new(arena, scene->node_count, sizeof *edits->nodes);
  edits->edges = ap_arena_new(arena, scene->edge_count, sizeof *edits->edges);
  edits->clusters = ap_arena_new(arena, scene->cluster_count, sizeof *edits->clusters);
  edits->flow = ap_toward_side(by_rankdir[GD_realrankdir(graph) & 3]);
  edits->node_gap = ap_clamp(GD_nodesep(graph), 1, AP_MAX_MARGIN);
  edits->rank_gap = ap_clamp(GD_ranksep(graph), 1, AP_MAX_MARGIN);
  edits->equal_ranks = GD_exact_ranksep(graph);
  edits->stretched = text_named(graph, "ratio")[0];
  edits->from_ranks = kept->in_ranks;
  edits->make_room = kept->makes_room;
  edit_reader_t reader = {.kept = kept, .source = source, .edits = edits};
  bool ok = edits->nodes && edits->edges && edits->clusters && read_all(&reader);
  rank_sets_free(&reader.ranks);
  rank_sets_free(&reader.former_ranks);
  return ok;
}
