/* The stage that spreads crowded edge ends. */
#ifndef PLUGIN_STAGES_ENDS_H
#define PLUGIN_STAGES_ENDS_H

#include "run.h"

void spread_ends(run_t *run);

#endif
