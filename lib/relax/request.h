/* What is asked of relaxing beyond the released options. */
#ifndef AP_RELAX_REQUEST_H
#define AP_RELAX_REQUEST_H

#include "arrowplace.h"

/* The room that a spring needs. */
typedef struct {
  ap_point label; /* the size of a box to keep free at its middle, or zero */
  double length;  /* between its two bodies, for its arrowheads */
  bool too_short; /* it lacks that length now */
} ap_spring_room;

typedef struct {
  ap_relax_options options;
  bool only_overlaps;          /* no forces: bodies move only as far as the overlaps need */
  const ap_spring_room *rooms; /* for each spring; may be NULL */
  bool clears_edges;           /* bodies also step off the springs that pass under them */
  const bool *gathered;        /* for each group: its bodies first draw together; may be NULL */
} ap_relax_request;

#endif
