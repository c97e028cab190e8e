/* Measures how a label, in a given box, lies among the other things of the drawing. */
#ifndef AP_CHECK_LABELS_MEASURE_H
#define AP_CHECK_LABELS_MEASURE_H

#include "check/labels/neighbours.h"

/* The nearest thing of one kind. A distance that is too great to matter may be INFINITY. */
typedef struct {
  double distance; /* in points */
  size_t index;
} ap_nearest;

/* A measure names so many of the things that a label collides with. */
enum { AP_NAMED_HITS = 6 };

typedef struct {
  size_t hits[AP_THING_KINDS];        /* how many things of each kind it collides with */
  uint32_t hit_things[AP_NAMED_HITS]; /* the numbers of the first of them */
  double squared_areas;               /* of the overlaps, if the index measures areas */
  double owner_distance;              /* to the owner's outline or centre line */
  ap_nearest rival;                   /* another of the owner's kind */
  ap_nearest border;   /* of a cluster; negative by how far the border cuts into the box */
  double edge_gap;     /* to any edge but its own, by its ink */
  double stranger_gap; /* for an edge's label: to a node that is not on its edge */
  double end_gap;      /* for an edge's label: to its tail or head */
  double stacked_gap;  /* to a label that lies squarely above, below or beside it */
  double aligned_gap;  /* the same, with ap_are_aligned's margin */
  double clearance;    /* from any ink but that of labels */
  bool crossed;        /* by the line of a decorated label */
  bool wrong_side;     /* a cluster's border parts it from its owner */
} ap_label_measure;

/* `expected` is a guess at the distance from the owner, and only saves time. */
ap_label_measure ap_measure_label(ap_label_index *nearby, size_t label, ap_box box,
                                  double expected);

/* What rules a position out. */
typedef struct {
  size_t most_hits;
  bool avoids_nodes;
  double rival_room; /* no rival may be nearer than this */
} ap_label_limits;

/* Whether the box breaks the limits. This is far quicker than measuring it, above all where the
 * same obstacle rules out one position after another. */
bool ap_is_blocked(ap_label_index *nearby, size_t label, ap_box box, ap_label_limits limits);

/* Whether an edge's label in this box stands in a corner where another edge crosses its own. */
bool ap_is_at_crossing(ap_label_index *nearby, size_t label, ap_box box);

/* Whether a leader or a decoration joins the label, where it is, to its owner. */
bool ap_has_leader(ap_label_index *nearby, size_t label);

static inline size_t ap_hit_count(const ap_label_measure *measure) {
  return measure->hits[AP_OF_NODE] + measure->hits[AP_OF_EDGE] + measure->hits[AP_OF_ARROW] +
         measure->hits[AP_OF_LABEL];
}

/* Whether the label may collide, as it is measured `now`, with a thing that it did not `before`. */
bool ap_adds_hit(const ap_label_measure *before, const ap_label_measure *now);

#endif
