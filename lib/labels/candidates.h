/* The positions where a label could stand, before anything else in the drawing is looked at. */
#ifndef AP_LABELS_CANDIDATES_H
#define AP_LABELS_CANDIDATES_H

#include "geometry/overlap.h"
#include "labels/anchors.h"

/* No label without a leader is put further than this from its owner's ink, in points. */
#define AP_MAX_GAP 20.0

/* The cost of moving a label by one point along its baseline. costs.h gives the scale. */
#define AP_MOVE_COST 0.002

typedef struct {
  ap_box box;
  double gap;  /* from its owner, at least */
  double cost; /* of going there, before its surroundings are looked at */
} ap_label_position;

/* A ring of positions, all equally far from the owner. */
typedef struct {
  double gap;  /* from the owner's ink. Negative for positions on the line of its edge */
  bool coarse; /* only every few of its positions */
  bool radial; /* all round a few points of a short edge, and not only abreast of them */
} ap_ring;

/* Where the label's centre cannot be: its node's outline widened by the label's half size. */
typedef struct {
  ap_point centre;
  ap_point extent;                /* half the size of its box */
  ap_face slants[AP_SHAPE_FACES]; /* the faces that cut off the corners of that box */
  size_t slant_count;
} ap_keep_out;

/* Makes one label's positions, and shows them to `visit`. */
typedef struct {
  const ap_scene *scene;
  const ap_label *label;
  ap_box home; /* moves are measured from here; empty if the label has no position to keep */
  ap_edge_anchors anchors; /* if it belongs to an edge */
  ap_label_end end;        /* if to one end of it */
  ap_keep_out zone;        /* if to a node */
  void (*visit)(void *context, const ap_label_position *position);
  void *context;
  double ceiling; /* positions with this cost or more are skipped. `visit` may lower it */
} ap_position_source;

/* Leaves `visit` and `context` to the caller. */
void ap_position_source_init(ap_position_source *source, const ap_scene *scene,
                             const ap_label *label, ap_box home);

/* Visits positions on the baseline of an edge's label: short nudges each way, and `gap` from each
 * stretch of its edge that passes at that height. */
void ap_visit_baseline(ap_position_source *source, double gap);

/* Visits the positions in a ring, roughly the nicest first. A title, and a label that orbits, have
 * the same positions in any ring. */
void ap_visit_ring(ap_position_source *source, ap_ring ring);

/* Whether the label is long for its stretch of edge, so that radial rings have new positions. */
bool ap_overhangs(const ap_label *label, const ap_edge_anchors *anchors);

static inline bool ap_has_rings(const ap_label *label) {
  return label->kind != AP_LABEL_TITLE && !(label->orbits && ap_is_end_label(label));
}

#endif
