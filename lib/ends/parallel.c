#include "ends/parallel.h"
#include "drawing/merged.h"

/* Neighbours are this many points apart in the middle of their bows. */
#define BOW_SPACING 10.0
/* No edge bows further than this many points. */
#define MAX_BOW 20.0
/* No more coinciding edges than this could be told apart. */
#define MAX_COINCIDING 16

bool ap_edges_coincide(const ap_drawing *drawing, size_t a, size_t b) {
  const ap_edge_end *ends = drawing->edges[a].ends;
  bool one_arrowhead = false; /* at a port, which parting the edges would split into a blot */
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_edge_end *other = &drawing->edges[b].ends[end];
    one_arrowhead |= ends[end].port && other->port && ends[end].glyph.count > 0 &&
                     other->glyph.count > 0 &&
                     drawing->scene.edges[a].head == drawing->scene.edges[b].head;
  }
  return !one_arrowhead && !(ends[AP_TAIL].group && ends[AP_HEAD].group) &&
         ap_lie_on_one_line(drawing, a, b) && !ap_are_two_way(drawing, a, b);
}

static bool may_bow(const ap_drawing *drawing, size_t edge) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  bool curves = drawing->routing == AP_SPLINES || drawing->routing == AP_ARCS;
  return !detail->keeps_ends && drawing->routing != AP_ORTHOGONAL &&
         (curves || (detail->ends[AP_TAIL].port && detail->ends[AP_HEAD].port));
}

static bool bow(ap_mover *mover, const uint32_t *group, size_t count) {
  const ap_drawing *drawing = mover->drawing;
  const ap_edge *edges = drawing->scene.edges;
  double widest = ap_min(MAX_BOW, ap_path_length(edges[group[0]].pieces[0]) / 7);
  double middle = (double)(count - 1) / 2;
  double spacing = ap_min(BOW_SPACING + edges[group[0]].pen - 1, widest / middle);
  bool ok = ap_open_mover(mover);
  ap_start_batch(&mover->judge);
  for (size_t i = 0; ok && i < count; i++) {
    ap_add_to_batch(&mover->judge, group[i]);
  }
  for (size_t i = 0; ok && i < count; i++) {
    size_t edge = group[i];
    double way = edges[edge].tail == edges[group[0]].tail ? 1 : -1;
    double height = way * spacing * (middle - (double)i);
    const ap_end whole = {.edge = edge, .side = AP_ENDS};
    if (height != 0 && may_bow(drawing, edge)) {
      ok = ap_bow_curve(&mover->bend, &drawing->edges[edge].curves[0], height) &&
           ap_propose_bend(mover, &whole, &mover->proposal) &&
           (ap_judge_proposal(&mover->judge, &mover->proposal) != AP_HARMLESS ||
            ap_move_end(mover, &whole, &mover->proposal));
    }
  }
  return ok;
}

bool ap_bow_parallel_edges(ap_mover *mover, const uint32_t *edges, size_t count, bool *found) {
  bool ok = true;
  for (size_t first = 0; ok && first + 1 < count; first++) {
    uint32_t group[MAX_COINCIDING] = {edges[first]};
    size_t size = 1;
    for (size_t other = first + 1; other < count && other < first + MAX_COINCIDING; other++) {
      if (ap_edges_coincide(mover->drawing, edges[first], edges[other])) {
        group[size++] = edges[other];
      }
    }
    *found |= size > 1;
    ok = size == 1 || bow(mover, group, size);
  }
  return ok;
}
