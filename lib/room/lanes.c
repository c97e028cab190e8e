/* Draws a dense graph in lanes: each fan shares a bus, each gap between ranks is as wide as its
 * tracks need, and the orthogonal router finds the lines. */
#include "room/lanes.h"

#include "drawing/ink.h"
#include "geometry/sort.h"
#include "room/corners.h"
#include "room/cures.h"
#include "room/ranks.h"

/* The points from one track to the next. */
#define TRACK 11.0
/* The points that a gap needs beside its tracks, for an arrowhead and a corner at each end. */
#define STUBS 36.0
/* A bus's group has this bit, which the groups that users name are too few to reach. */
#define BUS_GROUP 0x80000000U

static double along(ap_point point, int axis) {
  return axis == AP_X ? point.x : point.y;
}

/* How far the other end lies beyond this one, along the axis of the flow. */
static double rise_of(const ap_drawing *drawing, size_t id) {
  return along(ap_sub(ap_centre_at_end(drawing, id ^ 1), ap_centre_at_end(drawing, id)),
               ap_flow_axis(drawing));
}

/* The ends of a fan look alike, and leave one node by the same side. */
static uint32_t group_of(const ap_drawing *drawing, size_t id) {
  return BUS_GROUP | ap_numbered_end(drawing, id)->look << 1 | (rise_of(drawing, id) > 0);
}

static double fan_key(const ap_drawing *drawing, size_t id) {
  const ap_edge_end *end = ap_numbered_end(drawing, id);
  double cell =
      end->port && end->port->has_cell ? end->port->cell.min.x + end->port->cell.min.y : 0;
  return (double)ap_node_of_end(drawing, id) * BUS_GROUP + (group_of(drawing, id) & ~BUS_GROUP) +
         cell;
}

static bool is_drawn_across_ranks(const ap_drawing *drawing, size_t id) {
  return drawing->edges[id / AP_ENDS].visible && fabs(rise_of(drawing, id)) > 1;
}

/* Sets the size of the fan of each end, which is 0 for one that must keep its own line. A label
 * beside a bus could be that of any of its edges. */
static void measure_fans(const ap_drawing *drawing, ap_keyed *ends, size_t *fans) {
  const ap_scene *scene = &drawing->scene;
  for (size_t id = 0; id < AP_ENDS * scene->edge_count; id++) {
    fans[id] =
        is_drawn_across_ranks(drawing, id) && ap_numbered_end(drawing, id)->cluster == AP_NONE;
  }
  for (const ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    for (size_t end = 0; ap_is_edge_label(label) && end < AP_ENDS; end++) {
      bool at_far_end = label->kind == (end == AP_HEAD ? AP_LABEL_TAIL : AP_LABEL_HEAD);
      fans[AP_ENDS * label->owner + end] &= at_far_end;
    }
  }
  size_t count = 0;
  for (size_t id = 0; id < AP_ENDS * scene->edge_count; id++) {
    if (fans[id] > 0) {
      ends[count++] = (ap_keyed){fan_key(drawing, id), id};
    }
  }
  ap_sort_keyed(ends, count);
  for (size_t i = 0, size = 0; i < count; i++) {
    size = i > 0 && ends[i].key == ends[i - 1].key ? size : ap_run_length(ends + i, count - i);
    fans[ends[i].id] = size;
  }
}

/* An edge joins the bus of its larger fan only, so that a line never stands for two nodes at each
 * end. Lists that end of each edge, with those of one bus together, and returns their number. */
static size_t join_buses(ap_drawing *drawing, ap_keyed *ends, const size_t *fans) {
  size_t count = 0;
  for (size_t tail = 0; tail < AP_ENDS * drawing->scene.edge_count; tail += AP_ENDS) {
    size_t id = tail + (fans[tail + 1] > fans[tail]);
    ap_edge_end *end = ap_numbered_end(drawing, id);
    if (fans[id] > 1 && !end->port && end->group == 0 &&
        ap_numbered_end(drawing, id ^ 1)->group == 0) {
      end->group = group_of(drawing, id);
    }
    if (is_drawn_across_ranks(drawing, id)) {
      ends[count++] = (ap_keyed){fans[id] > 1 ? fan_key(drawing, id) : -1.0 - (double)id, id};
    }
  }
  ap_sort_keyed(ends, count);
  return count;
}

/* The most buses that lie side by side in each gap, if each takes the gap next to its node. */
static bool count_tracks(const ap_drawing *drawing, const ap_rank_gaps *gaps, const ap_keyed *ends,
                         size_t count, size_t *tracks) {
  int axis = ap_flow_axis(drawing);
  ap_keyed *events = ap_new(2 * count, sizeof *events); /* ids are twice the gap, +1 at the start */
  size_t *open = ap_new(gaps->count, sizeof *open);
  size_t event_count = 0;
  bool ok = events && open;
  for (size_t first = 0, last = 0; ok && first < count; first = last) {
    ap_point centre = ap_centre_at_end(drawing, ends[first].id);
    ap_box reach = {centre, centre};
    for (; last < count && ends[last].key == ends[first].key; last++) {
      reach = ap_box_with(reach, ap_centre_at_end(drawing, ends[last].id ^ 1));
    }
    ap_interval span = ap_box_interval(reach, !axis);
    size_t gap =
        ap_first_gap_beyond(gaps, along(centre, axis)) - (rise_of(drawing, ends[first].id) < 0);
    if (gap < gaps->count && span.to - span.from > TRACK) {
      events[event_count++] = (ap_keyed){span.from, 2 * gap + 1};
      events[event_count++] = (ap_keyed){span.to, 2 * gap};
    }
  }
  ap_sort_keyed(events, event_count);
  for (size_t i = 0; i < event_count; i++) {
    size_t gap = events[i].id / 2;
    open[gap] = events[i].id % 2 ? open[gap] + 1 : open[gap] - 1;
    tracks[gap] = open[gap] > tracks[gap] ? open[gap] : tracks[gap];
  }
  free(events);
  free(open);
  return ok;
}

static bool widen_gaps(const ap_trial *trial, const ap_keyed *ends, size_t count) {
  ap_drawing *drawing = trial->drawing;
  ap_rank_gaps gaps = {0};
  ap_plane_stretch stretch = {0};
  size_t *tracks = ap_find_rank_gaps(drawing, &gaps) ? ap_new(gaps.count, sizeof *tracks) : NULL;
  bool ok = tracks && count_tracks(drawing, &gaps, ends, count, tracks);
  for (size_t i = 0; ok && i < gaps.count; i++) {
    ap_rank_gap gap = gaps.items[i];
    double needed = STUBS + TRACK * (double)tracks[i];
    ok = tracks[i] == 0 || ap_add_opening(&stretch, ap_flow_axis(drawing), gap.free,
                                          needed - (gap.whole.to - gap.whole.from));
  }
  ok = ok && ap_stretch_drawing(drawing, &stretch, trial->options->keeps_aspect);
  ap_plane_stretch_free(&stretch);
  free(tracks);
  free(gaps.items);
  return ok;
}

/* Without a trial, the gaps and the routes stay as they are. */
static bool lay_out_lanes(ap_drawing *drawing, const ap_trial *trial) {
  ap_keyed *ends = ap_new(AP_ENDS * drawing->scene.edge_count, sizeof *ends);
  size_t *fans = ap_new(AP_ENDS * drawing->scene.edge_count, sizeof *fans);
  bool ok = ends && fans;
  if (ok) {
    measure_fans(drawing, ends, fans);
    size_t count = join_buses(drawing, ends, fans);
    ok = !trial || widen_gaps(trial, ends, count);
  }
  drawing->routing = AP_ORTHOGONAL;
  for (ap_edge_detail *edge = drawing->edges; edge < drawing->edges + drawing->scene.edge_count;
       edge++) {
    edge->in_lane = true;
    edge->needs_route |= trial && edge->curve_count > 0;
    edge->corner_radius = edge->corner_radius > 0 ? edge->corner_radius : AP_LANE_RADIUS;
  }
  free(ends);
  free(fans);
  return ok;
}

bool ap_draw_lanes(ap_trial *trial) {
  trial->proposed = true;
  return lay_out_lanes(trial->drawing, trial);
}

bool ap_resume_lanes(ap_drawing *drawing) {
  return lay_out_lanes(drawing, NULL) && ap_square_lanes(drawing);
}

bool ap_count_bus_labels(ap_drawing *drawing, size_t *count) {
  const ap_scene *scene = &drawing->scene;
  ap_ids found = {0};
  bool ok = ap_update_ink(drawing);
  for (const ap_label *label = scene->labels; ok && label < scene->labels + scene->label_count;
       label++) {
    if (!ap_is_edge_label(label) || ap_is_end_label(label) || label->hidden ||
        !drawing->edges[label->owner].in_lane || scene->edges[label->owner].piece_count != 1) {
      continue;
    }
    ap_path line = scene->edges[label->owner].pieces[0];
    double along = 0;
    ap_point course;
    ap_path_distance(line, ap_box_centre(label->box), &along);
    ap_point foot = ap_path_at(line, along, &course);
    ok = ap_find_ink(drawing, (ap_box){foot, foot}, AP_ALL_LAYERS, SIZE_MAX, &found);
    bool shared = false;
    for (size_t i = 0; ok && !shared && i < found.count; i++) {
      const ap_ink_part *part = ap_ink_at(drawing, found.items[i]);
      shared = part->kind == AP_OF_EDGE && part->owner != label->owner &&
               drawing->edges[part->owner].in_lane &&
               ap_path_distance(part->path, foot, &along) < AP_FLATNESS;
    }
    *count += shared;
  }
  free(found.items);
  return ok;
}
