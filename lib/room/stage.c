/* The driver: finds the defects, tries the mildest cure that may remove some, finishes the drawing
 * again, and keeps the trial only if the judge finds it better. */
#include "room/stage.h"

#include "check/wobbles.h"
#include "relax/crowding.h"
#include "room/corners.h"
#include "room/cures.h"
#include "room/frame.h"
#include "room/lanes.h"
#include "room/ranks.h"
#include "route/stage.h"

#include <string.h>

/* With this many tangles left, a drawing is dense, and more room would not part its curves. */
enum { DENSE_TANGLES = 10 };
/* Gaps may open until the frame has this many times its area. Text that is fitted to a page then
 * has two thirds of its size, which is a worse loss than a defect or two. */
#define MOST_GROWTH 2.25
/* Work is counted in the edges and labels of the trials. Any drawing may have this much. */
enum { BASE_WORK = 1200 };
/* A drawing of any size may have this many trials more. */
enum { LEAST_TRIALS = 3 };

/* The defects of a finished drawing. */
typedef struct {
  const ap_scene *scene;
  ap_defects defects;
  size_t grave;      /* those that make the drawing false, or hide a node */
  size_t bus_labels; /* they weigh against a trial, but no cure is for them */
  size_t close_tracks;
  size_t tangles;
  bool out_of_memory;
} survey_t;

typedef struct {
  ap_drawing *drawing;
  const ap_room_options *options;
  ap_room_result *result;
  survey_t best;
  ap_drawing unfinished; /* the best drawing, as it was before it was finished */
  size_t work_left;
  double most_area;    /* of the frame */
  bool nodes_are_free; /* none is pinned, and no route must be kept */
  bool lanes_tried;
} driver_t;

typedef struct {
  ap_cure cure;
  int attempts; /* each is stronger than the last */
  ap_cure_function *propose;
  bool (*applies)(const driver_t *driver);
} step_t;

/* ---- Surveying ---- */

/* The name that a thing keeps once arrowheads are seated again and leaders are gone. */
static ap_thing lasting_name(const ap_scene *scene, ap_thing thing) {
  if (thing.kind == AP_OF_ARROW && thing.index != AP_NONE) {
    return (ap_thing){AP_OF_EDGE, scene->arrows[thing.index].edge};
  }
  bool leader = thing.kind == AP_OF_EDGE && thing.index != AP_NONE &&
                scene->edges[thing.index].head == AP_NONE;
  return leader ? (ap_thing){AP_OF_EDGE, AP_NONE} : thing;
}

/* Whether two edges run as one, or one passes through the arrowhead of a stranger. Ends that crowd
 * at one node, and loops, have cures of their own. */
static bool is_tangle(const ap_scene *scene, const ap_defect *defect) {
  bool along = defect->kind == AP_BAD_ROUTE + AP_ROUTE_ALONG_EDGE;
  if (!(along || defect->kind == AP_ARROW_EDGE) || defect->other.index == AP_NONE) {
    return false;
  }
  const ap_edge *a = &scene->edges[defect->subject.index];
  const ap_edge *b = &scene->edges[defect->other.index];
  return a->tail != a->head && (along || (a->head != b->head && a->tail != b->tail));
}

static void note_defect(void *context, const ap_defect *found) {
  survey_t *survey = context;
  ap_defect defect = *found;
  defect.subject = lasting_name(survey->scene, defect.subject);
  defect.other = lasting_name(survey->scene, defect.other);
  survey->grave +=
      defect.kind >= AP_NODES_OVERLAP && defect.kind <= AP_BAD_ROUTE + AP_ROUTE_THROUGH_NODE;
  survey->tangles += is_tangle(survey->scene, &defect);
  survey->out_of_memory |= !AP_PUSH(&survey->defects, defect);
}

/* Free the survey's list even on failure. */
static ap_status take_survey(ap_drawing *drawing, unsigned groups, survey_t *survey) {
  ap_ids edges = {0};
  survey->scene = &drawing->scene;
  bool ok = ap_list_wobbles(drawing, &edges);
  size_t wobbles = edges.count;
  ok = ok && ap_list_close_pairs(drawing, &edges) &&
       ap_count_bus_labels(drawing, &survey->bus_labels) &&
       ap_count_close_tracks(drawing, &survey->close_tracks);
  ap_defect_counts counts;
  ap_status status = ap_list_defects(drawing, groups, &counts, note_defect, survey);
  for (size_t i = 0; i < edges.count; i++) {
    ap_defect defect = {i < wobbles ? AP_WOBBLE : AP_CLOSE_PAIR,
                        {AP_OF_EDGE, edges.items[i]},
                        {AP_OF_EDGE, AP_NONE},
                        ap_path_bounds(drawing->scene.edges[edges.items[i]].pieces[0])};
    note_defect(survey, &defect);
  }
  for (size_t i = 0; i < survey->close_tracks; i++) {
    const ap_thing nothing = {AP_OF_EDGE, AP_NONE};
    note_defect(survey, &(ap_defect){AP_CLOSE_TRACKS, nothing, nothing, ap_box_empty()});
  }
  free(edges.items);
  return ok && !survey->out_of_memory ? status : AP_NO_MEMORY;
}

/* A label by a bus has lost its meaning, so lanes that bring one must remove two defects for it. */
static bool is_better(const survey_t *trial, const survey_t *best) {
  size_t price = best->bus_labels == 0 ? 2 * trial->bus_labels : 0;
  return trial->grave != best->grave ? trial->grave < best->grave
                                     : trial->defects.count + price < best->defects.count;
}

/* ---- One trial ---- */

static ap_status finish(const driver_t *driver, ap_drawing *unfinished, survey_t *survey,
                        ap_run_result *finished) {
  ap_drawing *drawing = driver->drawing;
  bool has_bows = driver->options->style_is_open && driver->result->used[AP_CURE_REDRAW];
  bool ok = ap_snapshot(drawing, unfinished);
  /* The stages would take a line that has bowed round a node for one that should be straight. */
  ap_routing routing = drawing->routing;
  drawing->routing = routing == AP_LINES && has_bows ? AP_SPLINES : routing;
  ap_status status = driver->options->finish(drawing, driver->options->context, finished);
  drawing->routing = routing;
  if (status == AP_NO_MEMORY || !ok) {
    return AP_NO_MEMORY;
  }
  return take_survey(drawing, AP_LIST_ALL, survey);
}

/* Takes back the leaders, and the moves of arrowheads and labels. The mended routes stay. */
static bool reopen(const driver_t *driver) {
  ap_drawing *drawing = driver->drawing;
  ap_scene *scene = &drawing->scene;
  scene->edge_count -= drawing->leaders.count;
  drawing->leaders.count = 0;
  scene->frame = driver->unfinished.scene.frame;
  if (scene->label_count > 0) {
    memcpy(scene->labels, driver->unfinished.scene.labels,
           scene->label_count * sizeof *scene->labels);
    memcpy(drawing->labels, driver->unfinished.labels,
           scene->label_count * sizeof *drawing->labels);
  }
  for (size_t i = 0; i < scene->arrow_count; i++) {
    drawing->edges[scene->arrows[i].edge].changed |= scene->arrows[i].moved;
  }
  return ap_seat_arrows(drawing);
}

static bool may_redraw(const driver_t *driver) {
  ap_routing routing = driver->drawing->routing;
  return routing == AP_SPLINES || (routing == AP_LINES && driver->options->style_is_open);
}

/* Nodes that have moved may block an edge, which the stages that finish would leave so. */
static bool bow_blocked_edges(const driver_t *driver) {
  survey_t survey = {0};
  ap_trial trial = {driver->drawing, driver->options, .defects = &survey.defects};
  bool ok = take_survey(driver->drawing, AP_LIST_NODES | AP_LIST_ROUTES, &survey) != AP_NO_MEMORY &&
            ap_redraw_edges(&trial);
  driver->result->used[AP_CURE_REDRAW] |= trial.proposed;
  free(survey.defects.items);
  return ok;
}

/* Applies a cure to an open drawing, and brings routes and the frame along. */
static bool apply(const driver_t *driver, const step_t *step, ap_trial *trial) {
  ap_cure cure = step->cure;
  ap_drawing *drawing = driver->drawing;
  ap_change change;
  bool ok = ap_begin_change(&change, drawing) && step->propose(trial);
  if (ok && trial->proposed) {
    driver->result->used[cure] = true;
    bool moved = cure == AP_CURE_RELAX || cure >= AP_CURE_TITLES;
    ap_fit_frame(drawing, &change.before);
    ok = ap_route_edges(drawing, &(ap_route_options){0}) == AP_OK &&
         (!moved || !may_redraw(driver) || bow_blocked_edges(driver));
    ap_fit_frame(drawing, &change.before);
    if (ok && cure == AP_CURE_LANES) {
      ok = ap_spread_tracks(trial) && ap_route_edges(drawing, &(ap_route_options){0}) == AP_OK;
      ap_fit_frame(drawing, &change.before);
    }
  }
  ap_end_change(&change);
  return ok;
}

static double area_of(const ap_drawing *drawing) {
  ap_point size = ap_box_size(drawing->scene.frame);
  return size.x * size.y;
}

static size_t work_of_trial(const ap_drawing *drawing) {
  return 1 + drawing->scene.edge_count + drawing->scene.label_count;
}

static void keep(driver_t *driver, survey_t *survey, ap_run_result finished) {
  const survey_t old_survey = driver->best;
  driver->best = *survey;
  *survey = old_survey;
  finished.mended += driver->result->finished.mended;
  finished.crowded_nodes += driver->result->finished.crowded_nodes;
  finished.moved_ends += driver->result->finished.moved_ends;
  finished.merged_ends += driver->result->finished.merged_ends;
  driver->result->finished = finished;
}

/* Sets `kept` if the cure made the drawing better. Otherwise the drawing is as it was. */
static ap_status try_cure(driver_t *driver, const step_t *step, int attempt, bool *kept) {
  ap_drawing *drawing = driver->drawing;
  const ap_room_result result = *driver->result;
  ap_trial trial = {drawing, driver->options, &driver->best.defects, attempt, false};
  survey_t survey = {0};
  ap_drawing unfinished;
  ap_run_result finished = {0};
  ap_change change;
  bool ok = ap_begin_change(&change, drawing) && reopen(driver) && apply(driver, step, &trial);
  ap_status status = ok ? AP_OK : AP_NO_MEMORY;
  trial.proposed &= step->cure == AP_CURE_LANES || area_of(drawing) <= driver->most_area;
  if (ok && trial.proposed) {
    size_t work = work_of_trial(drawing);
    driver->work_left -= work < driver->work_left ? work : driver->work_left;
    status = finish(driver, &unfinished, &survey, &finished);
  }
  *kept = status == AP_OK && trial.proposed && is_better(&survey, &driver->best);
  if (*kept) {
    keep(driver, &survey, finished);
    driver->unfinished = unfinished;
    driver->most_area =
        step->cure == AP_CURE_LANES ? MOST_GROWTH * area_of(drawing) : driver->most_area;
  } else {
    ap_undo_change(&change);
    *driver->result = result;
  }
  ap_end_change(&change);
  free(survey.defects.items);
  return status == AP_NO_MEMORY ? status : AP_OK;
}

/* ---- The order of the cures ---- */

static bool is_dense(const driver_t *driver) {
  const ap_drawing *drawing = driver->drawing;
  return driver->best.tangles >= DENSE_TANGLES && !driver->lanes_tried && driver->nodes_are_free &&
         driver->options->style_is_open && ap_has_ranks(drawing) &&
         drawing->routing == AP_SPLINES && !drawing->edges[0].concentrated;
}

static bool may_curve(const driver_t *driver) {
  return driver->drawing->routing != AP_ORTHOGONAL && driver->drawing->routing != AP_NO_ROUTES;
}

static bool may_stretch(const driver_t *driver) {
  return driver->nodes_are_free;
}

static bool has_close_tracks(const driver_t *driver) {
  return driver->nodes_are_free && driver->best.close_tracks > 0;
}

static bool may_relax(const driver_t *driver) {
  return !ap_has_ranks(driver->drawing) || (driver->nodes_are_free && driver->best.grave > 0);
}

/* The mildest first, but a dense drawing is not worth the trials that curves would take. */
static const step_t plan[] = {{AP_CURE_LANES, 1, ap_draw_lanes, is_dense},
                              {AP_CURE_REDRAW, 1, ap_redraw_edges, may_redraw},
                              {AP_CURE_REDRAW, 1, ap_part_at_ports, may_curve},
                              {AP_CURE_LOOPS, 1, ap_spread_loops, may_curve},
                              {AP_CURE_TITLES, 2, ap_widen_for_titles, may_stretch},
                              {AP_CURE_RELAX, 1, ap_relax_nodes, may_relax},
                              {AP_CURE_GAPS, 1, ap_spread_tracks, has_close_tracks},
                              {AP_CURE_GAPS, 3, ap_open_gaps, may_stretch}};

enum { STEPS = sizeof plan / sizeof *plan };

/* Goes round the plan until no step has helped since it was last tried. */
static ap_status try_cures(driver_t *driver) {
  ap_status status = AP_OK;
  for (size_t step = 0, idle = 0; status == AP_OK && idle < STEPS; step = (step + 1) % STEPS) {
    bool kept = false;
    for (int attempt = 0; status == AP_OK && !kept && attempt < plan[step].attempts &&
                          driver->best.defects.count > 0 && plan[step].applies(driver);
         attempt++) {
      if (driver->work_left == 0) {
        driver->result->cut_short = true;
        return AP_OK;
      }
      status = try_cure(driver, &plan[step], attempt, &kept);
      driver->lanes_tried |= plan[step].cure == AP_CURE_LANES;
    }
    idle = kept ? 0 : idle + 1;
  }
  return status;
}

/* Nothing that finishes a drawing can part its nodes or take one off an edge. So where they lie
 * freely, that comes first, and spares the work of finishing a heap. */
static bool part_nodes(const driver_t *driver) {
  survey_t survey = {0};
  bool crowded = false;
  bool ok = take_survey(driver->drawing, AP_LIST_NODES, &survey) != AP_NO_MEMORY &&
            (survey.grave > 0 || ap_find_crowded_clusters(driver->drawing, NULL, &crowded));
  ap_trial trial = {driver->drawing, driver->options, .defects = &survey.defects};
  ok = ok && (!(crowded || survey.grave > 0) ||
              apply(driver, &(step_t){AP_CURE_RELAX, .propose = ap_relax_nodes}, &trial));
  free(survey.defects.items);
  return ok;
}

static bool are_nodes_free(const ap_drawing *drawing) {
  bool free_to_move = true;
  for (size_t i = 0; i < drawing->scene.node_count; i++) {
    free_to_move &= !drawing->nodes[i].pinned;
  }
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    free_to_move &= drawing->edges[i].route_mode != AP_ROUTE_KEEP;
  }
  return free_to_move;
}

ap_status ap_make_readable(ap_drawing *drawing, const ap_room_options *options,
                           ap_room_result *result) {
  *result = (ap_room_result){0};
  driver_t driver = {.drawing = drawing,
                     .options = options,
                     .result = result,
                     .work_left = BASE_WORK + LEAST_TRIALS * work_of_trial(drawing),
                     .nodes_are_free = are_nodes_free(drawing)};
  ap_change change = {0};
  bool ok = ap_has_ranks(drawing) || (ap_begin_change(&change, drawing) && part_nodes(&driver));
  if (!ok) {
    ap_undo_change(&change);
    *result = (ap_room_result){0};
  }
  ap_end_change(&change);
  driver.most_area = MOST_GROWTH * area_of(drawing);
  ap_status status = finish(&driver, &driver.unfinished, &driver.best, &result->finished);
  status = status == AP_OK ? try_cures(&driver) : status;
  ok &= ap_round_lanes(drawing);
  result->defects_left = driver.best.defects.count;
  free(driver.best.defects.items);
  return ok ? status : AP_NO_MEMORY;
}
