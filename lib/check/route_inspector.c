#include "check/route_inspector.h"

#include "check/route_ends.h"
#include "geometry/curve.h"
#include "geometry/sort.h"

static bool add_sections(ap_route_inspector *inspector, size_t edge) {
  const ap_edge *line = &inspector->drawing->scene.edges[edge];
  bool ok = true;
  for (size_t k = 0; ap_is_routed(inspector->drawing, edge) && k < line->piece_count; k++) {
    for (size_t first = 0; ok && first + 1 < line->pieces[k].count;) {
      ap_path section = ap_section_from(line->pieces[k], first);
      uint32_t id = (uint32_t)inspector->sections.count;
      ok = AP_PUSH(&inspector->sections, (ap_route_section){section, edge, line->pieces}) &&
           ap_index_add(&inspector->lines, ap_path_bounds(section), id);
      first += section.count - 1;
    }
  }
  return ok;
}

bool ap_index_route(ap_route_inspector *inspector, size_t edge) {
  return !inspector->finds_unclear ||
         (add_sections(inspector, edge) && ap_index_pack(&inspector->lines));
}

static bool index_solids(ap_route_inspector *inspector) {
  const ap_scene *scene = &inspector->drawing->scene;
  ap_index *solids = &inspector->solids;
  uint32_t id = 0;
  inspector->node_bounds = ap_new(scene->node_count, sizeof(ap_box));
  bool ok = inspector->node_bounds != NULL;
  for (size_t i = 0; ok && i < scene->node_count; i++, id++) {
    inspector->node_bounds[i] = ap_path_bounds(scene->nodes[i].outline);
    ok = scene->nodes[i].outline.count == 0 || ap_index_add(solids, inspector->node_bounds[i], id);
  }
  for (size_t i = 0; ok && inspector->finds_unclear && i < scene->cluster_count; i++, id++) {
    ok = !scene->clusters[i].visible || ap_box_is_empty(scene->clusters[i].box) ||
         ap_index_add(solids, scene->clusters[i].box, id);
  }
  for (size_t i = 0; ok && inspector->finds_unclear && i < scene->label_count; i++, id++) {
    ok = scene->labels[i].kind != AP_LABEL_TITLE || scene->labels[i].hidden ||
         ap_index_add(solids, scene->labels[i].box, id);
  }
  return ok && ap_index_seal(solids);
}

/* With `concentrate`, one edge is drawn for all those between two nodes. */
static bool find_merged_edges(ap_route_inspector *inspector) {
  const ap_drawing *drawing = inspector->drawing;
  const ap_scene *scene = &drawing->scene;
  AP_LIST(ap_keyed) pairs = {0};
  bool ok = true;
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    double tail = (double)scene->edges[i].tail;
    double head = (double)scene->edges[i].head;
    double pair = ap_min(tail, head) * (double)scene->node_count + ap_max(tail, head);
    ok = !drawing->edges[i].concentrated || AP_PUSH(&pairs, (ap_keyed){pair, i});
  }
  if (ok && pairs.count > 0) {
    ap_sort_keyed(pairs.items, pairs.count);
  }
  for (size_t first = 0, last = 0; ok && first < pairs.count;) {
    bool drawn = false;
    for (; last < pairs.count && pairs.items[last].key == pairs.items[first].key; last++) {
      drawn |= scene->edges[pairs.items[last].id].piece_count > 0;
    }
    for (; first < last; first++) {
      inspector->edges[pairs.items[first].id].stood_for = drawn;
    }
  }
  free(pairs.items);
  return ok;
}

bool ap_route_inspector_init(ap_route_inspector *inspector, const ap_drawing *drawing,
                             bool finds_unclear) {
  const ap_scene *scene = &drawing->scene;
  *inspector = (ap_route_inspector){.drawing = drawing,
                                    .lines.coherent = true,
                                    .edges = ap_new(scene->edge_count, sizeof *inspector->edges),
                                    .finds_unclear = finds_unclear};
  bool ok = inspector->edges && find_merged_edges(inspector) &&
            (!(finds_unclear || ap_routes_avoid_nodes(drawing)) || index_solids(inspector));
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    if (ap_is_end_label(&scene->labels[i])) {
      inspector->edges[scene->labels[i].owner].end_label = true;
    }
  }
  for (size_t i = 0; ok && finds_unclear && i < scene->edge_count; i++) {
    ok = add_sections(inspector, i);
  }
  return ok && ap_index_pack(&inspector->lines);
}

void ap_route_inspector_free(ap_route_inspector *inspector) {
  ap_index_free(&inspector->solids);
  ap_index_free(&inspector->lines);
  free(inspector->node_bounds);
  free(inspector->sections.items);
  free(inspector->edges);
  free(inspector->found.items);
  free(inspector->contacts.items);
}

bool ap_find_sections(ap_route_inspector *inspector, size_t edge, size_t first_edge, ap_box box) {
  const ap_drawing *drawing = inspector->drawing;
  ap_ids *found = &inspector->found;
  if (!ap_index_find_some(&inspector->lines, box, AP_MOST_NEIGHBOURS, found)) {
    return false;
  }
  inspector->cut_short |= found->count > AP_MOST_NEIGHBOURS;
  ap_layers layers = edge == AP_NONE ? AP_ALL_LAYERS : drawing->edges[edge].layers;
  size_t kept = 0;
  for (size_t i = 0; i < found->count; i++) {
    const ap_route_section *section = &inspector->sections.items[found->items[i]];
    if (section->edge != edge && section->edge >= first_edge &&
        section->pieces == drawing->scene.edges[section->edge].pieces &&
        (layers & drawing->edges[section->edge].layers)) {
      found->items[kept++] = found->items[i];
    }
  }
  found->count = kept;
  inspector->work += 1 + kept * AP_SECTION_SEGMENTS;
  return true;
}

/* ---- Other questions about lines ---- */

/* How far from the node the edge's arrowhead reaches; 0 if it has none there. */
static double reach_at(const ap_drawing *drawing, size_t edge, size_t node) {
  double reach = 0;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    if (ap_end_node(&drawing->scene.edges[edge], end) == node) {
      reach = ap_max(reach, ap_glyph_reach(drawing->edges[edge].ends[end].glyph));
    }
  }
  return reach;
}

static bool add_crossing(const ap_drawing *drawing, size_t edge, size_t other, ap_point point,
                         ap_crossings *crossed) {
  const ap_edge *lines = drawing->scene.edges;
  ap_crossing crossing = {other, INFINITY};
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    size_t node = ap_end_node(&lines[edge], end);
    if (node != lines[other].tail && node != lines[other].head) {
      continue;
    }
    double gap = ap_distance_to_box(point, drawing->nodes[node].box);
    if (gap <= AP_END_TOUCH) {
      return true;
    }
    double cover = ap_min(reach_at(drawing, edge, node), reach_at(drawing, other, node));
    crossing.gap = gap <= cover + AP_END_TOUCH ? ap_min(crossing.gap, gap) : crossing.gap;
  }
  return ap_are_joined(drawing, edge, other) || AP_PUSH(crossed, crossing);
}

static bool cross_sections(const ap_drawing *drawing, size_t edge, ap_path own, ap_box bounds,
                           const ap_route_section *other, ap_crossings *crossed) {
  bool ok = true;
  for (const ap_point *b = other->line.points; b + 1 < other->line.points + other->line.count;
       b++) {
    if (!ap_boxes_meet(bounds, ap_segment_box(b[0], b[1]))) {
      continue;
    }
    ap_point across = ap_sub(b[1], b[0]);
    double side = ap_cross(ap_sub(own.points[0], b[0]), across);
    for (const ap_point *a = own.points; ok && a + 1 < own.points + own.count; a++) {
      double next = ap_cross(ap_sub(a[1], b[0]), across);
      if (side * next < 0 && ap_segments_cross(a, b)) {
        ok = add_crossing(drawing, edge, other->edge, ap_lerp(a[0], a[1], side / (side - next)),
                          crossed);
      }
      side = next;
    }
  }
  return ok;
}

bool ap_list_crossed_edges(ap_route_inspector *inspector, size_t edge, ap_crossings *crossed) {
  const ap_edge *line = &inspector->drawing->scene.edges[edge];
  bool ok = true;
  crossed->count = 0;
  for (size_t k = 0; k < line->piece_count; k++) {
    for (size_t first = 0; ok && first + 1 < line->pieces[k].count;) {
      ap_path section = ap_section_from(line->pieces[k], first);
      ap_box bounds = ap_path_bounds(section);
      ok = ap_find_sections(inspector, edge, 0, bounds);
      for (size_t i = 0; ok && i < inspector->found.count; i++) {
        ok = cross_sections(inspector->drawing, edge, section, bounds,
                            &inspector->sections.items[inspector->found.items[i]], crossed);
      }
      first += section.count - 1;
    }
  }
  return ok;
}

bool ap_nearest_other_line(ap_route_inspector *inspector, size_t except, ap_box box,
                           double *distance) {
  bool ok = ap_find_sections(inspector, except, 0, ap_box_grown(box, *distance));
  for (size_t i = 0; ok && i < inspector->found.count; i++) {
    *distance =
        ap_box_to_line(box, inspector->sections.items[inspector->found.items[i]].line, *distance);
  }
  return ok;
}

double ap_box_to_line(ap_box box, ap_path line, double enough) {
  for (size_t i = 1; i < line.count; i++) {
    if (ap_boxes_meet(ap_box_grown(box, enough),
                      ap_segment_box(line.points[i - 1], line.points[i]))) {
      enough = ap_min(enough, ap_box_distance(box, (ap_path){line.points + i - 1, 2}));
    }
  }
  return enough;
}
