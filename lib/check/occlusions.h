/* Finds what covers a node: faults of the base layout, which no arrowhead or label can mend. */
#ifndef AP_CHECK_OCCLUSIONS_H
#define AP_CHECK_OCCLUSIONS_H

#include "check/thresholds.h"
#include "drawing/drawing.h"

typedef enum {
  AP_NODE_ON_NODE, /* the lower number comes first */
  AP_TEXT_ON_NODE, /* the first node's text overflows onto the second, or onto its text */
  AP_EDGE_ON_NODE, /* not an end of that edge; leaders are left out */
  AP_OCCLUSION_KINDS
} ap_occlusion_kind;

typedef struct {
  ap_occlusion_kind kind;
  size_t first, node;
} ap_occlusion;

/* Returns whether the listing should go on. */
typedef bool ap_occlusion_visitor(void *context, ap_occlusion occlusion);

/* Shows each pair once. Things that share no layer never meet. The scene must be checked. */
ap_status ap_list_occlusions(ap_drawing *drawing, ap_occlusion_visitor *visit, void *context);

#endif
