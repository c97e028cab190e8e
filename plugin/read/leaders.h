/* Reads back the leaders that write/leaders.c stored in a graph. */
#ifndef PLUGIN_READ_LEADERS_H
#define PLUGIN_READ_LEADERS_H

#include "read/source.h"

/* The graph attributes that hold, in xdot, the leaders on all layers and those on only some. */
#define PLAIN_LEADERS "_arrowplace_leaders"
#define LAYERED_LEADERS "_arrowplace_layered_leaders"

/* Each list has two styles, the leaders of rows, a third style, and the single leaders. */
#define STYLES_BEFORE_SINGLES 3

/* Adds the leaders to the scene, and those of rows to `counts`. False if memory ran out. */
bool read_leaders(source_t *source, ap_row_result *counts);

/* Adds the leaders of the two lists to the scene, each with its label. False if memory ran out. */
bool restore_leaders(source_t *source, const char *plain, const char *layered);

#endif
