/* -Tplain for cut edges. */
#ifndef PLUGIN_WRITE_PLAIN_H
#define PLUGIN_WRITE_PLAIN_H

#include "host/compat.h"

/* Has -Tplain and -Tplain-ext write whole edges in this context from now on. */
void mend_plain_output(GVC_t *gvc);

#endif
