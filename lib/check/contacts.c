#include "check/contacts.h"

#include "check/labels/gaps.h"
#include "check/thresholds.h"
#include "drawing/clusters.h"
#include "drawing/merged.h"
#include "geometry/curve.h"
#include "geometry/polygon.h"

/* The rounding error, in points, between the contacts of two segments in a row. */
#define SEAM 1e-3
/* A line that leaves a point of another at a smaller slope forks from it, and does not cross. */
#define FORK_SLOPE 0.15
/* One section is taken to come beside another line in at most so many separate places. */
enum { MOST_STRETCHES = 16 };

/* ---- Strokes ---- */

ap_stroke ap_stroke_of(const ap_drawing *drawing, size_t edge) {
  const ap_edge *line = &drawing->scene.edges[edge];
  ap_stroke stroke = {.edge = edge, .pieces = line->pieces, .piece_count = line->piece_count};
  stroke.sections = ap_ink_of(drawing, AP_OF_EDGE, edge, &stroke.section_count);
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    size_t arrow = drawing->edges[edge].ends[end].arrow;
    stroke.arrows[end] = arrow < drawing->scene.arrow_count ? &drawing->scene.arrows[arrow] : NULL;
  }
  return stroke;
}

bool ap_make_stroke(const ap_drawing *drawing, size_t edge, const ap_path *line,
                    ap_ink_parts *sections, ap_stroke *stroke) {
  sections->count = 0;
  bool ok = ap_add_sections(drawing, edge, line, 1, sections);
  *stroke = (ap_stroke){edge, line, 1, sections->items, sections->count, {NULL, NULL}};
  return ok;
}

ap_point ap_stroke_at(const ap_stroke *stroke, double along) {
  const ap_ink_part *section = stroke->sections + stroke->section_count - 1;
  while (section > stroke->sections && section->along > along) {
    section--;
  }
  ap_point course;
  return ap_path_at(section->path, along - section->along, &course);
}

double ap_stroke_distance(const ap_stroke *stroke, ap_box box, double enough) {
  for (size_t k = 0; k < stroke->section_count; k++) {
    enough = ap_clamp(ap_gap_to_part(box, &stroke->sections[k], enough), 0, enough);
  }
  return enough;
}

/* ---- The part of a segment that is in or near something ---- */

typedef struct {
  ap_point from, course; /* the course is a unit vector */
  double length;
} step_t;

static step_t step_of(const ap_point ends[2]) {
  double length = ap_distance(ends[0], ends[1]);
  return (step_t){ends[0], ap_scale(ap_sub(ends[1], ends[0]), length > 0 ? 1 / length : 0), length};
}

static ap_interval within_box(const step_t *step, ap_box box) {
  ap_interval part = {0, step->length};
  ap_keep_closer(&part, step->from.x - box.max.x, step->course.x, 0);
  ap_keep_closer(&part, box.min.x - step->from.x, -step->course.x, 0);
  ap_keep_closer(&part, step->from.y - box.max.y, step->course.y, 0);
  ap_keep_closer(&part, box.min.y - step->from.y, -step->course.y, 0);
  return part;
}

static ap_interval within_outline(const step_t *step, ap_interval part, ap_path outline,
                                  double depth) {
  for (size_t i = 0, last = outline.count - 1; i < outline.count && part.from < part.to;
       last = i++) {
    ap_point side = ap_sub(outline.points[i], outline.points[last]);
    double length = ap_length(side);
    if (length > 0) {
      ap_keep_closer(&part, ap_cross(ap_sub(step->from, outline.points[i]), side),
                     ap_cross(step->course, side), -depth * length);
    }
  }
  return part;
}

/* ---- Solids ---- */

/* With a `border`, which may be concave, only a part whose middle lies within it counts. */
static ap_line_contact inside(const ap_stroke *stroke, const ap_ink_part *solid, double depth,
                              ap_path border) {
  ap_box box = ap_box_grown(solid->bounds, -depth);
  ap_line_contact contact = {{0, 0}, 0};
  for (size_t k = 0; k < stroke->section_count; k++) {
    const ap_ink_part *section = &stroke->sections[k];
    double along = section->along;
    for (size_t i = 0; i + 1 < section->path.count && ap_boxes_meet(section->bounds, box); i++) {
      const ap_point *ends = section->path.points + i;
      if (ap_boxes_meet(ap_segment_box(ends[0], ends[1]), box)) {
        step_t step = step_of(ends);
        ap_interval part = within_outline(&step, within_box(&step, box), solid->path, depth);
        if (part.from < part.to &&
            (border.count == 0 ||
             ap_encloses(border,
                         ap_add(step.from, ap_scale(step.course, (part.from + part.to) / 2))))) {
          contact.stretch.from = contact.length > 0 ? contact.stretch.from : along + part.from;
          contact.stretch.to = along + part.to;
          contact.length += part.to - part.from;
        }
      }
      along += ap_distance(ends[0], ends[1]);
    }
  }
  return contact;
}

ap_line_contact ap_contact_with_solid(const ap_stroke *stroke, const ap_ink_part *solid,
                                      double depth) {
  return inside(stroke, solid, depth, (ap_path){0});
}

/* An edge has reason to run inside its own node for a port, for `headclip` or `tailclip`, or if its
 * other node lies there. */
static bool may_enter_own_node(const ap_drawing *drawing, size_t edge, size_t node) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_edge_end *wish = &drawing->edges[edge].ends[end];
    size_t own = ap_node_at(&drawing->scene.edges[edge], end);
    if (own == node
            ? wish->port || !wish->clipped
            : ap_box_distance(drawing->nodes[own].box, drawing->scene.nodes[node].outline) == 0) {
      return true;
    }
  }
  return false;
}

ap_line_contact ap_through_node(const ap_drawing *drawing, const ap_stroke *stroke,
                                const ap_ink_part *node, double margin) {
  const ap_line_contact none = {{0, 0}, 0};
  if (node->path.count < 3) {
    return none;
  }
  if (!ap_ends_at(&drawing->scene.edges[stroke->edge], node->owner)) {
    return ap_contact_with_solid(stroke, node, AP_NODE_GRAZE - margin);
  }
  ap_line_contact contact = inside(stroke, node, AP_END_TOUCH, drawing->nodes[node->owner].border);
  return contact.length > AP_BURIED_RUN - margin &&
                 !may_enter_own_node(drawing, stroke->edge, node->owner)
             ? contact
             : none;
}

ap_line_contact ap_through_cluster(const ap_drawing *drawing, const ap_stroke *stroke,
                                   const ap_ink_part *cluster, double margin) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    size_t node = ap_node_at(&drawing->scene.edges[stroke->edge], end);
    ap_point centre = drawing->scene.nodes[node].centre;
    if (ap_cluster_holds_node(drawing, cluster->owner, node) ||
        ap_box_holds(cluster->bounds, (ap_box){centre, centre})) {
      return (ap_line_contact){{0, 0}, 0};
    }
  }
  return ap_contact_with_solid(stroke, cluster, AP_TOGETHER - margin);
}

/* ---- Lines ---- */

/* A stretch of the first line that lies beside the second. */
typedef struct {
  double from, to;
  size_t crossings;
  double crossed_at; /* the sum of the distances along it at which they cross */
} beside_t;

typedef struct {
  const ap_stroke *own, *other;
  double margin;
  ap_box shared[AP_ENDS]; /* the nodes at which both end */
  size_t shared_count;
  /* Both have an arrowhead at such a node. If they lie on each other on the way there, they have no
   * order to keep, so their fork counts as a crossing that a change may move. */
  bool in_one_fan;
  beside_t run;                       /* the latest, which may yet go on */
  beside_t stretches[MOST_STRETCHES]; /* of the section in hand, in order */
  size_t stretch_count;
  ap_meeting found;
} walk_t;

static double distance_to_other(const walk_t *walk, double along) {
  ap_point point = ap_stroke_at(walk->own, along);
  return ap_stroke_distance(walk->other, (ap_box){point, point}, AP_TOGETHER);
}

/* Lines that cross once, and part again soon on both sides, do not run along each other. They
 * nearly do, though, by the margin that the judge keeps. */
static bool is_shallow_crossing(const walk_t *walk, beside_t run) {
  return walk->margin < AP_RULE_MARGIN && run.crossings == 1 && run.from <= run.crossed_at &&
         run.crossed_at <= run.to && run.to - run.from <= AP_LONG_CROSSING &&
         distance_to_other(walk, run.from) > AP_TOGETHER / 2 &&
         distance_to_other(walk, run.to) > AP_TOGETHER / 2;
}

/* Takes from the run the part at either end that is near to the one node that both edges have. */
static void leave_node(const walk_t *walk, double least, beside_t *run) {
  for (int side = 0; side < 2; side++) {
    double lack = 1;
    while (lack > 0.1 && run->to - run->from > least) {
      ap_point point = ap_stroke_at(walk->own, side ? run->to : run->from);
      lack = ap_max(0, AP_NEAR_NODE - ap_point_to_box(point, walk->shared[0]));
      *(side ? &run->to : &run->from) += side ? -lack : lack;
    }
  }
}

static void end_run(walk_t *walk) {
  beside_t run = walk->run;
  double least = ap_max(AP_LONG_RUN - walk->margin, walk->found.run.length);
  if (walk->shared_count == 1) {
    leave_node(walk, least, &run);
  }
  if (run.to - run.from > least && !is_shallow_crossing(walk, run)) {
    walk->found.run = (ap_line_contact){{run.from, run.to}, run.to - run.from};
  }
}

static bool absorb(beside_t *stretch, beside_t more) {
  if (more.from > stretch->to + SEAM || stretch->from > more.to + SEAM) {
    return false;
  }
  *stretch = (beside_t){ap_min(stretch->from, more.from), ap_max(stretch->to, more.to),
                        stretch->crossings + more.crossings, stretch->crossed_at + more.crossed_at};
  return true;
}

static void add_stretch(walk_t *walk, beside_t stretch) {
  for (size_t i = 0; i < walk->stretch_count; i++) {
    if (absorb(&walk->stretches[i], stretch)) {
      return;
    }
  }
  if (walk->stretch_count < MOST_STRETCHES) {
    size_t at = walk->stretch_count++;
    for (; at > 0 && walk->stretches[at - 1].from > stretch.from; at--) {
      walk->stretches[at] = walk->stretches[at - 1];
    }
    walk->stretches[at] = stretch;
  }
}

static void add_crossing(walk_t *walk, ap_point point) {
  double clearance = INFINITY;
  for (size_t i = 0; i < walk->shared_count; i++) {
    clearance = ap_min(clearance, ap_point_to_box(point, walk->shared[i]));
  }
  walk->found.crossings += clearance > AP_AT_THE_NODE;
  walk->found.clearance = ap_max(walk->found.clearance, clearance);
}

/* How far along the x axis a segment that is nearly parallel to it stays within `near`, going out
 * past its end `a`. `way` is 1 if `a` has the greater x, and else -1. */
static double reach_past(ap_point a, ap_point b, double near, double way) {
  if (fabs(a.y) < near) {
    return a.x + way * sqrt(near * near - a.y * a.y);
  }
  ap_point side = ap_sub(b, a);
  return a.x + (copysign(near * ap_length(side), a.y) - a.y * fabs(side.x)) / side.y * -way;
}

/* A point that lies on a line counts as to its left, so that a crossing at a joint counts once. */
static void meet_segment(walk_t *walk, const step_t *step, double along, const ap_point other[2]) {
  double near = AP_TOGETHER + walk->margin;
  ap_point a = ap_unrotate(ap_sub(other[0], step->from), step->course);
  ap_point b = ap_unrotate(ap_sub(other[1], step->from), step->course);
  if (!(step->length > 0 && ap_min(a.y, b.y) < near && ap_max(a.y, b.y) > -near)) {
    return;
  }
  bool crosses = false;
  double at = 0;
  ap_point side = ap_sub(b, a);
  bool forks = !walk->in_one_fan && ap_min(fabs(a.y), fabs(b.y)) <= SEAM &&
               fabs(side.y) < FORK_SLOPE * fabs(side.x);
  if ((a.y < -SEAM) != (b.y < -SEAM) && !forks) {
    at = a.x + (b.x - a.x) * (a.y + SEAM) / (a.y - b.y);
    crosses = at >= 0 && at < step->length;
    if (crosses) {
      add_crossing(walk, ap_add(step->from, ap_scale(step->course, at)));
    }
  }
  /* Segments that meet at more than 30 degrees part too soon to belong to a long run. */
  if (walk->margin >= 0 && 3 * side.y * side.y < side.x * side.x) {
    ap_point low = side.x > 0 ? a : b;
    ap_point high = side.x > 0 ? b : a;
    beside_t part = {along + ap_max(reach_past(low, high, near, -1), 0),
                     along + ap_min(reach_past(high, low, near, 1), step->length), crosses,
                     crosses ? along + at : 0};
    if (part.from < part.to) {
      add_stretch(walk, part);
    }
  }
}

/* A section of the first line, turned so that its chord runs along the x axis. Slanted lines side
 * by side have upright boxes that meet, but these boxes are thin. Each is grown by the nearness. */
typedef struct {
  const ap_ink_part *section;
  ap_point chord; /* a unit vector */
  ap_box bounds, boxes[AP_SECTION_SEGMENTS];
  step_t steps[AP_SECTION_SEGMENTS];
  double along[AP_SECTION_SEGMENTS + 1];
  size_t measured; /* how many steps are known */
} turned_t;

static void turn_section(turned_t *own, const ap_ink_part *section, double near) {
  const ap_point *points = section->path.points;
  own->section = section;
  own->chord = ap_unit(ap_sub(ap_path_end(section->path, AP_HEAD), points[0]));
  own->bounds = ap_box_empty();
  own->along[0] = section->along;
  own->measured = 0;
  ap_point a = ap_unrotate(points[0], own->chord);
  for (size_t i = 1; i < section->path.count; i++) {
    ap_point b = ap_unrotate(points[i], own->chord);
    own->boxes[i - 1] = ap_box_grown(ap_segment_box(a, b), near);
    own->bounds = ap_box_union(own->bounds, own->boxes[i - 1]);
    a = b;
  }
}

static void meet_section(walk_t *walk, turned_t *own, ap_path other) {
  ap_path path = own->section->path;
  ap_point a = ap_unrotate(other.points[0], own->chord);
  for (size_t k = 1; k < other.count; k++) {
    ap_point b = ap_unrotate(other.points[k], own->chord);
    ap_box box = ap_segment_box(a, b);
    size_t count = ap_boxes_meet(box, own->bounds) ? path.count - 1 : 0;
    for (size_t i = 0; i < count; i++) {
      if (ap_boxes_meet(box, own->boxes[i])) {
        for (size_t next = own->measured; next <= i; own->measured = ++next) {
          own->steps[next] = step_of(path.points + next);
          own->along[next + 1] = own->along[next] + own->steps[next].length;
        }
        meet_segment(walk, &own->steps[i], own->along[i], other.points + k - 1);
      }
    }
    walk->found.work += 1 + count;
    a = b;
  }
}

/* Some sections of a stroke, from `first` up to `stop`. */
typedef struct {
  const ap_ink_part *first, *stop;
} sections_t;

/* The stroke's sections, without those at either end that miss the box. */
static sections_t sections_in(const ap_stroke *stroke, ap_box box) {
  sections_t sections = {stroke->sections, stroke->sections + stroke->section_count};
  while (sections.first < sections.stop && !ap_boxes_meet(box, sections.first->bounds)) {
    sections.first++;
  }
  while (sections.first < sections.stop && !ap_boxes_meet(box, sections.stop[-1].bounds)) {
    sections.stop--;
  }
  return sections;
}

static void walk_along(walk_t *walk, ap_box zone) {
  double near = AP_TOGETHER + walk->margin;
  sections_t own = sections_in(walk->own, ap_box_grown(zone, near));
  sections_t others = sections_in(walk->other, ap_box_grown(zone, 2 * near));
  for (const ap_ink_part *section = own.first; section < own.stop; section++) {
    ap_box box = ap_box_grown(section->bounds, near);
    turned_t turned;
    turned.section = NULL;
    walk->stretch_count = 0;
    walk->found.work += (size_t)(others.stop - others.first);
    for (const ap_ink_part *other = others.first; other < others.stop; other++) {
      if (ap_boxes_meet(box, other->bounds)) {
        if (!turned.section) {
          turn_section(&turned, section, near);
        }
        meet_section(walk, &turned, other->path);
      }
    }
    for (size_t i = 0; i < walk->stretch_count; i++) {
      if (!absorb(&walk->run, walk->stretches[i])) {
        end_run(walk);
        walk->run = walk->stretches[i];
      }
    }
  }
  end_run(walk);
}

static void start_walk(walk_t *walk, const ap_stroke *own, const ap_stroke *other, double margin) {
  walk->own = own;
  walk->other = other;
  walk->margin = margin;
  walk->shared_count = 0;
  walk->in_one_fan = false;
  walk->run = (beside_t){0};
  walk->found = (ap_meeting){0};
}

ap_meeting ap_meet_cluster(const ap_stroke *stroke, ap_box cluster, double margin) {
  ap_point ring[5];
  ap_ink_part sides[4];
  ap_box_corners(cluster, ring);
  ring[4] = ring[0];
  for (size_t i = 0; i < 4; i++) {
    sides[i] = (ap_ink_part){.bounds = ap_segment_box(ring[i], ring[i + 1]), .path = {ring + i, 2}};
  }
  walk_t walk;
  const ap_stroke border = {.sections = sides, .section_count = 4};
  start_walk(&walk, stroke, &border, margin);
  walk_along(&walk, cluster);
  return walk.found;
}

static bool is_same_port(const ap_port *a, const ap_port *b) {
  return a && b && a->has_cell == b->has_cell && a->has_compass == b->has_compass &&
         (!a->has_compass || a->compass == b->compass) &&
         (!a->has_cell || (ap_box_holds(a->cell, b->cell) && ap_box_holds(b->cell, a->cell)));
}

/* Whether two lines end in one trunk or bus. The lines tell, as the arrowheads may have slid. */
static bool end_in_one_trunk(const ap_drawing *drawing, const ap_stroke *const strokes[2],
                             const int ends[2]) {
  ap_path lines[2];
  ap_point bases[2];
  for (int i = 0; i < 2; i++) {
    lines[i] = strokes[i]->pieces[ends[i] == AP_HEAD ? strokes[i]->piece_count - 1 : 0];
  }
  double apart = ap_distance(ap_path_end(lines[0], ends[0]), ap_path_end(lines[1], ends[1]));
  if (drawing->routing == AP_ORTHOGONAL && ends[0] == ends[1]) {
    return apart <= AP_COINCIDENT;
  }
  for (int i = 0; i < 2; i++) {
    double reach = ap_glyph_reach(drawing->edges[strokes[i]->edge].ends[ends[i]].glyph);
    if (apart > AP_SAME_TIP || reach == 0) {
      return false;
    }
    bases[i] = ap_point_before_end(lines[i], ends[i], reach);
  }
  return ap_distance(bases[0], bases[1]) <= AP_COINCIDENT &&
         !ap_hides_line(lines[0], lines[1], !ends[1]) &&
         !ap_hides_line(lines[1], lines[0], !ends[0]);
}

static bool are_joined(const ap_drawing *drawing, const ap_stroke *a, const ap_stroke *b) {
  const ap_edge *edges = drawing->scene.edges;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    for (int far = AP_TAIL; far < AP_ENDS; far++) {
      const ap_edge_end *own = &drawing->edges[a->edge].ends[end];
      const ap_edge_end *other = &drawing->edges[b->edge].ends[far];
      if (ap_node_at(&edges[a->edge], end) == ap_node_at(&edges[b->edge], far) &&
          ((end == far && (is_same_port(own->port, other->port) ||
                           (own->group > 0 && own->group == other->group))) ||
           end_in_one_trunk(drawing, (const ap_stroke *[]){a, b}, (int[]){end, far}))) {
        return true;
      }
    }
  }
  return ap_are_two_way(drawing, a->edge, b->edge);
}

ap_meeting ap_meet_stroke(const ap_drawing *drawing, const ap_stroke *a, const ap_stroke *b,
                          ap_box zone, double margin) {
  walk_t walk;
  start_walk(&walk, a->edge < b->edge ? a : b, a->edge < b->edge ? b : a, margin);
  const ap_edge *own = &drawing->scene.edges[a->edge];
  const ap_edge *other = &drawing->scene.edges[b->edge];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    /* Two loops at one node are parallel edges, but a loop and another edge are not. */
    bool again = end == AP_HEAD && own->tail == own->head && other->tail != other->head;
    if (!again && ap_ends_at(other, ap_node_at(own, end))) {
      int far = other->head == ap_node_at(own, end) ? AP_HEAD : AP_TAIL;
      walk.in_one_fan |= drawing->edges[a->edge].ends[end].glyph.count > 0 &&
                         drawing->edges[b->edge].ends[far].glyph.count > 0;
      walk.shared[walk.shared_count++] = drawing->nodes[ap_node_at(own, end)].box;
    }
  }
  if (a->section_count == 0 || b->section_count == 0 ||
      (walk.shared_count > 0 && are_joined(drawing, a, b))) {
    return walk.found;
  }
  walk_along(&walk, zone);
  if (drawing->edges[a->edge].concentrated || drawing->edges[b->edge].concentrated) {
    walk.found.run.length = 0;
  }
  return walk.found;
}
