/* Lists what has changed since a kept layout was made, for the stage that fits that in. */
#ifndef PLUGIN_STORED_EDITS_H
#define PLUGIN_STORED_EDITS_H

#include "edit/edits.h"
#include "read/source.h"
#include "stored/kept.h"

/* `edits` must hold the drawing's layout; the rest is filled in, and lives as long as the drawing.
 * Stale edges then need a route. False if memory ran out. */
bool read_edits(const kept_t *kept, source_t *source, ap_edits *edits);

#endif
