/* Notices output that could not be written, which Graphviz passes over in silence. */
#ifndef CMD_OUTPUT_H
#define CMD_OUTPUT_H

#include "host/compat.h"

/* Watches the outputs that Graphviz's arguments have named, until end_output. */
void watch_output(GVC_t *gvc);

/* Finishes and closes the outputs. Returns false, having said why, if any is incomplete. */
bool end_output(GVC_t *gvc);

/* The same for standard output alone. */
bool flush_standard_output(void);

#endif
