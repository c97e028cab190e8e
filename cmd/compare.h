/* --compare: draws each graph with and without arrowplace, and writes the review page. */
#ifndef CMD_COMPARE_H
#define CMD_COMPARE_H

#include "request.h"
#include "store/store.h"

#define COMPARE_FORMAT "svg:svg"

/* The store is only read. Returns the exit status. */
int compare_files(GVC_t *gvc, const request_t *request, store_t *store);

#endif
