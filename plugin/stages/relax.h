/* The stage that spreads crowded nodes. */
#ifndef PLUGIN_STAGES_RELAX_H
#define PLUGIN_STAGES_RELAX_H

#include "run.h"

void relax_nodes(run_t *run);

#endif
