/* What is wrong with a laid-out graph, for the report, --check and --compare.
 *
 * The library lists defects. Those between the same two objects in one place are one contact, as
 * when two arrowheads overlap and each lies on the other's edge. Contacts that share an object and
 * a place are one finding, as in a heap of arrowheads or a bundle of edges. */
#ifndef PLUGIN_REPORT_FINDINGS_H
#define PLUGIN_REPORT_FINDINGS_H

#include "check/rules.h"
#include "host/compat.h"

/* In order of weight. */
typedef enum {
  LEVEL_NOTE,    /* a collision that was left on purpose */
  LEVEL_WARNING, /* a defect that is no collision */
  LEVEL_ERROR    /* any other collision. Only these fail the plain check */
} level_t;

typedef enum {
  PART_WHOLE,
  PART_ARROWHEAD,
  PART_ARROWTAIL,
  PART_TEXT,
  PART_LEADER,
  PART_LABEL, /* this and those after it are named for their attributes */
  PART_XLABEL,
  PART_HEADLABEL,
  PART_TAILLABEL,
  PARTS
} part_t;

typedef struct {
  void *object; /* a graph, node or edge. NULL for a leader, and where a defect has no other */
  part_t part;
} party_t;

typedef struct {
  int kind; /* of the first of its defects */
  level_t level;
  party_t subject, other;
  ap_box box;
  size_t defects;
} contact_t;

typedef struct {
  const contact_t *first; /* its weightiest contact, which names it. */
  size_t contacts, defects;
  ap_box box;
} finding_t;

typedef struct {
  AP_LIST(contact_t) contacts;
  AP_LIST(finding_t) list;
  size_t *finding_of; /* for each contact */
} findings_t;

/* The functions below warn and return false if they fail. Free the findings either way. */

/* Lists the contacts among the library's `groups` of defects, but for those that are ignored. */
bool list_contacts(graph_t *graph, unsigned groups, findings_t *findings);

/* Gathers the contacts into findings. The caller may have removed some. */
bool gather_findings(graph_t *graph, findings_t *findings);

static inline bool list_findings(graph_t *graph, unsigned groups, findings_t *findings) {
  return list_contacts(graph, groups, findings) && gather_findings(graph, findings);
}

void findings_free(findings_t *findings);

/* A number for each party of a contact, the lower first. An arrowhead counts as its edge. Graphs
 * that were read from the same text have the same numbers. */
typedef struct {
  uint64_t keys[2];
} party_pair_t;

party_pair_t pair_of_contact(const contact_t *contact);

#endif
