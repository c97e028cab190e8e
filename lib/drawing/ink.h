/* The drawing's ink: one spatial index of its nodes, lines, arrowheads, labels and clusters.
 *
 * The drawing owns it, and it is built when it is first needed. A stage calls ap_update_ink when it
 * starts, and ap_update_ink_of for each thing that it changes; only what differs is indexed anew.
 */
#ifndef AP_DRAWING_INK_H
#define AP_DRAWING_INK_H

#include "drawing/drawing.h"
#include "geometry/index.h"
#include "geometry/overlap.h"

/* A line is indexed in sections of at most so many segments. */
enum { AP_SECTION_SEGMENTS = 8 };

/* A section of a line; or a convex solid: a node, the text that overflows it, an arrowhead, a label
 * or a cluster. What is invisible or hidden has no part. */
typedef struct {
  ap_box bounds; /* of the centre line, without the pen */
  ap_path path;  /* empty for a solid that fills its bounds: text, a label or a cluster */
  double along;  /* of a section: the length of its line before it */
  ap_layers layers;
  ap_owner_kind kind;
  uint32_t owner; /* index in the scene's array for `kind` */
  float pen;      /* width of its stroke */
  uint32_t query; /* the last query that found it */
} ap_ink_part;

typedef AP_LIST(ap_ink_part) ap_ink_parts;

/* The parts of one thing, and what they were made from. */
typedef struct {
  uint32_t first, count;
  uint32_t visit; /* the last round that came to it */
  const void *geometry;
  ap_box place;
} ap_inked_thing;

typedef struct ap_ink_index {
  ap_ink_parts parts; /* one that is out of date has no layers */
  AP_LIST(ap_inked_thing) things[AP_THING_KINDS];
  ap_index index;
  ap_arena glyphs; /* the corners of the arrowheads */
  size_t outdated; /* parts */
  uint32_t queries, visits;
} ap_ink_index;

/* Those that return a bool return false if memory ran out. Updates may move the parts, and
 * ap_update_ink may give them other numbers. */

/* Builds the index, or compares each thing with it in O(n) and renews those that have changed. */
bool ap_update_ink(ap_drawing *drawing);

/* Whether so many parts are out of date that ap_update_ink would build the index anew. */
static inline bool ap_is_ink_worn(const ap_drawing *drawing) {
  const size_t few = 1024; /* parts, whose memory is not worth the time */
  return drawing->ink->outdated > few + drawing->ink->parts.count / 10;
}

/* Renews one thing, or adds the next of its kind, in O(log n) for each of its parts. */
bool ap_update_ink_of(ap_drawing *drawing, ap_owner_kind kind, size_t owner);

/* Replaces `found` with the numbers of the parts that lie on one of the layers and whose ink may
 * meet the box, each once. It stops soon after `limit` of them. */
bool ap_find_ink(const ap_drawing *drawing, ap_box box, ap_layers layers, size_t limit,
                 ap_ids *found);

static inline const ap_ink_part *ap_ink_at(const ap_drawing *drawing, uint32_t number) {
  return &drawing->ink->parts.items[number];
}

/* The parts of one thing, which lie in a row. Those of an edge run from its tail to its head. */
static inline const ap_ink_part *ap_ink_of(const ap_drawing *drawing, ap_owner_kind kind,
                                           size_t owner, size_t *count) {
  const ap_inked_thing *thing = &drawing->ink->things[kind].items[owner];
  *count = thing->count;
  return drawing->ink->parts.items + thing->first;
}

/* A part's line or outline. `corners` holds that of a solid which fills its bounds. */
static inline ap_path ap_ink_outline(const ap_ink_part *part, ap_point corners[4]) {
  if (part->path.count > 0) {
    return part->path;
  }
  ap_box_corners(part->bounds, corners);
  return (ap_path){corners, 4};
}

/* A thing's number among those of all kinds, by which it is counted once for its many parts. Edges
 * come last, as leaders add to them. A cluster has none. */
static inline size_t ap_thing_number(const ap_scene *scene, ap_owner_kind kind, size_t owner) {
  return owner + (kind != AP_OF_LABEL ? scene->label_count : 0) +
         (kind == AP_OF_ARROW || kind == AP_OF_EDGE ? scene->node_count : 0) +
         (kind == AP_OF_EDGE ? scene->arrow_count : 0);
}

static inline size_t ap_thing_count(const ap_scene *scene) {
  return ap_thing_number(scene, AP_OF_EDGE, scene->edge_count);
}

/* A round of visits comes to each thing once, though several queries find several of its parts. */
static inline void ap_start_visits(const ap_drawing *drawing) {
  drawing->ink->visits++;
}

static inline bool ap_is_first_visit(const ap_drawing *drawing, ap_owner_kind kind, size_t owner) {
  uint32_t *visit = &drawing->ink->things[kind].items[owner].visit;
  bool first = *visit != drawing->ink->visits;
  *visit = drawing->ink->visits;
  return first;
}

/* Appends the sections that the edge would have with these pieces. */
bool ap_add_sections(const ap_drawing *drawing, size_t edge, const ap_path *pieces, size_t count,
                     ap_ink_parts *sections);

/* The arrowhead's glyph where it now is. */
void ap_arrow_shape(const ap_arrow *arrow, ap_shape *shape);

/* ap_drawing_free does this too. A drawing made by ap_drawing_of needs only this. */
void ap_free_ink(ap_drawing *drawing);

#endif
