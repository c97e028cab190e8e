/* The coordinates of a laid-out graph, and how -Tdot writes them. */
#ifndef PLUGIN_STORED_NUMBERS_H
#define PLUGIN_STORED_NUMBERS_H

#include "host/compat.h"

/* `is_shown` is NULL unless the point is the position of a label. */
typedef void point_visitor_t(void *context, pointf *point, bool *is_shown);

/* Visits the points of a node, edge, cluster or graph: its position, route or box, and then its
 * labels. The order is part of stored format 4. */
void visit_points(void *object, point_visitor_t *visit, void *context);

/* Whether the edge has a route that is drawn. */
bool has_route(edge_t *edge);

/* The number that is read back from the five digits of -Tdot. Numbers below 0.1 keep fewer. */
double as_written(double number);

#endif
