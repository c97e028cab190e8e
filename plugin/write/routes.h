/* Writes routes back to the graph. */
#ifndef PLUGIN_WRITE_ROUTES_H
#define PLUGIN_WRITE_ROUTES_H

#include "run.h"

/* Gives the changed edges their new curves. False if memory ran out; some then keep the old. */
bool write_curves(const source_t *source);

/* Cuts the edges whose arrowheads moved. On failure the graph is unchanged. */
bool write_arrows(const source_t *source, run_t *run);

#endif
