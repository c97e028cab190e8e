#include "route/orthogonal/router.h"

#include "geometry/curve.h"
#include "geometry/random.h"

#include <string.h>

/* Graphviz rounds coordinates, so a kept segment counts as level or upright within this. */
#define ROUNDING 0.05

static bool add_obstacle(ap_ortho_router *router, ap_box box, ap_ortho_kind kind, bool drawn) {
  router->bounds = drawn ? ap_box_union(router->bounds, box) : router->bounds;
  return (!drawn ||
          ap_index_add(&router->obstacle_index, box, (uint32_t)router->obstacles.count)) &&
         AP_PUSH(&router->obstacles, (ap_ortho_obstacle){.box = box, .kind = kind, .drawn = drawn});
}

static bool add_node(ap_ortho_router *router, size_t node) {
  const ap_node *shape = &router->drawing->scene.nodes[node];
  const ap_node_detail *detail = &router->drawing->nodes[node];
  ap_box box = ap_box_union(ap_path_bounds(shape->outline), ap_path_bounds(detail->border));
  box = ap_box_with(ap_box_is_empty(box) ? detail->box : box, shape->centre);
  return add_obstacle(router, detail->overflows ? ap_box_union(box, detail->text) : box,
                      AP_ORTHO_NODE, shape->outline.count > 0);
}

/* Titles, and the labels that stay where they are. The label stage moves the rest out of the way.
 */
static bool add_text(ap_ortho_router *router, const ap_label *label) {
  bool stays = ap_is_edge_label(label) ? !router->drawing->edges[label->owner].needs_route
                                       : label->chosen || !label->movable;
  bool title = label->kind == AP_LABEL_TITLE;
  return label->hidden || !(title || stays) ||
         add_obstacle(router, label->box, title ? AP_ORTHO_TITLE : AP_ORTHO_TEXT, true);
}

static bool list_obstacles(ap_ortho_router *router) {
  const ap_scene *scene = &router->drawing->scene;
  bool ok = true;
  for (size_t i = 0; ok && i < scene->node_count; i++) {
    ok = add_node(router, i);
  }
  for (size_t i = 0; ok && i < scene->cluster_count; i++) {
    ok = add_obstacle(router, scene->clusters[i].box, AP_ORTHO_CLUSTER, scene->clusters[i].visible);
  }
  for (size_t i = 0; ok && i < scene->label_count; i++) {
    ok = add_text(router, &scene->labels[i]);
  }
  return ok && ap_index_seal(&router->obstacle_index);
}

/* Extends a fixed route from one point to the next, by two segments if they are not in line. */
static bool trace_step(ap_ortho_route *route, ap_point *from, ap_point to) {
  bool upright = fabs(to.y - from->y) > fabs(to.x - from->x);
  for (int turn = 0; turn < AP_ORTHO_AXES; turn++) {
    int axis = upright ^ turn;
    double goal = ap_coordinate(to, axis);
    if (fabs(goal - ap_coordinate(*from, axis)) <= ROUNDING) {
      continue;
    }
    if (!AP_RESERVE(&route->at, 3)) {
      return false;
    }
    if (route->at.count == 0) {
      route->first_axis = axis;
      route->at.items[route->at.count++] = ap_coordinate(*from, axis);
      route->at.items[route->at.count++] = ap_coordinate(*from, !axis);
    } else if (ap_segment_axis(route, ap_segment_count(route)) == axis) {
      route->at.count--;
    }
    route->at.items[route->at.count++] = goal;
    *from = ap_point_on(axis, goal, ap_coordinate(*from, !axis));
  }
  return true;
}

static bool trace_curve(ap_ortho_route *route, const ap_curve *curve) {
  ap_point from = curve->tips[AP_TAIL];
  bool ok = true;
  for (size_t i = 0; ok && i < curve->controls.count; i += 3) {
    ok = trace_step(route, &from, curve->controls.points[i]);
  }
  ok = ok && trace_step(route, &from, curve->tips[AP_HEAD]);
  for (int end = AP_TAIL; ok && route->at.count > 0 && end < AP_ENDS; end++) {
    const double *at = route->at.items;
    route->ends[end].side =
        2 * ap_segment_axis(route, ap_segment_from(route, end, 1)) +
        (at[ap_segment_from(route, end, 2)] > at[ap_segment_from(route, end, 0)]);
  }
  return ok;
}

static bool list_routes(ap_ortho_router *router) {
  const ap_drawing *drawing = router->drawing;
  router->route_of_edge = ap_new(drawing->scene.edge_count, sizeof *router->route_of_edge);
  bool ok = router->route_of_edge && AP_RESERVE(&router->routes, drawing->scene.edge_count);
  for (size_t i = 0; ok && i < drawing->scene.edge_count; i++) {
    const ap_edge_detail *edge = &drawing->edges[i];
    bool kept = edge->visible && edge->curve_count > 0 && drawing->scene.edges[i].head != AP_NONE;
    router->route_of_edge[i] = AP_ORTHO_NONE;
    if (edge->needs_route || kept) {
      router->route_of_edge[i] = (uint32_t)router->routes.count;
      ap_ortho_route *route = &router->routes.items[router->routes.count++];
      *route = (ap_ortho_route){.edge = i, .fixed = !edge->needs_route, .visible = edge->visible};
      ok = !route->fixed || trace_curve(route, &edge->curves[0]);
    }
  }
  return ok;
}

bool ap_ortho_start(ap_ortho_router *router, ap_drawing *drawing) {
  *router = (ap_ortho_router){.drawing = drawing, .bounds = drawing->scene.frame};
  return list_obstacles(router) && list_routes(router);
}

void ap_ortho_free(ap_ortho_router *router) {
  for (size_t i = 0; i < router->routes.count; i++) {
    free(router->routes.items[i].at.items);
  }
  free(router->routes.items);
  free(router->route_of_edge);
  free(router->obstacles.items);
  free(router->segments.items);
  ap_index_free(&router->obstacle_index);
  ap_index_free(&router->segment_index);
  ap_index_free(&router->label_index);
  free(router->near_obstacles.items);
  free(router->near_segments.items);
  free(router->near_labels.items);
}

uint64_t ap_ortho_hash(uint64_t hash, double value) {
  ap_random mixer = {0};
  memcpy(&mixer.state, &value, sizeof value);
  mixer.state ^= hash;
  return ap_random_bits(&mixer);
}

static bool is_rigid(const ap_ortho_route *route, size_t segment) {
  bool rigid = route->fixed || ap_ortho_has_bus(route) || (route->cramped >> (segment % 32) & 1);
  for (int end = AP_TAIL; !rigid && end < AP_ENDS; end++) {
    const ap_ortho_end *own = &route->ends[end];
    rigid = segment == ap_segment_from(route, end, 1) &&
            ap_span_length(own->sides[own->side].range) < 2 * AP_ORTHO_LANE;
  }
  return rigid;
}

static bool add_segments(ap_ortho_router *router, uint32_t number) {
  const ap_ortho_route *route = &router->routes.items[number];
  bool ok = true;
  for (size_t k = 1; ok && route->visible && k <= ap_segment_count(route); k++) {
    ap_ortho_segment segment = {.span = ap_segment_span(route, k),
                                .at = route->at.items[k],
                                .route = number,
                                .version = route->version,
                                .number = (uint32_t)k,
                                .axis = ap_segment_axis(route, k),
                                .rigid = is_rigid(route, k)};
    ok = ap_index_add(&router->segment_index, ap_segment_bounds(route, k),
                      (uint32_t)router->segments.count) &&
         AP_PUSH(&router->segments, segment);
  }
  return ok;
}

bool ap_ortho_lay(ap_ortho_router *router, uint32_t route) {
  return add_segments(router, route) && ap_index_pack(&router->segment_index);
}

void ap_ortho_lift(ap_ortho_router *router, uint32_t route) {
  router->routes.items[route].version++;
}

bool ap_ortho_lay_all(ap_ortho_router *router) {
  ap_index_clear(&router->segment_index);
  router->segments.count = 0;
  bool ok = true;
  for (uint32_t i = 0; ok && i < router->routes.count; i++) {
    ok = add_segments(router, i);
  }
  return ok && ap_index_pack(&router->segment_index);
}

bool ap_ortho_find_obstacles(ap_ortho_router *router, ap_box box) {
  return ap_index_find(&router->obstacle_index, box, &router->near_obstacles);
}

bool ap_ortho_find_segments(ap_ortho_router *router, ap_box box) {
  ap_ids *near = &router->near_segments;
  if (!ap_index_find(&router->segment_index, box, near)) {
    return false;
  }
  size_t kept = 0;
  for (size_t i = 0; i < near->count; i++) {
    const ap_ortho_segment *segment = &router->segments.items[near->items[i]];
    near->items[kept] = near->items[i];
    kept += segment->version == router->routes.items[segment->route].version;
  }
  near->count = kept;
  return true;
}

bool ap_ortho_count_crossings(ap_ortho_router *router, const ap_ortho_route *route, size_t *count) {
  bool ok = true;
  for (size_t k = 1; ok && k <= ap_segment_count(route); k++) {
    ok = ap_ortho_find_segments(router, ap_segment_bounds(route, k));
    for (size_t i = 0; ok && i < router->near_segments.count; i++) {
      const ap_ortho_route *other =
          ap_route_of(router, &router->segments.items[router->near_segments.items[i]]);
      *count += other != route && !ap_ortho_share_bus(route, other);
    }
  }
  return ok;
}
