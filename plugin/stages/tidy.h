/* What the attributes allow the stage for labels. */
#ifndef PLUGIN_STAGES_TIDY_H
#define PLUGIN_STAGES_TIDY_H

#include "run.h"

/* Says which labels may take a leader, and which may move once the routes are final. */
bool free_labels(run_t *run);

#endif
