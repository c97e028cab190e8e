/* --compare: draws each graph with and without arrowplace, and writes the review page. */
#ifndef CMD_COMPARE_H
#define CMD_COMPARE_H

#include "request.h"

#define COMPARE_FORMAT "svg:svg"

/* Graphviz has its flags, but no files, and has drawn nothing. Returns the exit status. */
int compare_files(GVC_t *gvc, const request_t *request);

#endif
