/* Edge ends, arrowheads and labels, which make way for each other. */
#ifndef PLUGIN_STAGES_ENDS_H
#define PLUGIN_STAGES_ENDS_H

#include "run.h"

void place_ends_arrows_and_labels(run_t *run);

#endif
