/* Smooth curves along polylines. After Schneider, "An Algorithm for Automatically Fitting Digitized
 * Curves": try one cubic, and split at the worst point if it does not fit. */
#ifndef AP_GEOMETRY_FIT_H
#define AP_GEOMETRY_FIT_H

#include "geometry/geometry.h"

typedef struct ap_fit ap_fit;

struct ap_fit {
  ap_path line;        /* of two points or more */
  ap_point courses[2]; /* unit vectors along which it starts and ends; zero if any will do */
  bool has_stubs;      /* at an end with a course, the line's next point only leads it out */
  /* Whether a cubic may stand for the line from its point `first` to its point `last`. */
  bool (*accepts)(const ap_fit *fit, size_t first, size_t last, const ap_point cubic[4]);
  void *context;
};

/* Whether a point of the line is the end of a stub, which the curve need not pass. */
bool ap_is_stub(const ap_fit *fit, size_t index);

/* Replaces `controls` with a chain of cubics that has no corner. A cubic along one segment is
 * pulled tighter until it is accepted, or is all but straight. False if memory ran out. */
bool ap_fit_chain(const ap_fit *fit, ap_points *controls);

#endif
