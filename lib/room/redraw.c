/* Redraws an edge that wobbles, is blocked or runs along something, as a line or
 * one arc: the mildest that has the fewest defects. A blocked edge that no arc clears goes to the
 * router. */
#include "check/route_ends.h"
#include "check/wobbles.h"
#include "room/cures.h"
#include "route/shared/clip.h"
#include "route/stage.h"

/* A line that comes within this many points of having a defect is tight. */
#define TIGHT 4.6
/* An arc bows by at most this share of its chord to clear a node or a cluster. */
#define MOST_BOW 0.36
/* For a lesser defect it bows by at most this share, or by the first two of the `bows`. */
#define MILD_BOW 0.2
/* A new line may cross this many more edges than the old one. */
enum { MORE_CROSSINGS = 2 };
/* Segments that the judge may look at for the whole drawing, and more for each of its edges. */
enum { BASE_WORK = 300000, EDGE_WORK = 2000 };

/* How far the middle of an arc lies from its chord, in points. */
static const double bows[] = {0, 7, 13, 20, 28, 38, 50, 66, 86};
/* How the bow is shared between the two handles: evenly, or more to one end. */
static const double skews[] = {0, 0.33, -0.33};

/* What is wrong with a line, the gravest first. */
typedef struct {
  size_t defects, crossings, tight_spots;
  bool blocked;
} line_flaws_t;

typedef struct {
  ap_drawing *drawing;
  ap_route_inspector inspector;
  ap_route_defects defects; /* scratch, like the next three */
  ap_ink_parts sections;
  ap_ids found;
  ap_points chain;
  AP_LIST(ap_given_route) routes;
  ap_ids blocked;
  size_t work, work_limit;
} redrawer_t;

static bool is_better(line_flaws_t a, line_flaws_t b) {
  return a.defects != b.defects ? a.defects < b.defects
                                : a.crossings + a.tight_spots < b.crossings + b.tight_spots;
}

/* A label can move away, so a line that strikes one is only tight. */
static bool count_struck_labels(redrawer_t *redrawer, size_t edge, size_t *count) {
  const ap_drawing *drawing = redrawer->drawing;
  ap_path line = drawing->scene.edges[edge].pieces[0];
  bool ok = drawing->scene.label_count == 0 ||
            ap_find_ink(drawing, ap_path_bounds(line), drawing->edges[edge].layers, SIZE_MAX,
                        &redrawer->found);
  for (size_t i = 0; ok && i < redrawer->found.count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, redrawer->found.items[i]);
    *count += part->kind == AP_OF_LABEL &&
              ap_edge_behind(&drawing->scene, part->kind, part->owner) != edge &&
              ap_gap_to_line(part->bounds, line, 1) <= 0;
  }
  return ok;
}

/* Lists the defects of the line that the edge has now, which the ink has not seen. */
static bool inspect(redrawer_t *redrawer, size_t edge, double margin) {
  const ap_drawing *drawing = redrawer->drawing;
  ap_stroke stroke;
  redrawer->defects.count = 0;
  redrawer->inspector.margin = margin;
  bool ok = ap_make_stroke(drawing, edge, drawing->scene.edges[edge].pieces, &redrawer->sections,
                           &stroke) &&
            ap_inspect_ends(drawing, edge, false, &redrawer->defects) &&
            ap_inspect_stroke(&redrawer->inspector, &stroke, &redrawer->defects);
  redrawer->work += drawing->scene.edges[edge].pieces->count + redrawer->inspector.work;
  return ok;
}

/* Judges the line that the edge has now. It stops early once that has more defects than `most`. */
static bool find_flaws(redrawer_t *redrawer, size_t edge, size_t most, line_flaws_t *flaws) {
  bool ok = inspect(redrawer, edge, 0);
  size_t crossings = redrawer->inspector.crossings;
  *flaws = (line_flaws_t){.defects = redrawer->defects.count};
  for (size_t i = 0; i < redrawer->defects.count; i++) {
    ap_route_defect_kind kind = redrawer->defects.items[i].kind;
    flaws->blocked |= kind == AP_ROUTE_THROUGH_NODE || kind == AP_ROUTE_THROUGH_CLUSTER;
    flaws->defects += ap_is_false_route(kind); /* It counts twice. */
  }
  if (!ok || flaws->defects > most) {
    return ok;
  }
  ok = inspect(redrawer, edge, TIGHT);
  flaws->tight_spots = redrawer->defects.count;
  flaws->crossings = crossings;
  return ok && count_struck_labels(redrawer, edge, &flaws->tight_spots);
}

/* An end that the user has placed keeps its tip and its direction. */
static bool is_placed(const ap_edge_end *end) {
  return end->port || end->group > 0 || end->cluster != AP_NONE || !end->clipped;
}

/* Sets the chain to an arc between the edge's old tips, or between the centres of its nodes. */
static bool shape_arc(redrawer_t *redrawer, size_t edge, const ap_curve *old, bool from_tips,
                      double bow, double skew) {
  const ap_drawing *drawing = redrawer->drawing;
  const ap_edge_end *wishes = drawing->edges[edge].ends;
  bool inside[AP_ENDS];
  ap_point ends[AP_ENDS];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    size_t node = ap_node_at(&drawing->scene.edges[edge], end);
    inside[end] = !from_tips && !is_placed(&wishes[end]);
    ends[end] = inside[end] ? drawing->scene.nodes[node].centre : old->tips[end];
  }
  ap_point chord = ap_sub(ends[AP_HEAD], ends[AP_TAIL]);
  ap_point aside = ap_scale(ap_left_of(ap_unit(chord)), bow * 4 / 3);
  ap_point handles[AP_ENDS];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    handles[end] = ap_add(ap_lerp(ends[end], ends[!end], 1.0 / 3),
                          ap_scale(aside, end == AP_HEAD ? 1 - skew : 1 + skew));
    if (wishes[end].port || wishes[end].group > 0) {
      ap_point inner = old->controls.points[end == AP_HEAD ? old->controls.count - 2 : 1];
      handles[end] = ap_add(ends[end], ap_scale(ap_unit(ap_sub(inner, ends[end])),
                                                ap_distance(handles[end], ends[end])));
    }
  }
  ap_points *chain = &redrawer->chain;
  chain->count = 0;
  bool ok = AP_PUSH(chain, ends[AP_TAIL]) && AP_PUSH(chain, handles[AP_TAIL]) &&
            AP_PUSH(chain, handles[AP_HEAD]) && AP_PUSH(chain, ends[AP_HEAD]);
  if (ok) {
    ap_clip_chain(drawing, edge, inside, chain);
  }
  return ok;
}

/* The search for one edge's line. */
typedef struct {
  size_t edge;
  ap_curve old;
  bool may_wind;
  line_flaws_t given, least;
  ap_path best; /* empty until a line has fewer defects than the old one */
} line_search_t;

/* Tries the chain, which may wind only if the old line did so for a reason. */
static bool try_chain(redrawer_t *redrawer, line_search_t *search) {
  ap_drawing *drawing = redrawer->drawing;
  line_flaws_t flaws;
  if (!ap_set_route(drawing, search->edge, ap_path_of(&redrawer->chain)) ||
      !find_flaws(redrawer, search->edge, search->least.defects, &flaws)) {
    return false;
  }
  if (flaws.defects >= search->given.defects || !is_better(flaws, search->least) ||
      flaws.crossings > search->given.crossings + MORE_CROSSINGS ||
      (!search->may_wind && ap_is_winding(drawing->scene.edges[search->edge].pieces[0]))) {
    return true;
  }
  search->least = flaws;
  return ap_arena_keep_path(&drawing->arena, redrawer->chain.items, redrawer->chain.count,
                            &search->best);
}

static bool try_arc(redrawer_t *redrawer, line_search_t *search, bool from_tips, double bow,
                    double skew) {
  return shape_arc(redrawer, search->edge, &search->old, from_tips, bow, skew) &&
         try_chain(redrawer, search);
}

static bool is_content(const line_search_t *search) {
  return search->least.defects + search->least.tight_spots == 0 &&
         search->least.crossings <= search->given.crossings;
}

static bool try_arcs(redrawer_t *redrawer, line_search_t *search) {
  double chord = ap_distance(search->old.tips[AP_TAIL], search->old.tips[AP_HEAD]);
  double most = search->given.blocked ? MOST_BOW * chord : ap_max(MILD_BOW * chord, bows[2]);
  bool ok = true;
  for (size_t i = 0; i < sizeof bows / sizeof *bows && bows[i] <= most; i++) {
    size_t shapes = i == 0 ? 1 : 2 * sizeof skews / sizeof *skews;
    for (size_t k = 0; ok && k < shapes && !is_content(search); k++) {
      double bow = k % 2 ? -bows[i] : bows[i];
      ok = try_arc(redrawer, search, false, bow, skews[k / 2]) &&
           (k > 1 || is_content(search) || try_arc(redrawer, search, true, bow, 0));
    }
  }
  return ok;
}

static bool redraw(redrawer_t *redrawer, size_t edge, bool unsightly) {
  ap_drawing *drawing = redrawer->drawing;
  const ap_edge line = drawing->scene.edges[edge];
  const ap_edge_detail detail = drawing->edges[edge];
  line_search_t search = {.edge = edge, .old = detail.curves[0]};
  bool ok = find_flaws(redrawer, edge, SIZE_MAX, &search.given);
  search.given.defects += unsightly;
  search.least = search.given;
  search.may_wind = !unsightly && ap_is_winding(line.pieces[0]);
  ok = ok && (search.given.defects == 0 || redrawer->work > redrawer->work_limit ||
              try_arcs(redrawer, &search));
  drawing->scene.edges[edge] = line;
  drawing->edges[edge] = detail;
  if (search.least.blocked) {
    return ok && AP_PUSH(&redrawer->blocked, (uint32_t)edge);
  }
  return ok &&
         (search.best.count == 0 ||
          (AP_PUSH(&redrawer->routes, (ap_given_route){.edge = edge, .controls = search.best}) &&
           ap_set_route(drawing, edge, search.best) &&
           ap_update_ink_of(drawing, AP_OF_EDGE, edge)));
}

static bool may_redraw(const ap_drawing *drawing, size_t edge) {
  const ap_edge *line = &drawing->scene.edges[edge];
  return line->tail != line->head && line->piece_count == 1 &&
         drawing->edges[edge].route_mode != AP_ROUTE_KEEP && !drawing->edges[edge].concentrated;
}

/* Why an edge is redrawn. The inspector does not find the last reason by itself. */
enum { FLAWED = 1, UNSIGHTLY = 2 };

static bool mark_edges(const ap_trial *trial, unsigned char *states) {
  bool any = false;
  for (size_t i = 0; i < 2 * trial->defects->count; i++) {
    const ap_defect *defect = &trial->defects->items[i / 2];
    ap_thing thing = i % 2 ? defect->other : defect->subject;
    bool of_title = defect->kind == AP_LABEL_ON_EDGE &&
                    trial->drawing->scene.labels[defect->subject.index].kind == AP_LABEL_TITLE;
    if ((defect->kind >= AP_EDGE_OVER_NODE || of_title) && thing.kind == AP_OF_EDGE &&
        thing.index != AP_NONE && may_redraw(trial->drawing, thing.index)) {
      states[thing.index] |= defect->kind >= AP_WOBBLE ? UNSIGHTLY : FLAWED;
      any = true;
    }
  }
  return any;
}

/* The lines are found on the drawing, and then given to it anew so that their labels follow. */
static bool redraw_marked(redrawer_t *redrawer, const unsigned char *states) {
  ap_drawing *drawing = redrawer->drawing;
  ap_change change;
  bool ok = ap_begin_change(&change, drawing) &&
            ap_open_inspector(&redrawer->inspector, drawing, AP_FIND_UNCLEAR);
  for (size_t i = 0; ok && i < drawing->scene.edge_count; i++) {
    ok = states[i] == 0 || redraw(redrawer, i, states[i] & UNSIGHTLY);
  }
  ap_undo_change(&change);
  ap_end_change(&change);
  ok = ok && ap_take_routes(drawing, redrawer->routes.items, redrawer->routes.count);
  for (size_t i = 0; ok && i < redrawer->blocked.count; i++) {
    drawing->edges[redrawer->blocked.items[i]].needs_route = true;
  }
  return ok && ap_route_edges(drawing, &(ap_route_options){0}) == AP_OK;
}

bool ap_redraw_edges(ap_trial *trial) {
  ap_drawing *drawing = trial->drawing;
  redrawer_t redrawer = {.drawing = drawing,
                         .work_limit = BASE_WORK + EDGE_WORK * drawing->scene.edge_count};
  unsigned char *states = ap_new(drawing->scene.edge_count, 1);
  ap_routing routing = drawing->routing;
  drawing->routing = AP_SPLINES;
  bool ok = states && (!mark_edges(trial, states) || redraw_marked(&redrawer, states));
  drawing->routing = routing;
  trial->proposed |= redrawer.routes.count + redrawer.blocked.count > 0;
  ap_close_inspector(&redrawer.inspector);
  free(states);
  free(redrawer.defects.items);
  free(redrawer.sections.items);
  free(redrawer.found.items);
  free(redrawer.chain.items);
  free(redrawer.routes.items);
  free(redrawer.blocked.items);
  return ok;
}
