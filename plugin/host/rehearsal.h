/* Tries code that may crash or hang in a child process, so that the caller can do without it. */
#ifndef PLUGIN_HOST_REHEARSAL_H
#define PLUGIN_HOST_REHEARSAL_H

#include <stdbool.h>

/* Whether `act` returns within `seconds` of processor time. It runs in silence on a copy of the
 * process, and so changes nothing. False too if no process can be started. */
bool survives_rehearsal(void (*act)(void *context), void *context, unsigned seconds);

#endif
