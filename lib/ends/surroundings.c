#include "ends/surroundings.h"

#include "core/obstacles.h"
#include "labels/owners.h"

/* Segments of an edge that share one box in the index. */
#define CHUNK 8
#define QUERIES_PER_PACKING 48
/* Points that a bend keeps from a node that it was that far from. */
#define NODE_CLEARANCE 4.0
/* A line this many points deep in something runs through it, and does not graze it. */
#define THROUGH 4.0

static bool add(ap_surroundings *surroundings, ap_end_obstacle neighbour, ap_box box) {
  return ap_index_add(&surroundings->index, box, (uint32_t)surroundings->neighbours.count) &&
         AP_PUSH(&surroundings->neighbours, neighbour);
}

bool ap_surroundings_add_edge(ap_surroundings *surroundings, size_t number) {
  const ap_edge *edge = &surroundings->drawing->scene.edges[number];
  bool ok = true;
  for (size_t k = 0; k < edge->piece_count; k++) {
    ap_path piece = edge->pieces[k];
    for (size_t first = 0; ok && first + 1 < piece.count; first += CHUNK) {
      size_t left = piece.count - first;
      ap_path chunk = {piece.points + first, left > CHUNK ? CHUNK + 1 : left};
      ok = add(surroundings, (ap_end_obstacle){AP_NEAR_EDGE, number, chunk, edge->pieces},
               ap_path_bounds(chunk));
    }
  }
  return ok;
}

/* Most drawings need so few queries that scanning is quicker than packing the index. */
static bool find_neighbours(ap_surroundings *surroundings, ap_box box) {
  return (++surroundings->query % QUERIES_PER_PACKING != 0 ||
          ap_index_pack(&surroundings->index)) &&
         ap_index_find(&surroundings->index, box, &surroundings->found);
}

static double distance_to_line(ap_box box, ap_path line) {
  double least = INFINITY;
  for (size_t i = 0; i + 1 < line.count; i++) {
    least = ap_min(least, ap_box_distance(box, (ap_path){line.points + i, 2}));
  }
  return least;
}

/* Another edge that is nearer than this to the label would pass for its owner. */
static double claim_of(const ap_scene *scene, const ap_label *label) {
  const ap_edge *edge = ap_has_route(scene, label) ? &scene->edges[label->owner] : NULL;
  double least = edge ? AP_LABEL_REACH : 0;
  for (size_t i = 0; edge && i < edge->piece_count; i++) {
    least = ap_min(least, distance_to_line(label->box, edge->pieces[i]));
  }
  return least;
}

/* Other labels are moved by their own stage, and other arrowheads by theirs. */
static bool add_fixtures(ap_surroundings *surroundings) {
  const ap_scene *scene = &surroundings->drawing->scene;
  bool ok = true;
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (!label->hidden && (!label->movable || label->chosen || label->orbits)) {
      ok = add(surroundings, (ap_end_obstacle){.kind = AP_NEAR_LABEL, .owner = i},
               ap_box_grown(label->box, claim_of(scene, label)));
    }
  }
  for (size_t i = 0; ok && i < scene->arrow_count; i++) {
    const ap_arrow *arrow = &scene->arrows[i];
    if (!arrow->movable) {
      ap_box box = ap_box_grown((ap_box){arrow->tip, arrow->tip}, ap_glyph_reach(arrow->glyph));
      ok = add(surroundings, (ap_end_obstacle){.kind = AP_NEAR_ARROW, .owner = i}, box);
    }
  }
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    ok = !scene->clusters[i].visible ||
         add(surroundings, (ap_end_obstacle){.kind = AP_NEAR_CLUSTER, .owner = i},
             scene->clusters[i].box);
  }
  return ok;
}

bool ap_surroundings_init(ap_surroundings *surroundings, const ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  *surroundings =
      (ap_surroundings){.drawing = drawing, .seen = ap_new(scene->edge_count, sizeof(uint32_t))};
  bool ok = surroundings->seen != NULL;
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    ap_path outline = scene->nodes[i].outline;
    ok = outline.count == 0 || add(surroundings, (ap_end_obstacle){AP_NEAR_NODE, i, outline, NULL},
                                   ap_path_bounds(outline));
  }
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ok = ap_surroundings_add_edge(surroundings, i);
  }
  return ok && add_fixtures(surroundings);
}

void ap_surroundings_free(ap_surroundings *surroundings) {
  free(surroundings->neighbours.items);
  free(surroundings->found.items);
  free(surroundings->seen);
  ap_index_free(&surroundings->index);
}

static ap_box segment_box(const ap_point *ends) {
  return ap_segment_box(ends[0], ends[1]);
}

static bool lines_cross(ap_path a, ap_path b) {
  ap_box bounds = ap_path_bounds(b);
  for (size_t i = 0; i + 1 < a.count; i++) {
    for (size_t k = 0;
         k + 1 < b.count && (k > 0 || ap_boxes_meet(segment_box(a.points + i), bounds)); k++) {
      if (ap_segments_cross(a.points + i, b.points + k)) {
        return true;
      }
    }
  }
  return false;
}

static bool comes_within(ap_path line, ap_path convex, double clearance) {
  ap_box bounds = ap_box_grown(ap_path_bounds(convex), ap_max(clearance, 0));
  for (size_t i = 0; i + 1 < line.count; i++) {
    if (ap_boxes_meet(segment_box(line.points + i), bounds)) {
      ap_shape segment;
      ap_shape_init(&segment, (ap_path){line.points + i, 2});
      if (ap_overlaps(&segment, convex, clearance)) {
        return true;
      }
    }
  }
  return false;
}

/* Whether the bend comes near the thing or touches it, as it did not before; or cuts into it,
 * unless it ran right through before. */
static bool encroaches(const ap_bend *bend, ap_path convex, double clearance) {
  const double levels[][2] = {{clearance, clearance}, {0, 0}, {-0.5, -THROUGH}};
  for (size_t i = 0; i < sizeof levels / sizeof *levels; i++) {
    if (!comes_within(ap_path_of(&bend->after), convex, levels[i][0])) {
      return false;
    }
    if (!comes_within(ap_path_of(&bend->before), convex, levels[i][1])) {
      return true;
    }
  }
  return false;
}

/* Where nodes lie on each other, moving an end that is under one of them clears nothing. */
static bool ends_under(const ap_bend *bend, ap_path convex) {
  bool under = false;
  for (int side = AP_TAIL; side < AP_ENDS; side++) {
    ap_point end = ap_path_end(ap_path_of(&bend->after), side);
    under |= ap_box_gap((ap_box){end, end}, convex, 0) < -1;
  }
  return under;
}

/* How often the line crosses a closed border, but for where it ends on it. */
static size_t count_entries(ap_path line, ap_path border) {
  const double slack = 1.5; /* points */
  ap_box bounds = ap_path_bounds(border);
  size_t count = 0;
  for (size_t i = 0; i + 1 < line.count; i++) {
    ap_point segment[2] = {line.points[i], line.points[i + 1]};
    if (!ap_boxes_meet(segment_box(segment), bounds)) {
      continue;
    }
    double trim = slack / ap_max(ap_distance(segment[0], segment[1]), 2 * slack);
    segment[0] = ap_lerp(line.points[i], line.points[i + 1], i == 0 ? trim : 0);
    segment[1] = ap_lerp(line.points[i + 1], line.points[i], i + 2 == line.count ? trim : 0);
    for (size_t k = 0, previous = border.count - 1; k < border.count; previous = k++) {
      count += ap_segments_cross(segment, (ap_point[]){border.points[previous], border.points[k]});
    }
  }
  return count;
}

static bool enters(const ap_bend *bend, ap_path border) {
  size_t entries = count_entries(ap_path_of(&bend->after), border);
  return entries > 0 && entries > count_entries(ap_path_of(&bend->before), border);
}

static bool touches(const ap_edge *edge, size_t node) {
  return node != AP_NONE && (edge->tail == node || edge->head == node);
}

static bool blocks(const ap_drawing *drawing, const ap_end_obstacle *neighbour, size_t edge,
                   const ap_bend *bend) {
  const ap_scene *scene = &drawing->scene;
  size_t owner = neighbour->owner;
  ap_point corners[4];
  if (neighbour->kind == AP_NEAR_NODE) {
    return touches(&scene->edges[edge], owner)
               ? enters(bend, drawing->nodes[owner].border)
               : encroaches(bend, neighbour->line, NODE_CLEARANCE) ||
                     ends_under(bend, neighbour->line);
  }
  if (neighbour->kind == AP_NEAR_CLUSTER) {
    ap_box_corners(scene->clusters[owner].box, corners);
    return enters(bend, (ap_path){corners, 4});
  }
  if (neighbour->kind == AP_NEAR_LABEL) {
    const ap_label *label = &scene->labels[owner];
    ap_box_corners(label->box, corners);
    bool follows = label->owner == edge && ap_is_edge_label(label);
    double gap = distance_to_line(label->box, ap_path_of(&bend->after));
    return !follows &&
           (encroaches(bend, (ap_path){corners, 4}, 0) ||
            (gap < claim_of(scene, label) &&
             gap < distance_to_line(label->box, ap_path_of(&bend->before)) - AP_FLATNESS));
  }
  const ap_arrow *arrow = &scene->arrows[owner];
  if (touches(&scene->edges[edge], ap_node_at(&scene->edges[arrow->edge], arrow->at_head))) {
    return false; /* the spacing at that node sees to it */
  }
  ap_shape shape;
  ap_arrow_shape(arrow, &shape);
  return encroaches(bend, ap_shape_outline(&shape), 0);
}

static bool edges_cross(const ap_edge *a, const ap_edge *b) {
  for (size_t i = 0; i < a->piece_count; i++) {
    for (size_t k = 0; k < b->piece_count; k++) {
      if (lines_cross(a->pieces[i], b->pieces[k])) {
        return true;
      }
    }
  }
  return false;
}

static void count_crossing(ap_surroundings *surroundings, const ap_end_obstacle *neighbour,
                           const ap_edge *own, const ap_bend *bend, ap_bend_effect *effect) {
  const ap_edge *other = &surroundings->drawing->scene.edges[neighbour->owner];
  if (neighbour->pieces != other->pieces || touches(other, own->tail) ||
      touches(other, own->head) || surroundings->seen[neighbour->owner] == surroundings->query ||
      !lines_cross(ap_path_of(&bend->after), neighbour->line)) {
    return;
  }
  surroundings->seen[neighbour->owner] = surroundings->query;
  bool old = lines_cross(ap_path_of(&bend->before), neighbour->line) || edges_cross(other, own);
  *(old ? &effect->old_crossings : &effect->new_crossings) += 1;
}

bool ap_weigh_bend(ap_surroundings *surroundings, size_t edge, const ap_bend *bend,
                   ap_bend_effect *effect) {
  const ap_drawing *drawing = surroundings->drawing;
  ap_box box = ap_box_grown(ap_path_bounds(ap_path_of(&bend->after)), NODE_CLEARANCE);
  *effect = (ap_bend_effect){0};
  if (!find_neighbours(surroundings, box)) {
    return false;
  }
  for (size_t i = 0; i < surroundings->found.count && !effect->blocked; i++) {
    const ap_end_obstacle *neighbour =
        &surroundings->neighbours.items[surroundings->found.items[i]];
    if (neighbour->kind == AP_NEAR_EDGE) {
      count_crossing(surroundings, neighbour, &drawing->scene.edges[edge], bend, effect);
    } else {
      effect->blocked = blocks(drawing, neighbour, edge, bend);
    }
  }
  return true;
}

bool ap_passing_segments(ap_surroundings *surroundings, size_t node, ap_box box,
                         ap_points *segments) {
  const ap_drawing *drawing = surroundings->drawing;
  segments->count = 0;
  bool ok = find_neighbours(surroundings, box);
  for (size_t i = 0; ok && i < surroundings->found.count; i++) {
    const ap_end_obstacle *neighbour =
        &surroundings->neighbours.items[surroundings->found.items[i]];
    if (neighbour->kind != AP_NEAR_EDGE) {
      continue;
    }
    const ap_edge *edge = &drawing->scene.edges[neighbour->owner];
    bool meets = drawing->edges[neighbour->owner].layers & drawing->nodes[node].layers;
    for (size_t k = 0; ok && meets && neighbour->pieces == edge->pieces && !touches(edge, node) &&
                       k + 1 < neighbour->line.count;
         k++) {
      const ap_point *ends = neighbour->line.points + k;
      ok = !ap_boxes_meet(box, segment_box(ends)) || ap_box_gap(box, (ap_path){ends, 2}, 0) >= 0 ||
           (AP_PUSH(segments, ends[0]) && AP_PUSH(segments, ends[1]));
    }
  }
  return ok;
}
