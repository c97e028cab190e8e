/* Sweeps the bars from low to high. For each stretch of the axis it keeps the last thing that
 * covered it, which is the lower neighbour of the next one to do so. */
#include "route/orthogonal/gaps.h"

#include "geometry/sort.h"
#include "route/orthogonal/labels.h"

/* Things whose spans come this close count as beside each other, so that corners do not touch. */
#define OVERHANG 3.0
/* Between a label and anything but its own edge, so that it is plainly nearer to that. */
#define TEXT_WANTED 10.0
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
  ap_ortho_router *router;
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

static piece_t label_piece(const sweep_t *sweep, uint32_t bar, ap_box box) {
  ap_ortho_span across = ap_span_of(box, !sweep->set->axis);
  double at = sweep->set->bars.items[bar].at;
  return (piece_t){bar,
                   ap_span_of(box, sweep->set->axis),
                   {ap_max(at - across.low, 0), ap_max(across.high - at, 0)}};
}

/* Ends that can move along their side make room between them for their head and tail labels. */
static bool add_end_labels(sweep_t *sweep, uint32_t bar, ap_ortho_member member) {
  const ap_ortho_route *route = &sweep->router->routes.items[member.route];
  bool ok = true;
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    if (member.number == ap_segment_from(route, end, 1) && route->ends[end].label_size.y > 0 &&
        !ap_ortho_is_rigid(route, member.number)) {
      ok = AP_PUSH(&sweep->pieces,
                   label_piece(sweep, bar, ap_ortho_end_label_box(route, end, true)));
    }
  }
  return ok;
}

static bool add_pieces(sweep_t *sweep, uint32_t number) {
  const ap_ortho_bar *bar = &sweep->set->bars.items[number];
  const ap_ortho_bar_detail *detail = &sweep->set->details.items[number];
  const ap_ortho_route *routes = sweep->router->routes.items;
  piece_t piece = detail->member_count > 0
                      ? (piece_t){number, bar->span, {0, 0}}
                      : label_piece(sweep, number, routes[detail->label].label.box);
  bool ok = AP_PUSH(&sweep->pieces, piece) &&
            (ap_span_length(bar->range) == 0 || add_wall_gaps(sweep, &piece, detail->walls));
  for (uint32_t i = 0; ok && i < detail->member_count; i++) {
    ap_ortho_member member = sweep->set->members.items[detail->first_member + i];
    const ap_ortho_label *label = &routes[member.route].label;
    ok = add_end_labels(sweep, number, member);
    if (ok && label->segment == member.number) {
      piece = label_piece(sweep, number, label->box);
      ap_ortho_span reach =
          ap_span_grown(bar->range, piece.extent[0] + piece.extent[1] + TEXT_WANTED);
      ap_ortho_wall walls[2];
      ok =
          AP_PUSH(&sweep->pieces, piece) &&
          ap_ortho_find_walls(sweep->router, sweep->set->axis, piece.span, bar->at, reach, walls) &&
          add_wall_gaps(sweep, &piece, walls);
    }
  }
  return ok;
}

static bool add_gap(sweep_t *sweep, const piece_t *low, const piece_t *high) {
  ap_axis_gap gap = {
      low->bar, high->bar, 0, AP_ORTHO_LANE, AP_ORTHO_LEAST_LANE, AP_ORTHO_LEAST_LANE, 0};
  double text = low->extent[1] + high->extent[0];
  if (text > 0) {
    gap.wanted = text + TEXT_WANTED;
    gap.tight = text + TEXT_LEAST;
    gap.least /= sweep->set->details.items[low->bar].member_count &&
                         sweep->set->details.items[high->bar].member_count
                     ? 1
                     : 2;
  }
  return low->bar == high->bar || AP_PUSH(&sweep->spacing->gaps, gap);
}

/* The segment between two bends is long enough to be seen, and for both of its rounded corners. */
static bool add_arm_gaps(sweep_t *sweep, uint32_t number) {
  const ap_ortho_bar *bar = &sweep->set->bars.items[number];
  const ap_ortho_bar_detail *detail = &sweep->set->details.items[number];
  bool ok = true;
  for (uint32_t i = 0; ok && i < bar->arm_count; i++) {
    const ap_ortho_arm *arm = &sweep->set->arms.items[bar->first_arm + i];
    size_t edge =
        sweep->router->routes.items[sweep->set->members.items[detail->first_member].route].edge;
    double corners = 2 * sweep->router->drawing->edges[edge].corner_radius;
    double least = ap_max(corners, 2 * AP_ORTHO_LEAST_LANE);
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

/* A bar's labels below it are swept before it, and those above it after it. */
static void sort_own_pieces(piece_t *pieces, size_t count) {
  for (size_t i = 1, line = 0; i < count; i++) {
    if (pieces[i].extent[0] > 0) {
      piece_t below = pieces[i];
      pieces[i] = pieces[line + 1];
      pieces[line + 1] = pieces[line];
      pieces[line++] = below;
    }
  }
}

bool ap_ortho_list_gaps(ap_axis *spacing, const ap_ortho_bars *set, ap_ortho_router *router) {
  sweep_t sweep = {.spacing = spacing, .set = set, .router = router};
  spacing->items.count = spacing->gaps.count = 0;
  bool ok = true;
  for (size_t i = 0; ok && i < set->bars.count; i++) {
    const ap_ortho_bar *bar = &set->bars.items[i];
    size_t first = sweep.pieces.count;
    ok = AP_PUSH(&spacing->items, (ap_axis_item){.range = {bar->range.low, bar->range.high},
                                                 .wish = NAN,
                                                 .at = bar->at}) &&
         add_pieces(&sweep, set->order.items[i]);
    if (ok) {
      sort_own_pieces(sweep.pieces.items + first, sweep.pieces.count - first);
    }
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
