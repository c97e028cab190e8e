#include "host/splines.h"

static bool well_formed(const bezier *piece) {
  return GV_COUNT(piece->size) >= 4 && GV_COUNT(piece->size) % 3 == 1;
}

static pointf end_of(const bezier *piece, int end) {
  return piece->list[end == AP_HEAD ? GV_COUNT(piece->size) - 1 : 0];
}

static pointf tip_of(const bezier *piece, int end) {
  return end == AP_HEAD ? piece->ep : piece->sp;
}

static bool is_bare(const bezier *piece) {
  return well_formed(piece) && !piece->sflag && !piece->eflag;
}

/* How far `pos`, which keeps five digits, may have moved two points near this one apart. */
static double rounding_at(pointf point) {
  return 1e-4 * ap_length(from_gv(point));
}

/* Where a point lies by a piece. */
typedef struct {
  double distance, along, length;
} projection_t;

static projection_t project(const bezier *piece, pointf point) {
  projection_t found = {.distance = INFINITY};
  for (const pointf *p = piece->list; p + 3 < piece->list + piece->size; p += 3) {
    ap_point cubic[4] = {from_gv(p[0]), from_gv(p[1]), from_gv(p[2]), from_gv(p[3])};
    size_t steps = ap_bezier_steps(cubic);
    ap_point chord[2] = {cubic[0], cubic[0]};
    for (size_t step = 1; step <= steps; step++, chord[0] = chord[1]) {
      chord[1] = ap_bezier_at(cubic, (double)step / (double)steps);
      double along = 0;
      double distance = ap_path_distance((ap_path){chord, 2}, from_gv(point), &along);
      if (distance < found.distance) {
        found = (projection_t){distance, found.length + along, found.length};
      }
      found.length += ap_distance(chord[0], chord[1]);
    }
  }
  return found;
}

static double arrow_length(const bezier *piece, int end) {
  return arrow_flags_of(piece, end)
             ? ap_distance(from_gv(tip_of(piece, end)), from_gv(end_of(piece, end)))
             : 0;
}

/* The earlier piece on which both ends of the last one lie, or else the last one. */
static const bezier *line_under(const splines *route, const bezier *last) {
  const bezier *found = last;
  /* An arrowhead on a bend has its base a little off the line. */
  double nearest = 1 + 0.1 * ap_max(arrow_length(last, AP_TAIL), arrow_length(last, AP_HEAD)) +
                   rounding_at(last->list[0]);
  for (const bezier *piece = route->list; !is_bare(last) && piece < last; piece++) {
    if (is_bare(piece)) {
      double distance = ap_max(project(piece, end_of(last, AP_TAIL)).distance,
                               project(piece, end_of(last, AP_HEAD)).distance);
      found = distance <= nearest ? piece : found;
      nearest = ap_min(distance, nearest);
    }
  }
  return found;
}

static bool line_runs_past(const strand_t *strand, int end) {
  return arrow_flags_of(strand->main, end) && strand->line != strand->main &&
         ap_distance(from_gv(end_of(strand->line, end)), from_gv(end_of(strand->main, end))) >
             arrow_length(strand->main, end) / 2;
}

/* The piece that carries on from the tip of the strand's arrowhead at `end`, or NULL. */
static const bezier *piece_beyond(const splines *route, const strand_t *strand, int end,
                                  double pen) {
  if (!arrow_flags_of(strand->main, end) || line_runs_past(strand, end)) {
    return NULL;
  }
  const bezier *found = NULL;
  pointf tip = tip_of(strand->main, end);
  /* Newer glyphs start a few pen widths behind their tip. */
  double nearest = 0.5 + 3 * pen + rounding_at(tip);
  for (const bezier *piece = route->list; piece < strand->main; piece++) {
    if (is_bare(piece) && !strand_has(strand, piece)) {
      double distance = ap_distance(from_gv(tip), from_gv(end_of(piece, !end)));
      found = distance <= nearest ? piece : found;
      nearest = ap_min(distance, nearest);
    }
  }
  return found;
}

strand_t strand_of(const splines *route, size_t index, double pen) {
  const bezier *piece = &route->list[index];
  strand_t last = {.main = &route->list[GV_COUNT(route->size) - 1]};
  last.line = last.main;
  if (route->size > 1 && well_formed(last.main)) {
    last.line = line_under(route, last.main);
    last.beyond[AP_HEAD] = piece_beyond(route, &last, AP_HEAD, pen);
    last.beyond[AP_TAIL] = piece_beyond(route, &last, AP_TAIL, pen);
  }
  if (!well_formed(piece) || (piece != last.main && strand_has(&last, piece))) {
    return (strand_t){0};
  }
  return piece == last.main ? last : (strand_t){.main = piece, .line = piece};
}

bool strand_has_slid(const strand_t *strand, int end) {
  return strand->beyond[end] || line_runs_past(strand, end);
}

static bool add_piece(ap_points *controls, const bezier *piece) {
  bool ok = ap_chain_line_to(controls, from_gv(piece->list[0]));
  for (size_t i = 1; ok && i < GV_COUNT(piece->size); i++) {
    ok = AP_PUSH(controls, from_gv(piece->list[i]));
  }
  return ok;
}

static bool add_end(ap_points *controls, const strand_t *strand, int end) {
  if (strand->beyond[end]) {
    return add_piece(controls, strand->beyond[end]);
  }
  return !arrow_flags_of(strand->main, end) || line_runs_past(strand, end) ||
         ap_chain_line_to(controls, from_gv(tip_of(strand->main, end)));
}

bool strand_controls(const strand_t *strand, ap_points *controls) {
  controls->count = 0;
  return add_end(controls, strand, AP_TAIL) && add_piece(controls, strand->line) &&
         add_end(controls, strand, AP_HEAD);
}

joint_t joint_of(const strand_t *strand, int end) {
  const bezier *beyond = strand->beyond[end];
  joint_t found = {.tip = tip_of(strand->main, end), .base = end_of(strand->main, end)};
  ap_point apex = from_gv(beyond ? end_of(beyond, !end) : found.tip);
  ap_point backward = ap_unit(ap_sub(from_gv(found.base), from_gv(found.tip)));
  if (beyond) {
    found.apex_offset = project(beyond, found.tip).length;
  } else if (line_runs_past(strand, end)) {
    projection_t on_line = project(strand->line, found.tip);
    found.apex_offset = end == AP_HEAD ? on_line.length - on_line.along : on_line.along;
  }
  found.tip_offset =
      ap_max(0, found.apex_offset - ap_dot(ap_sub(apex, from_gv(found.tip)), backward));
  found.base_offset = found.apex_offset + ap_distance(apex, from_gv(found.base));
  return found;
}

splines *new_splines(size_t capacity) {
  splines *route = ap_new(1, sizeof *route);
  bezier *pieces = route ? ap_new(capacity, sizeof *pieces) : NULL;
  if (!pieces) {
    free(route);
    return NULL;
  }
  route->list = pieces;
  return route;
}

bezier *add_chain(splines *route, ap_path controls) {
  bezier *piece = &route->list[GV_COUNT(route->size)];
  *piece = (bezier){.list = ap_new(controls.count, sizeof(pointf))};
  if (!piece->list) {
    return NULL;
  }
  route->size++;
  for (size_t i = 0; i < controls.count; i++) {
    piece->list[piece->size++] = to_gv(controls.points[i]);
  }
  return piece;
}

void retract_handles(bezier *piece) {
  const double level = 0.01; /* points */
  for (pointf *p = piece->list; p + 3 < piece->list + piece->size; p += 3) {
    const ap_point cubic[4] = {from_gv(p[0]), from_gv(p[1]), from_gv(p[2]), from_gv(p[3])};
    ap_point size = ap_box_size(ap_path_bounds((ap_path){cubic, 4}));
    if (ap_min(size.x, size.y) < level) {
      p[1] = p[0];
      p[2] = p[3];
    }
  }
}

splines *splines_of(const ap_curve *curves, size_t count, const uint32_t flags[AP_ENDS]) {
  splines *route = new_splines(count);
  bool ok = route != NULL;
  for (const ap_curve *curve = curves; ok && curve < curves + count; curve++) {
    bezier *piece = add_chain(route, curve->controls);
    ok = piece != NULL;
    if (ok) {
      GV_SET(piece->sflag, curve->arrowed[AP_TAIL] ? flags[AP_TAIL] : 0);
      GV_SET(piece->eflag, curve->arrowed[AP_HEAD] ? flags[AP_HEAD] : 0);
      piece->sp = to_gv(curve->tips[AP_TAIL]);
      piece->ep = to_gv(curve->tips[AP_HEAD]);
    }
  }
  if (!ok) {
    free_splines(route);
  }
  return ok ? route : NULL;
}

void shift_splines(splines *route, ap_point by) {
  for (size_t i = 0; route && i < GV_COUNT(route->size); i++) {
    bezier *piece = &route->list[i];
    for (size_t k = 0; k < GV_COUNT(piece->size); k++) {
      piece->list[k] = to_gv(ap_add(from_gv(piece->list[k]), by));
    }
    piece->sp = to_gv(ap_add(from_gv(piece->sp), by));
    piece->ep = to_gv(ap_add(from_gv(piece->ep), by));
  }
}

void free_splines(splines *route) {
  if (route) {
    for (size_t i = 0; route->list && i < GV_COUNT(route->size); i++) {
      free(route->list[i].list);
    }
    free(route->list);
    free(route);
  }
}
