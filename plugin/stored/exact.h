/* What -Tdot loses of a drawing: the digits after the fifth, which labels are shown, and more.
 * --layouts stores it, so that a later build has the very bytes of the first. */
#ifndef PLUGIN_STORED_EXACT_H
#define PLUGIN_STORED_EXACT_H

#include "run.h"

/* How far a node reaches left and right, and its height, if the engine has stretched it. */
#define STRETCH_NAME "_stretch"

/* Sets attributes on the objects that need them. False if memory ran out. */
bool attach_exact_values(run_t *run);

/* Call after restore_layout. Gives back the lost digits of each point that is still in its place.
 */
void restore_exact_points(const kept_t *kept);

/* Gives back the rest, to a drawing that no stage will change. */
void restore_exact_details(run_t *run);

#endif
