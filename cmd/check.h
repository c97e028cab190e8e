/* --check: an output format that lists the collisions that remain. */
#ifndef CMD_CHECK_H
#define CMD_CHECK_H

#include "host/compat.h"

#define CHECK_FORMAT "arrowplace_check"

/* With `all`, it lists every kind of finding, each with its advice. */
void add_check_format(GVC_t *gvc, bool all);

/* Whether any graph so far had a finding, or could not be checked. */
bool check_failed(void);

#endif
