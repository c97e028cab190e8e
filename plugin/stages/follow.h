/* arrowplace_crossings and arrowplace_trace: readies a finished drawing for the renderers. */
#ifndef PLUGIN_STAGES_FOLLOW_H
#define PLUGIN_STAGES_FOLLOW_H

#include "run.h"

void prepare_following(run_t *run);
void end_following(run_t *run);

#endif
