#include "follow/strokes.h"

#include "geometry/curve.h"

/* A cubic is nearest to a quarter circle with handles of this share of the radius. */
#define QUARTER_HANDLE 0.5523
/* Stretches shorter than this, in points, are not drawn. */
#define NEGLIGIBLE 0.05

/* A hop on one stroke. Where it runs past an end of the stroke, its distance is infinite. */
typedef struct {
  ap_hop hop;
  double from, to;
} placed_hop_t;

typedef struct {
  const ap_hopper *hopper;
  ap_path controls;
  ap_points line, part, chain;
  double length;
} stroke_cutter_t;

static bool lies_on(const stroke_cutter_t *cutter, ap_point point, double *along) {
  return ap_path_distance(ap_path_of(&cutter->line), point, along) <= cutter->hopper->reach &&
         *along > 0 && *along < cutter->length;
}

/* A stroke beside the edge's line gets a larger or smaller arch, so that all are concentric. */
static bool find_cut(const stroke_cutter_t *cutter, ap_hop hop, placed_hop_t *cut) {
  *cut = (placed_hop_t){.hop = hop};
  bool starts = lies_on(cutter, hop.from, &cut->from);
  bool ends = lies_on(cutter, hop.to, &cut->to);
  if ((!starts && !ends) || (starts && ends && cut->to <= cut->from)) {
    return false;
  }
  ap_point course;
  ap_point on = ap_path_at(ap_path_of(&cutter->line), starts ? cut->from : cut->to, &course);
  double left = ap_cross(course, ap_sub(on, starts ? hop.from : hop.to));
  double wider = hop.height == 0 ? 0 : ap_max(hop.height > 0 ? left : -left, 1 - fabs(hop.height));
  ap_point aside = ap_scale(ap_left_of(course), left);
  cut->hop.to = ap_add(hop.to, ap_add(aside, ap_scale(course, wider)));
  cut->hop.height += hop.height > 0 ? wider : -wider;
  cut->from = starts ? cut->from - wider : -INFINITY;
  cut->to = ends ? cut->to + wider : INFINITY;
  return true;
}

/* Adds a stretch of the stroke to the chain, which is empty or ends where the stretch starts. */
static bool add_stretch(stroke_cutter_t *cutter, double from, double to) {
  if (to - from < NEGLIGIBLE) {
    return true;
  }
  bool ok = ap_chain_part(cutter->controls, from, to, &cutter->part);
  for (size_t i = cutter->chain.count > 0; ok && i < cutter->part.count; i++) {
    ok = AP_PUSH(&cutter->chain, cutter->part.items[i]);
  }
  return ok;
}

/* Two quarter circles, with a level top between them where hops have merged. */
static bool add_arch(ap_points *chain, ap_point to, double height) {
  ap_point from = chain->items[chain->count - 1];
  ap_point course = ap_unit(ap_sub(to, from));
  ap_point rise = ap_scale(ap_left_of(course), height);
  ap_point run = ap_scale(course, ap_min(fabs(height), ap_distance(from, to) / 2));
  ap_point first = ap_add(from, ap_add(rise, run));
  ap_point last = ap_add(to, ap_sub(rise, run));
  ap_point up = ap_scale(rise, QUARTER_HANDLE);
  ap_point on = ap_scale(run, QUARTER_HANDLE);
  return AP_PUSH(chain, ap_add(from, up)) && AP_PUSH(chain, ap_sub(first, on)) &&
         AP_PUSH(chain, first) &&
         (ap_distance(first, last) < NEGLIGIBLE || ap_chain_line_to(chain, last)) &&
         AP_PUSH(chain, ap_add(last, on)) && AP_PUSH(chain, ap_add(to, up)) && AP_PUSH(chain, to);
}

static bool flush(stroke_cutter_t *cutter) {
  bool ok = cutter->chain.count < 4 ||
            cutter->hopper->draw(cutter->hopper->context, ap_path_of(&cutter->chain));
  cutter->chain.count = 0;
  return ok;
}

/* Where two strokes share a hop, the one in which it starts draws all of it. */
static bool add_cut(stroke_cutter_t *cutter, double drawn, const placed_hop_t *cut) {
  if (!add_stretch(cutter, drawn, cut->from)) {
    return false;
  }
  if (cut->hop.height == 0 || cut->from == -INFINITY) {
    return flush(cutter);
  }
  ap_point course;
  ap_path line = ap_path_of(&cutter->line);
  ap_point to = cut->to < cutter->length ? ap_path_at(line, cut->to, &course) : cut->hop.to;
  return (cutter->chain.count > 0 ||
          AP_PUSH(&cutter->chain, ap_path_at(line, cut->from, &course))) &&
         add_arch(&cutter->chain, to, cut->hop.height);
}

bool ap_draw_with_hops(const ap_hopper *hopper, ap_path controls, bool *touched) {
  stroke_cutter_t cutter = {hopper, controls, .length = 0};
  bool ok = ap_flatten_chain(controls, &cutter.line);
  cutter.length = ok ? ap_path_length(ap_path_of(&cutter.line)) : 0;
  double drawn = 0;
  *touched = false;
  for (size_t i = 0; ok && i < hopper->count; i++) {
    placed_hop_t cut;
    if (find_cut(&cutter, hopper->hops[i], &cut) && cut.to > drawn) {
      ok = add_cut(&cutter, drawn, &cut);
      drawn = cut.to;
      *touched = true;
    }
  }
  ok = ok && (!*touched || (add_stretch(&cutter, drawn, cutter.length) && flush(&cutter)));
  free(cutter.line.items);
  free(cutter.part.items);
  free(cutter.chain.items);
  return ok;
}
