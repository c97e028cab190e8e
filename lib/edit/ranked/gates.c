#include "edit/ranked/gates.h"

#include "geometry/fit.h"

/* Gates that are closer than this many points along the flow are one. */
#define SAME_HEIGHT 0.5

void ap_tidy_gates(ap_gates *gates, double from, double to) {
  ap_gate *items = gates->items;
  for (size_t i = 1; i < gates->count; i++) { /* they come nearly in order */
    ap_gate gate = items[i];
    size_t k = i;
    for (; k > 0 && items[k - 1].y > gate.y; k--) {
      items[k] = items[k - 1];
    }
    items[k] = gate;
  }
  size_t count = 0;
  for (size_t i = 0; i < gates->count; i++) {
    if (items[i].y < from + SAME_HEIGHT || items[i].y > to - SAME_HEIGHT) {
      continue;
    }
    if (count == 0 || items[i].y - items[count - 1].y > SAME_HEIGHT) {
      items[count++] = items[i];
    }
    ap_gate *last = &items[count - 1];
    last->low = ap_max(last->low, items[i].low);
    last->high = ap_min(last->high, items[i].high);
    if (last->low > last->high) {
      last->low = last->high = (last->low + last->high) / 2;
    }
  }
  gates->count = count;
}

/* The next bend of the taut line from a point, and the index of the first gate after it. The rays
 * that pass all gates so far form a wedge; the line bends at one of its sides when it closes. */
static ap_point next_bend(const ap_gates *gates, size_t *next, ap_point from, ap_point to) {
  double slopes[2] = {-INFINITY, INFINITY};
  size_t limits[2] = {0, 0};
  for (size_t i = *next; i <= gates->count; i++) {
    ap_gate gate = i < gates->count ? gates->items[i] : (ap_gate){to.y, to.x, to.x};
    double low = (gate.low - from.x) / (gate.y - from.y);
    double high = (gate.high - from.x) / (gate.y - from.y);
    if (low > slopes[1] || high < slopes[0]) {
      bool right = low > slopes[1];
      const ap_gate *bend = &gates->items[limits[right]];
      *next = limits[right] + 1;
      return (ap_point){right ? bend->high : bend->low, bend->y};
    }
    limits[0] = low >= slopes[0] ? i : limits[0];
    limits[1] = high <= slopes[1] ? i : limits[1];
    slopes[0] = ap_max(slopes[0], low);
    slopes[1] = ap_min(slopes[1], high);
  }
  *next = gates->count + 1;
  return to;
}

bool ap_taut_line(const ap_gates *gates, ap_point from, ap_point to, ap_points *line) {
  line->count = 0;
  bool ok = AP_PUSH(line, from);
  for (size_t next = 0; ok && next <= gates->count;) {
    from = next_bend(gates, &next, from, to);
    ok = AP_PUSH(line, from);
  }
  return ok;
}

static double cubic_x_at(const ap_point cubic[4], double y) {
  double low = 0;
  double high = 1;
  for (int i = 0; i < 16; i++) {
    double middle = (low + high) / 2;
    *(ap_bezier_at(cubic, middle).y < y ? &low : &high) = middle;
  }
  return ap_bezier_at(cubic, (low + high) / 2).x;
}

double ap_chain_x_at(ap_path controls, double y) {
  size_t first = 0;
  while (first + 4 < controls.count && controls.points[first + 3].y < y) {
    first += 3;
  }
  return cubic_x_at(controls.points + first, y);
}

static bool passes_gates(const ap_fit *fit, size_t first, size_t last, const ap_point cubic[4]) {
  (void)first;
  (void)last;
  const ap_gates *gates = fit->context;
  if (cubic[1].y > cubic[3].y || cubic[2].y < cubic[0].y) { /* it might turn against the flow */
    return false;
  }
  for (const ap_gate *gate = gates->items; gate < gates->items + gates->count; gate++) {
    if (gate->y > cubic[0].y && gate->y < cubic[3].y) {
      double x = cubic_x_at(cubic, gate->y);
      if (x < gate->low - AP_GATE_TOLERANCE || x > gate->high + AP_GATE_TOLERANCE) {
        return false;
      }
    }
  }
  return true;
}

bool ap_smooth_line(ap_gates *gates, ap_path line, const ap_point courses[2], ap_points *controls) {
  return ap_fit_chain(&(ap_fit){line, {courses[0], courses[1]}, false, passes_gates, gates},
                      controls);
}
