/* One side of a comparison, as the process that draws it hands it back: a line of findings, a line
 * of summary, and the picture. */
#ifndef CMD_SIDE_H
#define CMD_SIDE_H

#include "host/compat.h"
#include "page.h"

/* Writes a laid-out graph to standard output. Returns false if it cannot. */
bool print_side(GVC_t *gvc, graph_t *graph);

/* Splits what print_side wrote, in place. If the text is incomplete, `side` is left alone. */
void split_side(char *text, side_t *side);

#endif
