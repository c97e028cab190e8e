/* --check: an output format that lists the collisions that remain. */
#ifndef CMD_CHECK_H
#define CMD_CHECK_H

#include "host/compat.h"

#define CHECK_FORMAT "arrowplace_check"

void add_check_format(GVC_t *gvc);

/* Whether any graph so far had a collision, or could not be checked. */
bool check_failed(void);

#endif
