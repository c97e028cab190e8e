/* arrowplace_ignore: the rules that are passed over for each object of a graph. */
#ifndef PLUGIN_REPORT_IGNORE_H
#define PLUGIN_REPORT_IGNORE_H

#include "host/compat.h"

#define IGNORE "arrowplace_ignore"

/* Whether the rule for this kind of defect is passed over for the object: by its own attribute, or
 * by that of a graph or subgraph that holds it. An edge is held where both its ends are. */
bool is_ignored(void *object, int kind);

typedef void complaint_t(void *context, void *object, const char *complaint);

/* Complains of each value of the attribute that names no rule. Returns whether there is none. */
bool check_ignored_rules(graph_t *graph, complaint_t *complain, void *context);

#endif
