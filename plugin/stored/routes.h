/* Gives the edges of a kept layout their former routes. */
#ifndef PLUGIN_STORED_ROUTES_H
#define PLUGIN_STORED_ROUTES_H

#include "stored/kept.h"

/* An edge with no route that still holds is marked stale, and is straight for the time being.
 * The nodes must have their positions. False if memory ran out. */
bool restore_routes(const kept_t *kept);

#endif
