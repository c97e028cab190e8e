#include "edit/holes.h"

/* The room that the edges within a cluster take, with their labels. */
static ap_box inner_edges(const ap_sketch *sketch, size_t cluster) {
  ap_box bounds = ap_box_empty();
  for (const ap_sketch_edge *edge = sketch->edges; edge < sketch->edges + sketch->edge_count;
       edge++) {
    if (edge->count > 0 && ap_is_inside(sketch, edge->nodes[AP_TAIL], cluster) &&
        ap_is_inside(sketch, edge->nodes[AP_HEAD], cluster)) {
      ap_box own = ap_path_bounds((ap_path){sketch->points + edge->first, edge->count});
      bounds = ap_box_union(bounds, ap_box_grown(own, edge->label.x));
    }
  }
  return bounds;
}

static void draw_in(double *border, double limit) {
  *border = fabs(limit - *border) > AP_LARGE_SLACK ? limit : *border;
}

void ap_shrink_clusters(ap_sketch *sketch) {
  for (size_t i = sketch->item_count; i-- > sketch->node_count;) {
    ap_item *cluster = &sketch->items[i];
    ap_box needed = ap_snug_box(sketch, i);
    if (ap_box_is_empty(needed)) {
      cluster->box = needed;
      cluster->placement = AP_UNPLACED;
      sketch->margins[i - sketch->node_count].snug = true;
    } else if (ap_is_placed(sketch, i) &&
               sketch->edits->clusters[i - sketch->node_count].lost_member) {
      cluster->changed = true; /* in case its title is left without room */
      needed = ap_box_union(needed, inner_edges(sketch, i));
      for (int axis = 0; axis < AP_AXES; axis++) {
        double *low = ap_on_axis(&cluster->box.min, axis);
        double *high = ap_on_axis(&cluster->box.max, axis);
        draw_in(low, ap_max(*low, ap_coordinate_on(needed.min, axis)));
        draw_in(high, ap_min(*high, ap_coordinate_on(needed.max, axis)));
      }
    }
  }
}

typedef struct {
  int axis;
  double from, to;
  double excess; /* how much narrower it can be */
  double back;   /* how far the part before it comes to meet the part after it */
} band_t;

static void exclude(band_t *band, double at, double from, double to) {
  band->from = from <= at ? ap_max(band->from, to) : band->from;
  band->to = to >= at ? ap_min(band->to, from) : band->to;
}

/* The widest band around a coordinate that holds no node and no cluster's border. */
static band_t empty_band(const ap_sketch *sketch, int axis, double at) {
  band_t band = {.axis = axis, .from = -INFINITY, .to = INFINITY, .excess = INFINITY};
  double balance = 0;
  for (size_t i = 0; i < sketch->item_count; i++) {
    double low = ap_coordinate_on(sketch->items[i].box.min, axis);
    double high = ap_coordinate_on(sketch->items[i].box.max, axis);
    if (ap_is_placed(sketch, i) && i < sketch->node_count) {
      exclude(&band, at, low, high);
      balance += low < at ? 1 : -1;
    } else if (ap_is_placed(sketch, i)) {
      const ap_margins *margins = ap_margins_of(sketch, i);
      exclude(&band, at, low, low + ap_coordinate_on(margins->padding.min, axis));
      exclude(&band, at, high - ap_coordinate_on(margins->padding.max, axis), high);
      if (low < at && at < high) {
        band.excess = ap_min(band.excess, high - low - ap_coordinate_on(margins->least_size, axis));
      }
    }
  }
  double needed = axis == AP_ALONG ? sketch->edits->rank_gap : 2 * sketch->edits->node_gap;
  double labels = 0;
  for (size_t i = 0; i < sketch->edge_count; i++) {
    labels = ap_max(labels, ap_coordinate_on(sketch->edges[i].label, axis));
  }
  band.excess = ap_min(band.excess, band.to - band.from - needed - labels);
  band.back = balance < 0 ? band.excess : 0;
  return band;
}

static void squeeze(const band_t *band, ap_point *point) {
  double *coordinate = ap_on_axis(point, band->axis);
  double share = ap_clamp((*coordinate - band->from) / (band->to - band->from), 0, 1);
  *coordinate += band->back - share * band->excess;
}

static void close_band(ap_sketch *sketch, const band_t *band) {
  for (size_t i = 0; i < sketch->item_count; i++) {
    if (ap_is_placed(sketch, i)) {
      squeeze(band, &sketch->items[i].centre);
      squeeze(band, &sketch->items[i].box.min);
      squeeze(band, &sketch->items[i].box.max);
    }
  }
  for (size_t i = 0; i < sketch->point_count; i++) {
    squeeze(band, &sketch->points[i]);
  }
}

void ap_close_holes(ap_sketch *sketch) {
  for (size_t i = 0; i < sketch->node_count; i++) {
    if (sketch->items[i].pinned) {
      return;
    }
  }
  for (size_t i = sketch->point_count - sketch->edits->deleted.count; i < sketch->point_count;
       i++) {
    for (int axis = 0; axis < AP_AXES; axis++) {
      band_t band = empty_band(sketch, axis, ap_coordinate_on(sketch->points[i], axis));
      if (isfinite(band.to - band.from) && band.excess > AP_LARGE_HOLE) {
        close_band(sketch, &band);
      }
    }
  }
}
