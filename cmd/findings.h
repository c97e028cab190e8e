/* What is wrong with a laid-out graph, in words, for --check and --compare. */
#ifndef CMD_FINDINGS_H
#define CMD_FINDINGS_H

#include "host/compat.h"

typedef enum {
  ARROW_COLLISION,
  LABEL_COLLISION,
  MISREAD_LABEL,
  NODE_OCCLUSION,
  BAD_ROUTE,
  FINDING_KINDS
} finding_kind_t;

typedef struct {
  finding_kind_t kind;
  const char *advice; /* what to try */
  ap_box place;
  char text[760]; /* such as: label of edge "a" -> "b" overlaps node "c" */
} finding_t;

typedef void finding_visitor_t(void *context, const finding_t *finding);

/* Lists the collisions, and with `all` the other kinds too. Warns and returns false if it cannot.
 */
bool list_findings(graph_t *graph, bool all, finding_visitor_t *visit, void *context);

#endif
