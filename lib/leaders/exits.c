/* Where the leaders leave their nodes. Most go straight out from the centre. One whose node lies
 * behind another steps aside first, into the channel between two ranks. */
#include "check/labels/owners.h"
#include "geometry/polygon.h"
#include "leaders/fitter.h"

/* Leaders must be this many points apart to be told apart. */
#define LEAST_STEP 1.0
/* A leader that steps aside keeps this many points from other leaders and from nodes. */
#define LANE_SPACING 4.0
/* Its channel is sought in steps of this many points. */
#define SEARCH_STEP 1.0
/* The search goes this many points beyond the node's side, which is about the gap between ranks. */
#define SEARCH_REACH 48.0
/* A step aside along an edge, or a channel through an arrowhead, costs as much as this many points
 * of offset. */
#define EDGE_COST 12.0

/* Where a ray from a point inside the node leaves it. */
static ap_point exit_point(const ap_node *node, ap_point from, ap_point way) {
  return ap_add(from, ap_scale(way, ap_ray_exit(node->outline, from, way)));
}

static const ap_node *node_of(const ap_row_fitter *fitter, const ap_row_member *member) {
  return &fitter->scene->nodes[member->label->owner];
}

/* What the leader meets from its elbow out to height `to`. */
static ap_row_contact look_out(ap_row_fitter *fitter, const ap_row_member *member, double to,
                               double clearance) {
  double from = ap_dot(member->elbow, fitter->out);
  ap_point line[2] = {member->elbow,
                      ap_add(member->elbow, ap_scale(fitter->out, ap_max(to - from, 1)))};
  return ap_row_meets(fitter, (ap_path){line, 2}, member->label->owner, clearance);
}

/* Whether the member's leader would come near to or cross that of one of the `rivals`. */
static bool meets_rival(const ap_row_fitter *fitter, const ap_row_member *member,
                        const ap_ids *rivals) {
  double x = ap_dot(member->elbow, fitter->along);
  const ap_point step[2] = {member->foot, member->elbow};
  for (size_t i = 0; i < rivals->count; i++) {
    const ap_row_member *other = &fitter->members[rivals->items[i]];
    double other_x = ap_dot(other->elbow, fitter->along);
    const ap_point other_step[2] = {other->foot, other->elbow};
    const ap_point run[2] = {member->elbow, ap_row_point(fitter, x, fitter->top + 1)};
    const ap_point other_run[2] = {other->elbow, ap_row_point(fitter, other_x, fitter->top + 1)};
    if (fabs(x - other_x) < LANE_SPACING || ap_segments_cross(step, other_step) ||
        ap_segments_cross(step, other_run) || ap_segments_cross(run, other_step)) {
      return true;
    }
  }
  return false;
}

/* The cost of a step aside at 45 degrees; INFINITY if the channel is not free. */
static double try_channel(ap_row_fitter *fitter, const ap_ids *rivals, double offset, double wanted,
                          ap_row_member *tried) {
  const ap_node *node = node_of(fitter, tried);
  ap_point aside = ap_add(ap_scale(fitter->along, offset), ap_scale(fitter->out, fabs(offset)));
  tried->elbow = ap_add(node->centre, aside);
  tried->foot = exit_point(node, node->centre, ap_unit(aside));
  if (ap_distance(node->centre, tried->foot) >= ap_length(aside) ||
      look_out(fitter, tried, fitter->top, LANE_SPACING).solid) {
    return INFINITY;
  }
  bool on_arrow = look_out(fitter, tried, fitter->top, AP_ROW_CLEARANCE).arrow;
  const ap_point step[2] = {tried->foot, tried->elbow};
  ap_row_contact contact =
      ap_row_meets(fitter, (ap_path){step, 2}, tried->label->owner, AP_ROW_CLEARANCE);
  if (contact.solid || meets_rival(fitter, tried, rivals)) {
    return INFINITY;
  }
  return fabs(fabs(offset) - wanted) + EDGE_COST * (contact.edge + on_arrow);
}

/* Best is a channel one label's height from the node's own line, where the label need not bend. */
static bool step_aside(ap_row_fitter *fitter, size_t place) {
  ap_row_member *member = &fitter->members[place];
  ap_path outline = ap_outline_of(node_of(fitter, member));
  double half = ap_size_along(ap_path_bounds(outline), fitter->along) / 2;
  ap_point size = ap_box_size(member->label->box);
  double wanted = ap_min(size.x, size.y) + LANE_SPACING + SEARCH_STEP;
  ap_ids rivals = {0}; /* those before it whose leaders are within its reach */
  double x = ap_dot(member->foot, fitter->along);
  for (uint32_t i = 0; i < place; i++) {
    double foot = ap_dot(fitter->members[i].foot, fitter->along);
    double elbow = ap_dot(fitter->members[i].elbow, fitter->along);
    if (fabs(x - foot) < half + SEARCH_REACH + wanted + fabs(elbow - foot)) {
      fitter->out_of_memory |= !AP_PUSH(&rivals, i);
    }
  }
  double least = INFINITY;
  ap_row_member tried = *member;
  for (int i = 0; i < 2 * (int)(SEARCH_REACH / SEARCH_STEP); i++) {
    int steps = i / 2;
    double offset = (half + steps * SEARCH_STEP) * (i % 2 ? 1 : -1);
    double cost = try_channel(fitter, &rivals, offset, wanted, &tried);
    *member = cost < least ? tried : *member;
    least = ap_min(cost, least);
  }
  free(rivals.items);
  return least < INFINITY;
}

/* Moves the foot along the outline, if that takes the leader past a title. */
static void pass_title(ap_row_fitter *fitter, ap_row_member *member, double limit) {
  const ap_node *node = node_of(fitter, member);
  ap_point side = exit_point(node, node->centre, fitter->along);
  int steps = (int)ap_min(0.85 * ap_distance(side, node->centre) / SEARCH_STEP, SEARCH_REACH);
  for (int i = 1; i <= 2 * steps + 1; i++) {
    int aside = i % 2 ? i / 2 : -(i / 2);
    ap_row_member tried = *member;
    ap_point from = ap_add(node->centre, ap_scale(fitter->along, aside * SEARCH_STEP));
    tried.foot = tried.elbow = exit_point(node, from, fitter->out);
    ap_row_contact contact = look_out(fitter, &tried, limit, AP_ROW_CLEARANCE + 0.1);
    if (!contact.title && !look_out(fitter, &tried, fitter->top, 0).solid) {
      *member = tried;
      return;
    }
  }
}

static int by_key(const void *a, const void *b) {
  const ap_row_member *one = a;
  const ap_row_member *other = b;
  return one->key != other->key ? (one->key > other->key) - (one->key < other->key)
                                : (one->index > other->index) - (one->index < other->index);
}

/* The leaders that can go straight out do so first. The others follow, outer lanes first. */
static ap_rows_outcome find_channels(ap_row_fitter *fitter) {
  size_t straight = 0;
  for (size_t i = 0; i < fitter->count; i++) {
    ap_row_member *member = &fitter->members[i];
    bool behind = look_out(fitter, member, fitter->top, 0).solid;
    member->key = behind ? -ap_dot(member->foot, fitter->out) : -INFINITY;
    straight += !behind;
  }
  qsort(fitter->members, fitter->count, sizeof *fitter->members, by_key);
  for (size_t i = straight; i < fitter->count; i++) {
    if (fitter->out_of_memory || !step_aside(fitter, i)) {
      return AP_ROWS_BLOCKED;
    }
  }
  return AP_ROWS_PLACED;
}

/* Sets the feet straight out from the centres. False if the nodes lie across the row. */
static bool set_feet(ap_row_fitter *fitter) {
  ap_box centres = ap_box_empty();
  fitter->top = -INFINITY;
  for (size_t i = 0; i < fitter->count; i++) {
    ap_row_member *member = &fitter->members[i];
    const ap_node *node = node_of(fitter, member);
    ap_path outline = ap_outline_of(node);
    member->foot = member->elbow = exit_point(node, node->centre, fitter->out);
    fitter->top =
        ap_max(fitter->top, -ap_lowest(outline.points, outline.count, ap_scale(fitter->out, -1)));
    centres = ap_box_with(centres, node->centre);
  }
  return ap_size_along(centres, fitter->out) <= ap_size_along(centres, fitter->along);
}

ap_rows_outcome ap_line_up(ap_row_fitter *fitter, bool round_titles) {
  if (!set_feet(fitter)) {
    return AP_ROWS_NOT_IN_LINE;
  }
  ap_box frame = fitter->scene->frame;
  double limit = ap_max(ap_dot(frame.min, fitter->out), ap_dot(frame.max, fitter->out));
  for (size_t i = 0; round_titles && i < fitter->count; i++) {
    pass_title(fitter, &fitter->members[i], limit);
  }
  ap_rows_outcome outcome = fitter->one_row ? AP_ROWS_PLACED : find_channels(fitter);
  for (size_t i = 0; i < fitter->count; i++) {
    ap_row_member *member = &fitter->members[i];
    member->key = ap_dot(member->elbow, fitter->along);
    fitter->top = ap_max(fitter->top, ap_dot(member->elbow, fitter->out));
  }
  qsort(fitter->members, fitter->count, sizeof *fitter->members, by_key);
  for (size_t i = 1; outcome == AP_ROWS_PLACED && i < fitter->count; i++) {
    ap_point step = ap_sub(fitter->members[i].elbow, fitter->members[i - 1].elbow);
    outcome = ap_dot(step, fitter->along) < LEAST_STEP ? AP_ROWS_NOT_IN_LINE : outcome;
  }
  return fitter->out_of_memory ? AP_ROWS_BLOCKED : outcome;
}
