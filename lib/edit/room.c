#include "edit/room.h"

/* Parting one pair may bring another to light. */
#define MAX_ROUNDS 6
/* Shifting a node that has changed costs this share of shifting another. */
#define CHANGED_WEIGHT 0.1

bool ap_room_init(ap_room *room, const ap_sketch *sketch) {
  *room = (ap_room){.variables = ap_new(2 * sketch->item_count, sizeof(ap_variable))};
  return room->variables && ap_order_init(&room->orders[AP_ACROSS], sketch) &&
         ap_order_init(&room->orders[AP_ALONG], sketch);
}

void ap_room_free(ap_room *room) {
  ap_order_free(&room->orders[AP_ACROSS]);
  ap_order_free(&room->orders[AP_ALONG]);
  ap_separations_free(&room->spacing);
  free(room->variables);
}

static void grow_clusters(ap_sketch *sketch) {
  for (size_t i = 0; i < sketch->node_count; i++) {
    for (size_t outer = sketch->items[i].parent;
         outer != AP_NONE && sketch->items[i].changed && ap_is_placed(sketch, i);
         outer = sketch->items[outer].parent) {
      sketch->items[outer].changed = true;
    }
  }
  for (size_t i = sketch->item_count; i-- > sketch->node_count;) {
    ap_item *cluster = &sketch->items[i];
    if (!cluster->changed) {
      continue;
    }
    ap_box snug = ap_snug_box(sketch, i);
    cluster->changed = !ap_box_holds(ap_box_grown(cluster->box, AP_ROUNDING), snug);
    if (cluster->changed) {
      cluster->box = ap_margins_of(sketch, i)->snug ? snug : ap_box_union(cluster->box, snug);
      cluster->placement = AP_PLACED;
    }
    if (cluster->changed && cluster->parent != AP_NONE) {
      sketch->items[cluster->parent].changed = true;
    }
  }
}

static ap_outcome find_shifts(ap_room *room, const ap_sketch *sketch, int axis) {
  const ap_order *order = &room->orders[axis];
  for (size_t i = 0; i < order->variable_count; i++) {
    room->variables[i] = (ap_variable){0};
  }
  for (size_t i = 0; i < sketch->node_count; i++) {
    if (sketch->items[i].placement != AP_UNPLACED) {
      ap_variable *variable = &room->variables[order->spans[i].low];
      variable->weight += sketch->items[i].changed ? CHANGED_WEIGHT : 1;
      variable->pinned |= sketch->items[i].pinned;
    }
  }
  return ap_solve_separation(room->variables, order->variable_count,
                             room->spacing.constraints.items, room->spacing.constraints.count);
}

/* The shift of the plane at a coordinate: that of the lines of nodes, and even between them. */
static double shift_at(const ap_room *room, int axis, double coordinate) {
  const ap_order *order = &room->orders[axis];
  size_t next = ap_count_up_to(order->lines, order->line_count, coordinate);
  size_t low = next > 0 ? next - 1 : 0;
  size_t high = next < order->line_count ? next : low;
  double from = room->variables[order->line_variable[low]].shift;
  double to = room->variables[order->line_variable[high]].shift;
  return low == high ? from
                     : from + (to - from) * (coordinate - order->lines[low]) /
                                  (order->lines[high] - order->lines[low]);
}

/* An edge stretches with the plane, but its tips go exactly as far as its nodes. */
static void stretch_edge(const ap_room *room, ap_sketch *sketch, const ap_sketch_edge *edge,
                         int axis) {
  ap_point *points = sketch->points + edge->first;
  double extra[AP_ENDS];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    double tip = ap_coordinate_on(points[end == AP_HEAD ? edge->count - 1 : 0], axis);
    extra[end] = room->variables[room->orders[axis].spans[edge->nodes[end]].low].shift -
                 shift_at(room, axis, tip);
  }
  for (size_t i = 0; i < edge->count; i++) {
    double share = (double)i / (double)(edge->count - 1);
    double *coordinate = ap_on_axis(&points[i], axis);
    *coordinate += shift_at(room, axis, *coordinate) + extra[AP_TAIL] +
                   share * (extra[AP_HEAD] - extra[AP_TAIL]);
  }
}

/* A border that nothing pushed follows the contents that left it behind. */
static void shift_cluster(const ap_room *room, ap_sketch *sketch, size_t cluster, int axis,
                          ap_box snug_before) {
  ap_item *item = &sketch->items[cluster];
  ap_item_span span = room->orders[axis].spans[cluster];
  ap_box snug = ap_snug_box(sketch, cluster);
  double low = ap_max(room->variables[span.low].shift,
                      ap_coordinate_on(ap_sub(snug.min, snug_before.min), axis));
  double high = ap_min(room->variables[span.high].shift,
                       ap_coordinate_on(ap_sub(snug.max, snug_before.max), axis));
  double width = ap_coordinate_on(ap_box_size(item->box), axis);
  double least = ap_min(width, ap_coordinate_on(ap_margins_of(sketch, cluster)->least_size, axis));
  if (width + high - low < least) { /* the title needs the room that its contents leave */
    low = ap_max(room->variables[span.low].shift, width + high - least);
    high = least - width + low;
  }
  *ap_on_axis(&item->box.min, axis) += low;
  *ap_on_axis(&item->box.max, axis) += high;
  item->changed |= high - low > AP_ROUNDING;
}

static bool shift_all(const ap_room *room, ap_sketch *sketch, int axis) {
  ap_box *snug = ap_new(sketch->item_count - sketch->node_count, sizeof *snug);
  if (!snug) {
    return false;
  }
  for (size_t i = sketch->node_count; i < sketch->item_count; i++) {
    snug[i - sketch->node_count] = ap_snug_box(sketch, i);
  }
  for (size_t i = 0; i < sketch->node_count; i++) {
    ap_item *node = &sketch->items[i];
    ap_point by = {0, 0};
    if (node->placement != AP_UNPLACED) {
      *ap_on_axis(&by, axis) = room->variables[room->orders[axis].spans[i].low].shift;
    }
    node->centre = ap_add(node->centre, by);
    node->box = ap_box_moved(node->box, by);
  }
  for (size_t i = sketch->item_count; i-- > sketch->node_count;) {
    if (ap_is_placed(sketch, i)) {
      shift_cluster(room, sketch, i, axis, snug[i - sketch->node_count]);
    }
  }
  free(snug);
  for (const ap_sketch_edge *edge = sketch->edges; edge < sketch->edges + sketch->edge_count;
       edge++) {
    if (edge->count > 0) {
      stretch_edge(room, sketch, edge, axis);
    }
  }
  for (size_t i = sketch->point_count - sketch->edits->deleted.count; i < sketch->point_count;
       i++) {
    double *coordinate = ap_on_axis(&sketch->points[i], axis);
    *coordinate += shift_at(room, axis, *coordinate);
  }
  return true;
}

static ap_outcome settle_axis(ap_room *room, ap_sketch *sketch, int axis, bool *shifted) {
  ap_separations *spacing = &room->spacing;
  spacing->work = 0;
  ap_find_spacing(spacing, sketch, room->orders, axis);
  room->work += spacing->work + 16 * (sketch->item_count + sketch->edge_count);
  if (spacing->out_of_memory) {
    return AP_OUT_OF_MEMORY;
  }
  ap_outcome outcome = spacing->crowded ? find_shifts(room, sketch, axis) : AP_SEPARATED;
  if (spacing->crowded && outcome != AP_OUT_OF_MEMORY) {
    outcome = shift_all(room, sketch, axis) ? outcome : AP_OUT_OF_MEMORY;
    ap_find_order(&room->orders[axis], sketch, axis);
    room->work += 4 * sketch->point_count + 16 * spacing->constraints.count +
                  sketch->item_count * (sketch->item_count - sketch->node_count);
    *shifted = true;
  }
  return outcome == AP_SEPARATED && spacing->tangled ? AP_BLOCKED : outcome;
}

ap_outcome ap_make_room(ap_room *room, ap_sketch *sketch) {
  grow_clusters(sketch);
  ap_find_order(&room->orders[AP_ACROSS], sketch, AP_ACROSS);
  ap_find_order(&room->orders[AP_ALONG], sketch, AP_ALONG);
  ap_outcome outcome = AP_SEPARATED;
  bool shifted = true;
  for (int round = 0; shifted && outcome == AP_SEPARATED && round < MAX_ROUNDS; round++) {
    shifted = false;
    outcome = settle_axis(room, sketch, AP_ALONG, &shifted);
    if (outcome != AP_OUT_OF_MEMORY) {
      ap_outcome across = settle_axis(room, sketch, AP_ACROSS, &shifted);
      outcome = across == AP_SEPARATED ? outcome : across;
    }
  }
  for (size_t i = 0; i < sketch->item_count; i++) {
    sketch->items[i].changed = false;
  }
  return outcome;
}
