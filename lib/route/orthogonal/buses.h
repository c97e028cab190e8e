/* Which ends share a port, and which of those run together as one line, a bus. */
#ifndef AP_ROUTE_ORTHOGONAL_BUSES_H
#define AP_ROUTE_ORTHOGONAL_BUSES_H

#include "route/orthogonal/router.h"

/* Numbers the ports and buses of ends whose sides are open. False if memory ran out. */
bool ap_ortho_join_ends(ap_ortho_router *router);

#endif
