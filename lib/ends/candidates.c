#include "ends/candidates.h"

#include "ends/bend.h"
#include "geometry/overlap.h"

/* A passing edge on an arrowhead costs as much as a move of 28 points. */
#define PASSING_COST 8.0
/* Two ends that are within the margin of each other cost as much as moving both by 14 points. */
#define CROWDING_COST 4.0
/* A reader sees at once that an upright or level line has tilted. It costs less than crowding, so
 * such an edge moves only where its neighbour would have to go more than 17 points. */
#define TILTING_COST 3.0
/* An overlap that sliding cannot clear costs more than a join, and nearly as much as a new trunk
 * of two. So such ends join if a trunk is near, or if that also saves a move. */
#define PILING_COST 92.0
/* At this gap between two pens, in points, their outlines are about to touch. */
#define TOUCHING (-0.5)

/* The furthest apart that an end's old and new unit vectors may be: some 70 degrees. */
#define MAX_TURN 1.15
/* An arrowhead's flank keeps 14 degrees off the rim, given here as a unit vector. However wide it
 * is, an arrowhead may lean from the normal until the cosine is UPRIGHT. */
#define FLANK_CLEARANCE ((ap_point){0.969, 0.247})
#define UPRIGHT 0.9
/* An edge with less room than this to bend in turns as a whole; one with more fans out. */
#define SHORT_ROOM 35.0
#define LONG_ROOM 110.0
/* The cosine of the widest angle between neighbours that may join. */
#define JOINING_COSINE 0.9

/* The steepest that the end may lean from the normal, as a unit vector. */
static ap_point steepest_lean(const ap_end *end) {
  ap_point flank =
      end->glyph.count > 0 ? (ap_point){end->flank[0].back, end->flank[0].out} : (ap_point){5, 1};
  ap_point grazing = ap_rotate(ap_unit(flank), FLANK_CLEARANCE);
  double cosine = grazing.x > 0 ? ap_min(grazing.y, UPRIGHT) : UPRIGHT;
  return (ap_point){cosine, sqrt(1 - cosine * cosine)};
}

typedef struct {
  const ap_hub *hub;
  const ap_end *end;
  ap_point lean;   /* from steepest_lean */
  ap_point chord;  /* unit vector from where the tip was to the anchor */
  ap_point radial; /* where the tip was */
  ap_box ink;      /* of a node with no line round it, else empty */
  double ink_distance;
  ap_point upstream; /* the unit vector along the flow that points into the edge, or zero */
  double passing;    /* the cost of the passing edges where it is */
} candidate_search_t;

/* A short edge turns about its anchor. A long one fans out, by half the turn of the rim. */
static ap_point natural_course(const candidate_search_t *search, ap_point tip) {
  const ap_end *end = search->end;
  ap_point swing = ap_unrotate(ap_unit(ap_sub(end->anchor, tip)), search->chord);
  ap_point fan = ap_unrotate(ap_rim_radial(&search->hub->rim, tip), search->radial);
  fan = ap_unit((ap_point){fan.x + 1, fan.y});
  double share = ap_clamp((end->room - SHORT_ROOM) / (LONG_ROOM - SHORT_ROOM), 0, 1);
  ap_point course =
      ap_rotate(end->outward, ap_unit(ap_lerp(swing, fan, end->keeps_course ? 0 : share)));
  double against =
      ap_min(0, ap_dot(end->outward, search->upstream)) - ap_dot(course, search->upstream);
  return against > 0 ? ap_unit(ap_add(course, ap_scale(search->upstream, against))) : course;
}

static bool can_bend_to(const candidate_search_t *search, ap_point normal,
                        ap_end_candidate *candidate) {
  const ap_end *end = search->end;
  ap_point natural = candidate->outward = natural_course(search, candidate->tip);
  if (ap_dot(natural, normal) < search->lean.x) {
    double side = ap_cross(normal, natural) < 0 ? -1 : 1;
    candidate->outward = ap_rotate(normal, (ap_point){search->lean.x, side * search->lean.y});
  }
  double moved = ap_distance(candidate->tip, end->tip);
  return ap_distance(candidate->outward, end->outward) <= MAX_TURN &&
         ap_distance(candidate->outward, natural) <= end->room / 50 &&
         moved <= (end->loose ? 0.7 : 0.4) * (end->room + end->reach / 2) &&
         ap_dot(ap_sub(candidate->tip, end->tip), end->outward) <= 0.4 * end->room &&
         ap_bend_deviation(end, (ap_end_move){candidate->tip, candidate->outward, AP_BEND_USUAL}) <=
             AP_END_MAX_DEVIATION;
}

static bool can_pivot_to(const candidate_search_t *search, ap_point normal,
                         ap_end_candidate *candidate) {
  const ap_end *end = search->end;
  ap_point line = ap_sub(end->anchor, candidate->tip);
  candidate->outward = ap_unit(line);
  return ap_dot(candidate->outward, normal) >= ap_min(search->lean.x, end->squareness) &&
         ap_length(line) >= end->reach + 0.7 * ap_min(end->room, 30) &&
         ap_distance(candidate->outward, end->outward) <= MAX_TURN / 2 &&
         fabs(ap_cross(end->outward, ap_sub(candidate->tip, end->tip))) <= AP_END_MAX_DEVIATION;
}

static bool can_shift_to(const candidate_search_t *search, ap_point normal,
                         ap_end_candidate *candidate) {
  const ap_end *end = search->end;
  ap_point move = ap_unrotate(ap_sub(candidate->tip, end->tip), end->outward);
  candidate->outward = end->outward;
  if (ap_dot(end->outward, normal) < ap_min(search->lean.x, end->squareness) ||
      fabs(move.y) > AP_END_MAX_DEVIATION || move.x > 0.5 * end->room) {
    return false;
  }
  if (end->leeway != 0) { /* the segment before keeps half its length */
    return move.y / end->leeway <= 0.5;
  }
  /* The whole edge moves, and must still meet its other node well inside that one's side. */
  const ap_drawing *drawing = search->hub->drawing;
  size_t far = ap_node_at(&drawing->scene.edges[end->edge], !end->side);
  ap_point aside = ap_rotate((ap_point){0, move.y + copysign(3, move.y)}, end->outward);
  ap_point meeting;
  return ap_meet_border(drawing->nodes[far].border, ap_add(end->anchor, aside), end->outward,
                        &meeting) &&
         fabs(ap_dot(ap_sub(meeting, end->anchor), end->outward)) <= 0.4 * end->room;
}

/* An end at a cell stays on that cell, and one beside bare text stays as near to it. */
static bool keeps_its_meaning(const candidate_search_t *search, ap_point tip, ap_point normal) {
  const ap_hub *hub = search->hub;
  const ap_port *port = ap_end_detail(hub->drawing, search->end)->port;
  if (port && hub->node != AP_NONE) {
    ap_point within = ap_sub(tip, ap_add(hub->drawing->scene.nodes[hub->node].centre, normal));
    ap_point along = ap_scale((ap_point){fabs(normal.y), fabs(normal.x)}, 5);
    return ap_box_holds(ap_box_grown(port->cell, 0.5), ap_box_around(within, along));
  }
  return ap_box_is_empty(search->ink) || ap_point_to_box(tip, search->ink) <= search->ink_distance;
}

double ap_passing_cost(const ap_hub *hub, const ap_end *end, const ap_end_candidate *candidate) {
  double count = 0;
  ap_point base = ap_add(candidate->tip,
                         ap_scale(candidate->outward, ap_max(end->reach + 1, end->flank[1].back)));
  ap_box near = ap_box_grown(ap_segment_box(base, candidate->tip), end->flank[1].out + 1);
  for (size_t i = 0; end->glyph.count > 0 && i < hub->passing.count; i += 2) {
    if (!ap_boxes_meet(near, ap_segment_box(hub->passing.items[i], hub->passing.items[i + 1]))) {
      continue;
    }
    const ap_point segment[2] = {
        ap_unrotate(ap_sub(hub->passing.items[i], candidate->tip), candidate->outward),
        ap_unrotate(ap_sub(hub->passing.items[i + 1], candidate->tip), candidate->outward)};
    const ap_flank_point *widest = &end->flank[1];
    const ap_point axis[2] = {{0, 0}, {end->reach + 1, 0}};
    const ap_point across[2] = {{widest->back, -widest->out - 1}, {widest->back, widest->out + 1}};
    count += ap_segments_cross(segment, axis) || ap_segments_cross(segment, across);
  }
  return count * PASSING_COST;
}

static bool find_candidate(const candidate_search_t *search, double position,
                           ap_end_candidate *candidate) {
  const ap_end *end = search->end;
  ap_point normal;
  ap_point foot = ap_rim_at(&search->hub->rim, position, &normal);
  *candidate =
      (ap_end_candidate){.position = position, .tip = ap_add(foot, ap_scale(normal, end->height))};
  ap_point move = ap_sub(candidate->tip, end->tip);
  if (ap_dot(move, move) > AP_END_MAX_MOVE * AP_END_MAX_MOVE ||
      !keeps_its_meaning(search, candidate->tip, normal) ||
      !(end->motion == AP_END_BENDS    ? can_bend_to(search, normal, candidate)
        : end->motion == AP_END_PIVOTS ? can_pivot_to(search, normal, candidate)
                                       : can_shift_to(search, normal, candidate))) {
    return false;
  }
  double passing = ap_passing_cost(search->hub, end, candidate);
  /* An arrowhead that can slide from under a passing edge does so, rather than tilt its own. */
  candidate->cost = ap_dot(move, move) / 100 +
                    (end->is_plumb && end->slides ? search->passing : passing) +
                    (end->is_plumb ? TILTING_COST : 0);
  return passing <= search->passing;
}

static candidate_search_t start_listing(const ap_hub *hub, const ap_end *end) {
  candidate_search_t search = {
      .hub = hub,
      .end = end,
      .lean = steepest_lean(end),
      .chord = ap_unit(ap_sub(end->anchor, end->tip)),
      .radial = ap_rim_radial(&hub->rim, end->tip),
      .ink = ap_box_empty(),
      .upstream = ap_scale(ap_flow_along(hub->drawing, end->edge), end->side == AP_HEAD ? -1 : 1)};
  ap_path outline =
      hub->node == AP_NONE ? (ap_path){0} : hub->drawing->scene.nodes[hub->node].outline;
  if (outline.count == 4 &&
      ap_box_holds(ap_box_grown(hub->rim.bounds, -1), ap_path_bounds(outline))) {
    search.ink = ap_path_bounds(outline);
    search.ink_distance = ap_point_to_box(end->tip, search.ink) + 1.5;
  }
  return search;
}

/* Appends the candidates strictly between two positions: at whole steps, and at each end that
 * roots a trunk. There is room. */
static void list_between(const candidate_search_t *search, double low, double high,
                         ap_end_candidates *candidates) {
  const ap_hub *hub = search->hub;
  const ap_end *root = hub->ends;
  for (int64_t k = (int64_t)floor((low - hub->axis) / hub->step + 1e-9) + 1;; k++) {
    double position = ap_min(hub->axis + (double)k * hub->step, high);
    for (; hub->trunks && root < hub->ends + hub->count && root->position < position; root++) {
      if (root->roots_trunk && root->position > low) {
        ap_end_candidate *joined = &candidates->items[candidates->count];
        candidates->count += find_candidate(search, root->position, joined);
        joined->tip = root->tip;
        joined->outward = root->outward;
      }
    }
    if (position == high) {
      return;
    }
    candidates->count += find_candidate(search, position, &candidates->items[candidates->count]);
  }
}

bool ap_list_end_candidates(const ap_hub *hub, const ap_end *end, ap_end_candidates *candidates,
                            ap_spaced_end *listed) {
  bool moves = end->motion != AP_END_STAYS && end->low < end->high;
  if (!AP_RESERVE(candidates,
                  4 + (moves ? hub->count + (size_t)((end->high - end->low) / hub->step) : 0))) {
    return false;
  }
  ap_end_candidate rest = ap_candidate_at_rest(end);
  rest.cost = ap_passing_cost(hub, end, &rest);
  candidate_search_t search = moves ? start_listing(hub, end) : (candidate_search_t){0};
  search.passing = rest.cost;
  *listed = (ap_spaced_end){.first = candidates->count, .clear_at_rest = !end->hits_previous};
  if (moves) {
    list_between(&search, end->low, end->position, candidates);
  }
  listed->rest = candidates->count;
  candidates->items[candidates->count++] = rest;
  if (moves) {
    list_between(&search, end->position, end->high, candidates);
  }
  listed->count = candidates->count - listed->first;
  return true;
}

/* How far the end reaches toward a neighbour, if the two open by `half` to each side. */
static double extent(const ap_end *end, ap_point half, double stem) {
  const ap_flank_point *flank = &end->flank[half.y < 0];
  return ap_max(ap_max(0, -stem * half.y), flank->out * half.x - flank->back * half.y);
}

typedef struct {
  double gap;     /* between the two, across the line that halves the angle between them */
  double sliding; /* the same, if one arrowhead had slid away and left its line */
} gaps_t;

static gaps_t gaps_between(const ap_end *first, const ap_end *second, const ap_end_candidate *a,
                           const ap_end_candidate *b) {
  ap_point sum = ap_add(a->outward, b->outward);
  ap_point apart = ap_sub(b->tip, a->tip);
  double stem = ap_max(first->stem, second->stem);
  double squared = ap_dot(sum, sum);
  if (squared < 0.5 || ap_dot(apart, apart) > 9 * stem * stem) {
    return (gaps_t){INFINITY, INFINITY};
  }
  ap_point mean = ap_scale(sum, 1 / sqrt(squared));
  ap_point half = ap_unrotate(b->outward, mean);
  double between = ap_cross(mean, apart) - (first->pen + second->pen) / 2;
  double own = extent(first, half, stem);
  double other = extent(second, half, stem);
  double line = -stem * half.y / 2;
  return (gaps_t){between - own - other, between - line - ap_min(own, other)};
}

double ap_end_gap(const ap_end *first, const ap_end *second, const ap_end_candidate *a,
                  const ap_end_candidate *b) {
  return gaps_between(first, second, a, b).gap;
}

bool ap_can_join(const ap_hub *hub, const ap_end *first, const ap_end *second) {
  return hub->trunks && first->may_join && second->may_join &&
         ap_end_detail(hub->drawing, first)->look == ap_end_detail(hub->drawing, second)->look;
}

double ap_end_pair_cost(const void *context, size_t second, const ap_end_candidate *a,
                        const ap_end_candidate *b) {
  const ap_hub *hub = context;
  const ap_end *ends = &hub->ends[second - 1];
  if (a->position == b->position) {
    return ap_can_join(hub, &ends[0], &ends[1]) && ap_dot(a->outward, b->outward) >= JOINING_COSINE
               ? AP_JOINING_COST
               : INFINITY;
  }
  gaps_t gaps = gaps_between(&ends[0], &ends[1], a, b);
  if (gaps.gap < ends[1].least_gap &&
      !(a->position == ends[0].position && b->position == ends[1].position)) {
    return INFINITY;
  }
  if (gaps.gap >= hub->margin) {
    return 0;
  }
  if (gaps.gap > TOUCHING) {
    return CROWDING_COST;
  }
  /* No overlap may be added, and none made deeper. */
  if (!ends[1].hits_previous || gaps.gap < ends[1].rest_gap) {
    return INFINITY;
  }
  bool can_slide_clear = gaps.gap > ends[1].pile_gap && (ends[0].slides || ends[1].slides) &&
                         gaps.sliding > AP_SLIDING_GAP &&
                         ap_max(ends[0].room, ends[1].room) > ends[0].reach + ends[1].reach;
  return can_slide_clear ? AP_OVERLAP_COST : PILING_COST;
}
