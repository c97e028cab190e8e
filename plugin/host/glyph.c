#include "host/glyph.h"

#include "geometry/overlap.h"

/* Up to this width in points, a pen's mitres add nothing that can be seen. */
#define THIN_PEN 3.0
/* Renderers cut off a mitre that is longer than this many half pens. */
#define MITRE_LIMIT 4.0

typedef struct {
  ap_points points;
  bool ok;
} glyph_tracing_t;

static void collect(void *context, gv_figure figure, const pointf *points, size_t count) {
  glyph_tracing_t *traced = context;
  ap_point first = from_gv(points[0]);
  if (figure == GV_ELLIPSE) {
    traced->ok &= ap_flatten_ellipse(first, ap_sub(from_gv(points[1]), first), &traced->points);
  } else if (figure == GV_CURVE && count == 4) {
    ap_point cubic[4] = {first, from_gv(points[1]), from_gv(points[2]), from_gv(points[3])};
    traced->ok &= AP_PUSH(&traced->points, first) && ap_flatten_bezier(cubic, &traced->points);
  } else {
    /* Newer versions give a crow with no pen some corners that are not numbers. */
    for (size_t i = 0; i < count; i++) {
      traced->ok &=
          isnan(points[i].x + points[i].y) || AP_PUSH(&traced->points, from_gv(points[i]));
    }
  }
}

/* A fat pen draws the glyph's wings out into long mitres. This adds a point beside each wing, so
 * that the outline with the pen's width round it covers them. The glyph keeps its length. */
static bool add_mitres(ap_points *points, double pen) {
  ap_point *hull = ap_new(points->count + 1, sizeof *hull);
  size_t count = hull ? ap_convex_hull(points->items, points->count, hull) : 0;
  bool ok = hull != NULL;
  for (size_t i = 0; ok && count > 2 && i < count; i++) {
    ap_point in = ap_unit(ap_sub(hull[i], hull[(i + count - 1) % count]));
    ap_point back = ap_unit(ap_sub(hull[i], hull[(i + 1) % count]));
    double sine = ap_max(ap_distance(in, back) / 2, 1 / MITRE_LIMIT);
    double sideways = ap_unit(ap_add(in, back)).y * ap_ink(pen) * (1 / sine - 1);
    ok = AP_PUSH(points, (ap_point){hull[i].x, hull[i].y + sideways});
  }
  free(hull);
  return ok;
}

/* Graphviz sets a pointed glyph back, and lets the mitre of its stroke reach the tip. This adds a
 * copy of the glyph that starts at the tip. A blunt glyph is set back by only half a pen. */
static bool reach_tip(ap_points *points, double pen) {
  size_t count = points->count;
  double setback = count > 0 ? ap_lowest(points->items, count, (ap_point){-1, 0}) : 0;
  bool ok = true;
  for (size_t i = 0; ok && setback > 0.6 * pen && GV_ARROW_SETBACK > 0 && i < count; i++) {
    ap_point moved = {points->items[i].x + setback, points->items[i].y};
    ok = AP_PUSH(points, moved);
  }
  return ok;
}

bool find_glyph(glyph_cache_t *cache, GVC_t *gvc, glyph_key_t key, ap_arena *arena,
                ap_path *outline) {
  for (size_t i = 0; i < cache->count && i < GLYPH_CACHE_SIZE; i++) {
    const glyph_key_t *known = &cache->keys[i];
    if (known->flags == key.flags && known->size == key.size && known->pen == key.pen) {
      *outline = cache->outlines[i];
      return true;
    }
  }
  glyph_tracing_t traced = {.ok = true};
  if (key.size > 0) {
    gv_trace_arrow(gvc, key.flags, key.size, key.pen, collect, &traced);
    traced.ok = traced.ok && reach_tip(&traced.points, key.pen) &&
                (key.pen <= THIN_PEN || add_mitres(&traced.points, key.pen));
  }
  ap_point *hull = traced.ok ? ap_arena_new(arena, traced.points.count + 1, sizeof *hull) : NULL;
  if (hull) {
    *outline = (ap_path){hull, ap_convex_hull(traced.points.items, traced.points.count, hull)};
    cache->keys[cache->count % GLYPH_CACHE_SIZE] = key;
    cache->outlines[cache->count++ % GLYPH_CACHE_SIZE] = *outline;
  }
  free(traced.points.items);
  return hull != NULL;
}

bool only_shows_direction(uint32_t flags) {
  for (; flags; flags >>= GV_ARROW_BITS) {
    uint32_t shape = flags & (GV_ARROW_TYPE | GV_ARROW_INVERTED);
    if (shape != GV_ARROW_NORMAL && shape != (GV_ARROW_CROW | GV_ARROW_INVERTED)) {
      return false;
    }
  }
  return true;
}
