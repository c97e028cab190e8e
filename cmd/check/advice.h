/* Finds what cures each finding, by laying the graph out again with one setting changed. */
#ifndef CMD_CHECK_ADVICE_H
#define CMD_CHECK_ADVICE_H

#include "../store/store.h"
#include "graph_text.h"
#include "report/findings.h"

/* What it takes to make the graph again. */
typedef struct {
  GVC_t *gvc;
  input_graph_t input; /* laid out */
  graph_text_t text;
  const entry_t *entry;
  const char *engine;
  unsigned groups; /* of the defects that are checked */
  size_t contacts; /* that it has, accepted ones too */
} original_t;

typedef struct {
  bool is_wanted;
  char text[48]; /* such as "splines=true"; empty if nothing that was tried is a cure */
} advice_t;

/* Fills in the advice that is wanted, of which there is one for each finding. A setting cures a
 * finding if none of its pairs of objects is left in contact, and the graph has fewer contacts. */
void find_advice(const original_t *original, const findings_t *findings, advice_t *advice);

#endif
