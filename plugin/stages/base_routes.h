/* Runs the base engine, and decides what it may route and what it may say of its routes. */
#ifndef PLUGIN_STAGES_BASE_ROUTES_H
#define PLUGIN_STAGES_BASE_ROUTES_H

#include "run.h"

void run_base_engine(run_t *run);

#endif
