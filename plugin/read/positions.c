#include "read/positions.h"

#include "options/attributes.h"
#include "stages/bodies.h"

#include <string.h>

/* Adds the flags to the pieces that were written with a start or end point, and clears the others:
 * Graphviz gives a piece the arrowheads of all the pieces before it. */
static void set_arrowheads(edge_t *edge, uint32_t at_tail, uint32_t at_head) {
  const char *text = text_named(edge, "pos");
  for (size_t i = 0; text[0] && ED_spl(edge) && i < GV_COUNT(ED_spl(edge)->size); i++) {
    bezier *piece = &ED_spl(edge)->list[i];
    const char *end = text + strcspn(text, ";");
    const char *start_point = strstr(text, "s,");
    const char *end_point = strstr(text, "e,");
    GV_SET(piece->sflag, start_point && start_point < end ? (uint32_t)piece->sflag | at_tail : 0);
    GV_SET(piece->eflag, end_point && end_point < end ? (uint32_t)piece->eflag | at_head : 0);
    text = end + (*end == ';');
  }
}

/* With `concentrate`, an edge that was merged into its twin has no route, and needs none. */
static edge_t *merged_into(edge_t *edge) {
  graph_t *graph = agroot(edge);
  node_t *tail = agtail(edge);
  bool bare = has_no_given_route(edge) && !ED_label(edge) && !ED_xlabel(edge);
  for (edge_t *twin = agfstedge(graph, tail); bare && twin; twin = agnxtedge(graph, twin, tail)) {
    if (twin->node == aghead(edge) && !has_no_given_route(twin)) {
      return twin;
    }
  }
  return NULL;
}

/* A twin that runs the other way shows the merged edge's arrowheads. Its `pos` has their places,
 * but Graphviz reads back only the arrowheads that its own `dir` asks for. */
static void merge_again(edge_t *edge) {
  edge_t *twin = merged_into(edge);
  if (twin && agtail(twin) != agtail(edge)) {
    uint32_t at_tail = 0;
    uint32_t at_head = 0;
    arrow_flags(edge, &at_tail, &at_head);
    set_arrowheads(twin, at_head, at_tail);
  }
  if (twin) {
    gv_free_splines(edge);
  }
}

void mend_given_routes(graph_t *graph) {
  bool concentrated = mapbool(text_named(graph, "concentrate"));
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      set_arrowheads(edge, 0, 0);
      if (concentrated) {
        merge_again(edge);
      }
    }
  }
}

void drop_new_routes(graph_t *graph) {
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      if (has_no_given_route(edge)) {
        gv_free_splines(edge);
      }
    }
  }
}
