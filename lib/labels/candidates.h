/* The places where a label could stand and still be read as its owner's. */
#ifndef AP_LABELS_CANDIDATES_H
#define AP_LABELS_CANDIDATES_H

#include "core/geometry.h"

/* No candidate is further than this from its owner, in points. */
#define AP_LABEL_RANGE 22.0

#define AP_RINGS 4

typedef struct {
  ap_box box;
  double distance; /* from its owner: anything of the owner's kind that is nearer may confuse */
  double penalty;  /* 0 for the nicest place, about 1 for each step down from it */
  size_t ring;     /* 0 if it is as near its owner as can be; below AP_RINGS */
} ap_spot;

typedef AP_LIST(ap_spot) ap_spots;

/* Replaces `spots` with the label's. False if memory ran out. */
bool ap_list_spots(const ap_scene *scene, const ap_label *label, ap_spots *spots);

/* How far the label now is from its owner. */
double ap_owner_distance(const ap_scene *scene, const ap_label *label);

/* A point of the label's owner near it. */
ap_point ap_label_anchor(const ap_scene *scene, const ap_label *label);

#endif
