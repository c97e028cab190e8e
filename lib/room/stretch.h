/* Stretching the plane under a drawing. Nodes keep their size, and each axis keeps its order, so
 * ranks stay level, no two nodes change sides, and no edge comes to cross a node. */
#ifndef AP_ROOM_STRETCH_H
#define AP_ROOM_STRETCH_H

#include "drawing/drawing.h"
#include "geometry/overlap.h"

enum { AP_X, AP_Y, AP_AXES };

static inline ap_interval ap_box_interval(ap_box box, int axis) {
  return axis == AP_X ? (ap_interval){box.min.x, box.max.x} : (ap_interval){box.min.y, box.max.y};
}

/* A strip of the plane that grows evenly. Where strips overlap, the faster growth holds. */
typedef struct {
  ap_interval strip; /* not empty */
  double extra;      /* points */
} ap_opening;

typedef struct {
  AP_LIST(ap_opening) openings;
  double *stops;  /* the ends of the strips, in order */
  double *shifts; /* at each stop */
  size_t stop_count;
} ap_axis_stretch;

/* A zeroed stretch is none. */
typedef struct {
  ap_axis_stretch axes[AP_AXES];
  ap_arena arena;
} ap_plane_stretch;

/* Those that return a bool return false if memory ran out. */

bool ap_add_opening(ap_plane_stretch *stretch, int axis, ap_interval strip, double extra);

static inline bool ap_has_openings(const ap_plane_stretch *stretch) {
  return stretch->axes[AP_X].openings.count + stretch->axes[AP_Y].openings.count > 0;
}

/* Moves all but the frame and its title. With `keeps_aspect`, the axis that grows less is stretched
 * evenly to match. An orthogonal edge may then need a route. Call it once for a stretch. */
bool ap_stretch_drawing(ap_drawing *drawing, ap_plane_stretch *stretch, bool keeps_aspect);

/* Where a point went. */
ap_point ap_stretched(const ap_plane_stretch *stretch, ap_point point);

void ap_plane_stretch_free(ap_plane_stretch *stretch);

#endif
