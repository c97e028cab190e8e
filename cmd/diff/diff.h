/* --diff: what changed between two files, as a list or as a picture. */
#ifndef CMD_DIFF_DIFF_H
#define CMD_DIFF_DIFF_H

#include "../request.h"
#include "../store/store.h"

/* The exit statuses, which are those of diff(1). */
enum { DIFF_SAME, DIFF_DIFFERENT, DIFF_TROUBLE };

/* The request names two files. Returns the exit status. */
int diff_files(GVC_t *gvc, const request_t *request, store_t *store);

#endif
