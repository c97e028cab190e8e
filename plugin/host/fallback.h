/* Holds back what the base engine says of routes that a later stage may replace. Other messages
 * pass as usual. */
#ifndef PLUGIN_HOST_FALLBACK_H
#define PLUGIN_HOST_FALLBACK_H

#include "host/compat.h"

/* The force-directed engines warn that they fall back to straight edges where nodes touch. That is
 * not true of a drawing that is relaxed afterwards. */
typedef struct {
  char text[160]; /* empty if there was none */
} held_warning_t;

/* Call these two around an engine's layout. That warning is held if the graph sets
 * arrowplace_relax. With `mending`, so are the complaints about edges that were lost or drawn
 * wrongly, and an error among them does not count toward the exit status. */
void hold_route_messages(graph_t *graph, bool mending);
held_warning_t stop_holding_messages(void);

bool holds_route_complaints(void);

/* Forgets the complaints that were held, or else issues them after all. */
void release_route_complaints(bool mended);

#endif
