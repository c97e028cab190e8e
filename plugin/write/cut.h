/* Cutting an edge's route so that any renderer draws its arrowheads mid-edge. host/splines.h
 * describes the pieces, and reads them back. */
#ifndef PLUGIN_WRITE_CUT_H
#define PLUGIN_WRITE_CUT_H

#include "host/splines.h"
#include "read/paint.h"

/* A copy of the route with the strand's arrowheads at new joints. `rounded` says that the
 * renderer rounds its corners. NULL if memory ran out. */
splines *cut_route(const splines *route, const strand_t *strand, const joint_t joints[AP_ENDS],
                   const paint_t *paint, bool rounded);

/* A copy of the route with the strand in one piece, without arrowheads; or NULL. */
splines *mend_route(const splines *route, const strand_t *strand);

#endif
