/* Draws or checks each graph of each file. */
#ifndef CMD_BATCH_H
#define CMD_BATCH_H

#include "request.h"
#include "store/store.h"

/* Both return the exit status. */
int draw_files(GVC_t *gvc, const request_t *request, store_t *store);
int check_files(GVC_t *gvc, const request_t *request, store_t *store);

#endif
