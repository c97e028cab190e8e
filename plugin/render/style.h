/* The style sheet of a traced SVG. */
#ifndef PLUGIN_RENDER_STYLE_H
#define PLUGIN_RENDER_STYLE_H

#include "render/following.h"

/* The browser searches the whole drawing for each class that a rule asks about. So in a large one,
 * things also have a class for their block of this many numbers, which the rules ask about first.
 */
enum { BLOCK = 32 };

static inline bool has_blocks(const following_t *following) {
  return following->source.drawing.scene.node_count > 3 * (size_t)BLOCK;
}

void write_style(const following_t *following, GVJ_t *job);

/* Whether the edge makes its nodes neighbours. One that `concentrate` has merged into another does,
 * though it has no line. */
bool is_traced(const following_t *following, edge_t *edge);

#endif
