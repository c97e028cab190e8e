/* The names by which users know the kinds of defect. A name never changes once it is released. */
#ifndef AP_CHECK_RULES_H
#define AP_CHECK_RULES_H

#include "check/defects.h"

typedef enum {
  AP_ARROWHEAD_RULES,
  AP_LABEL_RULES,
  AP_READING_RULES, /* a label would be read wrongly */
  AP_NODE_RULES,
  AP_ROUTE_RULES
} ap_rule_group;

typedef struct {
  const char *name; /* two kinds may share one */
  ap_rule_group group;
  const char *verb;    /* stands between a defect's subject and its other object */
  const char *summary; /* one sentence */
} ap_rule;

/* `kind` is below AP_DEFECT_KINDS. */
const ap_rule *ap_rule_of(int kind);

static inline const char *ap_rule_name(int kind) {
  return ap_rule_of(kind)->name;
}

/* The first kind whose rule has this name, or -1. */
int ap_kind_of_rule(const char *name);

#endif
