/* The force-directed engines warn that they fall back to straight edges where nodes touch. That is
 * not true of a drawing that is relaxed afterwards, so the warning waits until this is known. */
#ifndef PLUGIN_HOST_FALLBACK_H
#define PLUGIN_HOST_FALLBACK_H

#include "host/compat.h"

typedef struct {
  char text[160]; /* empty if there was none */
} held_warning_t;

/* Call these two around an engine's layout. They do nothing unless the graph sets both
 * arrowplace_relax and splines. Other messages pass as usual. */
void hold_fallback_warning(graph_t *graph);
held_warning_t stop_holding_warning(void);

#endif
