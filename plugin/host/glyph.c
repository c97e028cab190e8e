#include "host/glyph.h"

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
    for (size_t i = 0; i < count; i++) {
      traced->ok &= AP_PUSH(&traced->points, from_gv(points[i]));
    }
  }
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
