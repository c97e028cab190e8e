/* Finds the labels that a reader would give to the wrong node or edge, or to none. */
#ifndef AP_LABELS_MISREAD_H
#define AP_LABELS_MISREAD_H

#include "core/drawing.h"

typedef struct {
  size_t label;
  size_t rival; /* a node for a node's label, else an edge; AP_NONE if the label is merely far */
  double distance, rival_distance; /* in points; the second is INFINITY if there is no rival */
} ap_misreading;

typedef void ap_misreading_visitor(void *context, ap_misreading misreading);

/* Counts the labels that have no leader, and are over 24 points from their owners or 1.5 points
 * nearer to a rival. Shows each to `visit` unless that is NULL. Leaders are recognised by where
 * they begin and end, so the drawing may have been read from a file. */
ap_status ap_list_misread_labels(const ap_drawing *drawing, size_t *count,
                                 ap_misreading_visitor *visit, void *context);

#endif
