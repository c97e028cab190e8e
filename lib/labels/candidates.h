/* The places where a label could stand, before anything else in the drawing is looked at. */
#ifndef AP_LABELS_CANDIDATES_H
#define AP_LABELS_CANDIDATES_H

#include "labels/stations.h"

/* No label without a leader is put further than this from its owner's ink, in points. */
#define AP_MAX_GAP 20.0

typedef struct {
  ap_box box;
  double gap;     /* from its owner, roughly */
  double penalty; /* 0 for the nicest place; see pricing.c for the scale */
} ap_spot;

typedef AP_LIST(ap_spot) ap_spots;

/* A ring of places, all equally far from the owner. */
typedef struct {
  double gap;     /* from the owner's ink. Negative for places on the line of its edge */
  double penalty; /* added to each place's */
  bool coarse;    /* only every few of its places */
  bool radial;    /* all round a few points of a short edge, and not only abreast of them */
  bool across;    /* an edge's label prefers the side that it is not on */
} ap_ring;

/* Replaces `spots` with the label's places in a ring, roughly the nicest first. `stations` are its
 * own if it belongs to an edge. A title, and a label that orbits, have the same places in any
 * ring. False if memory ran out. */
bool ap_list_spots(const ap_scene *scene, const ap_label *label, const ap_stations *stations,
                   ap_ring ring, ap_spots *spots);

/* Whether the label is long for its stretch of edge, so that radial rings have new places. */
bool ap_overhangs(const ap_label *label, const ap_stations *stations);

static inline bool ap_has_rings(const ap_label *label) {
  return label->kind != AP_LABEL_TITLE && !(label->orbits && ap_is_end_label(label));
}

#endif
