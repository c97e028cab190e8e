/* A scene's ink as convex parts in a spatial index. */
#ifndef AP_DRAWING_OBSTACLES_H
#define AP_DRAWING_OBSTACLES_H

#include "drawing/drawing.h"
#include "geometry/index.h"
#include "geometry/overlap.h"

/* A node, the text that overflows it, an arrowhead, a label, or one segment of an edge. */
typedef struct {
  ap_path convex;
  ap_owner_kind kind;
  uint32_t owner; /* index in the scene's array for `kind` */
  uint32_t key;   /* the owner's number among all kinds, below `key_count` */
  float pen;      /* width of its stroke */
} ap_obstacle;

/* What to take. NULL takes all. */
typedef struct {
  const bool *arrows; /* a flag for each */
  const bool *labels;
  const ap_index *zones;     /* stretches of edge that meet none of its boxes are left out */
  const ap_drawing *drawing; /* for overflowing text and edges with no line; may be NULL */
} ap_obstacle_choice;

typedef struct {
  AP_LIST(ap_obstacle) parts;
  ap_index index;    /* boxes grown by the pen's width; ids index `parts`, and may repeat */
  size_t key_count;  /* an owner has many parts: count it once by marking its key */
  ap_point *corners; /* storage for arrowheads, labels and overflowing text */
} ap_obstacles;

/* Takes every visible node and edge, and the chosen arrowheads and unhidden labels where they now
 * are. The scene must be checked, and must outlive the result. Free the result even on failure. */
ap_status ap_obstacles_init(ap_obstacles *obstacles, const ap_scene *scene,
                            ap_obstacle_choice choice);
void ap_obstacles_free(ap_obstacles *obstacles);

/* The arrowhead's glyph where it now is. */
void ap_arrow_shape(const ap_arrow *arrow, ap_shape *shape);

#endif
