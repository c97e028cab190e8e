#include "report/notes.h"

#include "check/collisions.h"
#include "check/labels/owners.h"
#include "geometry/curve.h"

/* Points between the places that are tried for an arrowhead, unless its edge is very long. */
#define ARROW_STEP 1.0
/* The most places that are tried for an arrowhead. */
#define ARROW_PLACES 2000
/* Points. An edge's end is tried within this distance of where it is: the furthest that one moves.
 */
#define END_RANGE 38.0
/* Points. A label's places lie within this distance of its owner's bounds: the longest leader. */
#define LABEL_RANGE 130.0
/* A label's places form a grid with this many steps each way. */
#define LABEL_STEPS 48

enum { UNKNOWN, HAS_PLACE, HAS_NO_PLACE };

/* Along an edge, other arrowheads can make way. On a rim they compete for the room. */
typedef enum { ANYWHERE, ALONG_EDGE, ON_RIM } range_t;

static bool stands_in_the_way(const ap_drawing *drawing, ap_thing thing, range_t range,
                              const ap_ink_part *other) {
  if (other->kind == AP_OF_CLUSTER) {
    return false;
  }
  if (range == ANYWHERE || (range == ON_RIM && other->kind == AP_OF_ARROW)) {
    return other->kind != thing.kind || other->owner != thing.index;
  }
  size_t own = drawing->scene.arrows[thing.index].edge;
  const ap_edge *edge = &drawing->scene.edges[own];
  return other->kind == AP_OF_NODE ? other->owner != edge->tail && other->owner != edge->head
                                   : other->kind == AP_OF_EDGE && other->owner != own;
}

static bool is_free(place_search_t *search, ap_thing thing, range_t range, const ap_shape *shape) {
  ap_box region = ap_path_bounds(ap_shape_outline(shape));
  if (!ap_find_ink(&search->inked, region, ap_layers_of(search->drawing, thing.kind, thing.index),
                   SIZE_MAX, &search->found)) {
    search->status = AP_NO_MEMORY;
    return false;
  }
  for (size_t i = 0; i < search->found.count; i++) {
    const ap_ink_part *other = ap_ink_at(&search->inked, search->found.items[i]);
    if (stands_in_the_way(search->drawing, thing, range, other) &&
        ap_overlaps_ink(shape, region, other, ap_ink(other->pen) - AP_LABEL_TOUCH)) {
      return false;
    }
  }
  return true;
}

static bool has_place_on_edge(place_search_t *search, ap_thing thing) {
  ap_arrow arrow = search->drawing->scene.arrows[thing.index];
  const ap_edge *edge = &search->drawing->scene.edges[arrow.edge];
  const ap_edge_detail *detail = &search->drawing->edges[arrow.edge];
  if (arrow.piece >= edge->piece_count) {
    return false;
  }
  ap_path line = edge->pieces[arrow.piece];
  double length = ap_path_length(line);
  double reach = ap_min(ap_glyph_reach(arrow.glyph), length);
  double limit = detail->stays_near ? INFINITY : detail->max_slide;
  double wanted = (1 - detail->at) * (length - reach);
  double first = ap_max(0, wanted - limit);
  double range = ap_min(length - reach, wanted + limit) - first;
  int steps = (int)ap_clamp(range / ARROW_STEP, 1, ARROW_PLACES);
  int end = arrow.at_head ? AP_HEAD : AP_TAIL;
  for (int i = 0; i <= steps; i++) {
    double offset = first + range * i / steps;
    ap_shape shape;
    arrow.tip = ap_point_before_end(line, end, offset);
    arrow.direction = ap_unit(ap_sub(arrow.tip, ap_point_before_end(line, end, offset + reach)));
    ap_arrow_shape(&arrow, &shape);
    if (is_free(search, thing, ALONG_EDGE, &shape)) {
      return true;
    }
  }
  return false;
}

/* A place on a rim serves one arrowhead only, so a heap can outgrow its node. */
static bool take_place(place_search_t *search, const ap_shape *shape) {
  for (size_t i = search->taken.count; i-- > 0;) {
    const ap_shape *other = &search->taken.items[i];
    if (ap_overlaps(shape, ap_shape_outline(other), -AP_LABEL_TOUCH)) {
      return false;
    }
  }
  search->status = AP_PUSH(&search->taken, *shape) ? search->status : AP_NO_MEMORY;
  return true;
}

/* Tries the arrowhead round its node. */
static bool has_place_on_rim(place_search_t *search, ap_thing thing) {
  const ap_scene *scene = &search->drawing->scene;
  ap_arrow arrow = scene->arrows[thing.index];
  const ap_edge *edge = &scene->edges[arrow.edge];
  ap_path rim = scene->nodes[arrow.at_head ? edge->head : edge->tail].outline;
  ap_point tip = arrow.tip;
  for (size_t i = 0; i < rim.count; i++) {
    const ap_point side[2] = {rim.points[i], rim.points[(i + 1) % rim.count]};
    ap_point course = ap_unit(ap_sub(side[1], side[0]));
    int steps = (int)ap_clamp(ap_distance(side[0], side[1]) / ARROW_STEP, 1, ARROW_PLACES);
    for (int k = 0; k < steps; k++) {
      ap_shape shape;
      arrow.tip = ap_lerp(side[0], side[1], (double)k / steps);
      arrow.direction = (ap_point){-course.y, course.x};
      ap_arrow_shape(&arrow, &shape);
      if (ap_distance(arrow.tip, tip) <= END_RANGE && is_free(search, thing, ON_RIM, &shape) &&
          take_place(search, &shape)) {
        return true;
      }
    }
  }
  return false;
}

static bool arrow_has_place(place_search_t *search, ap_thing thing) {
  const ap_arrow *arrow = &search->drawing->scene.arrows[thing.index];
  const settings_t *settings = &search->run->settings;
  bool end_may_move =
      !search->drawing->edges[arrow->edge].keeps_ends && settings->ends != ENDS_KEEP;
  /* Routed afresh, any number of orthogonal edges could share one arrowhead on a bus. */
  bool may_join_bus = search->drawing->routing == AP_ORTHOGONAL &&
                      search->drawing->edges[arrow->edge].route_mode != AP_ROUTE_KEEP;
  return settings->stages.runs[AP_STAGE_ARROWS] &&
         (((arrow->movable || end_may_move) && has_place_on_edge(search, thing)) ||
          (end_may_move && (may_join_bus || has_place_on_rim(search, thing))));
}

static bool label_has_place(place_search_t *search, ap_thing thing) {
  const ap_scene *scene = &search->drawing->scene;
  const ap_label *label = &scene->labels[thing.index];
  bool is_title = label->kind == AP_LABEL_TITLE;
  if (!search->run->settings.stages.runs[AP_STAGE_LABELS] ||
      (is_title ? label->owner == AP_NONE : !label->movable)) {
    return false;
  }
  ap_point size = ap_box_size(label->box);
  ap_box area = ap_box_grown(ap_owner_bounds(scene, label), LABEL_RANGE);
  for (int row = 0; row <= LABEL_STEPS; row++) {
    for (int column = 0; column <= LABEL_STEPS; column++) {
      ap_point centre = {ap_lerp(area.min, area.max, (double)column / LABEL_STEPS).x,
                         ap_lerp(area.min, area.max, (double)row / LABEL_STEPS).y};
      ap_point corners[4];
      ap_shape shape;
      ap_box_corners(ap_box_around(centre, size), corners);
      ap_shape_init(&shape, (ap_path){corners, 4});
      if (is_free(search, thing, ANYWHERE, &shape)) {
        return true;
      }
    }
  }
  return false;
}

static bool has_place(place_search_t *search, ap_thing thing) {
  if (thing.kind != AP_OF_ARROW && thing.kind != AP_OF_LABEL) {
    return false;
  }
  bool is_arrow = thing.kind == AP_OF_ARROW;
  uint8_t *answer =
      &search->answers[thing.index + (is_arrow ? 0 : search->drawing->scene.arrow_count)];
  if (*answer == UNKNOWN) {
    *answer =
        (is_arrow ? arrow_has_place : label_has_place)(search, thing) ? HAS_PLACE : HAS_NO_PLACE;
  }
  return *answer == HAS_PLACE;
}

bool is_left_on_purpose(place_search_t *search, const ap_defect *collision) {
  const ap_scene *scene = &search->drawing->scene;
  if (!search->run) {
    return false;
  }
  if (!search->answers && search->status == AP_OK) {
    search->answers = ap_new(scene->arrow_count + scene->label_count, sizeof *search->answers);
    search->inked = *search->drawing;
    search->status = search->answers && ap_update_ink(&search->inked) ? AP_OK : AP_NO_MEMORY;
  }
  return search->answers && search->status == AP_OK &&
         (has_place(search, collision->subject) || has_place(search, collision->other));
}

void place_search_free(place_search_t *search) {
  if (search->inked.ink && search->inked.ink != search->drawing->ink) {
    ap_free_ink(&search->inked);
  }
  free(search->found.items);
  free(search->taken.items);
  free(search->answers);
}
