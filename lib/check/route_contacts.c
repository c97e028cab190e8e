/* Finds the defects of one route: first the stretches of its line that are in or near something,
 * and then which of those are long or deep enough to count. */
#include "check/route_ends.h"
#include "check/route_inspector.h"

/* These are in points. Lines nearer than this look like one. */
#define TOGETHER 2.5
/* The eye loses a line that has been one with another for longer than this. */
#define LONG_RUN 24.0
/* Edges that end at one node may run together this near to it. */
#define NEAR_NODE 36.0
/* A line is in another node beyond this depth, */
#define NODE_GRAZE 1.5
/* and in its own if it runs further than this below the depth of a touch. */
#define BURIED_RUN 12.0
/* The rounding error between the contacts of two segments in a row. */
#define SEAM 1e-3
/* Only so many sections beside one edge are looked at, which bounds the work in a heap. */
enum { MOST_SECTIONS_BESIDE = 256 };

/* ---- The part of a segment that is in or near something ---- */

typedef struct {
  ap_point from, course; /* the course is a unit vector */
  double length;
  double along; /* the distance from the start of the edge to `from` */
  ap_box box;
} step_t;

static ap_interval within_box(const step_t *step, ap_box box) {
  ap_interval part = {0, step->length};
  ap_keep_closer(&part, step->from.x - box.max.x, step->course.x, 0);
  ap_keep_closer(&part, box.min.x - step->from.x, -step->course.x, 0);
  ap_keep_closer(&part, step->from.y - box.max.y, step->course.y, 0);
  ap_keep_closer(&part, box.min.y - step->from.y, -step->course.y, 0);
  return part;
}

static ap_interval within_outline(const step_t *step, ap_path outline, double depth) {
  ap_interval part = {0, step->length};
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

/* The part within a distance of another segment: of the band along it, or of either end. */
static ap_interval near_segment(const step_t *step, const ap_point other[2], double distance) {
  ap_point axis = ap_unit(ap_sub(other[1], other[0]));
  step_t local = {.from = ap_unrotate(ap_sub(step->from, other[0]), axis),
                  .course = ap_unrotate(step->course, axis),
                  .length = step->length};
  ap_interval part =
      within_box(&local, (ap_box){{0, -distance}, {ap_distance(other[0], other[1]), distance}});
  if (part.from >= part.to) {
    part = (ap_interval){INFINITY, -INFINITY};
  }
  for (int end = 0; end < 2; end++) {
    ap_point centre = ap_unrotate(ap_sub(other[end], step->from), step->course);
    if (fabs(centre.y) < distance) {
      double half = sqrt(distance * distance - centre.y * centre.y);
      part = (ap_interval){ap_min(part.from, centre.x - half), ap_max(part.to, centre.x + half)};
    }
  }
  return (ap_interval){ap_max(part.from, 0), ap_min(part.to, step->length)};
}

/* ---- Contacts: the stretches of a line that are in or near something ---- */

typedef struct {
  ap_route_inspector *inspector;
  const ap_drawing *drawing;
  size_t edge;
  ap_route_query query;
  step_t steps[AP_SECTION_SEGMENTS]; /* of the section in hand */
  size_t step_count;
  ap_box bounds;
  size_t sections_beside; /* looked at so far */
  bool failed;            /* memory ran out */
} walk_t;

static void add_contact(walk_t *walk, ap_route_defect_kind kind, size_t other, const step_t *step,
                        ap_interval part) {
  if (part.from >= part.to) {
    return;
  }
  ap_box box = ap_segment_box(ap_add(step->from, ap_scale(step->course, part.from)),
                              ap_add(step->from, ap_scale(step->course, part.to)));
  ap_interval stretch = {step->along + part.from, step->along + part.to};
  ap_route_defects *contacts = &walk->inspector->contacts;
  if (!AP_RESERVE(contacts, 1)) {
    walk->failed = true;
    return;
  }
  ap_route_defect *last = &contacts->items[contacts->count - (contacts->count > 0)];
  if (contacts->count > 0 && last->kind == kind && last->other == other &&
      stretch.from <= last->stretch.to + SEAM && last->stretch.from <= stretch.to + SEAM) {
    last->stretch = (ap_interval){ap_min(last->stretch.from, stretch.from),
                                  ap_max(last->stretch.to, stretch.to)};
    last->box = ap_box_union(last->box, box);
    return;
  }
  contacts->items[contacts->count++] = (ap_route_defect){kind, walk->edge, other, box, stretch};
}

static bool is_own_node(const walk_t *walk, size_t node) {
  const ap_edge *line = &walk->drawing->scene.edges[walk->edge];
  return node == line->tail || node == line->head;
}

/* An edge has reason to run inside its own node for a port, for `headclip` or `tailclip`, or if its
 * other node lies there. */
static bool may_enter_own_node(const walk_t *walk, size_t node) {
  const ap_edge *line = &walk->drawing->scene.edges[walk->edge];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_edge_end *wish = &walk->drawing->edges[walk->edge].ends[end];
    size_t own = ap_end_node(line, end);
    if (own == node ? wish->port || !wish->clipped
                    : ap_box_distance(walk->drawing->nodes[own].box,
                                      walk->drawing->scene.nodes[node].outline) == 0) {
      return true;
    }
  }
  return false;
}

static void touch_node(walk_t *walk, size_t node) {
  ap_path outline = walk->drawing->scene.nodes[node].outline;
  if (!ap_routes_avoid_nodes(walk->drawing) || outline.count < 3 ||
      !(walk->drawing->nodes[node].layers & walk->drawing->edges[walk->edge].layers)) {
    return;
  }
  /* A route should pass a node at twice the distance at which it passes a line. */
  double depth = is_own_node(walk, node) ? AP_END_TOUCH : NODE_GRAZE - 2 * walk->query.margin;
  ap_box inside = ap_box_grown(walk->inspector->node_bounds[node], -depth);
  for (const step_t *step = walk->steps; step < walk->steps + walk->step_count; step++) {
    if (ap_boxes_meet(step->box, inside)) {
      add_contact(walk, AP_ROUTE_THROUGH_NODE, node, step, within_outline(step, outline, depth));
    }
  }
}

static bool holds_an_end(const walk_t *walk, size_t cluster) {
  const ap_scene *scene = &walk->drawing->scene;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    size_t node = ap_end_node(&scene->edges[walk->edge], end);
    size_t around = walk->drawing->nodes[node].cluster;
    while (around != AP_NONE && around != cluster) {
      around = scene->clusters[around].parent;
    }
    if (around == cluster ||
        ap_distance_to_box(scene->nodes[node].centre, scene->clusters[cluster].box) == 0) {
      return true;
    }
  }
  return false;
}

static void touch_cluster(walk_t *walk, size_t cluster) {
  if (!(walk->drawing->clusters[cluster].layers & walk->drawing->edges[walk->edge].layers)) {
    return;
  }
  ap_box box = walk->drawing->scene.clusters[cluster].box;
  double near = TOGETHER + walk->query.margin;
  bool foreign = !holds_an_end(walk, cluster);
  ap_point ring[5];
  ap_box_corners(box, ring);
  ring[4] = ring[0];
  for (const step_t *step = walk->steps; step < walk->steps + walk->step_count; step++) {
    if (foreign) {
      add_contact(walk, AP_ROUTE_THROUGH_CLUSTER, cluster, step,
                  within_box(step, ap_box_grown(box, 2 * walk->query.margin - TOGETHER)));
    }
    for (int side = 0; side < 4; side++) {
      if (ap_boxes_meet(step->box,
                        ap_box_grown(ap_segment_box(ring[side], ring[side + 1]), near))) {
        add_contact(walk, AP_ROUTE_ALONG_BORDER, cluster, step,
                    near_segment(step, ring + side, near));
      }
    }
  }
}

static void touch_title(walk_t *walk, size_t label) {
  if (!(walk->drawing->labels[label].layers & walk->drawing->edges[walk->edge].layers)) {
    return;
  }
  ap_box box =
      ap_box_grown(walk->drawing->scene.labels[label].box, walk->query.margin - AP_LABEL_TOUCH);
  for (const step_t *step = walk->steps; step < walk->steps + walk->step_count; step++) {
    add_contact(walk, AP_ROUTE_THROUGH_TITLE, label, step, within_box(step, box));
  }
}

/* Segments that meet at more than 30 degrees part too soon to belong to a long run. */
static bool are_nearly_parallel(ap_point course, ap_point other) {
  double across = ap_cross(course, other);
  return 4 * across * across <= ap_dot(other, other);
}

static void touch_section(walk_t *walk, const ap_route_section *section) {
  double near = TOGETHER + walk->query.margin;
  for (size_t i = 1; i < section->line.count; i++) {
    const ap_point *other = section->line.points + i - 1;
    ap_box box = ap_box_grown(ap_segment_box(other[0], other[1]), near);
    if (!ap_boxes_meet(walk->bounds, box)) {
      continue;
    }
    for (const step_t *step = walk->steps; step < walk->steps + walk->step_count; step++) {
      if (ap_boxes_meet(step->box, box) &&
          are_nearly_parallel(step->course, ap_sub(other[1], other[0]))) {
        add_contact(walk, AP_ROUTE_ALONG_EDGE, section->edge, step,
                    near_segment(step, other, near));
      }
    }
  }
}

static void touch_solids(walk_t *walk, ap_box box) {
  const ap_scene *scene = &walk->drawing->scene;
  ap_ids *found = &walk->inspector->found;
  walk->failed |= !ap_index_find_some(&walk->inspector->solids, box, AP_MOST_NEIGHBOURS, found);
  walk->inspector->work += (1 + found->count) * walk->step_count;
  for (size_t i = 0; !walk->failed && i < found->count; i++) {
    size_t id = found->items[i];
    if (id < scene->node_count) {
      touch_node(walk, id);
    } else if (id < scene->node_count + scene->cluster_count) {
      touch_cluster(walk, id - scene->node_count);
    } else {
      touch_title(walk, id - scene->node_count - scene->cluster_count);
    }
  }
}

/* Finds the contacts of a section that starts `along` the edge. Returns where it ends. */
static double walk_section(walk_t *walk, ap_path section, double along) {
  ap_route_inspector *inspector = walk->inspector;
  walk->step_count = 0;
  for (const ap_point *point = section.points; point + 1 < section.points + section.count;
       point++) {
    double length = ap_distance(point[0], point[1]);
    if (length > 0) {
      walk->steps[walk->step_count++] =
          (step_t){point[0], ap_scale(ap_sub(point[1], point[0]), 1 / length), length, along,
                   ap_segment_box(point[0], point[1])};
      along += length;
    }
  }
  walk->bounds = ap_path_bounds(section);
  ap_box box = ap_box_grown(walk->bounds, TOGETHER + 2 * walk->query.margin);
  touch_solids(walk, box);
  if (walk->sections_beside > MOST_SECTIONS_BESIDE) {
    inspector->cut_short = true;
  } else if (inspector->finds_unclear && walk->query.first_edge != AP_NONE &&
             !walk->drawing->edges[walk->edge].concentrated) {
    walk->failed |= !ap_find_sections(inspector, walk->edge, walk->query.first_edge, box);
    walk->sections_beside += inspector->found.count;
    for (size_t i = 0; !walk->failed && i < inspector->found.count; i++) {
      touch_section(walk, &inspector->sections.items[inspector->found.items[i]]);
    }
  }
  return along;
}

/* ---- From contacts to defects ---- */

static int compare_contacts(const void *first, const void *second) {
  const ap_route_defect *a = first;
  const ap_route_defect *b = second;
  if (a->kind != b->kind) {
    return a->kind < b->kind ? -1 : 1;
  }
  if (a->other != b->other) {
    return a->other < b->other ? -1 : 1;
  }
  if (a->stretch.from != b->stretch.from) {
    return a->stretch.from < b->stretch.from ? -1 : 1;
  }
  return (a->stretch.to > b->stretch.to) - (a->stretch.to < b->stretch.to);
}

static double length_of(ap_interval stretch) {
  return stretch.to - stretch.from;
}

/* The one node that two edges share, or AP_NONE if they share none or run between the same two. */
static size_t only_shared_node(const ap_edge *a, const ap_edge *b) {
  bool tail = a->tail == b->tail || a->tail == b->head;
  bool head = a->head == b->tail || a->head == b->head;
  bool parallel = tail && head && (a->tail == a->head) == (b->tail == b->head);
  return parallel ? AP_NONE : tail ? a->tail : head ? a->head : AP_NONE;
}

/* Takes from a run the part at either end that is near to the node that the two edges share. */
static ap_interval away_from_node(const walk_t *walk, size_t other, ap_interval run) {
  const ap_edge *lines = walk->drawing->scene.edges;
  size_t node = only_shared_node(&lines[walk->edge], &lines[other]);
  for (int side = 0; node != AP_NONE && side < 2; side++) {
    double lack = 1;
    while (lack > 0.1 && length_of(run) > 0) {
      ap_point course;
      ap_point point = ap_path_at(lines[walk->edge].pieces[0], side ? run.to : run.from, &course);
      lack = ap_max(0, NEAR_NODE - ap_distance_to_box(point, walk->drawing->nodes[node].box));
      run = side ? (ap_interval){run.from, run.to - lack} : (ap_interval){run.from + lack, run.to};
    }
  }
  return run;
}

/* Whether one of the sorted contacts with one line, or several in a row, make a long run. If so,
 * `longest` is set to the longest. */
static bool find_long_run(const walk_t *walk, const ap_route_defect *contacts, size_t count,
                          ap_route_defect *longest) {
  double least = LONG_RUN - walk->query.margin;
  bool found = false;
  for (size_t i = 0; i < count;) {
    ap_route_defect run = contacts[i++];
    for (; i < count && contacts[i].stretch.from <= run.stretch.to + SEAM; i++) {
      run.stretch.to = ap_max(run.stretch.to, contacts[i].stretch.to);
      run.box = ap_box_union(run.box, contacts[i].box);
    }
    if (run.kind == AP_ROUTE_ALONG_EDGE && length_of(run.stretch) > least) {
      run.stretch = away_from_node(walk, run.other, run.stretch);
    }
    if (length_of(run.stretch) > least) {
      least = length_of(run.stretch);
      *longest = run;
      found = true;
    }
  }
  return found;
}

/* Whether the sorted contacts with one thing amount to a defect. If so, sets `defect`. */
static bool make_defect(const walk_t *walk, const ap_route_defect *contacts, size_t count,
                        ap_route_defect *defect) {
  *defect = contacts[0];
  if (defect->kind == AP_ROUTE_ALONG_BORDER || defect->kind == AP_ROUTE_ALONG_EDGE) {
    return find_long_run(walk, contacts, count, defect) &&
           (defect->kind == AP_ROUTE_ALONG_BORDER ||
            !ap_are_joined(walk->drawing, walk->edge, defect->other));
  }
  double inside = 0;
  for (size_t i = 0; i < count; i++) {
    inside += length_of(contacts[i].stretch);
    defect->stretch.to = contacts[i].stretch.to;
    defect->box = ap_box_union(defect->box, contacts[i].box);
  }
  return defect->kind != AP_ROUTE_THROUGH_NODE || !is_own_node(walk, defect->other) ||
         (inside > BURIED_RUN && !may_enter_own_node(walk, defect->other));
}

static bool inspect_line(ap_route_inspector *inspector, size_t edge, ap_route_query query,
                         ap_route_defects *defects) {
  const ap_edge *line = &inspector->drawing->scene.edges[edge];
  ap_route_defects *contacts = &inspector->contacts;
  walk_t walk = {
      .inspector = inspector, .drawing = inspector->drawing, .edge = edge, .query = query};
  double along = 0;
  contacts->count = 0;
  for (size_t k = 0; k < line->piece_count; k++) {
    for (size_t first = 0; first + 1 < line->pieces[k].count;) {
      ap_path section = ap_section_from(line->pieces[k], first);
      along = walk_section(&walk, section, along);
      first += section.count - 1;
    }
  }
  if (contacts->count > 1) {
    qsort(contacts->items, contacts->count, sizeof *contacts->items, compare_contacts);
  }
  inspector->work += contacts->count * AP_SECTION_SEGMENTS;
  bool ok = !walk.failed;
  for (size_t first = 0, last = 0; ok && first < contacts->count; first = last) {
    const ap_route_defect *group = &contacts->items[first];
    while (last < contacts->count && contacts->items[last].kind == group->kind &&
           contacts->items[last].other == group->other) {
      last++;
    }
    ap_route_defect defect;
    ok = !make_defect(&walk, group, last - first, &defect) || AP_PUSH(defects, defect);
  }
  return ok;
}

bool ap_inspect_route(ap_route_inspector *inspector, size_t edge, ap_route_query query,
                      ap_route_defects *defects) {
  const ap_drawing *drawing = inspector->drawing;
  const ap_edge *line = &drawing->scene.edges[edge];
  defects->count = 0;
  if (!ap_is_routed(drawing, edge) || drawing->routing == AP_NO_ROUTES) {
    return true;
  }
  if (line->piece_count == 0) {
    ap_box between = ap_segment_box(drawing->scene.nodes[line->tail].centre,
                                    drawing->scene.nodes[line->head].centre);
    return inspector->edges[edge].stood_for ||
           AP_PUSH(defects, (ap_route_defect){AP_ROUTE_MISSING, edge, AP_NONE, between, {0, 0}});
  }
  return ap_inspect_ends(drawing, edge, inspector->edges[edge].end_label, defects) &&
         (!inspector->node_bounds || inspect_line(inspector, edge, query, defects));
}
