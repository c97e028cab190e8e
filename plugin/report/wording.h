/* Puts findings in words, and in JSON. */
#ifndef PLUGIN_REPORT_WORDING_H
#define PLUGIN_REPORT_WORDING_H

#include "report/findings.h"

typedef enum {
  BY_NAME,       /* label of edge "n1" -> "n2" overlaps node "n3" */
  BY_NAME_APART, /* the same, and says which of parallel edges is meant */
  BY_TEXT        /* label "yes" of edge "Ask" -> "Go" (n1 -> n2) overlaps node "Stop" (n3) */
} wording_t;

typedef struct {
  char text[3072];
} sentence_t;

sentence_t describe_finding(const finding_t *finding, wording_t wording);

/* Such as "arrowhead" or "xlabel". Empty for PART_WHOLE. */
const char *part_name(part_t part);

/* As SARIF and compilers spell it. */
const char *level_name(level_t level);

/* Writes the array that the report calls `findings`, on one line. */
void write_findings(FILE *out, const findings_t *findings, graph_t *graph);

#endif
