#include "relax/crowding.h"

#include "check/occlusions.h"
#include "drawing/clusters.h"
#include "drawing/ink.h"
#include "geometry/curve.h"
#include "geometry/index.h"
#include "geometry/overlap.h"
#include "relax/level.h"

/* Points between a label and its owner. */
#define BESIDE_OWNER 3.0
/* Points of line that an edge shows beside its arrowheads, once it is given room. */
#define SHAFT 10.0
/* Of the things that a label meets, this many are enough to judge its position by. */
#define MAX_NEIGHBOURS 64

/* A node with its text, or a label that has taken a position. */
typedef struct {
  ap_box box;
  ap_layers layers;
} occupant_t;

typedef struct {
  const ap_drawing *drawing;
  ap_ranks ranks;
  const bool *in_a_row;
  AP_LIST(occupant_t) occupants; /* the nodes come first */
  ap_index index;
  ap_ids found;
  bool ok;
} crowding_finder_t;

static void occupy(crowding_finder_t *finder, ap_box box, ap_layers layers) {
  finder->ok = finder->ok && AP_PUSH(&finder->occupants, (occupant_t){box, layers}) &&
               ap_index_add(&finder->index, box, (uint32_t)finder->occupants.count - 1);
}

/* Forgets the labels. */
static void occupy_with_nodes(crowding_finder_t *finder) {
  const ap_drawing *drawing = finder->drawing;
  finder->occupants.count = 0;
  ap_index_clear(&finder->index);
  for (size_t i = 0; i < drawing->scene.node_count; i++) {
    occupy(finder, ap_node_extent(&drawing->nodes[i]), drawing->nodes[i].layers);
  }
}

static bool meets_node(const ap_drawing *drawing, size_t node, ap_box box) {
  ap_path outline = drawing->scene.nodes[node].outline;
  ap_box text = drawing->nodes[node].text;
  return outline.count > 0 && (ap_box_gap(box, outline, 0) < -AP_TOUCH ||
                               (!ap_box_is_empty(text) && ap_box_depth(box, text) > AP_TOUCH));
}

static bool note_overlap(void *context, ap_occlusion occlusion) {
  bool *any = context;
  *any |= occlusion.kind != AP_EDGE_ON_NODE;
  return !*any;
}

/* Of two clusters, the one that holds the other comes earlier. */
static bool is_stranger(const ap_drawing *drawing, size_t cluster, const ap_ink_part *part) {
  const ap_cluster *clusters = drawing->scene.clusters;
  if (part->kind == AP_OF_NODE) {
    return !ap_cluster_holds_node(drawing, cluster, part->owner) &&
           meets_node(drawing, part->owner, clusters[cluster].box);
  }
  size_t around = part->kind == AP_OF_CLUSTER && part->owner > cluster ? part->owner : cluster;
  while (around != AP_NONE && around != cluster) {
    around = clusters[around].parent;
  }
  return around != cluster && ap_box_depth(clusters[cluster].box, part->bounds) > 0;
}

bool ap_find_crowded_clusters(ap_drawing *drawing, bool *crowded, bool *any) {
  const ap_scene *scene = &drawing->scene;
  ap_ids found = {0};
  bool ok = scene->cluster_count == 0 || ap_update_ink(drawing);
  *any = false;
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    ok =
        ap_find_ink(drawing, scene->clusters[i].box, drawing->clusters[i].layers, SIZE_MAX, &found);
    for (size_t k = 0; ok && scene->clusters[i].visible && k < found.count; k++) {
      const ap_ink_part *part = ap_ink_at(drawing, found.items[k]);
      bool strange = is_stranger(drawing, i, part);
      *any |= strange;
      if (strange && crowded) {
        crowded[i] = crowded[part->kind == AP_OF_CLUSTER ? part->owner : i] = true;
      }
    }
  }
  free(found.items);
  return ok;
}

/* The area that the box shares with nodes and with the labels placed so far. */
static double overlap_at(crowding_finder_t *finder, ap_box box, ap_layers layers) {
  double area = 0;
  finder->ok = finder->ok && ap_index_pack(&finder->index) &&
               ap_index_find_some(&finder->index, box, MAX_NEIGHBOURS, &finder->found);
  for (size_t k = finder->ok ? finder->found.count : 0; k-- > 0;) {
    size_t id = finder->found.items[k];
    const occupant_t *other = &finder->occupants.items[id];
    ap_point overlap = ap_box_overlap(box, other->box);
    if (ap_min(overlap.x, overlap.y) > AP_TOUCH && (layers & other->layers) &&
        (id >= finder->drawing->scene.node_count || meets_node(finder->drawing, id, box))) {
      area += overlap.x * overlap.y;
    }
  }
  return area;
}

/* Gives the label the first of the candidates that overlap least, and says whether that is free. */
static bool take_best(crowding_finder_t *finder, size_t label, ap_box *candidates, size_t count) {
  ap_layers layers = finder->drawing->labels[label].layers;
  double least = INFINITY;
  for (size_t i = 0; i < count && least > 0; i++) {
    double area = overlap_at(finder, candidates[i], layers);
    candidates[0] = area < least ? candidates[i] : candidates[0];
    least = ap_min(area, least);
  }
  occupy(finder, candidates[0], layers);
  return least == 0;
}

static ap_box beside(ap_box owner, ap_point size, ap_point toward) {
  ap_point reach = ap_scale(ap_add(ap_box_size(ap_box_grown(owner, BESIDE_OWNER)), size), 0.5);
  return ap_box_around(
      ap_add(ap_box_centre(owner), (ap_point){toward.x * reach.x, toward.y * reach.y}), size);
}

static bool needs_room(const crowding_finder_t *finder, const ap_label *label) {
  if (label->kind == AP_LABEL_NODE) {
    return !finder->in_a_row || !finder->in_a_row[label->owner];
  }
  /* dot has made room for its edges' labels. */
  return finder->ranks == AP_NO_RANKS &&
         (label->kind == AP_LABEL_EDGE || label->kind == AP_LABEL_EXTERNAL) &&
         finder->drawing->scene.edges[label->owner].piece_count > 0;
}

/* Tries the label where it is, and then all round its node or the middle of its edge. */
static bool find_free_position(crowding_finder_t *finder, size_t number) {
  const ap_drawing *drawing = finder->drawing;
  const ap_label *label = &drawing->scene.labels[number];
  ap_box owner;
  if (label->kind == AP_LABEL_NODE) {
    owner = ap_node_extent(&drawing->nodes[label->owner]);
  } else {
    ap_path line = drawing->scene.edges[label->owner].pieces[0];
    ap_point course;
    owner.min = owner.max = ap_path_at(line, ap_path_length(line) / 2, &course);
  }
  ap_box candidates[1 + AP_COMPASS_POINTS] = {label->box};
  size_t count = !label->hidden;
  for (int y = -1; y <= 1; y++) {
    for (int x = -1; x <= 1; x++) {
      if (x != 0 || y != 0) {
        candidates[count++] = beside(owner, ap_box_size(label->box), (ap_point){x, y});
      }
    }
  }
  return take_best(finder, number, candidates, count);
}

/* Above and below, or left and right, whichever takes less room. In ranks it is along the rank,
 * so that the nodes stay level. */
static ap_box choose_side(crowding_finder_t *finder, size_t number) {
  const ap_label *label = &finder->drawing->scene.labels[number];
  ap_ranks ranks = finder->ranks;
  ap_box node = ap_node_extent(&finder->drawing->nodes[label->owner]);
  ap_point own = ap_box_size(node);
  ap_point size = ap_box_size(label->box);
  bool sideways = ranks != AP_NO_RANKS ? ranks == AP_RANKS_ARE_ROWS
                                       : (own.x + size.x) * ap_max(own.y, size.y) <=
                                             ap_max(own.x, size.x) * (own.y + size.y);
  ap_point toward = {sideways, !sideways};
  ap_box candidates[] = {beside(node, size, toward), beside(node, size, ap_scale(toward, -1))};
  take_best(finder, number, candidates, 2);
  return candidates[0];
}

static double length_of_arrowheads(const ap_drawing *drawing, size_t edge) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  const ap_edge *ends = &drawing->scene.edges[edge];
  double length = 0;
  for (int end = AP_TAIL; detail->visible && ends->tail != ends->head && end < AP_ENDS; end++) {
    length += ap_glyph_reach(detail->ends[end].glyph);
  }
  return length;
}

double ap_needed_length(const ap_drawing *drawing, size_t edge) {
  double length = length_of_arrowheads(drawing, edge);
  return length > 0 ? length + SHAFT : 0;
}

/* Graphviz folds such an edge back on itself, so the distance between its tips counts. */
bool ap_is_too_short(const ap_drawing *drawing, size_t edge) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  double arrowheads = length_of_arrowheads(drawing, edge);
  return arrowheads > 0 && detail->curve_count == 1 &&
         ap_distance(detail->curves[0].tips[AP_TAIL], detail->curves[0].tips[AP_HEAD]) <
             arrowheads + AP_TOUCH;
}

bool ap_find_crowding(ap_drawing *drawing, ap_ranks ranks, const bool *in_a_row,
                      ap_crowding *crowding) {
  const ap_scene *scene = &drawing->scene;
  crowding_finder_t finder = {.drawing = drawing, .ranks = ranks, .in_a_row = in_a_row, .ok = true};
  occupy_with_nodes(&finder);
  finder.ok &= ap_find_crowded_clusters(drawing, crowding->clusters, &crowding->any);
  finder.ok &= ap_list_occlusions(drawing, note_overlap, &crowding->any) != AP_NO_MEMORY;
  for (size_t i = 0; i < scene->edge_count; i++) {
    crowding->any |= ap_is_too_short(drawing, i);
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (needs_room(&finder, label) && !find_free_position(&finder, i)) {
      crowding->any = true;
    }
  }
  occupy_with_nodes(&finder);
  for (size_t i = 0; i < scene->node_count; i++) {
    crowding->xlabels[i] = ap_box_empty();
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    if (scene->labels[i].kind == AP_LABEL_NODE && needs_room(&finder, &scene->labels[i])) {
      crowding->xlabels[scene->labels[i].owner] = choose_side(&finder, i);
    }
  }
  free(finder.occupants.items);
  free(finder.found.items);
  ap_index_free(&finder.index);
  return finder.ok;
}
