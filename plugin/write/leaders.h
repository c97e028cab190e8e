/* Leader lines live in the graph's _background, after the user's own drawing there. Every
 * renderer draws that, and it passes through -Tdot. The attribute _arrowplace_leaders holds the
 * same text, so that a later run can tell ours from the user's.
 *
 * The background lies beneath filled clusters and on every layer. So an overlay draws again what a
 * cluster hides, and a leader that only some layers show is an overlay alone, and is stored in
 * _arrowplace_layered_leaders. docs/leaders.md gives the format. */
#ifndef PLUGIN_WRITE_LEADERS_H
#define PLUGIN_WRITE_LEADERS_H

#include "read/source.h"

/* Adds the leaders, each moved by `shift`. False if memory ran out. */
bool write_leaders(const source_t *source, ap_point shift);

/* Leaves the user's background as it was. */
void remove_leaders(graph_t *graph);

#endif
