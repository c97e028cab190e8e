/* Nudging of orthogonal paths, after Wybrow, Marriott and Stuckey, "Orthogonal Connector Routing":
 * segments move to the middle of the free channel that they lie in, and apart from each other. */
#ifndef AP_CHANNELS_H
#define AP_CHANNELS_H

#include "route/traffic.h"

/* Also drops the points at which a path does not turn. False if memory ran out. */
bool ap_nudge_channels(ap_route_obstacles *obstacles, const ap_traffic *traffic,
                       ap_connector *connectors, size_t count);

#endif
