/* The arrowhead problem as the solver sees it.
 *
 * A slider is a movable arrowhead. Its positions come in spans: stretches of one run over which it
 * overlaps the same obstacles. Spans are listed best first, so that a prefix of the list is a
 * range in the paper's sense. A link joins two sliders whose ranges can meet. */
#ifndef AP_ARROWS_PROBLEM_H
#define AP_ARROWS_PROBLEM_H

#include "arrows/track.h"
#include "arrows/value.h"
#include "check/arrowheads.h"
#include "drawing/ink.h"
#include "geometry/overlap.h"

/* A gap this much below a clearance, in points, still keeps it. Positions are computed to half of
 * this, so a slider set against another is never then found to overlap it. */
#define AP_GAP_TOLERANCE 2e-6

/* Graphviz writes coordinates to two decimals. A moved arrowhead keeps this much extra room, in
 * points, so that it is still clear once it and its neighbour are rounded. */
#define AP_ROUNDING_ROOM 0.02

#define AP_NO_SLIDER UINT32_MAX

/* Two things may be near (within the margin), and then may overlap. */
enum { AP_NEAR, AP_OVERLAP, AP_LEVELS };

/* The positions x = 0 to `length`. The slide grows with x, at the same rate. */
typedef struct {
  ap_point tip, step, direction; /* the tip is at tip + x * step */
  double length;
  double offset, sign; /* the offset along the edge is offset + x * sign */
  ap_value value;      /* against obstacles, at x = 0 */
  int64_t handicap;    /* the part of its crowding that is due to its zone */
  ap_box box;          /* meets the box of any span that it can come near */
  bool stays;          /* the one position where the arrowhead was */
} ap_slide_span;

typedef AP_LIST(ap_slide_span) ap_slide_spans;

/* Positions not yet in a slider's list of spans. */
typedef struct {
  ap_slide_span span; /* unless `exact`, its value is only a lower bound */
  bool exact;
  int looks; /* how often it has been examined */
} ap_slide_window;

typedef struct {
  uint32_t span;
  double x;
} ap_slide_position;

typedef struct {
  uint32_t slider, other;
  bool order; /* it keeps partners from passing each other, rather than from overlapping */
} ap_slider_link;

typedef struct {
  const ap_arrow *arrow;
  const ap_shape *glyph;
  double preferred; /* offset */
  ap_track track;   /* the part not yet profiled */
  ap_layers layers;
  bool stays_near; /* as in ap_edge_detail */
  bool must_move;  /* its present position is out of bounds */

  AP_LIST(ap_slide_window) windows; /* a heap, best first */
  uint32_t blocker;                 /* a part of the ink that was in its way, or UINT32_MAX */
  size_t work;                      /* spent on its profile */
  ap_slide_spans spans;             /* in order of value */
  bool complete;                    /* `spans` will grow no more */
  /* Positions left out of `spans` to save work are no better than this; else AP_VALUE_NEVER.
   * A proof lets the slider escape to such a position, where it meets no other. */
  ap_value escape;

  uint32_t partner;  /* the slider at the other end of its piece, or AP_NO_SLIDER */
  double offset_sum; /* the most that its offset and its partner's may add up to */

  AP_LIST(ap_slider_link) links; /* each is listed by both its sliders */
  uint32_t local;                /* its index within its component */
  uint32_t member;               /* its index in the search under way, plus one */
  ap_slide_position position;    /* the best found so far */
  ap_box box;                    /* around that position */
  bool placed;                   /* false while it is lifted off the drawing */
} ap_slider;

/* Flags that narrow what the scene calls movable. NULL leaves that as it is. */
typedef struct {
  const bool *arrows, *movable_labels;
} ap_arrow_scope;

typedef struct {
  ap_drawing *drawing;
  const ap_scene *scene; /* the drawing's */
  const ap_arrow_options *options;
  ap_arrow_scope scope;
  int64_t weights[AP_THING_KINDS]; /* for labels, the weight of a movable one */
  bool *ignored; /* by thing: it slides, or is a duplicate arrowhead or a label that can move */
  size_t work, work_limit; /* spent on profiles and ranges, in overlap tests */

  AP_LIST(ap_slider) sliders;
  ap_arena arena;
} ap_problem;

static inline const ap_slide_span *ap_span_at(const ap_slider *slider, ap_slide_position position) {
  return &slider->spans.items[position.span];
}

static inline bool ap_label_can_move(const ap_problem *problem, size_t label) {
  return problem->scene->labels[label].movable &&
         (!problem->scope.movable_labels || problem->scope.movable_labels[label]);
}

static inline ap_value ap_value_at(const ap_slider *slider, ap_slide_position position) {
  ap_value value = ap_span_at(slider, position)->value;
  value.slide += position.x;
  return value;
}

/* The gap below which an arrowhead crowds something drawn with `pen`. One that an earlier run
 * placed may seem a little nearer than it was, since its edge and its neighbours' have been cut
 * and traced anew; that is no reason to move it again. */
static inline double ap_crowding_gap(const ap_problem *problem, const ap_arrow *arrow, double pen) {
  double allowance = arrow->at == AP_AT_CURRENT ? 2 * AP_TRACK_TOLERANCE + AP_FLATNESS : 0;
  return ap_max(problem->options->margin + (arrow->pen + pen) / 2 - allowance,
                ap_ink(arrow->pen) + ap_ink(pen));
}

/* In the default range an arrowhead slides only to where it overlaps no obstacle, and its tip is
 * clear of other edges. The positions that would cost anything are taken out of its range. */
static inline bool ap_must_be_clear(const ap_slider *slider, const ap_slide_span *span) {
  return slider->stays_near && !span->stays;
}

/* Free the problem even if this fails. */
ap_status ap_problem_init(ap_problem *problem, ap_drawing *drawing, const ap_arrow_options *options,
                          ap_arrow_scope scope);
void ap_problem_free(ap_problem *problem);
/* The span of the one position where the slider was, not yet valued. */
ap_slide_span ap_stay_span(const ap_problem *problem, const ap_slider *slider);
/* A box for the positions x = `from` to `to` of a span, as in ap_slide_span. */
ap_box ap_span_bounds(const ap_problem *problem, const ap_slider *slider, const ap_slide_span *span,
                      double from, double to);

#endif
