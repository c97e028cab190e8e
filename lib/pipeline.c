/* The order of the stages. Each proposes changes to the one drawing, and lib/check/ judges them. */
#include "check/judge.h"
#include "drawing/scene.h"
#include "ends/stage.h"
#include "labels/bus.h"
#include "mend/stage.h"
#include "room/frame.h"
#include "room/stage.h"
#include "tidy/tidy.h"

/* Ends are spread at most this many times, each time with more of them held. */
enum { MAX_ATTEMPTS = 3 };

ap_run_options ap_run_defaults(void) {
  ap_tidy_options tidy = ap_tidy_defaults();
  ap_run_options options = {
      .arrows = tidy.arrows, .objective = tidy.labels.objective, .padding = -1};
  for (int stage = 0; stage < AP_STAGES; stage++) {
    options.runs[stage] = true;
  }
  return options;
}

static void announce(const ap_run_options *options, ap_stage stage) {
  if (options->begins) {
    options->begins(options->progress.context, stage);
  }
}

static ap_route_options routing_of(const ap_run_options *options) {
  return (ap_route_options){options->progress, options->labels_have_room, NULL};
}

static void route(ap_drawing *drawing, const ap_run_options *options, ap_run_result *result) {
  announce(options, AP_STAGE_ROUTES);
  ap_route_options routing = routing_of(options);
  result->status[AP_STAGE_ROUTES] = ap_route_edges(drawing, &routing);
}

static void mend(ap_drawing *drawing, const ap_run_options *options, ap_run_result *result) {
  announce(options, AP_STAGE_MEND);
  ap_mend_options mending = {.only_false = options->mends_only_false,
                             .routing = routing_of(options)};
  ap_mend_result done = {0};
  result->status[AP_STAGE_MEND] = ap_mend_routes(drawing, &mending, &done);
  result->mended = done.mended;
  result->false_left = done.false_left;
}

static void spread_ends(ap_drawing *drawing, const ap_run_options *options, ap_run_result *result) {
  announce(options, AP_STAGE_ENDS);
  ap_ends_options spreading = {.margin = options->arrows.margin, .progress = options->progress};
  ap_ends_result done = {0};
  result->status[AP_STAGE_ENDS] = ap_spread_ends(drawing, &spreading, &done);
  result->crowded_nodes = done.crowded;
  result->moved_ends = done.moved;
  result->merged_ends = done.merged;
}

/* Earlier stages take a movable label for no obstacle, so titles are freed only for the last. */
static void free_labels(ap_drawing *drawing, bool titles) {
  for (size_t i = 0; i < drawing->scene.label_count; i++) {
    ap_label *label = &drawing->scene.labels[i];
    bool ready =
        label->kind == AP_LABEL_TITLE
            ? titles
            : ap_is_edge_label(label) && drawing->scene.edges[label->owner].piece_count > 0;
    if (drawing->labels[i].waits && ready) {
      label->movable = true;
      drawing->labels[i].waits = false;
    }
  }
}

/* Arrowheads and labels make way for each other, so they are placed together. */
static void tidy(ap_drawing *drawing, const ap_run_options *options, ap_run_result *result) {
  announce(options, options->runs[AP_STAGE_ARROWS] ? AP_STAGE_ARROWS : AP_STAGE_LABELS);
  ap_tidy_options tidying = {options->runs[AP_STAGE_ARROWS],
                             options->runs[AP_STAGE_LABELS] && drawing->scene.label_count > 0,
                             options->arrows,
                             {options->objective, options->progress}};
  tidying.arrows.progress = options->progress;
  bool prepared = true;
  if (tidying.move_labels) {
    free_labels(drawing, true);
    prepared = tidying.move_labels = ap_merge_bus_labels(drawing);
  }
  ap_padding padding =
      options->padding < 0 ? ap_default_padding() : (ap_padding){options->padding, true};
  ap_tidy_result done;
  ap_tidy_drawing(drawing, &tidying, padding, options->labels_make_way, &done);
  result->status[AP_STAGE_ARROWS] = done.arrow_status;
  result->status[AP_STAGE_LABELS] = prepared ? done.label_status : AP_NO_MEMORY;
  result->arrows = done.arrows;
}

/* An end may move though a label that collides is in its way, since that label is about to leave.
 * If it then finds no place, the end stays after all. Making room judges its own results. */
static void place(ap_drawing *drawing, const ap_run_options *options, ap_run_result *result) {
  ap_change change = {0};
  ap_ids held = {0};
  bool judged = options->runs[AP_STAGE_ENDS] && options->runs[AP_STAGE_LABELS] &&
                !options->labels_make_way && drawing->scene.label_count > 0 &&
                ap_begin_change(&change, drawing);
  for (int attempt = 1;; attempt++) {
    if (options->runs[AP_STAGE_ENDS]) {
      spread_ends(drawing, options, result);
    }
    if (options->runs[AP_STAGE_ARROWS] || options->runs[AP_STAGE_LABELS]) {
      tidy(drawing, options, result);
    }
    if (!judged || attempt == MAX_ATTEMPTS || drawing->revision == change.before.revision ||
        !ap_blame_bends(&change, &held)) {
      break;
    }
    ap_undo_change(&change);
    for (size_t i = 0; i < held.count; i++) {
      drawing->edges[held.items[i]].keeps_ends = true;
    }
  }
  ap_end_change(&change);
  free(held.items);
}

/* Returns the first failure, if any. */
static ap_status first_failure(const ap_run_result *result) {
  ap_status first = AP_OK;
  for (int stage = 0; first == AP_OK && stage < AP_STAGES; stage++) {
    first = result->status[stage];
  }
  return first;
}

/* The stages after routing, which move no node. The context is the options. */
static ap_status finish(ap_drawing *drawing, void *context, ap_run_result *result) {
  const ap_run_options *options = context;
  if (options->runs[AP_STAGE_MEND]) {
    mend(drawing, options, result);
  }
  free_labels(drawing, false);
  place(drawing, options, result);
  return first_failure(result);
}

static ap_status make_readable(ap_drawing *drawing, ap_run_options options, ap_run_result *result) {
  options.labels_make_way = true;
  ap_room_options room = {finish, &options, .style_is_open = options.style_is_open};
  ap_room_result made;
  ap_status status = ap_make_readable(drawing, &room, &made);
  made.finished.status[AP_STAGE_ROUTES] = result->status[AP_STAGE_ROUTES];
  *result = made.finished;
  return status == AP_OK ? first_failure(result) : status;
}

ap_status ap_run(ap_drawing *drawing, const ap_run_options *options, ap_run_result *result) {
  ap_run_result unread;
  result = result ? result : &unread;
  *result = (ap_run_result){0};
  double margin = options->arrows.margin;
  if (!(options->padding <= AP_MAX_PADDING && margin >= 0 && margin <= AP_MAX_MARGIN)) {
    return AP_INVALID;
  }
  drawing->sealed = true;
  if (options->runs[AP_STAGE_ROUTES]) {
    route(drawing, options, result);
  }
  ap_run_options own = *options;
  ap_status status =
      own.readable ? make_readable(drawing, own, result) : finish(drawing, &own, result);
  if (drawing->grows) {
    drawing->scene.frame = ap_box_union(drawing->scene.frame, ap_content_bounds(drawing));
  }
  return status;
}
