#include "mend/stage.h"

#include "check/judge.h"
#include "check/route_ends.h"
#include "mend/repair.h"
#include "mend/shift.h"

/* The search for harmless candidates may take this much of the judge's work in any drawing. */
enum { BASE_WORK = 1500000 };
/* It may take this much more for each edge. */
enum { WORK_PER_EDGE = 1500 };
/* What routing one edge afresh costs in the same unit, for each node and edge of the drawing. */
enum { ROUTING_WORK = 2000 };
/* An edge that takes more work than this to compare with its neighbours lies in a heap. */
enum { HEAP_WORK = 4000 };
/* An edge that runs along this many others is in a bundle, where there is no room to part them. */
enum { BUNDLE = 4 };
/* New orthogonal routes that do harm are tried again or taken back in at most so many rounds. */
enum { ORTHOGONAL_ROUNDS = 10 };
/* The parts of concentrated edges that meet at a fork end within this many points of each other. */
#define FORK_REACH 4.0
/* A title that slides keeps this many points from its cluster's sides, from lines and from nodes.
 */
#define TITLE_CLEARANCE 4.0
/* A title is tried at no more positions than this, however wide its cluster is. */
#define MOST_TITLE_POSITIONS 200

typedef struct {
  ap_drawing *drawing;
  const ap_mend_options *options;
  ap_route_options routing;
  ap_route_inspector inspector;
  ap_judge judge;           /* opened only if there is a defect */
  ap_route_defects defects; /* of the whole drawing */
  ap_route_defects own;     /* scratch: those of one edge */
  struct {
    bool chosen;          /* for a new route */
    uint32_t runs, flaws; /* how many others it runs along, and how many false defects it has */
    uint32_t offences;    /* how often its new orthogonal route has done harm */
  } * edges;
  size_t most_work;
  bool out_of_memory;
} mender_t;

static bool check(mender_t *mender, bool had_memory) {
  mender->out_of_memory |= !had_memory || mender->judge.out_of_memory;
  return !mender->out_of_memory;
}

/* Shows the ink and the judge what the routers, or undoing, have changed. */
static bool catch_up(mender_t *mender) {
  size_t work = mender->judge.work;
  check(mender, true);
  ap_close_judge(&mender->judge);
  bool ok = check(mender, ap_open_judge(&mender->judge, mender->drawing));
  mender->judge.moves_labels = true;
  mender->judge.work = work;
  return ok;
}

static void list_defects(mender_t *mender) {
  mender->defects.count = 0;
  for (size_t edge = 0; !mender->out_of_memory && edge < mender->drawing->scene.edge_count;
       edge++) {
    check(mender, ap_inspect_route(&mender->inspector, edge, &mender->defects));
  }
}

static size_t count_false(const ap_route_defects *defects) {
  size_t count = 0;
  for (size_t i = 0; i < defects->count; i++) {
    count += ap_is_false_route(defects->items[i].kind);
  }
  return count;
}

static uint32_t count_false_of(mender_t *mender, size_t edge) {
  mender->own.count = 0;
  check(mender, ap_inspect_route(&mender->inspector, edge, &mender->own));
  return (uint32_t)count_false(&mender->own);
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

static bool is_part(const mender_t *mender, size_t edge) {
  return mender->drawing->edges[edge].curve_count > 0 && !is_whole(mender, edge);
}

/* Marks and lists the parts of routes that lead into a fork, or out of it. */
static void mark_parts_at(mender_t *mender, ap_point fork, ap_ids *parts) {
  ap_drawing *drawing = mender->drawing;
  ap_ids *found = &mender->inspector.found;
  check(mender, ap_find_ink(drawing, ap_box_grown((ap_box){fork, fork}, FORK_REACH), AP_ALL_LAYERS,
                            SIZE_MAX, found));
  for (size_t i = 0; i < found->count; i++) {
    const ap_ink_part *ink = ap_ink_at(drawing, found->items[i]);
    double along = 0;
    if (ink->kind == AP_OF_EDGE && !drawing->edges[ink->owner].needs_route &&
        is_part(mender, ink->owner) && ap_path_distance(ink->path, fork, &along) <= FORK_REACH) {
      drawing->edges[ink->owner].needs_route = check(mender, AP_PUSH(parts, ink->owner));
    }
  }
}

/* Gives the chosen edges new routes. If one has only a part of a concentrated route, the parts that
 * are joined to it get new routes too, or they would lead nowhere. */
static bool route_chosen(mender_t *mender) {
  ap_drawing *drawing = mender->drawing;
  ap_ids parts = {0};
  for (uint32_t i = 0; i < drawing->scene.edge_count; i++) {
    drawing->edges[i].needs_route = mender->edges[i].chosen;
    check(mender, !mender->edges[i].chosen || !is_part(mender, i) || AP_PUSH(&parts, i));
  }
  check(mender, ap_update_ink(drawing));
  for (size_t i = 0; !mender->out_of_memory && i < parts.count; i++) {
    const ap_edge_detail *part = &drawing->edges[parts.items[i]];
    for (size_t k = 0; k < AP_ENDS * part->curve_count; k++) {
      mark_parts_at(mender, part->curves[k / AP_ENDS].tips[k % AP_ENDS], &parts);
    }
  }
  free(parts.items);
  return check(mender, ap_route_edges(drawing, &mender->routing) == AP_OK) && catch_up(mender);
}

/* ---- Titles ---- */

static bool is_free_for_title(mender_t *mender, ap_box box, ap_layers layers) {
  ap_ids *found = &mender->inspector.found;
  bool is_free = check(mender, ap_find_ink(mender->drawing, ap_box_grown(box, TITLE_CLEARANCE),
                                           layers, SIZE_MAX, found));
  for (size_t i = 0; is_free && i < found->count; i++) {
    const ap_ink_part *part = ap_ink_at(mender->drawing, found->items[i]);
    is_free = part->kind == AP_OF_EDGE
                  ? ap_gap_to_line(box, part->path, TITLE_CLEARANCE) >= TITLE_CLEARANCE
                  : part->kind != AP_OF_NODE || !ap_boxes_meet(box, part->bounds);
  }
  return is_free;
}

/* Whether the stage for labels can clear the defect by the smaller change of sliding the title. */
static bool is_left_to_title(mender_t *mender, const ap_route_defect *defect) {
  const ap_drawing *drawing = mender->drawing;
  if (defect->kind != AP_ROUTE_THROUGH_TITLE || !drawing->labels[defect->other].waits) {
    return false;
  }
  const ap_label *title = &drawing->scene.labels[defect->other];
  ap_box cluster = drawing->scene.clusters[title->owner].box;
  double range = ap_box_size(cluster).x - ap_box_size(title->box).x - 2 * TITLE_CLEARANCE;
  int steps = (int)ap_clamp(ceil(range / TITLE_CLEARANCE), 1, MOST_TITLE_POSITIONS);
  for (int i = 0; range > 0 && i <= steps; i++) {
    double left = cluster.min.x + TITLE_CLEARANCE + range * i / steps;
    if (is_free_for_title(mender, ap_box_moved(title->box, (ap_point){left - title->box.min.x, 0}),
                          drawing->labels[defect->other].layers)) {
      return true;
    }
  }
  return false;
}

/* ---- One edge at a time, and only if it does no harm ---- */

static bool has_work_for(mender_t *mender, size_t work) {
  return check(mender, true) && mender->judge.work + work < mender->most_work;
}

static ap_line_contact find_again(const mender_t *mender, const ap_route_defect *defect,
                                  const ap_stroke *stroke, double margin) {
  return ap_find_route_defect(mender->drawing, stroke, defect->kind, defect->other, margin);
}

typedef bool remedy_t(mender_t *mender, const ap_route_defect *defect, ap_interval stretch);

/* A shift would bend the straight stretches of the other styles. */
static bool try_shift(mender_t *mender, const ap_route_defect *defect, ap_interval stretch) {
  ap_routing routing = mender->drawing->routing;
  return (routing == AP_SPLINES || routing == AP_ARCS) &&
         ap_shift_route(&mender->judge, defect, stretch, mender->most_work);
}

/* An edge that runs along several others is hemmed in by them, and has no way round. */
static bool try_new_route(mender_t *mender, const ap_route_defect *defect, ap_interval stretch) {
  (void)stretch;
  ap_drawing *drawing = mender->drawing;
  size_t work = ROUTING_WORK * (drawing->scene.node_count + drawing->scene.edge_count);
  if ((defect->kind == AP_ROUTE_ALONG_EDGE && mender->edges[defect->edge].runs > 1) ||
      !has_work_for(mender, work)) {
    return false;
  }
  mender->judge.work += work;
  ap_change change;
  if (check(mender, ap_begin_change(&change, drawing))) {
    ap_route_options options = {.past_labels = mender->routing.past_labels};
    drawing->edges[defect->edge].needs_route = true;
    check(mender, ap_route_edges(drawing, &options) == AP_OK);
  }
  const ap_curve *curve = drawing->edges[defect->edge].curves;
  ap_undo_change(&change);
  ap_end_change(&change);
  ap_proposal proposal = {0};
  bool taken = catch_up(mender) && ap_propose(&mender->judge, &proposal, defect->edge, 0, curve) &&
               find_again(mender, defect, &proposal.stroke, AP_RULE_MARGIN).length == 0 &&
               ap_judge_proposal(&mender->judge, &proposal) == AP_HARMLESS &&
               ap_accept(&mender->judge, &proposal);
  ap_proposal_free(&proposal);
  return taken;
}

static bool try_on_edge(mender_t *mender, ap_route_defect defect, remedy_t *remedy) {
  if (!has_work_for(mender, 0) || !is_ours(mender, defect.edge) || !is_whole(mender, defect.edge)) {
    return false;
  }
  ap_stroke stroke = ap_stroke_of(mender->drawing, defect.edge);
  ap_line_contact contact = find_again(mender, &defect, &stroke, 0);
  return contact.length > 0 && remedy(mender, &defect, contact.stretch);
}

/* Either edge of a shared run may give way. */
static bool try_on_either(mender_t *mender, ap_route_defect defect, remedy_t *remedy) {
  return try_on_edge(mender, defect, remedy) ||
         (defect.kind == AP_ROUTE_ALONG_EDGE &&
          try_on_edge(mender, (ap_route_defect){defect.kind, defect.other, defect.edge, defect.box},
                      remedy));
}

/* Trying to part two edges that are both in a bundle is slow, and in vain. */
static bool is_worth_trying(mender_t *mender, const ap_route_defect *defect) {
  return defect->kind == AP_ROUTE_ALONG_EDGE ? mender->edges[defect->edge].runs < BUNDLE ||
                                                   mender->edges[defect->other].runs < BUNDLE
                                             : !is_left_to_title(mender, defect);
}

/* The kinds are taken in their order, so that the rarer ones are reached in a crowded drawing. */
static void mend_unclear_routes(mender_t *mender) {
  for (size_t i = 0; i < mender->defects.count; i++) {
    const ap_route_defect *defect = &mender->defects.items[i];
    if (defect->kind == AP_ROUTE_ALONG_EDGE) {
      mender->edges[defect->edge].runs++;
      mender->edges[defect->other].runs++;
    }
  }
  for (int kind = AP_ROUTE_THROUGH_CLUSTER; kind <= AP_ROUTE_ALONG_EDGE; kind++) {
    for (size_t i = 0; i < mender->defects.count; i++) {
      const ap_route_defect *defect = &mender->defects.items[i];
      if ((int)defect->kind == kind && is_worth_trying(mender, defect) &&
          !try_on_either(mender, *defect, try_shift)) {
        try_on_either(mender, *defect, try_new_route);
      }
    }
  }
}

/* ---- False routes ---- */

/* An arrowhead at the edge's other node is on a curve that leads the wrong way, and must go. */
static bool is_at_true_fork(const ap_drawing *drawing, const ap_route_defect *defect) {
  return defect->kind == AP_ROUTE_ARROW_AT_FORK &&
         !ap_reaches_end(drawing, defect->edge, AP_TAIL, defect->box.min) &&
         !ap_reaches_end(drawing, defect->edge, AP_HEAD, defect->box.min);
}

/* Mends those that need no new line, or only a shift off a node. */
static void repair_false_routes(mender_t *mender) {
  ap_drawing *drawing = mender->drawing;
  ap_ids reversed = {0};
  for (size_t i = 0; !mender->out_of_memory && i < mender->defects.count; i++) {
    const ap_route_defect *defect = &mender->defects.items[i];
    if (is_ours(mender, defect->edge) && is_at_true_fork(drawing, defect)) {
      check(mender, ap_move_arrowheads_off_forks(drawing, defect->edge));
    } else if (is_ours(mender, defect->edge) && defect->kind == AP_ROUTE_REVERSED &&
               drawing->edges[defect->edge].curve_count == 1) {
      check(mender, AP_PUSH(&reversed, (uint32_t)defect->edge));
    }
  }
  check(mender, !mender->out_of_memory && ap_seat_arrows(drawing) &&
                    ap_turn_routes_round(drawing, &reversed) && catch_up(mender));
  free(reversed.items);
  for (size_t i = 0; (mender->inspector.seeks & AP_FIND_UNCLEAR) && i < mender->defects.count;
       i++) {
    if (mender->defects.items[i].kind == AP_ROUTE_THROUGH_NODE) {
      try_on_edge(mender, mender->defects.items[i], try_shift);
    }
  }
}

/* Routes the false ones anew. Where nodes overlap, a new route may be no truer than the old one:
 * then all are taken back, and only the others are routed. */
static void replace_false_routes(mender_t *mender) {
  bool any = false;
  for (size_t i = 0; !mender->out_of_memory && i < mender->defects.count; i++) {
    size_t edge = mender->defects.items[i].edge;
    if (ap_is_false_route(mender->defects.items[i].kind) && is_ours(mender, edge)) {
      mender->edges[edge].flaws = count_false_of(mender, edge);
      any |= mender->edges[edge].chosen = mender->edges[edge].flaws > 0;
    }
  }
  ap_change change = {0};
  if (any && check(mender, ap_begin_change(&change, mender->drawing)) && route_chosen(mender)) {
    bool all_truer = true;
    for (size_t i = 0; i < mender->drawing->scene.edge_count; i++) {
      if (mender->edges[i].chosen && change.before.edges[i].curve_count > 0 &&
          count_false_of(mender, i) >= mender->edges[i].flaws) {
        all_truer = mender->edges[i].chosen = false;
      }
    }
    if (!all_truer) {
      ap_undo_change(&change);
      route_chosen(mender);
    }
  }
  ap_end_change(&change);
}

/* ---- Orthogonal drawings ---- */

/* The unclear routes that are not left to the stage for labels. */
static size_t count_unclear(mender_t *mender) {
  size_t count = 0;
  for (size_t i = 0; i < mender->defects.count; i++) {
    const ap_route_defect *defect = &mender->defects.items[i];
    count += !ap_is_false_route(defect->kind) && !is_left_to_title(mender, defect);
  }
  return count;
}

static double length_of(const ap_edge *edge) {
  return edge->piece_count == 1 ? ap_path_length(edge->pieces[0]) : INFINITY;
}

/* Whether no later stage can move the thing out of a collision. */
static bool is_settled(const ap_drawing *drawing, ap_thing thing) {
  return thing.kind == AP_OF_LABEL
             ? !drawing->scene.labels[thing.index].movable && !drawing->labels[thing.index].waits
             : thing.kind != AP_OF_ARROW;
}

/* Chooses the thing's edge for another try, if that has a new route and its old one was true. */
static bool blame(mender_t *mender, const ap_change *change, ap_thing thing) {
  size_t edge = thing.kind == AP_OF_ARROW
                    ? AP_NONE
                    : ap_edge_behind(&change->before.scene, thing.kind, thing.index);
  bool blamed =
      edge != AP_NONE && ap_route_has_changed(change, edge) && mender->edges[edge].flaws == 0;
  return blamed && (mender->edges[edge].chosen = true);
}

/* Whether the new routes add a defect or a detour. Chooses those that are to blame. */
static bool does_harm(mender_t *mender, const ap_change *change) {
  bool harms = false;
  for (size_t i = 0; i < mender->drawing->scene.edge_count; i++) {
    harms |= mender->edges[i].chosen = ap_is_detour(mender->routing.former_lengths[i],
                                                    length_of(&mender->drawing->scene.edges[i]));
  }
  ap_verdict verdict;
  check(mender, ap_judge_change(change, AP_LIST_ROUTES | AP_LIST_COLLISIONS, &verdict) == AP_OK);
  for (size_t i = 0; i < verdict.added.count; i++) {
    const ap_defect *defect = &verdict.added.items[i];
    bool stays = defect->kind >= AP_BAD_ROUTE || (is_settled(mender->drawing, defect->subject) &&
                                                  is_settled(mender->drawing, defect->other));
    harms |= stays;
    if (stays && !blame(mender, change, defect->subject)) {
      blame(mender, change, defect->other);
    }
  }
  ap_verdict_free(&verdict);
  return harms;
}

/* Gives an edge its old route and labels back. The caller seats the arrowheads. */
static bool take_back(const ap_change *change, size_t edge) {
  ap_scene *scene = &change->drawing->scene;
  const ap_edge_detail *old = &change->before.edges[edge];
  for (size_t i = 0; i < scene->label_count; i++) {
    if (ap_is_edge_label(&scene->labels[i]) && scene->labels[i].owner == edge) {
      scene->labels[i] = change->before.scene.labels[i];
    }
  }
  bool ok = ap_set_curves(change->drawing, edge, old->curves, old->curve_count);
  scene->edges[edge] = change->before.scene.edges[edge];
  return ok;
}

/* Routes all edges. One that does harm gets a second try among the others, and then its old route
 * back. False if harm is left. */
static bool route_harmlessly(mender_t *mender, const ap_change *change) {
  bool any = true;
  for (int round = 0; any && round < ORTHOGONAL_ROUNDS; round++) {
    if (!route_chosen(mender) || !does_harm(mender, change)) {
      return true;
    }
    any = false;
    for (size_t i = 0; i < mender->drawing->scene.edge_count; i++) {
      any |= mender->edges[i].chosen;
      if (mender->edges[i].chosen && mender->edges[i].offences++ > 0) {
        mender->edges[i].chosen = false;
        check(mender, take_back(change, i));
      }
    }
    check(mender, ap_seat_arrows(mender->drawing));
  }
  return false;
}

/* Orthogonal routes share their channels, so they are replaced all together, but for sound lanes,
 * which the same router drew. The new drawing is kept if it is truer; or if it is as true, clearer,
 * and does no harm. */
static void route_afresh(mender_t *mender) {
  size_t was_false = count_false(&mender->defects);
  size_t was_unclear = count_unclear(mender);
  for (size_t i = 0; i < mender->defects.count; i++) {
    mender->edges[mender->defects.items[i].edge].chosen = true;
    mender->edges[mender->defects.items[i].edge].flaws +=
        ap_is_false_route(mender->defects.items[i].kind);
  }
  const ap_scene *scene = &mender->drawing->scene;
  double *lengths = ap_new(scene->edge_count, sizeof *lengths);
  for (size_t i = 0; lengths && i < scene->edge_count; i++) {
    bool is_false = mender->edges[i].flaws > 0;
    const ap_edge *edge = &scene->edges[i];
    lengths[i] = is_false || edge->tail == edge->head ? INFINITY : length_of(edge);
    const ap_edge_detail *detail = &mender->drawing->edges[i];
    mender->edges[i].chosen = is_ours(mender, i) && (mender->edges[i].chosen ||
                                                     (detail->curve_count > 0 && !detail->in_lane));
  }
  mender->routing.former_lengths = lengths;
  ap_change change = {0};
  if (was_false + was_unclear > 0 &&
      check(mender, lengths && ap_begin_change(&change, mender->drawing))) {
    bool harmless = route_harmlessly(mender, &change);
    list_defects(mender);
    size_t now_false = count_false(&mender->defects);
    if (now_false > was_false ||
        (now_false == was_false && (!harmless || count_unclear(mender) >= was_unclear))) {
      ap_undo_change(&change);
    }
  }
  ap_end_change(&change);
  free(lengths);
}

/* ---- The stage ---- */

static void mend_defects(mender_t *mender) {
  if (mender->drawing->routing == AP_ORTHOGONAL && !mender->options->only_false) {
    route_afresh(mender);
    return;
  }
  if (count_false(&mender->defects) > 0) {
    repair_false_routes(mender);
    replace_false_routes(mender);
    list_defects(mender);
  }
  mender->most_work += mender->judge.work;
  mend_unclear_routes(mender);
}

ap_status ap_mend_routes(ap_drawing *drawing, const ap_mend_options *options,
                         ap_mend_result *result) {
  const ap_scene *scene = &drawing->scene;
  mender_t mender = {.drawing = drawing,
                     .options = options,
                     .routing = options->routing,
                     .most_work = BASE_WORK + WORK_PER_EDGE * scene->edge_count};
  ap_change change = {0};
  *result = (ap_mend_result){0};
  /* Straight lines stay straight, so there is no cure for an unclear one. */
  bool seeks_unclear = !options->only_false && drawing->routing > AP_LINES;
  check(&mender,
        ap_open_inspector(&mender.inspector, drawing, seeks_unclear ? AP_FIND_UNCLEAR : 0));
  mender.inspector.most_work_per_edge = HEAP_WORK;
  list_defects(&mender);
  if (!mender.out_of_memory && mender.defects.count > 0) {
    mender.edges = ap_new(scene->edge_count, sizeof *mender.edges);
    if (check(&mender, mender.edges && ap_begin_change(&change, drawing)) && catch_up(&mender)) {
      mend_defects(&mender);
    }
  }
  if (!check(&mender, true)) {
    ap_undo_change(&change);
  }
  for (size_t i = 0; change.drawing && i < scene->edge_count; i++) {
    result->mended += ap_route_has_changed(&change, i);
  }
  for (size_t i = 0, last = AP_NONE; i < mender.defects.count; i++) {
    const ap_route_defect *defect = &mender.defects.items[i];
    if (ap_is_false_route(defect->kind) && defect->edge != last) {
      last = defect->edge;
      result->false_left++;
    }
  }
  ap_end_change(&change);
  ap_close_judge(&mender.judge);
  ap_close_inspector(&mender.inspector);
  free(mender.defects.items);
  free(mender.own.items);
  free(mender.edges);
  return mender.out_of_memory ? AP_NO_MEMORY : AP_OK;
}
