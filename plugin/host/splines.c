#include "host/splines.h"

#include <string.h>

/* Stretches shorter than this, in points, are not drawn. */
#define NEGLIGIBLE 0.01

static bool well_formed(const bezier *piece) {
  return GV_COUNT(piece->size) >= 4 && GV_COUNT(piece->size) % 3 == 1;
}

static pointf end_of(const bezier *piece, int end) {
  return piece->list[end == AP_HEAD ? GV_COUNT(piece->size) - 1 : 0];
}

static pointf tip_of(const bezier *piece, int end) {
  return end == AP_HEAD ? piece->ep : piece->sp;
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
    last.beyond[AP_HEAD] = piece_beyond(route, AP_HEAD, pen);
    last.beyond[AP_TAIL] = piece_beyond(route, AP_TAIL, pen);
    last.beyond[AP_TAIL] =
        last.beyond[AP_TAIL] == last.beyond[AP_HEAD] ? NULL : last.beyond[AP_TAIL];
  }
  if (!well_formed(piece) || piece == last.beyond[AP_TAIL] || piece == last.beyond[AP_HEAD]) {
    return (strand_t){0};
  }
  return piece == last.main ? last : (strand_t){piece, {NULL, NULL}};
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
  return !arrow_flags_of(strand->main, end) ||
         ap_chain_line_to(controls, from_gv(tip_of(strand->main, end)));
}

bool strand_controls(const strand_t *strand, ap_points *controls) {
  controls->count = 0;
  return add_end(controls, strand, AP_TAIL) && add_piece(controls, strand->main) &&
         add_end(controls, strand, AP_HEAD);
}

static double piece_length(const bezier *piece) {
  double length = 0;
  for (const pointf *p = piece->list; p + 3 < piece->list + piece->size; p += 3) {
    ap_point cubic[4] = {from_gv(p[0]), from_gv(p[1]), from_gv(p[2]), from_gv(p[3])};
    length += ap_chain_length((ap_path){cubic, 4});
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
  pointf *point = &piece->list[end == AP_HEAD ? last : 0];
  pointf *handle = &piece->list[end == AP_HEAD ? last - 1 : 1];
  *handle = to_gv(ap_add(from_gv(*handle), ap_sub(from_gv(to), from_gv(*point))));
  *point = to;
}

static bezier *add_chain(splines *route, ap_path controls) {
  bezier *piece = new_piece(route, controls.count);
  for (size_t i = 0; piece && i < controls.count; i++) {
    piece->list[piece->size++] = to_gv(controls.points[i]);
  }
  return piece;
}

/* Adds the stretch of a chain between two distances from its start as a piece. */
static bezier *add_stretch(splines *route, const ap_points *controls, double from, double to) {
  ap_points part = {0};
  bezier *piece = ap_chain_part(ap_path_of(controls), from, to, &part)
                      ? add_chain(route, ap_path_of(&part))
                      : NULL;
  free(part.items);
  return piece;
}

splines *splines_of(const ap_curve *curves, size_t count, const uint32_t flags[AP_ENDS]) {
  splines *route = ap_new(1, sizeof *route);
  bool ok = route != NULL;
  if (ok) {
    route->list = ap_new(count, sizeof(bezier));
    ok = route->list != NULL;
  }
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
    if (old != strand->main && old != strand->beyond[AP_TAIL] && old != strand->beyond[AP_HEAD]) {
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
  double length = ap_chain_length(ap_path_of(controls));
  for (int end = AP_TAIL; end <= AP_HEAD; end++) {
    double offset = arrow_flags_of(old, end) ? joints[end].apex_offset : 0;
    if (offset > NEGLIGIBLE) {
      if (!(end == AP_HEAD ? add_stretch(route, controls, length - offset, length)
                           : add_stretch(route, controls, 0, offset))) {
        return false;
      }
    }
  }
  double from = old->sflag ? joints[AP_TAIL].base_offset : 0;
  double to = length - (old->eflag ? joints[AP_HEAD].base_offset : 0);
  bezier *middle = add_stretch(route, controls, from, ap_max(from, to));
  if (!middle) {
    return false;
  }
  middle->sflag = old->sflag;
  middle->eflag = old->eflag;
  for (int end = AP_TAIL; end <= AP_HEAD; end++) {
    if (arrow_flags_of(old, end)) {
      *(end == AP_HEAD ? &middle->ep : &middle->sp) = joints[end].tip;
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
