/* The stage that fits new and changed things into a kept layout. */
#ifndef PLUGIN_STAGES_INSERT_H
#define PLUGIN_STAGES_INSERT_H

#include "run.h"

void insert_nodes(run_t *run);

#endif
