/* A proposed route, and what the judge of check/proposals.h keeps from one to the next. */
#ifndef AP_CHECK_JUDGE_STATE_H
#define AP_CHECK_JUDGE_STATE_H

#include "check/contacts.h"
#include "geometry/turning.h"

/* Another curve for one piece of an edge. A zeroed one is ready for ap_propose, and may be used
 * again and again, but not moved. */
typedef struct {
  ap_curve curve; /* with room for its arrowheads */
  size_t piece;
  ap_stroke stroke;
  size_t first_changed, changed_count; /* of the stroke's sections */
  ap_box zone;                         /* round the ink that is new */
  ap_arrow arrows[AP_ENDS];
  ap_points controls, line;
  AP_LIST(ap_path) pieces;
  ap_ink_parts sections;
  bool stands_alone; /* set by the caller, for an edge that is seen by itself */
} ap_proposal;

/* What is known of how two edges meet at present. */
typedef struct {
  const ap_path *pieces[2]; /* of each, which tell whether it is still the same */
  bool runs;                /* they run along each other */
  bool whole;               /* they have been compared from end to end */
  double clearance;         /* as in ap_meeting */
} ap_known_meeting;

/* Nothing but ap_accept may change the drawing while it has a judge, unless the ink is updated. */
typedef struct {
  ap_drawing *drawing;
  bool moves_labels; /* a sound label may go along with its edge, and no label is loose */
  struct {
    uint32_t batch;
    uint32_t first_label; /* plus one */
  } * edges;
  struct {
    uint32_t next; /* of the same edge, plus one */
    bool asked, loose;
  } * labels;
  uint32_t batch;
  ap_known_meeting *known;
  size_t known_count;
  uint32_t culprit;       /* the part that last refused a proposal, plus one; it is asked first */
  const ap_point *turned; /* the last line whose turning was measured */
  ap_turning turning;
  ap_ids found, found_by_label;
  size_t work;        /* roughly, pairs of boxes that were compared */
  bool out_of_memory; /* and then every proposal is refused */
} ap_judge;

/* The edge's labels that are not hidden; AP_NONE after the last. */
static inline size_t ap_first_label_of(const ap_judge *judge, size_t edge) {
  return (size_t)judge->edges[edge].first_label - 1;
}

static inline size_t ap_next_label_of(const ap_judge *judge, size_t label) {
  return (size_t)judge->labels[label].next - 1;
}

/* A batch is a set of edges that change together. ap_judge_proposal does not compare them with each
 * other, and leaves that to ap_judge_pair. */
static inline void ap_start_batch(ap_judge *judge) {
  judge->batch++;
}

static inline void ap_add_to_batch(ap_judge *judge, size_t edge) {
  judge->edges[edge].batch = judge->batch;
}

static inline bool ap_is_in_batch(const ap_judge *judge, size_t edge) {
  return judge->edges[edge].batch == judge->batch;
}

#endif
