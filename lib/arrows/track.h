/* An edge as a chain of straight runs, along each of which a glyph moves without turning.
 *
 * The glyph is drawn exactly as a run says, so the search is exact for what is drawn. The runs
 * are what is approximate: the glyph's tip and axis stay within AP_TRACK_TOLERANCE of the edge. */
#ifndef AP_ARROWS_TRACK_H
#define AP_ARROWS_TRACK_H

#include "geometry/geometry.h"

#define AP_TRACK_TOLERANCE 0.25 /* points */

typedef struct {
  double from, to;    /* offsets along the edge */
  ap_point tip;       /* at `from` */
  ap_point step;      /* how the tip moves per point of offset */
  ap_point direction; /* where the glyph points */
} ap_track_run;

/* A segment of the edge, counted from the end that the arrowhead points to. */
typedef struct {
  size_t segment;
  double start, length;
} ap_track_cursor;

typedef struct {
  ap_path path;
  bool reversed;    /* offsets count from the path's last point */
  double reach;     /* from the glyph's tip to its base */
  double tolerance; /* may be lowered before the first run */
  double next, end; /* offsets still to cover */
  ap_track_cursor tip, base;
} ap_track;

/* A point of the path, counted from the end that the arrowhead points to. */
static inline ap_point ap_track_corner(const ap_track *track, size_t index) {
  return track->path.points[track->reversed ? track->path.count - 1 - index : index];
}

/* A track over the offsets `from` to `to` of the arrowhead's piece. */
ap_track ap_track_start(ap_path path, bool reversed, double reach, double from, double to);

/* Gives the next run, passing over bends too sharp to sit on. False at the end. */
bool ap_track_next(ap_track *track, ap_track_run *run);

#endif
