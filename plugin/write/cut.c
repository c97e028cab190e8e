#include "write/cut.h"

/* Stretches shorter than this, in points, are not drawn. */
#define NEGLIGIBLE 0.01
/* The length of a piece that is there only to carry one arrowhead. */
#define CARRIER_LENGTH 0.5
/* A line, a piece beyond each arrowhead, and the carrier. */
enum { MAX_PIECES = 4 };

/* Distances along the strand from its tail. */
typedef struct {
  double from, to;
  bool is_line;
} cut_stretch_t;

typedef struct {
  splines *route; /* being built */
  ap_points controls, part;
  double length;
  bool rounded;
} cutter_t;

static bezier *add_stretch(cutter_t *cutter, cut_stretch_t stretch) {
  bool whole = stretch.from <= 0 && stretch.to >= cutter->length;
  if (!whole && !ap_chain_part(ap_path_of(&cutter->controls), stretch.from,
                               ap_max(stretch.from, stretch.to), &cutter->part)) {
    return NULL;
  }
  bezier *piece = add_chain(cutter->route, ap_path_of(whole ? &cutter->controls : &cutter->part));
  if (piece && cutter->rounded) {
    retract_handles(piece);
  }
  return piece;
}

/* Moves an end of the piece, and its handle with it. */
static void snap(bezier *piece, int end, pointf to) {
  size_t last = GV_COUNT(piece->size) - 1;
  pointf *point = &piece->list[end == AP_HEAD ? last : 0];
  pointf *handle = &piece->list[end == AP_HEAD ? last - 1 : 1];
  *handle = to_gv(ap_add(from_gv(*handle), ap_sub(from_gv(to), from_gv(*point))));
  *point = to;
}

static bezier *add_short_carrier(splines *route, joint_t joint, int end) {
  ap_point base = from_gv(joint.base);
  ap_point back = ap_scale(ap_unit(ap_sub(base, from_gv(joint.tip))), CARRIER_LENGTH / 3);
  ap_point cubic[4];
  for (int i = 0; i < 4; i++) {
    cubic[end == AP_HEAD ? 3 - i : i] = ap_add(base, ap_scale(back, i));
  }
  return add_chain(route, (ap_path){cubic, 4});
}

/* Inserts a stretch in a list that has the longest first. */
static void list_stretch(cut_stretch_t *list, size_t *count, cut_stretch_t added) {
  if (added.to - added.from > NEGLIGIBLE) {
    size_t at = (*count)++;
    for (; at > 0 && list[at - 1].to - list[at - 1].from < added.to - added.from; at--) {
      list[at] = list[at - 1];
    }
    list[at] = added;
  }
}

/* Adds the pieces without arrowheads. `middle` runs from base to base. */
static bool add_lines(cutter_t *cutter, const bezier *old, const joint_t joints[AP_ENDS],
                      const paint_t *paint, cut_stretch_t middle) {
  bool both = old->sflag && old->eflag;
  bool stops[AP_ENDS]; /* the line stops at that arrowhead's base */
  cut_stretch_t list[MAX_PIECES];
  size_t count = 0;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    uint32_t flags = arrow_flags_of(old, end);
    double offset = joints[end].apex_offset;
    /* Dashes that the carrier draws again must start where its own do. */
    stops[end] = flags && (offset <= NEGLIGIBLE || is_hollow(paint, flags) ||
                           (both && paint->dashed && end == AP_TAIL));
    if (stops[end]) {
      double from = end == AP_HEAD ? cutter->length - offset : 0;
      list_stretch(list, &count, (cut_stretch_t){from, from + offset, false});
    }
  }
  if (!both || !paint->translucent) {
    list_stretch(list, &count,
                 (cut_stretch_t){stops[AP_TAIL] ? middle.from : 0,
                                 stops[AP_HEAD] ? middle.to : cutter->length, true});
  }
  for (size_t i = 0; i < count; i++) {
    bezier *piece = add_stretch(cutter, list[i]);
    if (!piece) {
      return false;
    }
    for (int end = AP_TAIL; list[i].is_line && end < AP_ENDS; end++) {
      if (stops[end]) {
        snap(piece, end, joints[end].base);
      }
    }
  }
  return true;
}

static bool add_cut_pieces(cutter_t *cutter, const bezier *old, const joint_t joints[AP_ENDS],
                           const paint_t *paint) {
  cut_stretch_t middle = {.from = old->sflag ? joints[AP_TAIL].base_offset : 0,
                          .to = cutter->length - (old->eflag ? joints[AP_HEAD].base_offset : 0)};
  bool away = (old->sflag && joints[AP_TAIL].apex_offset > NEGLIGIBLE) ||
              (old->eflag && joints[AP_HEAD].apex_offset > NEGLIGIBLE);
  if (away && !add_lines(cutter, old, joints, paint, middle)) {
    return false;
  }
  int only = old->eflag ? AP_HEAD : AP_TAIL;
  bezier *carrier = away && !(old->sflag && old->eflag)
                        ? add_short_carrier(cutter->route, joints[only], only)
                        : add_stretch(cutter, middle);
  if (!carrier) {
    return false;
  }
  carrier->sflag = old->sflag;
  carrier->eflag = old->eflag;
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    if (arrow_flags_of(old, end)) {
      *(end == AP_HEAD ? &carrier->ep : &carrier->sp) = joints[end].tip;
      snap(carrier, end, joints[end].base);
    }
  }
  return true;
}

static bool copy_other_pieces(const splines *route, const strand_t *strand, splines *copy) {
  copy->bb = route->bb;
  for (const bezier *old = route->list; old < route->list + route->size; old++) {
    if (!strand_has(strand, old)) {
      pointf *points = ap_copy(old->list, GV_COUNT(old->size), sizeof(pointf));
      if (!points) {
        return false;
      }
      copy->list[copy->size] = *old;
      copy->list[copy->size++].list = points;
    }
  }
  return true;
}

/* With no joints, the strand is left whole. */
static splines *rebuild(const splines *route, const strand_t *strand, const joint_t *joints,
                        const paint_t *paint, bool rounded) {
  cutter_t cutter = {.rounded = rounded, .route = new_splines(GV_COUNT(route->size) + MAX_PIECES)};
  bool ok = cutter.route && copy_other_pieces(route, strand, cutter.route) &&
            strand_controls(strand, &cutter.controls);
  if (ok) {
    cutter.length = ap_chain_length(ap_path_of(&cutter.controls));
    ok = joints ? add_cut_pieces(&cutter, strand->main, joints, paint)
                : add_chain(cutter.route, ap_path_of(&cutter.controls)) != NULL;
  }
  free(cutter.controls.items);
  free(cutter.part.items);
  if (!ok) {
    free_splines(cutter.route);
  }
  return ok ? cutter.route : NULL;
}

splines *cut_route(const splines *route, const strand_t *strand, const joint_t joints[AP_ENDS],
                   const paint_t *paint, bool rounded) {
  return rebuild(route, strand, joints, paint, rounded);
}

splines *mend_route(const splines *route, const strand_t *strand) {
  return rebuild(route, strand, NULL, NULL, false);
}
