/* The stage that sets labels in rows on leader lines. */
#ifndef PLUGIN_STAGES_ROWS_H
#define PLUGIN_STAGES_ROWS_H

#include "read/source.h"

void place_rows(source_t *source);

#endif
