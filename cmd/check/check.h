/* --check. Each graph is checked where it was laid out, which may be in a worker process. That
 * writes records, from which the main process prints the findings and keeps the baseline. */
#ifndef CMD_CHECK_CHECK_H
#define CMD_CHECK_CHECK_H

#include "../request.h"
#include "../store/store.h"

typedef struct check check_t;

/* Call it before any worker starts. Says why, and returns NULL, if the baseline cannot be used.
 * The request must outlive the check. */
check_t *begin_check(const request_t *request);

/* Writes the records of a graph that has been laid out from `entry`. Says why, and returns false,
 * if it could not be checked. */
bool check_graph(check_t *check, GVC_t *gvc, input_graph_t input, const entry_t *entry, FILE *out);

/* Takes the records of one graph. `has_failed` says that it could not be read, drawn or checked. */
void gather_check(check_t *check, const char *file, const char *records, size_t size,
                  bool has_failed);

/* Ends the output, writes the baseline if that was asked for, and frees the check. Returns the exit
 * status. */
int end_check(check_t *check);

#endif
