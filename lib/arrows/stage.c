/* The arrowhead stage from start to end. */
#include "arrows/stage.h"

#include "arrows/contact.h"
#include "arrows/narrow.h"
#include "arrows/solver.h"
#include "drawing/scene.h"

ap_arrow_options ap_arrow_defaults(void) {
  return (ap_arrow_options){.weights = {.edge = 1, .node = 3, .arrow = 2},
                            .margin = AP_DEFAULT_MARGIN,
                            .exact = true,
                            .effort = 1,
                            .narrow = true,
                            .split = true};
}

static bool up_to(double value, double most) {
  return value >= 0 && value <= most;
}

static bool options_ok(const ap_arrow_options *options) {
  const ap_arrow_weights *weights = &options->weights;
  return up_to(weights->edge, AP_MAX_WEIGHT) && up_to(weights->node, AP_MAX_WEIGHT) &&
         up_to(weights->arrow, AP_MAX_WEIGHT) && up_to(weights->movable_label, AP_MAX_WEIGHT) &&
         up_to(options->margin, AP_MAX_MARGIN) && up_to(options->effort, AP_MAX_EFFORT);
}

typedef struct {
  ap_value value;
  int64_t bound;
  ap_arrow_result counts;
} tally_t;

/* Lists the sliders that links join to the seed (a component of the paper's graph G'), and returns
 * how many. Unless the problem is to be split, that is all of them. */
static uint32_t gather_component(const ap_problem *problem, uint32_t seed, bool *gathered,
                                 uint32_t *members) {
  uint32_t count = 0;
  for (uint32_t id = seed; id < (problem->options->split ? seed + 1 : problem->sliders.count);
       id++) {
    gathered[id] = true;
    members[count++] = id;
  }
  for (uint32_t i = 0; i < count; i++) {
    const ap_slider *slider = &problem->sliders.items[members[i]];
    for (size_t k = 0; k < slider->links.count; k++) {
      uint32_t other = slider->links.items[k].other;
      if (!gathered[other]) {
        gathered[other] = true;
        members[count++] = other;
      }
    }
  }
  return count;
}

static ap_status solve_components(ap_problem *problem, tally_t *tally) {
  size_t total = problem->sliders.count;
  bool *gathered = ap_arena_new(&problem->arena, total, sizeof *gathered);
  uint32_t *members = ap_arena_new(&problem->arena, total, sizeof *members);
  for (uint32_t seed = 0; gathered && members && seed < total; seed++) {
    if (gathered[seed]) {
      continue;
    }
    uint32_t count = gather_component(problem, seed, gathered, members);
    ap_component_outcome outcome;
    ap_status status = ap_solve_component(problem, members, count, &outcome);
    if (status != AP_OK) {
      return status;
    }
    tally->value = ap_plus(tally->value, outcome.value);
    tally->bound +=
        outcome.bound.cost < outcome.value.cost ? outcome.bound.cost : outcome.value.cost;
    if (count == 1 && outcome.all_proven) {
      tally->counts.decided++;
    } else {
      tally->counts.components++;
      tally->counts.cost_proven += outcome.cost_proven;
      tally->counts.slide_proven += outcome.all_proven;
    }
    ap_progress_report(problem->options->progress, 0.5 + 0.5 * seed / (double)total);
  }
  return gathered && members ? AP_OK : AP_NO_MEMORY;
}

static bool overlap_where_they_were(const ap_problem *problem, ap_slider_link link) {
  ap_slide_span own = ap_stay_span(problem, &problem->sliders.items[link.slider]);
  ap_slide_span other = ap_stay_span(problem, &problem->sliders.items[link.other]);
  double clearance = ap_link_terms(problem, link).clearances[AP_OVERLAP] - AP_GAP_TOLERANCE;
  ap_contact contact;
  return ap_find_contact(problem, link, &own, &other, clearance, &contact);
}

/* The least cost may have one arrowhead slide onto another, to leave several edges. In the default
 * range that is a new defect, so this clears the flags of those that do. True if any does. */
static bool hold_back_offenders(const ap_problem *problem, bool *may_slide) {
  bool any = false;
  for (size_t id = 0; id < problem->sliders.count; id++) {
    const ap_slider *own = &problem->sliders.items[id];
    bool moved = ap_must_be_clear(own, ap_span_at(own, own->position));
    for (size_t i = 0; moved && i < own->links.count; i++) {
      ap_slider_link link = own->links.items[i];
      ap_slide_position other = problem->sliders.items[link.other].position;
      if (!link.order && ap_link_cost(problem, link, own->position, other).cost > 0 &&
          !overlap_where_they_were(problem, link)) {
        may_slide[own->arrow - problem->scene->arrows] = false;
        any = true;
      }
    }
  }
  return any;
}

/* The crowding that is reported leaves out the handicaps of the positions taken. */
static ap_arrow_result move_arrows(const ap_problem *problem, tally_t tally) {
  ap_scene *scene = &problem->drawing->scene;
  for (size_t i = 0; i < problem->sliders.count; i++) {
    const ap_slider *slider = &problem->sliders.items[i];
    const ap_slide_span *span = ap_span_at(slider, slider->position);
    ap_arrow *arrow = &scene->arrows[slider->arrow - scene->arrows];
    if (!span->stays) {
      arrow->tip = ap_add(span->tip, ap_scale(span->step, slider->position.x));
      arrow->direction = span->direction;
      arrow->offset = span->offset + span->sign * slider->position.x;
      arrow->moved = true;
      tally.value.crowding -= span->handicap;
    }
  }
  ap_arrow_result result = tally.counts;
  result.cost = (double)tally.value.cost / AP_WEIGHT_UNIT;
  result.bound = (double)tally.bound / AP_WEIGHT_UNIT;
  result.crowding = (double)tally.value.crowding / AP_WEIGHT_UNIT;
  result.slide = tally.value.slide;
  return result;
}

ap_status ap_slide_arrows(ap_drawing *drawing, const ap_arrow_options *options,
                          ap_arrow_scope scope, ap_arrow_result *result) {
  const ap_scene *scene = &drawing->scene;
  if (!options_ok(options)) {
    return AP_INVALID;
  }
  bool *may_slide = ap_new(scene->arrow_count, sizeof *may_slide);
  if (!may_slide) {
    return AP_NO_MEMORY;
  }
  for (size_t i = 0; i < scene->arrow_count; i++) {
    may_slide[i] = scene->arrows[i].movable && (!scope.arrows || scope.arrows[i]);
  }
  scope.arrows = may_slide;
  ap_status status = AP_OK;
  for (bool again = true; again;) {
    ap_problem problem;
    tally_t tally = {0};
    status = ap_problem_init(&problem, drawing, options, scope);
    status = status == AP_OK ? ap_narrow_ranges(&problem) : status;
    status = status == AP_OK ? solve_components(&problem, &tally) : status;
    again = status == AP_OK && hold_back_offenders(&problem, may_slide);
    if (status == AP_OK && !again) {
      *result = move_arrows(&problem, tally);
    }
    ap_problem_free(&problem);
  }
  free(may_slide);
  return status;
}

ap_status ap_place_arrows(ap_scene *scene, const ap_arrow_options *options,
                          ap_arrow_result *result) {
  ap_drawing drawing = ap_drawing_of(scene);
  ap_status status = ap_scene_check(scene);
  status =
      status == AP_OK ? ap_slide_arrows(&drawing, options, (ap_arrow_scope){0}, result) : status;
  ap_free_ink(&drawing);
  return status;
}
