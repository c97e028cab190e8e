#include "mend/stage.h"

#include "check/route_ends.h"
#include "geometry/sort.h"
#include "mend/repair.h"
#include "mend/shift.h"
#include "mend/undo.h"

/* The work that the search for harmless candidates may take, as the inspector counts it: so much
 * for any drawing, and so much more for each edge. */
enum { BASE_WORK = 600000, WORK_PER_EDGE = 500 };
/* What routing one edge afresh costs in the same unit, for each node and edge of the drawing. */
enum { ROUTING_WORK = 400 };
/* Mending one route can make room to mend another, so the defects are gone through again. */
enum { PASSES = 2 };
/* A new route for an unclear one is at most this share longer, and these points. */
#define DETOUR_SHARE 0.25
#define DETOUR 40.0
/* A title that slides keeps these points from its cluster's sides, from lines and from nodes. */
#define TITLE_CLEARANCE 4.0

typedef struct {
  ap_drawing *drawing;
  const ap_mend_options *options;
  ap_route_inspector inspector;
  ap_route_guard guard;     /* made only if there is a defect */
  ap_route_defects defects; /* of the whole drawing */
  ap_route_defects own;     /* scratch: those of one edge */
  bool *chosen;             /* scratch: an entry for each edge */
  size_t most_work;
  bool failed; /* memory ran out */
} mender_t;

static bool is_going_well(const mender_t *mender) {
  return !mender->failed && !mender->guard.failed;
}

static void inspect(mender_t *mender, size_t edge, size_t first_edge) {
  if (!ap_inspect_route(&mender->inspector, edge, (ap_route_query){.first_edge = first_edge},
                        &mender->own)) {
    mender->failed = true;
    mender->own.count = 0;
  }
}

static void list_defects(mender_t *mender) {
  mender->defects.count = 0;
  for (size_t edge = 0; !mender->failed && edge < mender->drawing->scene.edge_count; edge++) {
    inspect(mender, edge, edge);
    for (size_t i = 0; i < mender->own.count; i++) {
      mender->failed |= !AP_PUSH(&mender->defects, mender->own.items[i]);
    }
  }
}

static size_t count_false(const ap_route_defects *defects) {
  size_t count = 0;
  for (size_t i = 0; i < defects->count; i++) {
    count += ap_is_false_route(defects->items[i].kind);
  }
  return count;
}

static size_t count_false_of(mender_t *mender, size_t edge) {
  inspect(mender, edge, AP_NONE);
  return count_false(&mender->own);
}

static bool is_ours(const mender_t *mender, size_t edge) {
  return mender->drawing->edges[edge].route_mode != AP_ROUTE_KEEP;
}

/* Whether the edge has one curve from node to node. A concentrated edge may have only parts. */
static bool is_whole(const mender_t *mender, size_t edge) {
  const ap_edge_detail *detail = &mender->drawing->edges[edge];
  return detail->curve_count == 1 &&
         (!detail->concentrated ||
          (ap_reaches_end(mender->drawing, edge, AP_TAIL, detail->curves[0].tips[AP_TAIL]) &&
           ap_reaches_end(mender->drawing, edge, AP_HEAD, detail->curves[0].tips[AP_HEAD])));
}

static void choose_none(mender_t *mender) {
  for (size_t i = 0; i < mender->drawing->scene.edge_count; i++) {
    mender->chosen[i] = false;
  }
}

/* Gives the chosen edges new routes. If one has only a part of a concentrated route, all edges with
 * such parts get new routes too, as any of them may lead into it. */
static void route_chosen(mender_t *mender) {
  ap_drawing *drawing = mender->drawing;
  bool any_part = false;
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    any_part |= mender->chosen[i] && drawing->edges[i].curve_count > 0 && !is_whole(mender, i);
  }
  for (size_t i = 0; i < drawing->scene.edge_count; i++) {
    ap_edge_detail *detail = &drawing->edges[i];
    detail->needs_route = mender->chosen[i] || (any_part && detail->concentrated &&
                                                detail->curve_count > 0 && !is_whole(mender, i));
  }
  mender->failed |= ap_route_edges(drawing, &mender->options->routing) != AP_OK;
}

/* Shows the inspector and the guard the lines that have changed since the copy was made. */
static void accept_routes(mender_t *mender, const ap_route_undo *undo) {
  for (size_t i = 0; is_going_well(mender) && i < mender->drawing->scene.edge_count; i++) {
    if (mender->drawing->scene.edges[i].pieces != undo->scene.edges[i].pieces) {
      ap_guard_accept(&mender->guard, i);
    }
  }
}

/* ---- Titles ---- */

static bool is_free_for_title(mender_t *mender, ap_box box) {
  const ap_scene *scene = &mender->drawing->scene;
  ap_ids *found = &mender->guard.found;
  double distance = TITLE_CLEARANCE;
  mender->failed |= !ap_nearest_other_line(&mender->inspector, AP_NONE, box, &distance) ||
                    !ap_index_find(&mender->inspector.solids, box, found);
  for (size_t i = 0; !mender->failed && i < found->count; i++) {
    if (found->items[i] < scene->node_count) {
      return false;
    }
  }
  return distance >= TITLE_CLEARANCE;
}

/* Whether the label stage can clear the defect by sliding the title, which is the smaller change.
 */
static bool is_left_to_title(mender_t *mender, const ap_route_defect *defect) {
  const ap_scene *scene = &mender->drawing->scene;
  const bool *sliding = mender->options->sliding_label;
  if (defect->kind != AP_ROUTE_THROUGH_TITLE || !sliding || !sliding[defect->other]) {
    return false;
  }
  const ap_label *title = &scene->labels[defect->other];
  ap_box cluster = scene->clusters[title->owner].box;
  double range = ap_box_size(cluster).x - ap_box_size(title->box).x - 2 * TITLE_CLEARANCE;
  int steps = (int)ap_clamp(ceil(range / TITLE_CLEARANCE), 1, 200);
  for (int i = 0; range > 0 && i <= steps; i++) {
    double left = cluster.min.x + TITLE_CLEARANCE + range * i / steps;
    if (is_free_for_title(mender,
                          ap_box_moved(title->box, (ap_point){left - title->box.min.x, 0}))) {
      return true;
    }
  }
  return false;
}

/* ---- One edge at a time, and only if it does no harm ---- */

static bool has_work_left(const mender_t *mender) {
  return is_going_well(mender) && mender->inspector.work < mender->most_work;
}

/* Starts trials for the edge's defect of that kind with `other`, if it still has it. */
static bool aim_at(mender_t *mender, size_t edge, ap_route_defect_kind kind, size_t other) {
  return has_work_left(mender) && is_ours(mender, edge) && is_whole(mender, edge) &&
         ap_guard_edge(&mender->guard, edge, kind, other);
}

/* A shift would bend the straight stretches of the other styles. */
static bool try_shift(mender_t *mender) {
  ap_routing routing = mender->drawing->routing;
  bool shifted = (routing == AP_SPLINES || routing == AP_ARCS) &&
                 ap_shift_route(&mender->guard, mender->most_work);
  if (shifted) {
    ap_guard_accept(&mender->guard, mender->guard.target.edge);
  }
  return shifted;
}

static bool is_harmless_route(mender_t *mender) {
  ap_route_guard *guard = &mender->guard;
  const ap_scene *scene = &mender->drawing->scene;
  ap_path line = scene->edges[guard->target.edge].pieces[0];
  bool harmless =
      ap_path_length(line) <= (1 + DETOUR_SHARE) * ap_path_length(guard->line) + DETOUR &&
      ap_added_turning(guard, line) < INFINITY && ap_judge_line(guard) == AP_LINE_HARMLESS;
  for (size_t i = 0; harmless && i < guard->labels.count; i++) {
    const ap_guarded_label *label = &guard->labels.items[i];
    if (ap_is_harmless_position(guard, label, label->box)) {
      scene->labels[label->label].box = label->box;
    } else {
      harmless = ap_is_harmless_position(guard, label, scene->labels[label->label].box);
    }
  }
  return harmless;
}

/* An edge that runs along several others is hemmed in by them, and has no way round. */
static bool is_hemmed_in(const ap_route_guard *guard) {
  const ap_route_defects *defects = &guard->defects[AP_BARELY];
  size_t runs = 0;
  for (size_t i = 0; i < defects->count; i++) {
    runs += defects->items[i].kind == AP_ROUTE_ALONG_EDGE;
  }
  return guard->target.kind == AP_ROUTE_ALONG_EDGE && runs > 1;
}

static bool try_new_route(mender_t *mender) {
  if (is_hemmed_in(&mender->guard)) {
    return false;
  }
  ap_drawing *drawing = mender->drawing;
  size_t edge = mender->guard.target.edge;
  ap_route_undo undo;
  mender->inspector.work += ROUTING_WORK * (drawing->scene.node_count + drawing->scene.edge_count);
  mender->failed |= !ap_route_undo_init(&undo, drawing);
  bool taken = false;
  if (!mender->failed) {
    drawing->edges[edge].needs_route = true;
    mender->failed |=
        ap_route_edges(drawing, &(ap_route_options){
                                    .past_labels = mender->options->routing.past_labels}) != AP_OK;
    drawing->scene.frame = undo.scene.frame;
    taken = !mender->failed && is_harmless_route(mender);
    if (taken) {
      ap_guard_accept(&mender->guard, edge);
    } else {
      ap_undo_routes(&undo, drawing);
    }
  }
  ap_route_undo_free(&undo);
  return taken;
}

/* Tries a remedy on the defect's edge. Either edge of a shared run may give way. */
static bool try_on_either(mender_t *mender, const ap_route_defect *defect,
                          bool remedy(mender_t *)) {
  return (aim_at(mender, defect->edge, defect->kind, defect->other) && remedy(mender)) ||
         (defect->kind == AP_ROUTE_ALONG_EDGE &&
          aim_at(mender, defect->other, defect->kind, defect->edge) && remedy(mender));
}

/* An edge that runs along this many others is in a bundle, where there is no room to part them. */
#define BUNDLE 4

/* Drops the shared runs of which both edges are in a bundle. Trying them is slow, and in vain. */
static void leave_bundles(mender_t *mender) {
  size_t *runs = ap_new(mender->drawing->scene.edge_count, sizeof *runs);
  mender->failed |= !runs;
  for (int pass = 0; runs && pass < 2; pass++) {
    for (size_t i = 0; i < mender->defects.count; i++) {
      ap_route_defect *defect = &mender->defects.items[i];
      if (defect->kind == AP_ROUTE_ALONG_EDGE && pass == 0) {
        runs[defect->edge]++;
        runs[defect->other]++;
      } else if (defect->kind == AP_ROUTE_ALONG_EDGE && runs[defect->edge] >= BUNDLE &&
                 runs[defect->other] >= BUNDLE) {
        defect->kind = AP_ROUTE_DEFECT_KINDS;
      }
    }
  }
  free(runs);
}

/* The kinds are taken in their order, so that the rarer ones are reached in a crowded drawing. A
 * later pass looks only where the one before has changed something. */
static void mend_unclear_routes(mender_t *mender) {
  ap_box region = {{-INFINITY, -INFINITY}, {INFINITY, INFINITY}};
  for (int pass = 0; pass < PASSES; pass++) {
    ap_box changed = ap_box_empty();
    for (int kind = AP_ROUTE_THROUGH_CLUSTER; kind < AP_ROUTE_DEFECT_KINDS; kind++) {
      for (size_t i = 0; has_work_left(mender) && i < mender->defects.count; i++) {
        ap_route_defect *defect = &mender->defects.items[i];
        if ((int)defect->kind == kind && ap_boxes_meet(defect->box, region) &&
            !is_left_to_title(mender, defect) &&
            (try_on_either(mender, defect, try_shift) ||
             try_on_either(mender, defect, try_new_route))) {
          changed = ap_box_union(changed, ap_box_grown(defect->box, DETOUR));
          defect->kind = AP_ROUTE_DEFECT_KINDS; /* No later pass takes it up. */
        }
      }
    }
    region = changed;
  }
}

/* ---- False routes ---- */

/* Mends those that need no new line, or only a shift off a node. */
static void repair_false_routes(mender_t *mender) {
  ap_drawing *drawing = mender->drawing;
  ap_route_undo undo;
  bool any_reversed = false;
  choose_none(mender);
  mender->failed |= !ap_route_undo_init(&undo, drawing);
  for (size_t i = 0; !mender->failed && i < mender->defects.count; i++) {
    const ap_route_defect *defect = &mender->defects.items[i];
    if (is_ours(mender, defect->edge) && defect->kind == AP_ROUTE_ARROW_AT_FORK) {
      mender->failed |= !ap_move_arrowheads_off_forks(drawing, defect->edge);
    } else if (is_ours(mender, defect->edge) && defect->kind == AP_ROUTE_REVERSED &&
               drawing->edges[defect->edge].curve_count == 1) {
      any_reversed = mender->chosen[defect->edge] = true;
    }
  }
  mender->failed = mender->failed || !ap_seat_arrows(drawing) ||
                   (any_reversed && !ap_turn_routes_round(drawing, mender->chosen));
  accept_routes(mender, &undo);
  ap_route_undo_free(&undo);
  for (size_t i = 0; mender->inspector.finds_unclear && i < mender->defects.count; i++) {
    const ap_route_defect *defect = &mender->defects.items[i];
    if (defect->kind == AP_ROUTE_THROUGH_NODE &&
        aim_at(mender, defect->edge, defect->kind, defect->other)) {
      try_shift(mender);
    }
  }
}

/* Routes the false ones anew. Where nodes overlap, a new route may be no truer than the old one:
 * then all are taken back, and only the others are routed. */
static void replace_false_routes(mender_t *mender) {
  ap_drawing *drawing = mender->drawing;
  AP_LIST(ap_keyed) edges = {0}; /* each with its number of false defects */
  choose_none(mender);
  for (size_t i = 0; i < mender->defects.count; i++) {
    size_t edge = mender->defects.items[i].edge;
    size_t count = ap_is_false_route(mender->defects.items[i].kind) && is_ours(mender, edge) &&
                           !mender->chosen[edge]
                       ? count_false_of(mender, edge)
                       : 0;
    mender->chosen[edge] |= count > 0;
    mender->failed |= count > 0 && !AP_PUSH(&edges, (ap_keyed){(double)count, edge});
  }
  ap_route_undo undo = {0};
  if (!mender->failed && edges.count > 0 &&
      !(mender->failed = !ap_route_undo_init(&undo, drawing))) {
    route_chosen(mender);
    bool all_truer = true;
    for (size_t i = 0; i < edges.count; i++) {
      size_t edge = edges.items[i].id;
      mender->chosen[edge] = undo.details[edge].curve_count == 0 ||
                             (double)count_false_of(mender, edge) < edges.items[i].key;
      all_truer &= mender->chosen[edge];
    }
    if (!all_truer || mender->failed) {
      ap_undo_routes(&undo, drawing);
    }
    if (!all_truer && !mender->failed) {
      route_chosen(mender);
    }
    accept_routes(mender, &undo);
  }
  ap_route_undo_free(&undo);
  free(edges.items);
}

/* ---- Orthogonal drawings ---- */

/* The unclear routes that are not left to the label stage. */
static size_t count_unclear(mender_t *mender) {
  size_t count = 0;
  for (size_t i = 0; i < mender->defects.count; i++) {
    const ap_route_defect *defect = &mender->defects.items[i];
    count += !ap_is_false_route(defect->kind) && !is_left_to_title(mender, defect);
  }
  return count;
}

/* Orthogonal routes share their channels, so they are replaced all together. The new drawing is
 * kept if it is truer, or as true and clearer. */
static void route_afresh(mender_t *mender) {
  ap_drawing *drawing = mender->drawing;
  size_t was_false = count_false(&mender->defects);
  size_t was_unclear = count_unclear(mender);
  ap_route_undo undo = {0};
  if (was_false + was_unclear > 0 && !(mender->failed |= !ap_route_undo_init(&undo, drawing))) {
    for (size_t i = 0; i < drawing->scene.edge_count; i++) {
      mender->chosen[i] = is_ours(mender, i) &&
                          (drawing->edges[i].curve_count > 0 || count_false_of(mender, i) > 0);
    }
    route_chosen(mender);
    accept_routes(mender, &undo);
    list_defects(mender);
    size_t now_false = count_false(&mender->defects);
    if (!is_going_well(mender) || now_false > was_false ||
        (now_false == was_false && count_unclear(mender) >= was_unclear)) {
      ap_undo_routes(&undo, drawing);
    }
  }
  ap_route_undo_free(&undo);
}

/* ---- The stage ---- */

static void mend_defects(mender_t *mender) {
  ap_routing routing = mender->drawing->routing;
  if (routing == AP_ORTHOGONAL && !mender->options->only_false) {
    route_afresh(mender);
    return;
  }
  if (count_false(&mender->defects) > 0) {
    repair_false_routes(mender);
    replace_false_routes(mender);
    list_defects(mender);
  }
  mender->most_work += mender->inspector.work;
  leave_bundles(mender);
  mend_unclear_routes(mender);
  mender->failed |= !ap_seat_arrows(mender->drawing);
}

static bool any_is_ours(const mender_t *mender) {
  for (size_t i = 0; i < mender->defects.count; i++) {
    const ap_route_defect *defect = &mender->defects.items[i];
    if (is_ours(mender, defect->edge) ||
        (defect->kind == AP_ROUTE_ALONG_EDGE && is_ours(mender, defect->other))) {
      return true;
    }
  }
  return false;
}

ap_status ap_mend_routes(ap_drawing *drawing, const ap_mend_options *options,
                         ap_mend_result *result) {
  const ap_scene *scene = &drawing->scene;
  mender_t mender = {.drawing = drawing, .options = options};
  ap_route_undo first = {0};
  *result = (ap_mend_result){0};
  /* Straight lines stay straight, so there is no cure for an unclear one. */
  mender.failed = !ap_route_inspector_init(&mender.inspector, drawing,
                                           !options->only_false && drawing->routing > AP_LINES);
  list_defects(&mender);
  if (!mender.failed && any_is_ours(&mender)) {
    mender.most_work = mender.inspector.work + BASE_WORK + WORK_PER_EDGE * scene->edge_count;
    mender.chosen = ap_new(scene->edge_count, sizeof(bool));
    mender.failed = !mender.chosen || !ap_route_undo_init(&first, drawing) ||
                    !ap_route_guard_init(&mender.guard, drawing, &mender.inspector);
    if (!mender.failed) {
      mend_defects(&mender);
    }
    for (size_t i = 0; first.details && i < scene->edge_count; i++) {
      result->mended += drawing->edges[i].curves != first.details[i].curves;
    }
    if (!is_going_well(&mender) && mender.guard.drawing) {
      ap_undo_routes(&first, drawing);
      result->mended = 0;
    }
  }
  for (size_t i = 0, last = AP_NONE; !mender.failed && i < mender.defects.count; i++) {
    const ap_route_defect *defect = &mender.defects.items[i];
    if (ap_is_false_route(defect->kind) && defect->edge != last) {
      last = defect->edge;
      result->false_left++;
    }
  }
  bool ok = is_going_well(&mender);
  ap_route_undo_free(&first);
  ap_route_guard_free(&mender.guard);
  ap_route_inspector_free(&mender.inspector);
  free(mender.defects.items);
  free(mender.own.items);
  free(mender.chosen);
  return ok ? AP_OK : AP_NO_MEMORY;
}
