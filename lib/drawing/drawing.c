#include "drawing/drawing.h"

#include "geometry/corners.h"
#include "geometry/curve.h"

/* The most of an edge's length that its arrowheads take from the curve. */
#define ARROW_SHARE 0.9

bool ap_are_merged_labels(const ap_drawing *drawing, size_t first, size_t second) {
  const ap_label *a = &drawing->scene.labels[first];
  const ap_label *b = &drawing->scene.labels[second];
  return drawing->routing == AP_ORTHOGONAL && drawing->labels && ap_is_end_label(a) &&
         ap_is_end_label(b) && drawing->labels[first].look == drawing->labels[second].look &&
         ap_distance(a->box.min, b->box.min) <= 3 * AP_FLATNESS;
}

ap_point ap_flow_along(const ap_drawing *drawing, size_t edge) {
  const ap_scene *scene = &drawing->scene;
  ap_point span = ap_sub(scene->nodes[scene->edges[edge].head].centre,
                         scene->nodes[scene->edges[edge].tail].centre);
  double along = ap_dot(span, drawing->flow);
  return ap_scale(drawing->flow, (along > 1) - (along < -1));
}

static bool move_path(ap_arena *arena, ap_path *path, ap_point by) {
  ap_point *points = ap_arena_new(arena, path->count, sizeof *points);
  for (size_t i = 0; points && i < path->count; i++) {
    points[i] = ap_add(path->points[i], by);
  }
  path->points = points;
  return points != NULL;
}

bool ap_move_node(ap_drawing *drawing, size_t node, ap_point by) {
  ap_node *moved = &drawing->scene.nodes[node];
  ap_node_detail *detail = &drawing->nodes[node];
  ap_path outline = moved->outline;
  ap_path border = detail->border;
  if (!move_path(&drawing->arena, &outline, by) || !move_path(&drawing->arena, &border, by)) {
    return false;
  }
  moved->centre = ap_add(moved->centre, by);
  moved->outline = outline;
  detail->border = border;
  detail->box = ap_box_moved(detail->box, by);
  detail->text = ap_box_moved(detail->text, by);
  drawing->revision++;
  return true;
}

static bool trace(const ap_edge_detail *edge, const ap_curve *curve, ap_points *line) {
  return ap_flatten_curve(curve, line) && ap_round_corners(line, edge->corner_radius);
}

bool ap_trace_curve(const ap_edge_detail *edge, ap_curve *curve, ap_points *controls,
                    ap_points *line) {
  double cuts[AP_ENDS] = {0, 0};
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    if (curve->arrowed[end] &&
        ap_distance(curve->tips[end], ap_path_end(curve->controls, end)) == 0) {
      curve->arrowed[end] = edge->ends[end].glyph.count > 0;
      cuts[end] = ap_glyph_reach(edge->ends[end].glyph);
    }
  }
  controls->count = 0;
  if (!AP_RESERVE(controls, curve->controls.count)) {
    return false;
  }
  for (; controls->count < curve->controls.count; controls->count++) {
    controls->items[controls->count] = curve->controls.points[controls->count];
  }
  double wanted = (cuts[AP_TAIL] + cuts[AP_HEAD]) / ARROW_SHARE;
  double share = wanted > ap_distance(curve->tips[AP_TAIL], curve->tips[AP_HEAD])
                     ? ap_min(1, ap_chain_length(curve->controls) / wanted)
                     : 1;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    if (cuts[end] > 0) {
      ap_cut_chain(controls, end, share * cuts[end]);
    }
  }
  curve->controls = ap_path_of(controls);
  return trace(edge, curve, line);
}

static bool store_curves(ap_drawing *drawing, size_t edge, const ap_curve *curves, size_t count,
                         bool cuts, bool drawn) {
  ap_arena *arena = &drawing->arena;
  ap_edge_detail *detail = &drawing->edges[edge];
  ap_curve *kept = ap_arena_copy(arena, curves, count, count, sizeof *kept);
  ap_path *pieces = ap_arena_new(arena, count, sizeof *pieces);
  ap_points chain = {0};
  ap_points line = {0};
  bool ok = kept && pieces;
  for (size_t i = 0; ok && i < count; i++) {
    ap_path *controls = &kept[i].controls;
    ok =
        (cuts ? ap_trace_curve(detail, &kept[i], &chain, &line) : trace(detail, &kept[i], &line)) &&
        ap_arena_keep_path(arena, controls->points, controls->count, controls) &&
        ap_arena_keep_path(arena, line.items, line.count, &pieces[i]);
  }
  free(chain.items);
  free(line.items);
  if (ok) {
    detail->curves = kept;
    detail->curve_count = count;
    detail->base_pieces = NULL;
    drawing->scene.edges[edge].pieces = pieces;
    drawing->scene.edges[edge].piece_count = drawn ? count : 0;
  }
  return ok;
}

bool ap_lay_curves(ap_drawing *drawing, size_t edge, const ap_curve *curves, size_t count,
                   bool drawn) {
  return store_curves(drawing, edge, curves, count, false, drawn);
}

bool ap_set_curves(ap_drawing *drawing, size_t edge, const ap_curve *curves, size_t count) {
  /* An edge with no line has pieces all the same if its arrowheads are drawn. */
  bool drawn = drawing->edges[edge].visible || drawing->scene.edges[edge].piece_count > 0;
  if (!store_curves(drawing, edge, curves, count, true, drawn)) {
    return false;
  }
  drawing->edges[edge].changed = true;
  drawing->revision++;
  return true;
}

bool ap_set_route(ap_drawing *drawing, size_t edge, ap_path controls) {
  ap_curve curve = ap_curve_along(controls);
  if (!ap_set_curves(drawing, edge, &curve, 1)) {
    return false;
  }
  drawing->edges[edge].needs_route = false;
  return true;
}

void ap_seat_on_edge(ap_drawing *drawing, size_t edge) {
  ap_scene *scene = &drawing->scene;
  ap_edge_detail *detail = &drawing->edges[edge];
  detail->ends[AP_TAIL].arrow = detail->ends[AP_HEAD].arrow = AP_NONE;
  for (size_t piece = 0; piece < scene->edges[edge].piece_count; piece++) {
    const ap_curve *curve = &detail->curves[piece];
    for (int end = AP_TAIL; end < AP_ENDS; end++) {
      if (curve->arrowed[end] && detail->ends[end].glyph.count > 0) {
        ap_point base = ap_path_end(curve->controls, end);
        detail->ends[end].arrow = scene->arrow_count;
        scene->arrows[scene->arrow_count++] =
            (ap_arrow){.edge = edge,
                       .piece = piece,
                       .at_head = end == AP_HEAD,
                       .glyph = detail->ends[end].glyph,
                       .pen = detail->arrow_pen,
                       .tip = curve->tips[end],
                       .direction = ap_unit(ap_sub(curve->tips[end], base)),
                       .movable = detail->ends[end].slides,
                       .at = detail->at,
                       .max_slide = detail->max_slide};
      }
    }
  }
}

bool ap_seat_arrows(ap_drawing *drawing) {
  ap_scene *scene = &drawing->scene;
  const ap_arrow *old = scene->arrows;
  size_t old_count = scene->arrow_count;
  size_t room = 0;
  for (size_t i = 0; i < old_count; i++) {
    room += !drawing->edges[old[i].edge].changed;
  }
  for (size_t i = 0; i < scene->edge_count; i++) {
    const ap_edge_detail *edge = &drawing->edges[i];
    for (size_t k = 0; edge->changed && k < edge->curve_count; k++) {
      room += (size_t)edge->curves[k].arrowed[AP_TAIL] + edge->curves[k].arrowed[AP_HEAD];
    }
  }
  ap_arrow *arrows = ap_arena_new(&drawing->arena, room, sizeof *arrows);
  if (!arrows) {
    return false;
  }
  scene->arrows = arrows;
  scene->arrow_count = 0;
  for (size_t edge = 0, next = 0; edge < scene->edge_count; edge++) {
    ap_edge_detail *detail = &drawing->edges[edge];
    for (; next < old_count && old[next].edge == edge; next++) {
      if (!detail->changed) {
        detail->ends[old[next].at_head ? AP_HEAD : AP_TAIL].arrow = scene->arrow_count;
        arrows[scene->arrow_count++] = old[next];
      }
    }
    if (detail->changed) {
      ap_seat_on_edge(drawing, edge);
    }
  }
  return true;
}

static bool reserve_edge(ap_drawing *drawing) {
  size_t count = drawing->scene.edge_count;
  if (count < drawing->edge_capacity) {
    return true;
  }
  size_t capacity = count + drawing->leaders.count + 16;
  ap_edge *edges =
      ap_arena_copy(&drawing->arena, drawing->scene.edges, count, capacity, sizeof *edges);
  ap_edge_detail *details =
      ap_arena_copy(&drawing->arena, drawing->edges, count, capacity, sizeof *details);
  if (edges && details) {
    drawing->scene.edges = edges;
    drawing->edges = details;
    drawing->edge_capacity = capacity;
  }
  return edges && details;
}

bool ap_add_leader(ap_drawing *drawing, size_t label, ap_leader line, bool in_row) {
  size_t edge = drawing->scene.edge_count;
  ap_path *piece = ap_arena_new(&drawing->arena, 1, sizeof *piece);
  if (!piece || !ap_arena_keep_path(&drawing->arena, line.points, line.count, piece) ||
      !reserve_edge(drawing) ||
      !AP_PUSH(&drawing->leaders, (ap_drawn_leader){label, edge, line, in_row})) {
    return false;
  }
  const ap_edge_end loose = {.cluster = AP_NONE, .arrow = AP_NONE};
  drawing->scene.edges[edge] = (ap_edge){AP_NONE, AP_NONE, piece, 1, 1};
  drawing->edges[edge] =
      (ap_edge_detail){.ends = {loose, loose},
                       .layers = label == AP_NONE ? AP_ALL_LAYERS : drawing->labels[label].layers,
                       .visible = true,
                       .keeps_ends = true};
  drawing->scene.edge_count++;
  drawing->revision++;
  return true;
}
