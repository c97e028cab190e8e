/* Makes a file's graphs the same whatever the process has read before them.
 *
 * Old versions of Graphviz number nameless objects through the whole process, and those numbers
 * reach the output. They also list subgraphs by the addresses of their names, so the order of
 * clusters, and with it the layout, depends on what has been freed. */
#ifndef CMD_IDENTITIES_H
#define CMD_IDENTITIES_H

#include <stdint.h>

/* Takes over the numbering, if this Graphviz needs it. Call it once, before reading any graph. */
void number_objects_in_order(void);

/* How many nameless objects have been numbered. Set it to 0 for a new file. */
uint64_t count_of_identities(void);
void set_count_of_identities(uint64_t count);

#endif
