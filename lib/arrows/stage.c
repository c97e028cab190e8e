/* The arrowhead stage from start to end. */
#include "arrows/stage.h"

#include "arrows/components.h"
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

static ap_status solve_components(ap_problem *problem, tally_t *tally) {
  for (size_t i = 0; i < problem->components.count; i++) {
    ap_component component = problem->components.items[i];
    ap_component_outcome outcome;
    ap_status status = ap_solve_component(problem, component, &outcome);
    if (status != AP_OK) {
      return status;
    }
    tally->value = ap_plus(tally->value, outcome.value);
    tally->bound +=
        outcome.bound.cost < outcome.value.cost ? outcome.bound.cost : outcome.value.cost;
    if (component.count == 1 && outcome.all_proven) {
      tally->counts.decided++;
    } else {
      tally->counts.components++;
      tally->counts.cost_proven += outcome.cost_proven;
      tally->counts.slide_proven += outcome.all_proven;
    }
    ap_progress_report(problem->options->progress,
                       0.5 + 0.5 * component.first / (double)problem->sliders.count);
  }
  return AP_OK;
}

static bool overlap_where_they_were(const ap_problem *problem, ap_slider_link link) {
  ap_slide_span own = ap_stay_span(problem, &problem->sliders.items[link.slider]);
  ap_slide_span other = ap_stay_span(problem, &problem->sliders.items[link.other]);
  double clearance = ap_link_terms(problem, link).clearances[AP_OVERLAP] - AP_GAP_TOLERANCE;
  ap_contact contact;
  return ap_find_contact(problem, link, &own, &other, clearance, &contact);
}

/* The least cost may have one arrowhead slide onto another, to leave several edges. In the default
 * range that is a new defect, so this clears the flags of those that do. Returns whether any did.
 */
static bool hold_back_offenders(const ap_problem *problem, bool *may_slide) {
  bool any = false;
  for (size_t i = 0; i < problem->links.count; i++) {
    ap_slider_link link = problem->links.items[i];
    const ap_slider *own = &problem->sliders.items[link.slider];
    if (!link.order && ap_must_be_clear(own, &own->spans.items[own->position.span]) &&
        ap_link_cost(problem, link, own->position, problem->sliders.items[link.other].position)
                .cost > 0 &&
        !overlap_where_they_were(problem, link)) {
      may_slide[own->arrow - problem->scene->arrows] = false;
      any = true;
    }
  }
  return any;
}

/* Adds the cost between sliders that stay where they were, until `cost` reaches `enough`. */
static ap_status add_stay_pairs(ap_problem *problem, int64_t enough, int64_t *cost) {
  ap_index index = {0};
  ap_ids found = {0};
  bool ok = true;
  for (uint32_t id = 0; ok && *cost < enough && id < problem->sliders.count; id++) {
    ap_slide_span own = ap_stay_span(problem, &problem->sliders.items[id]);
    ok = ap_index_find(&index, own.box, &found) && ap_index_add(&index, own.box, id) &&
         ap_index_pack(&index);
    for (size_t i = 0; ok && i < found.count; i++) {
      if (overlap_where_they_were(problem, (ap_slider_link){id, found.items[i], false})) {
        *cost += problem->weights[AP_OF_ARROW];
      }
    }
  }
  ap_index_free(&index);
  free(found.items);
  return ok ? AP_OK : AP_NO_MEMORY;
}

/* The cost of moving nothing; or at least `enough`, which is usually plain without counting. */
static ap_status cost_of_staying(ap_profiler *profiler, int64_t enough, int64_t *cost) {
  ap_problem *problem = profiler->problem;
  *cost = 0;
  for (size_t i = 0; i < problem->sliders.count; i++) {
    const ap_slider *slider = &problem->sliders.items[i];
    *cost += slider->must_move ? enough : slider->stay_cost;
    *cost = *cost < enough ? *cost : enough;
  }
  ap_status status = AP_OK;
  for (size_t i = 0; status == AP_OK && *cost < enough && i < problem->sliders.count; i++) {
    ap_slider *slider = &problem->sliders.items[i];
    *cost -= slider->stay_cost;
    status = ap_measure_stay(profiler, slider);
    *cost += slider->stay_cost;
  }
  return status == AP_OK ? add_stay_pairs(problem, enough, cost) : status;
}

/* Returns the handicaps of the positions taken. */
static int64_t move_arrows(const ap_problem *problem, ap_scene *scene) {
  int64_t handicaps = 0;
  for (size_t i = 0; i < problem->sliders.count; i++) {
    const ap_slider *slider = &problem->sliders.items[i];
    const ap_slide_span *span = &slider->spans.items[slider->position.span];
    ap_arrow *arrow = &scene->arrows[slider->arrow - scene->arrows];
    if (!span->stays) {
      arrow->tip = ap_add(span->tip, ap_scale(span->step, slider->position.x));
      arrow->direction = span->direction;
      arrow->offset = span->offset + span->sign * slider->position.x;
      arrow->moved = true;
      handicaps += span->handicap;
    }
  }
  return handicaps;
}

/* Takes the placement, unless an unproven one costs more than moving nothing. */
static ap_status conclude(ap_profiler *profiler, tally_t tally, ap_scene *scene,
                          ap_arrow_result *result) {
  int64_t staying = tally.value.cost;
  ap_status status =
      tally.bound < tally.value.cost ? cost_of_staying(profiler, staying, &staying) : AP_OK;
  if (status != AP_OK) {
    return status;
  }
  if (staying < tally.value.cost) {
    tally.value = (ap_value){staying, staying, 0};
    tally.counts = (ap_arrow_result){.components = 1};
  } else {
    tally.value.crowding -= move_arrows(profiler->problem, scene);
  }
  *result = tally.counts;
  result->cost = (double)tally.value.cost / AP_WEIGHT_UNIT;
  result->bound = (double)tally.bound / AP_WEIGHT_UNIT;
  result->crowding = (double)tally.value.crowding / AP_WEIGHT_UNIT;
  result->slide = tally.value.slide;
  return AP_OK;
}

/* Places the arrowheads of the scope; or moves none, holds some back, and sets `again`. */
static ap_status solve(ap_drawing *drawing, const ap_arrow_options *options, ap_arrow_scope scope,
                       bool *may_slide, bool *again, ap_arrow_result *result) {
  ap_problem problem;
  ap_profiler profiler = {0};
  tally_t tally = {0};
  ap_status status = ap_problem_init(&problem, drawing, options, scope);
  status = status == AP_OK ? ap_profiler_init(&profiler, &problem) : status;
  status = status == AP_OK ? ap_narrow_ranges(&profiler) : status;
  status = status == AP_OK ? ap_split_components(&problem) : status;
  status = status == AP_OK ? solve_components(&problem, &tally) : status;
  *again = status == AP_OK && hold_back_offenders(&problem, may_slide);
  status =
      status == AP_OK && !*again ? conclude(&profiler, tally, &drawing->scene, result) : status;
  ap_profiler_free(&profiler);
  ap_problem_free(&problem);
  return status;
}

ap_status ap_slide_arrows(ap_drawing *drawing, const ap_arrow_options *options,
                          ap_arrow_scope scope, ap_arrow_result *result) {
  const ap_scene *scene = &drawing->scene;
  ap_status status = options_ok(options) ? ap_scene_check(scene) : AP_INVALID;
  if (status != AP_OK) {
    return status;
  }
  bool *may_slide = ap_new(scene->arrow_count, sizeof *may_slide);
  if (!may_slide) {
    return AP_NO_MEMORY;
  }
  for (size_t i = 0; i < scene->arrow_count; i++) {
    may_slide[i] = scene->arrows[i].movable && (!scope.arrows || scope.arrows[i]);
  }
  scope.arrows = may_slide;
  for (bool again = true; again;) {
    status = solve(drawing, options, scope, may_slide, &again, result);
  }
  free(may_slide);
  return status;
}

ap_status ap_place_arrows(ap_scene *scene, const ap_arrow_options *options,
                          ap_arrow_result *result) {
  ap_drawing drawing = ap_drawing_of(scene);
  ap_status status = ap_slide_arrows(&drawing, options, (ap_arrow_scope){0}, result);
  ap_free_ink(&drawing);
  return status;
}
