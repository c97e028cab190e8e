/* arrowplace_leaders: finds the rows that the graph and its subgraphs ask for, and places them. */
#ifndef PLUGIN_STAGES_ROWS_H
#define PLUGIN_STAGES_ROWS_H

#include "read/source.h"

void place_rows(source_t *source);

/* For each node, whether its xlabel is meant for a row. It lives as long as the drawing. NULL if
 * the graph asks for no row, or memory ran out. */
const bool *find_row_members(source_t *source);

/* The same for whether the attribute allows no leader at the node. */
const bool *find_leaderless(source_t *source);

#endif
