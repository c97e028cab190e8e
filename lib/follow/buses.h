/* The edges that run as one line from a node that they share: a bus, a trunk, or edges that
 * `concentrate` has merged. They are found by their ink, so it does not matter who drew them. */
#ifndef AP_FOLLOW_BUSES_H
#define AP_FOLLOW_BUSES_H

#include "drawing/drawing.h"

/* Lines within this many points of each other are drawn as one. */
#define AP_ON_ONE_LINE 0.5

typedef struct {
  size_t bus;    /* its number, or AP_NONE if the end shares no line */
  double length; /* of the stretch from this end that is shared */
} ap_bus_end;

/* Whether the two edges meet a node at the same point. */
bool ap_share_an_end(const ap_scene *scene, size_t first, size_t second);

/* Fills `ends`, which has a pair for each edge, and counts the buses. */
ap_status ap_find_buses(ap_drawing *drawing, ap_bus_end (*ends)[AP_ENDS], size_t *count);

#endif
