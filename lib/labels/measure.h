/* Measures how a label, in a given box, lies among the other things of the drawing. */
#ifndef AP_LABELS_MEASURE_H
#define AP_LABELS_MEASURE_H

#include "labels/neighbours.h"

/* Labels side by side need this many points between them. */
#define AP_LABEL_GAP 6.0

/* Distances are in points. One that is too great to matter may be given as INFINITY. */
typedef struct {
  size_t hits[AP_OWNER_KINDS];
  size_t yielding;       /* of the arrowheads that it hits, those that can slide */
  double squared_areas;  /* of the overlaps, if the nearby measures areas */
  double owner_distance; /* to the owner's outline or centre line */
  double rival_distance;
  size_t rival;
  double clearance;      /* from any ink but that of labels */
  double edge_clearance; /* from the ink of edges other than its own */
  bool near_label;       /* it runs together with another */
  bool crossed;          /* by the line of a decorated label */
  bool straddles;        /* it lies on a cluster's border */
  bool wrong_side;       /* a cluster's border obstacles it from its owner */
  bool leans;            /* a rival is about as near as its owner, and far nearer to its middle */
  bool cut_off;          /* an edge obstacles it from its node */
} ap_label_measure;

/* `expected` is a guess at the distance from the owner, and only saves time. */
ap_label_measure ap_measure_label(ap_label_index *nearby, size_t label, ap_box box,
                                  double expected);

/* What rules a place out. */
typedef struct {
  size_t most_hits;
  bool avoids_nodes;
  double rival_room; /* no rival may be nearer than this */
} ap_label_limits;

/* Whether the box breaks the limits. Far quicker than a measure, above all where the same thing
 * rules out one place after another. */
bool ap_is_blocked(ap_label_index *nearby, size_t label, ap_box box, ap_label_limits limits);

/* Whether a leader or a decoration joins the label, where it is, to its owner. */
bool ap_has_leader(ap_label_index *nearby, size_t label);

static inline size_t ap_hit_count(const ap_label_measure *measure) {
  return measure->hits[AP_OF_NODE] + measure->hits[AP_OF_EDGE] + measure->hits[AP_OF_ARROW] +
         measure->hits[AP_OF_LABEL];
}

/* Whether the label would be misread without a tether, if `nearer` points make a rival nearer. */
static inline bool ap_misleads(const ap_label_measure *measure, double nearer) {
  return measure->owner_distance > AP_LABEL_REACH ||
         measure->rival_distance < measure->owner_distance - nearer;
}

#endif
