/* One level of a layout: the bodies of a group, with each group inside it as one more body. */
#ifndef AP_RELAX_FIELD_H
#define AP_RELAX_FIELD_H

#include "core/index.h"

typedef struct {
  ap_point at;
  ap_point size; /* with the gap */
  ap_point home; /* where it started, once the frame has grown */
  bool fixed;
} ap_unit_box;

/* A spring between two units, fastened at an offset from each one's centre. */
typedef struct {
  size_t ends[2];
  ap_point offsets[2];
  double length; /* natural: the paper's l0 */
} ap_tie;

typedef struct {
  ap_unit_box *units;
  size_t count;
  ap_tie *ties;
  size_t tie_count;
  double share, aspect;
  bool ranked; /* units move in x only */
  ap_progress progress;
  ap_index index; /* scratch */
  ap_ids found;
} ap_field;

static inline ap_box ap_box_of_unit(const ap_unit_box *unit) {
  return ap_box_around(unit->at, unit->size);
}

/* forces.c: grows the frame as far as the units need, then moves them by the blended forces. */
ap_status ap_apply_forces(ap_field *field);

/* separate.c */
/* Indexes the units' boxes, each scaled by `scale`. False if memory ran out. */
bool ap_index_units(ap_field *field, double scale);
/* One round of pushing overlapping units apart. Counts the overlaps; false if memory ran out. */
bool ap_push_apart(ap_field *field, size_t *overlaps);
/* Leaves no overlap, except among fixed units. */
ap_status ap_separate(ap_field *field);

#endif
