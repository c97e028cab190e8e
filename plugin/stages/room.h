/* arrowplace_readable: lets the library make room, and records what it did to the style of edges.
 */
#ifndef PLUGIN_STAGES_ROOM_H
#define PLUGIN_STAGES_ROOM_H

#include "run.h"

/* Calls `finish` for the drawing as it is and again for each trial, and keeps the best. */
void make_room(run_t *run, void finish(run_t *run));

/* A graph that leaves its style open goes on in lanes, if its earlier layout was drawn in them. */
void continue_lanes(const run_t *run, graph_t *former);

/* Prepares such lanes for the routes that an edit needs. */
void resume_lanes(run_t *run);

/* Leaves the style open again, for a program that lays the same graph out once more. */
void end_lanes(const run_t *run);

#endif
