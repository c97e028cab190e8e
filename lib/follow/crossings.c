#include "follow/crossings.h"

#include "drawing/ink.h"
#include "follow/junctions.h"
#include "geometry/curve.h"
#include "geometry/overlap.h"
#include "geometry/sort.h"

/* The white between a crossed line's ink and the hop's, in points: the least that is seen in print.
 */
#define CLEARANCE 3.0
/* Where there is no room for that, a hop shrinks to this share of its size. */
#define SMALL_HOP 0.6
/* Lines that meet at under 10 degrees run together for longer than any hop. This is its sine. */
#define LEAST_SINE 0.17
/* A gap at a slanted crossing is at most this many times as long as at a square one. */
#define LONGEST_GAP 2.0
/* Hops with less line than this between them, in points, become one. */
#define LEAST_LANDING 3.0
/* A line bends if it turns by over 30 degrees under a hop. This is its cosine. */
#define STRAIGHT_COSINE 0.866
/* The most pairs of segments that are compared: about a second's work. */
#define MAX_COMPARISONS 100000000

typedef struct {
  double reach; /* how far before and after it the line is lifted */
  double height;
} crossing_t;

typedef struct {
  ap_drawing *drawing;
  ap_crossing_style style;
  ap_crossings *result;
  size_t edge;
  ap_path line;  /* the piece in hand */
  double length; /* of its segments that have been searched */
  AP_LIST(crossing_t) found;
  AP_LIST(ap_keyed) order; /* of those, by their distance from the start of the piece */
  ap_ids near;
  size_t crossings, comparisons;
} crossing_finder_t;

/* The flatter line hops. Of two as flat, it is the one that rises to the right. */
static bool gives_way(ap_point own, ap_point other) {
  double steeper = fabs(other.y) - fabs(own.y);
  return fabs(steeper) > 1e-6 ? steeper > 0 : own.x * own.y > 0;
}

/* Whether the other line goes on beyond both sides of this one, and does not end or turn on it. */
static bool passes_over(const ap_edge *other, ap_point at, ap_point course) {
  for (const ap_path *line = other->pieces; line < other->pieces + other->piece_count; line++) {
    double along = 0;
    if (ap_path_distance(*line, at, &along) < AP_FLATNESS) {
      ap_point unused;
      double before = ap_cross(course, ap_sub(ap_path_at(*line, along - CLEARANCE, &unused), at));
      double after = ap_cross(course, ap_sub(ap_path_at(*line, along + CLEARANCE, &unused), at));
      return before * after < 0 && ap_min(fabs(before), fabs(after)) > CLEARANCE * LEAST_SINE / 2;
    }
  }
  return false;
}

static bool add_crossing(crossing_finder_t *finder, size_t segment, const ap_ink_part *part,
                         const ap_point *other) {
  const ap_point *own = finder->line.points + segment;
  ap_point step = ap_sub(own[1], own[0]);
  ap_point other_step = ap_sub(other[1], other[0]);
  double turn = ap_cross(step, other_step);
  if (turn == 0) {
    return true;
  }
  /* Ends count, or a crossing at a point of either polyline would be missed. */
  const double slack = 1e-9;
  double share = ap_cross(ap_sub(other[0], own[0]), other_step) / turn;
  double other_share = ap_cross(ap_sub(other[0], own[0]), step) / turn;
  if (ap_min(share, other_share) < -slack || ap_max(share, other_share) > 1 + slack) {
    return true;
  }
  const ap_edge *edges = finder->drawing->scene.edges;
  ap_point course = ap_unit(step);
  ap_point across = ap_unit(other_step);
  double sine = fabs(ap_cross(course, across));
  if (sine < LEAST_SINE || !gives_way(course, across) ||
      !passes_over(&edges[part->owner], ap_lerp(own[0], own[1], share), course)) {
    return true;
  }
  double pens = part->pen + edges[finder->edge].pen;
  double height = CLEARANCE + pens / 2 + ap_ink(pens / 2); /* Bolder lines need more white. */
  double reach = finder->style == AP_GAPS ? (height - 1) * ap_min(1 / sine, LONGEST_GAP) : height;
  finder->crossings++;
  return AP_PUSH(&finder->order,
                 (ap_keyed){finder->length + share * ap_length(step), finder->found.count}) &&
         AP_PUSH(&finder->found, (crossing_t){reach, height});
}

/* A line that is not on all of this edge's layers would leave a hop over nothing. */
static bool is_crossable(const crossing_finder_t *finder, const ap_ink_part *part) {
  const ap_drawing *drawing = finder->drawing;
  ap_layers layers = drawing->edges[finder->edge].layers;
  return part->kind == AP_OF_EDGE && part->owner != finder->edge &&
         drawing->scene.edges[part->owner].head != AP_NONE && (part->layers & layers) == layers;
}

static bool find_on_segment(crossing_finder_t *finder, size_t segment) {
  const ap_point *own = finder->line.points + segment;
  bool ok = ap_find_ink(finder->drawing, ap_segment_box(own[0], own[1]),
                        finder->drawing->edges[finder->edge].layers, SIZE_MAX, &finder->near);
  for (size_t i = 0; ok && i < finder->near.count; i++) {
    const ap_ink_part *part = ap_ink_at(finder->drawing, finder->near.items[i]);
    finder->comparisons += part->path.count;
    for (size_t k = 0; ok && is_crossable(finder, part) && k + 1 < part->path.count; k++) {
      ok = add_crossing(finder, segment, part, part->path.points + k);
    }
  }
  return ok;
}

/* The hop over a stretch of the piece, which arches upward, or to the right of an upright line. */
static ap_hop hop_over(const crossing_finder_t *finder, ap_interval stretch, double height) {
  ap_point unused;
  ap_hop hop = {finder->edge, ap_path_at(finder->line, stretch.from, &unused),
                ap_path_at(finder->line, stretch.to, &unused), 0};
  hop.height = finder->style == AP_GAPS ? 0 : hop.to.x > hop.from.x ? height : -height;
  return hop;
}

static bool is_straight(const crossing_finder_t *finder, ap_interval stretch) {
  ap_point first;
  ap_point last;
  ap_point from = ap_path_at(finder->line, stretch.from - 1, &first);
  ap_point chord = ap_unit(ap_sub(ap_path_at(finder->line, stretch.to + 1, &last), from));
  return stretch.from > 1 && stretch.to + 1 < finder->length &&
         ap_min(ap_dot(first, last), ap_min(ap_dot(first, chord), ap_dot(chord, last))) >
             STRAIGHT_COSINE;
}

static bool has_junction_in(const ap_crossings *crossings, size_t edge, ap_box box) {
  bool found = false;
  for (size_t i = crossings->firsts[edge].junction; i < crossings->firsts[edge + 1].junction; i++) {
    found |= ap_point_to_box(crossings->junctions.items[i], box) == 0;
  }
  return found;
}

/* Whether the hop keeps off bends, nodes, arrowheads, labels and junctions. */
static bool has_room(crossing_finder_t *finder, ap_interval stretch, double height, bool *ok) {
  if (!is_straight(finder, stretch)) {
    return false;
  }
  ap_hop hop = hop_over(finder, stretch, height);
  ap_point lift = ap_scale(ap_left_of(ap_unit(ap_sub(hop.to, hop.from))), hop.height);
  ap_point outline[] = {hop.from, ap_add(hop.from, lift), ap_add(hop.to, lift), hop.to};
  const ap_drawing *drawing = finder->drawing;
  ap_box bounds = ap_box_grown(ap_path_bounds((ap_path){outline, 4}), 1);
  *ok &= ap_find_ink(drawing, bounds, drawing->edges[finder->edge].layers, SIZE_MAX, &finder->near);
  for (size_t i = 0; *ok && i < finder->near.count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, finder->near.items[i]);
    ap_point corners[4];
    finder->comparisons++;
    if (part->kind == AP_OF_EDGE
            ? has_junction_in(finder->result, part->owner, ap_box_grown(bounds, part->pen + 1))
            : part->kind != AP_OF_CLUSTER &&
                  ap_box_distance(bounds, ap_ink_outline(part, corners)) <= 0) {
      return false;
    }
  }
  return *ok;
}

/* Adds a hop for each crossing that has room for one, or lengthens the last hop to cover it. */
static bool add_hops(crossing_finder_t *finder) {
  ap_sort_keyed(finder->order.items, finder->order.count);
  bool ok = true;
  ap_interval last = {-INFINITY, -INFINITY};
  double last_height = 0;
  for (size_t i = 0; ok && i < finder->order.count; i++) {
    crossing_t crossing = finder->found.items[finder->order.items[i].id];
    double along = finder->order.items[i].key;
    for (int shrunk = 0; ok && shrunk < 2; shrunk++) {
      double scale = shrunk ? SMALL_HOP : 1;
      ap_interval stretch = {along - scale * crossing.reach, along + scale * crossing.reach};
      double height = scale * crossing.height;
      bool merges = stretch.from < last.to + LEAST_LANDING;
      if (merges) {
        stretch = (ap_interval){last.from, ap_max(last.to, stretch.to)};
        height = ap_max(height, last_height);
      }
      if (has_room(finder, stretch, height, &ok)) {
        finder->result->hops.count -= merges;
        ok = AP_PUSH(&finder->result->hops, hop_over(finder, stretch, height));
        last = stretch;
        last_height = height;
        break;
      }
    }
  }
  return ok;
}

static ap_status mark_piece(crossing_finder_t *finder, ap_path line) {
  finder->line = line;
  finder->found.count = finder->order.count = 0;
  finder->length = 0;
  bool ok = true;
  for (size_t i = 0; ok && i + 1 < line.count; i++) {
    ok = find_on_segment(finder, i);
    finder->length += ap_distance(line.points[i], line.points[i + 1]);
  }
  ok = ok && add_hops(finder);
  bool too_many = finder->crossings > AP_MAX_CROSSINGS || finder->comparisons > MAX_COMPARISONS;
  return !ok ? AP_NO_MEMORY : too_many ? AP_TOO_LARGE : AP_OK;
}

ap_status ap_find_crossings(ap_drawing *drawing, ap_crossing_style style, const bool *rigid,
                            ap_crossings *crossings) {
  *crossings =
      (ap_crossings){.firsts = ap_new(drawing->scene.edge_count + 1, sizeof *crossings->firsts)};
  crossing_finder_t finder = {.drawing = drawing, .style = style, .result = crossings};
  ap_status status =
      crossings->firsts && ap_update_ink(drawing) && ap_find_junctions(drawing, crossings)
          ? AP_OK
          : AP_NO_MEMORY;
  for (; status == AP_OK && finder.edge < drawing->scene.edge_count; finder.edge++) {
    const ap_edge *edge = &drawing->scene.edges[finder.edge];
    bool hops = edge->head != AP_NONE && drawing->edges[finder.edge].visible &&
                !(rigid && rigid[finder.edge]);
    for (size_t i = 0; status == AP_OK && hops && i < edge->piece_count; i++) {
      status = mark_piece(&finder, edge->pieces[i]);
    }
    crossings->firsts[finder.edge + 1].hop = crossings->hops.count;
  }
  free(finder.found.items);
  free(finder.order.items);
  free(finder.near.items);
  if (status != AP_OK) {
    ap_crossings_free(crossings);
  }
  return status;
}

void ap_crossings_free(ap_crossings *crossings) {
  free(crossings->hops.items);
  free(crossings->junctions.items);
  free(crossings->firsts);
  *crossings = (ap_crossings){0};
}
