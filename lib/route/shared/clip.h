/* Where routes meet the borders of nodes, cells and clusters. */
#ifndef AP_ROUTE_SHARED_CLIP_H
#define AP_ROUTE_SHARED_CLIP_H

#include "drawing/drawing.h"
#include "geometry/curve.h"
#include "geometry/polygon.h"

/* A side of a cell counts as on its node's border up to this many points in: a table has padding.
 */
#define AP_CELL_PADDING 15.0

/* The cell that an end's port names, or else its node's box. */
ap_box ap_port_box(const ap_drawing *drawing, size_t node, const ap_port *port);

/* Where a ray from the centre of the port's cell, or else of the node, leaves that. */
ap_point ap_border_point(const ap_drawing *drawing, size_t node, const ap_port *port,
                         ap_point direction);

/* The point that a port with a compass point names. */
ap_point ap_compass_point(const ap_drawing *drawing, size_t node, const ap_port *port);

/* The opposite of clipping: replaces `chain` with the curve from tip to tip, straight under its
 * arrowheads. False if memory ran out. */
bool ap_whole_chain(const ap_curve *curve, ap_points *chain);

/* Cuts off what lies inside the borders at which the edge ends, for each end that is `inside`. An
 * end that would leave nothing of the chain, as between nodes that overlap, is not cut. */
void ap_clip_chain(const ap_drawing *drawing, size_t edge, const bool inside[AP_ENDS],
                   ap_points *controls);

#endif
