#include "edit/sketch.h"

/* Points by which a loop stands out from its node. */
#define LOOP_REACH 18.0

static ap_point across_of(ap_point flow) {
  return flow.x == 0 ? (ap_point){1, 0} : (ap_point){0, -1};
}

ap_point ap_into_sketch(ap_point point, ap_point flow) {
  return (ap_point){ap_dot(point, across_of(flow)), ap_dot(point, flow)};
}

ap_point ap_out_of_sketch(ap_point point, ap_point flow) {
  return ap_add(ap_scale(across_of(flow), point.x), ap_scale(flow, point.y));
}

ap_box ap_box_into_sketch(ap_box box, ap_point flow) {
  return ap_segment_box(ap_into_sketch(box.min, flow), ap_into_sketch(box.max, flow));
}

ap_box ap_box_out_of_sketch(ap_box box, ap_point flow) {
  return ap_segment_box(ap_out_of_sketch(box.min, flow), ap_out_of_sketch(box.max, flow));
}

static ap_point turned_size(ap_point size, ap_point flow) {
  return flow.x == 0 ? size : (ap_point){size.y, size.x};
}

ap_point ap_own_size(const ap_sketch *sketch, size_t node) {
  return turned_size(sketch->edits->layout.bodies[node].size, sketch->edits->flow);
}

bool ap_is_inside(const ap_sketch *sketch, size_t item, size_t cluster_item) {
  const ap_layout *layout = &sketch->edits->layout;
  size_t nodes = sketch->node_count;
  return ap_group_is_within(layout, item < nodes ? layout->bodies[item].group : item - nodes,
                            cluster_item - nodes);
}

ap_box ap_snug_box(const ap_sketch *sketch, size_t cluster_item) {
  ap_box content = ap_box_empty();
  for (size_t i = 0; i < sketch->item_count; i++) {
    if (sketch->items[i].parent == cluster_item && ap_is_placed(sketch, i)) {
      content = ap_box_union(content, sketch->items[i].box);
    }
  }
  const ap_margins *margins = ap_margins_of(sketch, cluster_item);
  ap_box box = {ap_sub(content.min, margins->padding.min),
                ap_add(content.max, margins->padding.max)};
  return ap_box_is_empty(content)
             ? content
             : ap_box_union(box, ap_box_around(ap_box_centre(box), margins->least_size));
}

/* The room that the edges within a cluster take, with their labels. */
static ap_box inner_edges(const ap_sketch *sketch, size_t cluster) {
  ap_box bounds = ap_box_empty();
  for (const ap_sketch_edge *edge = sketch->edges; edge < sketch->edges + sketch->edge_count;
       edge++) {
    if (ap_had_route(edge) && ap_is_inside(sketch, edge->nodes[AP_TAIL], cluster) &&
        ap_is_inside(sketch, edge->nodes[AP_HEAD], cluster)) {
      bounds = ap_box_union(bounds, ap_box_grown(edge->old_route, edge->label.x));
    }
  }
  return bounds;
}

static void draw_in(double *border, double limit) {
  *border = fabs(limit - *border) > AP_LARGE_SLACK ? limit : *border;
}

/* A cluster with nothing placed in it loses its box. */
static void shrink_clusters(ap_sketch *sketch) {
  for (size_t i = sketch->item_count; i-- > sketch->node_count;) {
    ap_item *cluster = &sketch->items[i];
    ap_box needed = ap_snug_box(sketch, i);
    if (ap_box_is_empty(needed)) {
      cluster->box = needed;
      cluster->placement = AP_UNPLACED;
    } else if (ap_is_placed(sketch, i) &&
               sketch->edits->clusters[i - sketch->node_count].lost_member) {
      cluster->changed = true; /* in case its title is left without room */
      needed = ap_box_union(needed, inner_edges(sketch, i));
      for (int axis = 0; axis < AP_SKETCH_AXES; axis++) {
        double *low = ap_on_axis(&cluster->box.min, axis);
        double *high = ap_on_axis(&cluster->box.max, axis);
        draw_in(low, ap_max(*low, ap_coordinate_on(needed.min, axis)));
        draw_in(high, ap_min(*high, ap_coordinate_on(needed.max, axis)));
      }
    }
  }
}

static size_t item_of_cluster(const ap_sketch *sketch, size_t cluster) {
  return cluster == AP_NONE ? AP_NONE : sketch->node_count + cluster;
}

static void add_items(ap_sketch *sketch) {
  const ap_edits *edits = sketch->edits;
  for (size_t i = 0; i < sketch->node_count; i++) {
    const ap_body *body = &edits->layout.bodies[i];
    sketch->change_count += edits->nodes[i].lost_edge;
    sketch->has_pins |= edits->nodes[i].fixed;
    sketch->pitch += sqrt(body->size.x * body->size.y) / (double)sketch->node_count;
    sketch->items[i] = (ap_item){.box = ap_box_into_sketch(ap_body_box(body), edits->flow),
                                 .centre = ap_into_sketch(body->centre, edits->flow),
                                 .parent = item_of_cluster(sketch, body->group),
                                 .placement = edits->nodes[i].placement,
                                 .changed = edits->nodes[i].changed,
                                 .pinned = edits->nodes[i].fixed};
  }
  for (size_t i = 0; i < edits->layout.group_count; i++) {
    const ap_group *group = &edits->layout.groups[i];
    bool boxed = !ap_box_is_empty(group->box);
    ap_box rim = ap_box_into_sketch((ap_box){ap_scale(group->padding.min, -1), group->padding.max},
                                    edits->flow);
    sketch->margins[i] = (ap_margins){{ap_scale(rim.min, -1), rim.max},
                                      turned_size((ap_point){group->least_width, 0}, edits->flow)};
    sketch->items[sketch->node_count + i] =
        (ap_item){.box = boxed ? ap_box_into_sketch(group->box, edits->flow) : group->box,
                  .parent = item_of_cluster(sketch, group->parent),
                  .placement = boxed ? AP_PLACED : AP_UNPLACED,
                  .changed = edits->clusters[i].changed};
  }
}

/* A loop that has a route keeps the room that it takes beside its node. Another is given room at
 * its ports, or else where dot draws loops. */
static void keep_room_for_loop(ap_sketch *sketch, const ap_sketch_edge *edge,
                               const ap_edge_detail *detail) {
  ap_item *item = &sketch->items[edge->nodes[AP_TAIL]];
  bool routed = ap_had_route(edge);
  double lean = routed ? ap_box_centre(edge->old_route).x - item->centre.x : 0;
  for (int end = AP_TAIL; !routed && end < AP_ENDS; end++) {
    const ap_port *port = detail->ends[end].port;
    lean += port && port->has_compass
                ? ap_into_sketch(ap_compass_step(port->compass), sketch->edits->flow).x
                : 0;
  }
  double side = fabs(lean) >= 1 ? copysign(1, lean) : ap_label_side(sketch);
  ap_box taken = routed ? ap_box_union(edge->old_route, edge->old_label) : item->box;
  double reach =
      (side > 0 ? taken.max.x : taken.min.x) +
      side * ((routed ? 0 : LOOP_REACH) + (ap_box_is_empty(edge->old_label) ? edge->label.x : 0));
  item->box = ap_box_with(item->box, (ap_point){reach, item->centre.y});
  item->changed |= edge->changed;
}

/* Notes where the labels were that have kept their position, and gives loops their room. */
static void add_labels_and_loops(ap_sketch *sketch, const ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  for (const ap_label *label = scene->labels; label < scene->labels + scene->label_count; label++) {
    if (label->kind == AP_LABEL_EDGE && label->chosen && !label->hidden) {
      sketch->edges[label->owner].old_label = ap_box_into_sketch(label->box, sketch->edits->flow);
    }
  }
  for (int round = 0; round < 2; round++) { /* new loops go round the old ones */
    for (size_t i = 0; i < sketch->edge_count; i++) {
      const ap_sketch_edge *edge = &sketch->edges[i];
      if (edge->nodes[AP_TAIL] == edge->nodes[AP_HEAD] && ap_had_route(edge) != round) {
        keep_room_for_loop(sketch, edge, &drawing->edges[i]);
      }
    }
  }
}

static void add_edge(ap_sketch *sketch, const ap_drawing *drawing, size_t edge) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  const ap_edge_edit *edit = &sketch->edits->edges[edge];
  ap_point flow = sketch->edits->flow;
  sketch->change_count += edit->added;
  ap_sketch_edge *sketched = &sketch->edges[edge];
  *sketched =
      (ap_sketch_edge){.nodes = {drawing->scene.edges[edge].tail, drawing->scene.edges[edge].head},
                       .label = turned_size(edit->label, flow),
                       .old_label = ap_box_empty(),
                       .min_ranks = edit->min_ranks,
                       .old_route = ap_box_empty(),
                       .changed = edit->added || edit->relabelled};
  if (!detail->needs_route && detail->curve_count == 1) {
    sketched->old_route = ap_box_into_sketch(ap_path_bounds(detail->curves[0].controls), flow);
  }
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_edge_end *own = &detail->ends[end];
    sketched->items[end] =
        own->cluster == AP_NONE ? sketched->nodes[end] : item_of_cluster(sketch, own->cluster);
    if (own->port && own->port->has_cell) {
      sketched->ports[end] = ap_into_sketch(ap_box_centre(own->port->cell), flow);
    }
  }
}

bool ap_draw_sketch(ap_sketch *sketch, const ap_drawing *drawing) {
  const ap_layout *layout = &sketch->edits->layout;
  sketch->node_count = layout->body_count;
  sketch->item_count = layout->body_count + layout->group_count;
  sketch->edge_count = layout->spring_count;
  sketch->items = ap_arena_new(sketch->arena, sketch->item_count, sizeof(ap_item));
  sketch->edges = ap_arena_new(sketch->arena, sketch->edge_count, sizeof(ap_sketch_edge));
  sketch->margins = ap_arena_new(sketch->arena, layout->group_count, sizeof(ap_margins));
  if (sketch->arena->failed) {
    return false;
  }
  sketch->pitch = sketch->edits->rank_gap;
  sketch->change_count = sketch->edits->lost_nodes;
  sketch->problem->work = 0;
  add_items(sketch);
  for (size_t i = 0; i < sketch->edge_count; i++) {
    add_edge(sketch, drawing, i);
  }
  add_labels_and_loops(sketch, drawing);
  shrink_clusters(sketch);
  return true;
}
