/* Finds the former selves of nodes that have changed their names. */
#ifndef PLUGIN_READ_RENAMES_H
#define PLUGIN_READ_RENAMES_H

#include "read/kept.h"

/* Starts from the matches by name. Nodes match by label instead, unless fewer edges are then as
 * they were. A node that is left matches the former one whose edges it has, even if another node
 * now has that one's name. False if memory ran out. */
bool match_renamed_nodes(kept_t *kept);

#endif
