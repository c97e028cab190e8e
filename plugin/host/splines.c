#include "host/splines.h"

#include <string.h>

/* Stretches shorter than this, in points, are not drawn. */
#define NEGLIGIBLE 0.01

static bool well_formed(const bezier *piece) {
  return GV_COUNT(piece->size) >= 4 && GV_COUNT(piece->size) % 3 == 1;
}

static pointf end_of(const bezier *piece, int end) {
  return piece->list[end == HEAD ? GV_COUNT(piece->size) - 1 : 0];
}

static pointf tip_of(const bezier *piece, int end) {
  return end == HEAD ? piece->ep : piece->sp;
}

/* The piece that carries on from the tip of the last piece's arrowhead at `end`, or NULL. */
static const bezier *piece_beyond(const splines *route, int end, double pen) {
  const bezier *last = &route->list[GV_COUNT(route->size) - 1];
  const bezier *found = NULL;
  ap_point tip = from_gv(tip_of(last, end));
  /* Newer glyphs start a few pen widths behind their tip, and `pos` keeps five digits. */
  double nearest = 0.5 + 3 * pen + 1e-4 * ap_length(tip);
  for (const bezier *piece = route->list; arrow_flags_of(last, end) && piece < last; piece++) {
    if (well_formed(piece) && !piece->sflag && !piece->eflag) {
      double distance = ap_distance(tip, from_gv(end_of(piece, !end)));
      found = distance <= nearest ? piece : found;
      nearest = ap_min(distance, nearest);
    }
  }
  return found;
}

strand_t strand_of(const splines *route, size_t index, double pen) {
  const bezier *piece = &route->list[index];
  strand_t last = {&route->list[GV_COUNT(route->size) - 1], {NULL, NULL}};
  if (well_formed(last.main)) {
    last.beyond[HEAD] = piece_beyond(route, HEAD, pen);
    last.beyond[TAIL] = piece_beyond(route, TAIL, pen);
    last.beyond[TAIL] = last.beyond[TAIL] == last.beyond[HEAD] ? NULL : last.beyond[TAIL];
  }
  if (!well_formed(piece) || piece == last.beyond[TAIL] || piece == last.beyond[HEAD]) {
    return (strand_t){0};
  }
  return piece == last.main ? last : (strand_t){piece, {NULL, NULL}};
}

static bool add_line(ap_points *controls, pointf to) {
  if (controls->count == 0) {
    return AP_PUSH(controls, from_gv(to));
  }
  ap_point from = controls->items[controls->count - 1];
  return AP_PUSH(controls, ap_lerp(from, from_gv(to), 1.0 / 3)) &&
         AP_PUSH(controls, ap_lerp(from, from_gv(to), 2.0 / 3)) && AP_PUSH(controls, from_gv(to));
}

static bool add_piece(ap_points *controls, const bezier *piece) {
  bool ok = add_line(controls, piece->list[0]);
  for (size_t i = 1; ok && i < GV_COUNT(piece->size); i++) {
    ok = AP_PUSH(controls, from_gv(piece->list[i]));
  }
  return ok;
}

static bool add_end(ap_points *controls, const strand_t *strand, int end) {
  if (strand->beyond[end]) {
    return add_piece(controls, strand->beyond[end]);
  }
  return !arrow_flags_of(strand->main, end) || add_line(controls, tip_of(strand->main, end));
}

bool strand_controls(const strand_t *strand, ap_points *controls) {
  controls->count = 0;
  return add_end(controls, strand, TAIL) && add_piece(controls, strand->main) &&
         add_end(controls, strand, HEAD);
}

bool flatten_chain(const ap_points *controls, ap_points *line) {
  line->count = 0;
  bool ok = AP_PUSH(line, controls->items[0]);
  for (size_t i = 0; ok && i + 3 < controls->count; i += 3) {
    ok = ap_flatten_bezier(controls->items + i, line);
  }
  return ok;
}

/* Walks a cubic's polyline for at most `*distance`, which it uses up. Returns the parameter. */
static double walk(const ap_point cubic[4], double *distance) {
  size_t steps = ap_bezier_steps(cubic);
  ap_point from = cubic[0];
  for (size_t step = 1; step <= steps; step++) {
    double high = (double)step / (double)steps;
    ap_point to = ap_bezier_at(cubic, high);
    double length = ap_distance(from, to);
    if (*distance < length) {
      /* The curve's speed is uneven, so the parameter is found by bisection. */
      double low = (double)(step - 1) / (double)steps;
      for (int round = 0; round < 24; round++) {
        double middle = (low + high) / 2;
        double along = ap_dot(ap_sub(ap_bezier_at(cubic, middle), from), ap_sub(to, from));
        *(along < *distance * length ? &low : &high) = middle;
      }
      *distance = 0;
      return low;
    }
    *distance -= length;
    from = to;
  }
  return 1;
}

static double cubic_length(const ap_point cubic[4]) {
  const double far = 1e10;
  double left = far;
  walk(cubic, &left);
  return far - left;
}

static double piece_length(const bezier *piece) {
  double length = 0;
  for (const pointf *p = piece->list; p + 3 < piece->list + piece->size; p += 3) {
    length +=
        cubic_length((ap_point[]){from_gv(p[0]), from_gv(p[1]), from_gv(p[2]), from_gv(p[3])});
  }
  return length;
}

joint_t joint_of(const strand_t *strand, int end) {
  const bezier *beyond = strand->beyond[end];
  joint_t found = {.tip = tip_of(strand->main, end), .base = end_of(strand->main, end)};
  ap_point apex = from_gv(beyond ? end_of(beyond, !end) : found.tip);
  ap_point backward = ap_unit(ap_sub(from_gv(found.base), from_gv(found.tip)));
  found.apex_offset = beyond ? piece_length(beyond) : 0;
  found.tip_offset =
      ap_max(0, found.apex_offset - ap_dot(ap_sub(apex, from_gv(found.tip)), backward));
  found.base_offset = found.apex_offset + ap_distance(apex, from_gv(found.base));
  return found;
}

/* Adds an empty piece with room for `count` points to a route that has room for it. */
static bezier *new_piece(splines *route, size_t count) {
  bezier *piece = &route->list[GV_COUNT(route->size)];
  *piece = (bezier){.list = ap_new(count, sizeof(pointf))};
  route->size += piece->list != NULL;
  return piece->list ? piece : NULL;
}

/* Moves an end of the piece, and its handle with it. */
static void snap(bezier *piece, int end, pointf to) {
  size_t last = GV_COUNT(piece->size) - 1;
  pointf *point = &piece->list[end == HEAD ? last : 0];
  pointf *handle = &piece->list[end == HEAD ? last - 1 : 1];
  *handle = to_gv(ap_add(from_gv(*handle), ap_sub(from_gv(to), from_gv(*point))));
  *point = to;
}

/* Adds the stretch of a chain between two distances from its start as a piece. */
static bezier *add_stretch(splines *route, const ap_points *controls, double from, double to) {
  bezier *piece = new_piece(route, controls->count);
  size_t count = 0;
  double start = 0;
  for (size_t i = 0; piece && i + 3 < controls->count; i += 3) {
    const ap_point *cubic = controls->items + i;
    double end = start + cubic_length(cubic);
    bool last = i + 4 == controls->count || to <= end + NEGLIGIBLE;
    if (from < end - NEGLIGIBLE || (last && count == 0)) {
      double skipped = from - start;
      double taken = to - start;
      ap_point part[4];
      ap_bezier_part(cubic, skipped > NEGLIGIBLE ? walk(cubic, &skipped) : 0,
                     to < end - NEGLIGIBLE ? walk(cubic, &taken) : 1, part);
      for (size_t k = count > 0; k < 4; k++) {
        piece->list[count++] = to_gv(part[k]);
      }
    }
    GV_SET(piece->size, count);
    start = end;
    if (last) {
      break;
    }
  }
  return piece;
}

/* A copy of the pieces that are not in the strand, with room for three more. */
static splines *copy_other_pieces(const splines *route, const strand_t *strand) {
  splines *copy = ap_new(1, sizeof *copy);
  if (!copy) {
    return NULL;
  }
  copy->bb = route->bb;
  copy->list = ap_new(GV_COUNT(route->size) + 3, sizeof(bezier));
  bool ok = copy->list != NULL;
  for (const bezier *old = route->list; ok && old < route->list + route->size; old++) {
    if (old != strand->main && old != strand->beyond[TAIL] && old != strand->beyond[HEAD]) {
      bezier *piece = new_piece(copy, GV_COUNT(old->size));
      ok = piece != NULL;
      if (ok) {
        pointf *points = memcpy(piece->list, old->list, GV_COUNT(old->size) * sizeof(pointf));
        *piece = *old;
        piece->list = points;
      }
    }
  }
  if (!ok) {
    free_splines(copy);
  }
  return ok ? copy : NULL;
}

static bool add_cut_pieces(splines *route, const ap_points *controls, const bezier *old,
                           const joint_t joints[2]) {
  double length = 0;
  for (size_t i = 0; i + 3 < controls->count; i += 3) {
    length += cubic_length(controls->items + i);
  }
  for (int end = TAIL; end <= HEAD; end++) {
    double offset = arrow_flags_of(old, end) ? joints[end].apex_offset : 0;
    if (offset > NEGLIGIBLE) {
      if (!(end == HEAD ? add_stretch(route, controls, length - offset, length)
                        : add_stretch(route, controls, 0, offset))) {
        return false;
      }
    }
  }
  double from = old->sflag ? joints[TAIL].base_offset : 0;
  double to = length - (old->eflag ? joints[HEAD].base_offset : 0);
  bezier *middle = add_stretch(route, controls, from, ap_max(from, to));
  if (!middle) {
    return false;
  }
  middle->sflag = old->sflag;
  middle->eflag = old->eflag;
  for (int end = TAIL; end <= HEAD; end++) {
    if (arrow_flags_of(old, end)) {
      *(end == HEAD ? &middle->ep : &middle->sp) = joints[end].tip;
      snap(middle, end, joints[end].base);
    }
  }
  return true;
}

/* With no joints, the strand is left whole. */
static splines *rebuild(const splines *route, const strand_t *strand, const joint_t *joints) {
  ap_points controls = {0};
  splines *built = copy_other_pieces(route, strand);
  bool ok = built && strand_controls(strand, &controls) &&
            (joints ? add_cut_pieces(built, &controls, strand->main, joints)
                    : add_stretch(built, &controls, 0, INFINITY) != NULL);
  free(controls.items);
  if (!ok) {
    free_splines(built);
  }
  return ok ? built : NULL;
}

splines *cut_route(const splines *route, const strand_t *strand, const joint_t joints[2]) {
  return rebuild(route, strand, joints);
}

splines *mend_route(const splines *route, const strand_t *strand) {
  return rebuild(route, strand, NULL);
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
