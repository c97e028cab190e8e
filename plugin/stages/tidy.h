/* The stage that places arrowheads and labels. */
#ifndef PLUGIN_STAGES_TIDY_H
#define PLUGIN_STAGES_TIDY_H

#include "run.h"

void place_arrows_and_labels(run_t *run);

#endif
