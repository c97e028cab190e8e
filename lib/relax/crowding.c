#include "relax/crowding.h"

#include "core/index.h"
#include "core/overlap.h"
#include "relax/level.h"

/* Points between a label and its owner. */
#define LABEL_GAP 3.0
/* Of the things that a label meets, this many are enough to judge its place by. */
#define MAX_NEIGHBOURS 64

/* A node with its text, or a label that has taken a place. */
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
} survey_t;

static void occupy(survey_t *survey, ap_box box, ap_layers layers) {
  survey->ok = survey->ok && AP_PUSH(&survey->occupants, (occupant_t){box, layers}) &&
               ap_index_add(&survey->index, box, (uint32_t)survey->occupants.count - 1);
}

/* Forgets the labels. */
static void occupy_with_nodes(survey_t *survey) {
  const ap_drawing *drawing = survey->drawing;
  survey->occupants.count = 0;
  ap_index_clear(&survey->index);
  for (size_t i = 0; i < drawing->scene.node_count; i++) {
    occupy(survey, ap_node_extent(&drawing->nodes[i]), drawing->nodes[i].layers);
  }
}

/* Lists the occupants near the box in `found`, and returns their number. */
static size_t find(survey_t *survey, ap_box box, size_t limit) {
  survey->ok = survey->ok && ap_index_pack(&survey->index) &&
               ap_index_find_some(&survey->index, box, limit, &survey->found);
  return survey->ok ? survey->found.count : 0;
}

static bool meets_node(const ap_drawing *drawing, size_t node, ap_box box) {
  ap_path outline = drawing->scene.nodes[node].outline;
  ap_box text = drawing->nodes[node].text;
  return outline.count > 0 && (ap_box_gap(box, outline, 0) < -AP_TOUCH ||
                               (!ap_box_is_empty(text) && ap_box_depth(box, text) > AP_TOUCH));
}

static bool nodes_overlap(const ap_drawing *drawing, size_t a, size_t b) {
  ap_path outline = drawing->scene.nodes[a].outline;
  ap_path other = drawing->scene.nodes[b].outline;
  ap_box text = drawing->nodes[a].text;
  if (a == b || outline.count == 0 || other.count == 0 ||
      !(drawing->nodes[a].layers & drawing->nodes[b].layers)) {
    return false;
  }
  ap_shape shape;
  ap_shape_init(&shape, outline);
  /* A shape may be a little larger than its outline, so both must agree. */
  if (ap_overlaps(&shape, other, -AP_TOUCH)) {
    ap_shape_init(&shape, other);
    if (ap_overlaps(&shape, outline, -AP_TOUCH)) {
      return true;
    }
  }
  return !ap_box_is_empty(text) && meets_node(drawing, b, text);
}

static bool any_nodes_overlap(survey_t *survey) {
  const ap_drawing *drawing = survey->drawing;
  for (size_t i = 0; i < drawing->scene.node_count; i++) {
    for (size_t k = find(survey, ap_node_extent(&drawing->nodes[i]), SIZE_MAX); k-- > 0;) {
      if (nodes_overlap(drawing, i, survey->found.items[k])) {
        return true;
      }
    }
  }
  return false;
}

static bool any_cluster_takes_a_stranger(survey_t *survey) {
  const ap_drawing *drawing = survey->drawing;
  const ap_cluster *clusters = drawing->scene.clusters;
  for (size_t i = 0; i < drawing->scene.cluster_count; i++) {
    for (size_t k = clusters[i].visible ? find(survey, clusters[i].box, SIZE_MAX) : 0; k-- > 0;) {
      size_t node = survey->found.items[k];
      size_t holder = drawing->nodes[node].cluster;
      while (holder != AP_NONE && holder != i) {
        holder = clusters[holder].parent;
      }
      if (holder == AP_NONE && (drawing->nodes[node].layers & drawing->clusters[i].layers) &&
          meets_node(drawing, node, clusters[i].box)) {
        return true;
      }
    }
  }
  return false;
}

/* The area that the box shares with nodes and with the labels placed so far. */
static double overlap_at(survey_t *survey, ap_box box, ap_layers layers) {
  double area = 0;
  for (size_t k = find(survey, box, MAX_NEIGHBOURS); k-- > 0;) {
    size_t id = survey->found.items[k];
    const occupant_t *other = &survey->occupants.items[id];
    ap_point overlap = ap_box_overlap(box, other->box);
    if (ap_min(overlap.x, overlap.y) > AP_TOUCH && (layers & other->layers) &&
        (id >= survey->drawing->scene.node_count || meets_node(survey->drawing, id, box))) {
      area += overlap.x * overlap.y;
    }
  }
  return area;
}

/* Gives the label the first of the places that overlap least, and says whether that is free. */
static bool take_best(survey_t *survey, size_t label, ap_box *places, size_t count) {
  ap_layers layers = survey->drawing->labels[label].layers;
  double least = INFINITY;
  for (size_t i = 0; i < count && least > 0; i++) {
    double area = overlap_at(survey, places[i], layers);
    places[0] = area < least ? places[i] : places[0];
    least = ap_min(area, least);
  }
  occupy(survey, places[0], layers);
  return least == 0;
}

static ap_box beside(ap_box owner, ap_point size, ap_point toward) {
  ap_point reach = ap_scale(ap_add(ap_box_size(ap_box_grown(owner, LABEL_GAP)), size), 0.5);
  return ap_box_around(
      ap_add(ap_box_centre(owner), (ap_point){toward.x * reach.x, toward.y * reach.y}), size);
}

static bool needs_room(const survey_t *survey, const ap_label *label) {
  if (label->kind == AP_LABEL_NODE) {
    return !survey->in_a_row || !survey->in_a_row[label->owner];
  }
  /* dot has made room for its edges' labels. */
  return survey->ranks == AP_NO_RANKS &&
         (label->kind == AP_LABEL_EDGE || label->kind == AP_LABEL_EXTERNAL) &&
         survey->drawing->scene.edges[label->owner].piece_count > 0;
}

/* Tries the label where it is, and then all round its node or the middle of its edge. */
static bool find_free_place(survey_t *survey, size_t number) {
  const ap_drawing *drawing = survey->drawing;
  const ap_label *label = &drawing->scene.labels[number];
  ap_box owner;
  if (label->kind == AP_LABEL_NODE) {
    owner = ap_node_extent(&drawing->nodes[label->owner]);
  } else {
    ap_path line = drawing->scene.edges[label->owner].pieces[0];
    ap_point course;
    owner.min = owner.max = ap_path_at(line, ap_path_length(line) / 2, &course);
  }
  ap_box places[1 + AP_COMPASS_POINTS] = {label->box};
  size_t count = !label->hidden;
  for (int y = -1; y <= 1; y++) {
    for (int x = -1; x <= 1; x++) {
      if (x != 0 || y != 0) {
        places[count++] = beside(owner, ap_box_size(label->box), (ap_point){x, y});
      }
    }
  }
  return take_best(survey, number, places, count);
}

/* Above and below, or left and right, whichever takes less room. In ranks it is along the rank,
 * so that the nodes stay level. */
static ap_box choose_side(survey_t *survey, size_t number) {
  const ap_label *label = &survey->drawing->scene.labels[number];
  ap_ranks ranks = survey->ranks;
  ap_box node = ap_node_extent(&survey->drawing->nodes[label->owner]);
  ap_point own = ap_box_size(node);
  ap_point size = ap_box_size(label->box);
  bool sideways = ranks != AP_NO_RANKS ? ranks == AP_RANKS_ARE_ROWS
                                       : (own.x + size.x) * ap_max(own.y, size.y) <=
                                             ap_max(own.x, size.x) * (own.y + size.y);
  ap_point toward = {sideways, !sideways};
  ap_box places[] = {beside(node, size, toward), beside(node, size, ap_scale(toward, -1))};
  take_best(survey, number, places, 2);
  return places[0];
}

bool ap_find_crowding(const ap_drawing *drawing, ap_ranks ranks, const bool *in_a_row,
                      ap_crowding *crowding) {
  const ap_scene *scene = &drawing->scene;
  survey_t survey = {.drawing = drawing, .ranks = ranks, .in_a_row = in_a_row, .ok = true};
  occupy_with_nodes(&survey);
  crowding->any = any_nodes_overlap(&survey) || any_cluster_takes_a_stranger(&survey);
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (needs_room(&survey, label) && !find_free_place(&survey, i)) {
      crowding->any = true;
    }
  }
  occupy_with_nodes(&survey);
  for (size_t i = 0; i < scene->node_count; i++) {
    crowding->places[i] = ap_box_empty();
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    if (scene->labels[i].kind == AP_LABEL_NODE && needs_room(&survey, &scene->labels[i])) {
      crowding->places[scene->labels[i].owner] = choose_side(&survey, i);
    }
  }
  free(survey.occupants.items);
  free(survey.found.items);
  ap_index_free(&survey.index);
  return survey.ok;
}
