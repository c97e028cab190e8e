#include "edit/free/order.h"

bool ap_order_init(ap_order *order, const ap_sketch *sketch) {
  *order = (ap_order){.spans = ap_new(sketch->item_count, sizeof(ap_item_span)),
                      .lines = ap_new(sketch->node_count, sizeof(double)),
                      .line_variable = ap_new(sketch->node_count, sizeof(uint32_t)),
                      .scratch = ap_new(2 * sketch->item_count, sizeof(ap_keyed))};
  return order->spans && order->lines && order->line_variable && order->scratch;
}

void ap_order_free(ap_order *order) {
  free(order->spans);
  free(order->lines);
  free(order->line_variable);
  free(order->scratch);
}

static void find_lines(ap_order *order, const ap_sketch *sketch, int axis) {
  size_t count = 0;
  for (size_t i = 0; i < sketch->item_count; i++) {
    order->spans[i] = (ap_item_span){.first_line = UINT32_MAX};
    if (i < sketch->node_count && ap_is_placed(sketch, i)) {
      order->scratch[count++] = (ap_keyed){ap_coordinate_on(sketch->items[i].centre, axis), i};
    }
  }
  ap_sort_keyed(order->scratch, count);
  order->line_count = 0;
  for (const ap_keyed *node = order->scratch; node < order->scratch + count; node++) {
    if (order->line_count == 0 || node->key > order->lines[order->line_count - 1] + AP_IN_LINE) {
      order->lines[order->line_count++] = node->key;
    }
    uint32_t line = (uint32_t)order->line_count - 1;
    for (size_t item = node->id; item != AP_NONE; item = sketch->items[item].parent) {
      ap_item_span *span = &order->spans[item];
      span->first_line = line < span->first_line ? line : span->first_line;
      span->last_line = line;
    }
  }
}

void ap_find_order(ap_order *order, const ap_sketch *sketch, int axis) {
  enum { LOW_BORDER, LINE, HIGH_BORDER, KINDS };
  find_lines(order, sketch, axis);
  size_t count = 0;
  for (size_t i = 0; i < order->line_count; i++) {
    order->scratch[count++] = (ap_keyed){(double)(KINDS * i + LINE), i};
  }
  /* Outer clusters have the lower numbers, and their borders must lie outermost. */
  for (size_t i = sketch->node_count; i < sketch->item_count; i++) {
    const ap_item_span *span = &order->spans[i];
    if (span->first_line <= span->last_line) {
      order->scratch[count++] = (ap_keyed){KINDS * span->first_line + LOW_BORDER, i};
      order->scratch[count++] =
          (ap_keyed){KINDS * span->last_line + HIGH_BORDER, sketch->item_count - i};
    }
  }
  ap_sort_keyed(order->scratch, count);
  order->variable_count = count;
  for (uint32_t variable = 0; variable < count; variable++) {
    size_t id = order->scratch[variable].id;
    size_t kind = (size_t)order->scratch[variable].key % KINDS;
    *(kind == LINE         ? &order->line_variable[id]
      : kind == LOW_BORDER ? &order->spans[id].low
                           : &order->spans[sketch->item_count - id].high) = variable;
  }
  for (size_t i = 0; i < sketch->node_count; i++) {
    if (ap_is_placed(sketch, i)) {
      order->spans[i].low = order->spans[i].high = order->line_variable[order->spans[i].first_line];
    }
  }
}
