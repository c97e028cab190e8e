/* Sweeps the bars from low to high. For each stretch of the axis it keeps the last thing that
 * covered it, which is the lower neighbour of the next one to do so. */
#include "route/orthogonal/gaps.h"

/* Things whose spans come within this many points count as beside each other, so that corners do
 * not touch. */
#define OVERHANG 3.0
/* So many points lie between a label and anything but its own edge, so that it is plainly nearer to
 * that. */
#define TEXT_WANTED 10.0
/* Where room is short, so many will do. */
#define TEXT_LEAST 5.5

/* A bar, or a label that moves with one. */
typedef struct {
  uint32_t bar;
  ap_ortho_span span;
  double extent[2]; /* below and above the bar's position */
} piece_t;

typedef struct {
  ap_axis *spacing;
  const ap_ortho_bars *set;
  AP_LIST(piece_t) pieces;
  AP_LIST(double) stops;
  ap_ids last; /* the piece that covers the stretch from each stop to the next */
} sweep_t;

static bool is_text(const piece_t *piece) {
  return piece->extent[0] + piece->extent[1] > 0;
}

static bool add_wall_gaps(sweep_t *sweep, const piece_t *piece, const ap_ortho_wall walls[2]) {
  bool ok = true;
  for (int above = 0; ok && above < 2; above++) {
    ap_ortho_wall wall = walls[above];
    double text = piece->extent[above];
    ap_axis_gap gap = {above ? piece->bar : AP_WALL,
                       above ? AP_WALL : piece->bar,
                       wall.at,
                       wall.wanted,
                       wall.least,
                       wall.least,
                       0};
    if (is_text(piece)) {
      gap.wanted = text + TEXT_WANTED;
      gap.tight = text + ap_min(wall.least, TEXT_LEAST);
      gap.least = 0;
    }
    ok = isinf(wall.at) || (is_text(piece) && text == 0) || AP_PUSH(&sweep->spacing->gaps, gap);
  }
  return ok;
}

/* The label that moves with a segment, if it lies on that side. */
static bool add_label(sweep_t *sweep, const ap_ortho_segment *segment, bool high) {
  const ap_ortho_bars *set = sweep->set;
  const ap_ortho_label *label = &ap_route_of(set->router, segment)->label;
  if (label->segment != segment->number || label->high != high) {
    return true;
  }
  ap_ortho_span across = ap_span_of(label->box, !set->axis);
  piece_t piece = {segment->bar,
                   ap_span_of(label->box, set->axis),
                   {ap_max(segment->at - across.low, 0), ap_max(across.high - segment->at, 0)}};
  ap_ortho_span reach =
      ap_span_grown(set->bars.items[segment->bar].range, piece.extent[high] + TEXT_WANTED);
  ap_ortho_wall walls[2];
  return AP_PUSH(&sweep->pieces, piece) &&
         ap_ortho_find_walls(set, piece.span, segment->at, reach, walls) &&
         add_wall_gaps(sweep, &piece, walls);
}

/* A bar's labels below it are swept before it, and those above it after it. */
static bool add_pieces(sweep_t *sweep, uint32_t number) {
  const ap_ortho_bar *bar = &sweep->set->bars.items[number];
  const piece_t line = {number, bar->span, {0, 0}};
  bool ok = ap_span_length(bar->range) == 0 || add_wall_gaps(sweep, &line, bar->walls);
  for (int high = 0; ok && high < 2; high++) {
    ok = !high || AP_PUSH(&sweep->pieces, line);
    for (const ap_ortho_segment *segment = bar->segments; ok && segment; segment = segment->next) {
      ok = add_label(sweep, segment, high);
    }
  }
  return ok;
}

static bool add_gap(sweep_t *sweep, const piece_t *low, const piece_t *high) {
  double text = low->extent[1] + high->extent[0];
  ap_axis_gap gap = {.low = low->bar,
                     .high = high->bar,
                     .wanted = text > 0 ? text + TEXT_WANTED : AP_ORTHO_LANE,
                     .tight = text > 0 ? text + TEXT_LEAST : AP_ORTHO_LEAST_LANE,
                     .least = AP_ORTHO_LEAST_LANE};
  return low->bar == high->bar || AP_PUSH(&sweep->spacing->gaps, gap);
}

/* The segment between two bends is long enough to be seen, and for both of its rounded corners. */
static bool add_arm_gaps(sweep_t *sweep, uint32_t number) {
  const ap_ortho_bar *bar = &sweep->set->bars.items[number];
  const ap_ortho_router *router = sweep->set->router;
  double corners =
      2 * router->drawing->edges[ap_route_of(router, bar->segments)->edge].corner_radius;
  double least = ap_max(corners, 2 * AP_ORTHO_LEAST_LANE);
  bool ok = true;
  for (uint32_t i = 0; ok && i < bar->arm_count; i++) {
    const ap_ortho_arm *arm = &sweep->set->arms.items[bar->first_arm + i];
    ok = arm->rising || arm->bar == AP_ORTHO_NONE || arm->bar == number ||
         AP_PUSH(&sweep->spacing->gaps,
                 (ap_axis_gap){arm->bar, number, 0, ap_max(corners, AP_ORTHO_LANE), least,
                               AP_ORTHO_LEAST_LANE, 0});
  }
  return ok;
}

static bool cover(sweep_t *sweep, uint32_t number) {
  const piece_t *piece = &sweep->pieces.items[number];
  ap_ortho_span span = ap_span_grown(piece->span, OVERHANG);
  uint32_t seen = AP_ORTHO_NONE;
  bool ok = is_text(piece) || add_arm_gaps(sweep, piece->bar);
  for (size_t i = ap_count_up_to(sweep->stops.items, sweep->stops.count, span.low) - 1;
       ok && sweep->stops.items[i] < span.high; i++) {
    uint32_t lower = sweep->last.items[i];
    ok = lower == seen || lower == AP_ORTHO_NONE ||
         add_gap(sweep, &sweep->pieces.items[lower], piece);
    seen = lower;
    sweep->last.items[i] = number;
  }
  return ok;
}

bool ap_ortho_list_gaps(ap_axis *spacing, const ap_ortho_bars *set) {
  sweep_t sweep = {.spacing = spacing, .set = set};
  bool ok = true;
  for (size_t i = 0; ok && i < set->bars.count; i++) {
    const ap_ortho_bar *bar = &set->bars.items[i];
    ok = AP_PUSH(&spacing->items, (ap_axis_item){.range = {bar->range.low, bar->range.high},
                                                 .wish = NAN,
                                                 .at = bar->at}) &&
         add_pieces(&sweep, (uint32_t)set->order.items[i].id);
  }
  for (size_t i = 0; ok && i < 2 * sweep.pieces.count; i++) {
    ok = AP_PUSH(&sweep.stops,
                 ap_span_end(ap_span_grown(sweep.pieces.items[i / 2].span, OVERHANG), i % 2)) &&
         AP_PUSH(&sweep.last, AP_ORTHO_NONE);
  }
  sweep.stops.count =
      ok && sweep.stops.count > 0 ? ap_sort_distinct(sweep.stops.items, sweep.stops.count) : 0;
  for (uint32_t i = 0; ok && i < sweep.pieces.count; i++) {
    ok = cover(&sweep, i);
  }
  free(sweep.pieces.items);
  free(sweep.stops.items);
  free(sweep.last.items);
  return ok;
}
