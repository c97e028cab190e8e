#include "check/rules.h"

#include <string.h>

#define ROUTE(kind) (AP_BAD_ROUTE + AP_ROUTE_##kind)

static const ap_rule rules[AP_DEFECT_KINDS] = {
    [AP_ARROW_ARROW] = {"arrow-on-arrow", AP_ARROWHEAD_RULES, "overlaps", "Arrowheads overlap."},
    [AP_ARROW_EDGE] = {"arrow-on-edge", AP_ARROWHEAD_RULES, "overlaps",
                       "An arrowhead lies on another edge."},
    [AP_ARROW_NODE] = {"arrow-on-node", AP_ARROWHEAD_RULES, "overlaps",
                       "An arrowhead lies on a node that is not on its edge."},
    [AP_LABEL_ON_LABEL] = {"label-on-label", AP_LABEL_RULES, "overlaps", "Labels overlap."},
    [AP_LABEL_ON_NODE] = {"label-on-node", AP_LABEL_RULES, "overlaps", "A label lies on a node."},
    [AP_LABEL_ON_EDGE] = {"label-on-edge", AP_LABEL_RULES, "overlaps",
                          "An edge crosses a label or a title."},
    [AP_LABEL_ON_ARROW] = {"label-on-arrow", AP_LABEL_RULES, "overlaps",
                           "A label lies on an arrowhead."},
    [AP_LABEL_MISREAD] = {"label-misread", AP_READING_RULES, "is nearer to",
                          "A label is far from its owner, or nearer to another."},
    [AP_LABELS_STACKED] = {"labels-stacked", AP_READING_RULES, "reads as one with",
                           "Labels are so close that they read as one."},
    [AP_LABEL_ON_BORDER] = {"label-on-border", AP_LABEL_RULES, "lies on the border of",
                            "A cluster's border cuts a label."},
    [AP_NODES_OVERLAP] = {"node-on-node", AP_NODE_RULES, "overlaps", "Nodes overlap."},
    [AP_TEXT_OVERFLOWS] = {"text-on-node", AP_NODE_RULES, "overflows onto",
                           "A node's text overflows onto another node."},
    [AP_EDGE_OVER_NODE] = {"edge-through-node", AP_NODE_RULES, "runs through",
                           "An edge runs through a node."},
    [ROUTE(MISSING)] = {"edge-missing", AP_ROUTE_RULES, "is not drawn", "An edge is not drawn."},
    [ROUTE(REVERSED)] = {"edge-reversed", AP_ROUTE_RULES, "is drawn from head to tail",
                         "An edge is drawn from its head to its tail."},
    [ROUTE(OFF_PORT)] = {"edge-off-port", AP_ROUTE_RULES, "misses its port on",
                         "An edge misses the port that it names."},
    [ROUTE(LOOSE)] = {"edge-stops-short", AP_ROUTE_RULES, "stops short of",
                      "An edge does not reach its node."},
    [ROUTE(ARROW_AT_FORK)] = {"arrow-at-fork", AP_ROUTE_RULES,
                              "has its arrowhead at a fork, away from",
                              "An arrowhead is at a fork, away from its node."},
    [ROUTE(LOOP_INSIDE)] = {"loop-inside-cluster", AP_ROUTE_RULES, "should loop outside",
                            "An edge from a cluster to itself stays inside it."},
    [ROUTE(THROUGH_NODE)] = {"edge-through-node", AP_ROUTE_RULES, "runs through",
                             "An edge runs through a node."},
    [ROUTE(THROUGH_CLUSTER)] = {"edge-through-cluster", AP_ROUTE_RULES, "runs through",
                                "An edge enters a cluster that holds neither of its ends."},
    [ROUTE(THROUGH_TITLE)] = {"label-on-edge", AP_ROUTE_RULES, "runs through",
                              "An edge crosses a label or a title."},
    [ROUTE(ALONG_BORDER)] = {"edge-along-border", AP_ROUTE_RULES, "runs along the border of",
                             "An edge runs along a cluster's border."},
    [ROUTE(ALONG_EDGE)] = {"edge-along-edge", AP_ROUTE_RULES, "runs along",
                           "Edges run together, so that neither can be followed."},
    [ROUTE(NO_SHAFT)] = {"edge-without-shaft", AP_ROUTE_RULES, "is all arrowhead",
                         "An edge is so short that only its arrowhead shows."}};

const ap_rule *ap_rule_of(int kind) {
  return &rules[kind];
}

int ap_kind_of_rule(const char *name) {
  for (int kind = 0; kind < AP_DEFECT_KINDS; kind++) {
    if (strcmp(rules[kind].name, name) == 0) {
      return kind;
    }
  }
  return -1;
}
