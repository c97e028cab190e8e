#include "edit/ranked/gates.h"

/* Gates that are closer than this many points along the flow are one. */
#define SAME_HEIGHT 0.5
/* Handles are tried at these shares of a cubic's chord, the best looking first. */
static const double handle_shares[] = {0.36, 0.48, 0.25, 0.6, 0.16, 0.08, 0.03};
/* A handle at a port is no longer than this many points, so the edge soon turns toward its goal. */
#define PORT_HANDLE 40.0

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

typedef struct {
  const ap_gates *gates;
  ap_path line;
  const ap_point *courses;
  ap_points *controls;
} smoother_t;

static bool passes_gates(const ap_gates *gates, const ap_point cubic[4]) {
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

static bool has_given_course(const smoother_t *smoother, size_t index) {
  bool at_end = index == 0 || index + 1 == smoother->line.count;
  return at_end && ap_length(smoother->courses[index > 0]) > 0;
}

/* At a bend the curve runs halfway between the two sides. */
static ap_point course_at(const smoother_t *smoother, size_t index) {
  const ap_point *points = smoother->line.points;
  if (has_given_course(smoother, index)) {
    return smoother->courses[index > 0];
  }
  ap_point sum = {0, 0};
  for (size_t i = index > 0 ? index - 1 : 0; i <= index && i + 1 < smoother->line.count; i++) {
    sum = ap_add(sum, ap_unit(ap_sub(points[i + 1], points[i])));
  }
  return ap_unit(sum);
}

/* The handle reaches no further along the flow than the cubic does, so y never falls. */
static ap_point handle_at(const smoother_t *smoother, size_t index, ap_point chord, double share) {
  ap_point course = course_at(smoother, index);
  double length = share * ap_length(chord);
  length = course.y > 0 ? ap_min(length, 2 * ap_min(share, 0.45) * chord.y / course.y) : length;
  return ap_scale(course, has_given_course(smoother, index) ? ap_min(length, PORT_HANDLE) : length);
}

static size_t sharpest_bend(ap_path line, size_t first, size_t last) {
  ap_point chord = ap_sub(line.points[last], line.points[first]);
  size_t best = first + 1;
  double most = 0;
  for (size_t i = first + 1; i < last; i++) {
    double off = fabs(ap_cross(chord, ap_sub(line.points[i], line.points[first])));
    best = off > most ? i : best;
    most = ap_max(most, off);
  }
  return best;
}

/* Fits one cubic from one point of the line to another, or else splits at the sharpest bend. */
static bool fit(const smoother_t *smoother, size_t first, size_t last) {
  ap_point from = smoother->line.points[first];
  ap_point to = smoother->line.points[last];
  ap_point chord = ap_sub(to, from);
  size_t tries = last == first + 1 ? sizeof handle_shares / sizeof *handle_shares : 4;
  ap_point cubic[4] = {from, from, to, to};
  bool fits = false;
  for (size_t i = 0; !fits && i < tries; i++) {
    cubic[1] = ap_add(from, handle_at(smoother, first, chord, handle_shares[i]));
    cubic[2] = ap_sub(to, handle_at(smoother, last, chord, handle_shares[i]));
    fits = passes_gates(smoother->gates, cubic);
  }
  if (!fits && last > first + 1) {
    size_t bend = sharpest_bend(smoother->line, first, last);
    return fit(smoother, first, bend) && fit(smoother, bend, last);
  }
  return AP_PUSH(smoother->controls, cubic[1]) && AP_PUSH(smoother->controls, cubic[2]) &&
         AP_PUSH(smoother->controls, to);
}

bool ap_smooth_line(const ap_gates *gates, ap_path line, const ap_point courses[2],
                    ap_points *controls) {
  const smoother_t smoother = {gates, line, courses, controls};
  controls->count = 0;
  return AP_PUSH(controls, line.points[0]) && fit(&smoother, 0, line.count - 1);
}
