/* The base layout: fresh from an engine, or kept from given positions. */
#ifndef PLUGIN_STAGES_BASE_H
#define PLUGIN_STAGES_BASE_H

#include "run.h"

/* False, after an error message, if there is none. */
bool lay_out_base(run_t *run);

/* Call once the drawing is written. */
void finish_base(run_t *run);

/* Frees the base layout. */
void end_base(run_t *run);

#endif
