/* The judge of one proposed route. It looks only at the stretch that differs from the edge's
 * present line, and refuses the proposal at the first defect or harm that it would add.
 * docs/mending.md lists the harms, and check/thresholds.h their measures. */
#ifndef AP_CHECK_PROPOSALS_H
#define AP_CHECK_PROPOSALS_H

#include "check/contacts.h"
#include "geometry/turning.h"

typedef enum {
  AP_HARMLESS,
  AP_HARM_SHAPE,    /* a hook, a kink or a detour; it runs against the flow, or out of the frame */
  AP_HARM_CROSSING, /* of another edge, or of a cluster's border */
  AP_HARM_LABEL,    /* it comes onto another's label, or near enough to pass for its owner */
  AP_HARM_OVERLAP,  /* an arrowhead of it or of another edge comes onto the other */
  AP_HARM_DEFECT    /* any other new defect; or it parts an edge with two heads */
} ap_harm;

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
  bool moves_labels; /* a sound label may go along with its edge */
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

/* The drawing needs its details, and its arrowheads must be seated. False if memory ran out; close
 * the judge even then. */
bool ap_open_judge(ap_judge *judge, ap_drawing *drawing);
void ap_close_judge(ap_judge *judge);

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

/* Traces the curve just as ap_set_curves would. False if memory ran out. */
bool ap_propose(ap_judge *judge, ap_proposal *proposal, size_t edge, size_t piece,
                const ap_curve *curve);
void ap_proposal_free(ap_proposal *proposal);

/* The degrees by which a line turns more than that piece did before any proposal was accepted;
 * INFINITY if its shape is a harm. */
double ap_added_turning(ap_judge *judge, size_t edge, size_t piece, ap_path line);

/* Whether a route of the second length is a detour from one of the first. */
bool ap_is_detour(double was, double now);

ap_harm ap_judge_proposal(ap_judge *judge, const ap_proposal *proposal);

/* What a proposal does to another edge, which has the proposal `beside`, or none. */
ap_harm ap_judge_pair(ap_judge *judge, const ap_proposal *proposal, size_t other,
                      const ap_proposal *beside);

/* Gives the edge the curve, and brings its arrowheads, its labels and the ink along. False if
 * memory ran out. */
bool ap_accept(ap_judge *judge, const ap_proposal *proposal);

#endif
