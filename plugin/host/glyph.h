/* Arrowhead outlines, taken from Graphviz's own drawing code so that they fit any version. */
#ifndef PLUGIN_HOST_GLYPH_H
#define PLUGIN_HOST_GLYPH_H

#include "geometry/arena.h"
#include "host/compat.h"

/* Few graphs have more kinds of arrowhead than this, and a miss only costs a tracing. */
#define GLYPH_CACHE_SIZE 16

typedef struct {
  uint32_t flags;
  double size, pen;
} glyph_key_t;

/* The glyphs that were traced last. A glyph is an arrowhead's shape. A zeroed cache is empty. */
typedef struct {
  glyph_key_t keys[GLYPH_CACHE_SIZE];
  ap_path outlines[GLYPH_CACHE_SIZE];
  size_t count;
} glyph_cache_t;

/* Finds the convex outline, which is empty if nothing is drawn. False if memory ran out. */
bool find_glyph(glyph_cache_t *cache, GVC_t *gvc, glyph_key_t key, ap_arena *arena,
                ap_path *outline);

/* Whether the shape says which way the edge goes and no more: normal and vee, in any form. */
bool only_shows_direction(uint32_t flags);

#endif
