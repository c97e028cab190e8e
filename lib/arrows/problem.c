/* Turns a scene into sliders and obstacles. */
#include "arrows/problem.h"

#include "drawing/merged.h"
#include "geometry/curve.h"

/* Profiles and ranges may take so many overlap tests. */
#define WORK_BASE 100000000
/* They may take so many more for each slider. */
#define WORK_PER_SLIDER 5000
/* On an edge with rounded corners, a run strays no further than this from the edge, in points. */
#define STRAIGHT_TOLERANCE 0.005
/* The bulk of a glyph's ink is at most this share of its length behind its tip. */
#define GLYPH_CENTRE 0.7

ap_box ap_span_bounds(const ap_problem *problem, const ap_slider *slider, const ap_slide_span *span,
                      double from, double to) {
  ap_box box = ap_box_empty();
  for (size_t i = 0; i < slider->glyph->corner_count; i++) {
    box = ap_box_with(box, ap_rotate(slider->glyph->corners[i], span->direction));
  }
  box = ap_box_union(ap_box_moved(box, ap_add(span->tip, ap_scale(span->step, from))),
                     ap_box_moved(box, ap_add(span->tip, ap_scale(span->step, to))));
  return ap_box_grown(box, problem->options->margin + slider->arrow->pen + AP_ROUNDING_ROOM);
}

ap_slide_span ap_stay_span(const ap_problem *problem, const ap_slider *slider) {
  const ap_arrow *arrow = slider->arrow;
  ap_slide_span span = {.tip = arrow->tip,
                        .step = ap_scale(arrow->direction, -1),
                        .direction = arrow->direction,
                        .offset = arrow->offset,
                        .sign = 1,
                        .value = {.slide = fabs(arrow->offset - slider->preferred)},
                        .stays = true};
  span.box = ap_span_bounds(problem, slider, &span, 0, 0);
  return span;
}

static double preferred_offset(const ap_arrow *arrow, double length) {
  return arrow->at == AP_AT_CURRENT
             ? arrow->offset
             : (1 - arrow->at) * ap_max(length - ap_glyph_reach(arrow->glyph), 0);
}

/* `opposite` is the arrowhead at the other end of the piece, or NULL. */
static ap_slider slider_for(const ap_problem *problem, const ap_arrow *arrow,
                            const ap_arrow *opposite) {
  ap_path path = problem->scene->edges[arrow->edge].pieces[arrow->piece];
  double length = ap_path_length(path);
  double reach = ap_glyph_reach(arrow->glyph);
  double room = length - reach - problem->options->margin;
  const ap_drawing *drawing = problem->drawing;
  ap_slider slider = {.arrow = arrow,
                      .layers = ap_layers_of(drawing, AP_OF_EDGE, arrow->edge),
                      .stays_near = drawing->edges && drawing->edges[arrow->edge].stays_near,
                      .preferred = preferred_offset(arrow, length),
                      .blocker = UINT32_MAX,
                      .escape = AP_VALUE_NEVER,
                      .partner = AP_NO_SLIDER};
  if (opposite) {
    room -= ap_glyph_reach(opposite->glyph);
    slider.offset_sum = ap_max(room, arrow->offset + opposite->offset);
    double wanted = slider.preferred + preferred_offset(opposite, length);
    if (opposite->movable && wanted > slider.offset_sum) { /* they meet halfway */
      slider.preferred *= slider.offset_sum / wanted;
    }
    room -= opposite->offset;
  }
  slider.preferred = ap_clamp(slider.preferred, 0, ap_max(room, arrow->offset));
  ap_interval range = {slider.preferred - arrow->max_slide, slider.preferred + arrow->max_slide};
  if (slider.stays_near) { /* counted from the end, so that a second run goes no further */
    double halfway = length / 2 - GLYPH_CENTRE * reach;
    range = (ap_interval){0, ap_max(ap_min(halfway, AP_NEAR_SLIDE), arrow->offset)};
  }
  slider.track =
      ap_track_start(path, arrow->at_head, reach, ap_max(0, range.from), ap_min(room, range.to));
  if (drawing->edges && drawing->edges[arrow->edge].corner_radius > 0) {
    slider.track.tolerance = STRAIGHT_TOLERANCE; /* or a straight run would lean into an arc */
  }
  slider.must_move =
      !slider.stays_near && fabs(arrow->offset - slider.preferred) > arrow->max_slide;
  return slider;
}

/* For each arrowhead, the index plus one of that at the other end of its piece. */
static size_t *find_opposites(ap_problem *problem) {
  const ap_scene *scene = problem->scene;
  size_t *opposites = ap_arena_new(&problem->arena, scene->arrow_count, sizeof *opposites);
  size_t *latest = ap_arena_new(&problem->arena, scene->edge_count, sizeof *latest);
  for (size_t i = 0; opposites && latest && i < scene->arrow_count; i++) {
    const ap_arrow *arrow = &scene->arrows[i];
    size_t other = latest[arrow->edge];
    if (other && !opposites[other - 1] && scene->arrows[other - 1].piece == arrow->piece &&
        scene->arrows[other - 1].at_head != arrow->at_head) {
      opposites[i] = other;
      opposites[other - 1] = i + 1;
    }
    latest[arrow->edge] = i + 1;
  }
  return latest ? opposites : NULL;
}

/* In the default range an arrowhead stays unless it has a defect. It stays even then if it points
 * at a field or a cell, or if sliding would make a double arrowhead. */
static ap_status choose_sliders(ap_problem *problem, const ap_merged *held, const bool *labels,
                                bool *slides) {
  ap_drawing *drawing = problem->drawing;
  const ap_scene *scene = problem->scene;
  bool any_near = false;
  for (size_t i = 0; i < scene->arrow_count; i++) {
    slides[i] = problem->scope.arrows[i] && !ap_is_merged(held, i);
    any_near |= slides[i] && drawing->edges && drawing->edges[scene->arrows[i].edge].stays_near;
  }
  if (!any_near) {
    return AP_OK;
  }
  ap_arrow_defect *defects = ap_arena_new(&problem->arena, scene->arrow_count, sizeof *defects);
  ap_status status = defects
                         ? ap_find_arrow_defects(drawing, problem->options->margin, labels, defects)
                         : AP_NO_MEMORY;
  for (size_t i = 0; status == AP_OK && i < scene->arrow_count; i++) {
    const ap_edge_detail *edge = &drawing->edges[scene->arrows[i].edge];
    slides[i] &= !edge->stays_near ||
                 (defects[i] == AP_ARROW_OVERLAPS &&
                  !ap_stays_at_cell(edge, scene->arrows[i].at_head ? AP_HEAD : AP_TAIL));
  }
  return status;
}

/* A shape is large, so a run of sliders with one glyph shares it. NULL if memory ran out. */
static const ap_shape *shape_of(ap_problem *problem, ap_path glyph) {
  size_t count = problem->sliders.count;
  const ap_slider *last = count > 0 ? &problem->sliders.items[count - 1] : NULL;
  if (last && last->arrow->glyph.points == glyph.points &&
      last->arrow->glyph.count == glyph.count) {
    return last->glyph;
  }
  ap_shape *shape = ap_arena_new(&problem->arena, 1, sizeof *shape);
  if (shape) {
    ap_shape_init(shape, glyph);
  }
  return shape;
}

static bool add_sliders(ap_problem *problem, const bool *slides) {
  const ap_scene *scene = problem->scene;
  size_t *opposites = find_opposites(problem);
  uint32_t *slider_of = ap_arena_new(&problem->arena, scene->arrow_count, sizeof *slider_of);
  for (size_t i = 0; opposites && slider_of && i < scene->arrow_count; i++) {
    if (!slides[i]) {
      continue;
    }
    size_t other = opposites[i] - 1;
    ap_slider slider =
        slider_for(problem, &scene->arrows[i], other == AP_NONE ? NULL : &scene->arrows[other]);
    slider_of[i] = (uint32_t)problem->sliders.count;
    if (other < i && slides[other]) {
      slider.partner = slider_of[other];
      problem->sliders.items[slider.partner].partner = slider_of[i];
    }
    slider.glyph = shape_of(problem, slider.arrow->glyph);
    if (!slider.glyph || !AP_PUSH(&problem->sliders, slider)) {
      return false;
    }
  }
  return opposites && slider_of;
}

/* Sorts the arrowheads into sliders and obstacles. */
static ap_status set_up(ap_problem *problem, const ap_merged *held) {
  const ap_scene *scene = problem->scene;
  bool *labels = problem->ignored + ap_thing_number(scene, AP_OF_LABEL, 0);
  bool *arrows = problem->ignored + ap_thing_number(scene, AP_OF_ARROW, 0);
  for (size_t i = 0; i < scene->label_count; i++) { /* for now, those that are not ignored */
    labels[i] = !ap_label_can_move(problem, i) || problem->weights[AP_OF_LABEL] > 0;
  }
  ap_status status = choose_sliders(problem, held, labels, arrows);
  if (status != AP_OK) {
    return status;
  }
  bool ok = add_sliders(problem, arrows) &&
            (problem->sliders.count == 0 || ap_update_ink(problem->drawing));
  problem->work_limit = WORK_BASE + WORK_PER_SLIDER * problem->sliders.count;
  for (size_t i = 0; i < scene->label_count; i++) {
    labels[i] = !labels[i];
  }
  for (size_t i = 0; problem->sliders.count > 0 && i < scene->arrow_count; i++) {
    arrows[i] |= ap_is_duplicate(scene, held, i);
  }
  return ok ? AP_OK : AP_NO_MEMORY;
}

ap_status ap_problem_init(ap_problem *problem, ap_drawing *drawing, const ap_arrow_options *options,
                          ap_arrow_scope scope) {
  const ap_arrow_weights *weights = &options->weights;
  *problem = (ap_problem){.drawing = drawing,
                          .scene = &drawing->scene,
                          .options = options,
                          .scope = scope,
                          .weights = {
                              [AP_OF_NODE] = llround(weights->node * AP_WEIGHT_UNIT),
                              [AP_OF_EDGE] = llround(weights->edge * AP_WEIGHT_UNIT),
                              [AP_OF_ARROW] = llround(weights->arrow * AP_WEIGHT_UNIT),
                              [AP_OF_LABEL] = llround(weights->movable_label * AP_WEIGHT_UNIT),
                          }};
  problem->ignored = ap_arena_new(&problem->arena, ap_thing_count(&drawing->scene), sizeof(bool));
  ap_merged held = {0};
  ap_status status =
      problem->ignored && ap_find_held(drawing, &held) ? set_up(problem, &held) : AP_NO_MEMORY;
  ap_merged_free(&held);
  return status;
}

void ap_problem_free(ap_problem *problem) {
  for (size_t i = 0; i < problem->sliders.count; i++) {
    free(problem->sliders.items[i].spans.items);
    free(problem->sliders.items[i].windows.items);
    free(problem->sliders.items[i].links.items);
  }
  free(problem->sliders.items);
  ap_arena_free(&problem->arena);
}
