#include "ends/parallel.h"

#include "ends/harms.h"

/* Lines that are within this many points of each other all along are seen as one. */
#define ONE_LINE 1.0
/* Neighbours are so many points apart in the middle of their bows, and none bows further than the
 * second number. */
#define BOW_SPACING 10.0
#define MAX_BOW 20.0
/* No more coinciding edges than this could be told apart. */
#define MAX_COINCIDING 16

static bool follows(ap_path line, ap_path other) {
  for (size_t i = 0; i < line.count; i += 1 + line.count / 8) {
    double along = 0;
    if (ap_path_distance(other, line.points[i], &along) > ONE_LINE) {
      return false;
    }
  }
  return true;
}

bool ap_edges_coincide(const ap_drawing *drawing, size_t a, size_t b) {
  const ap_edge *first = &drawing->scene.edges[a];
  const ap_edge *second = &drawing->scene.edges[b];
  bool same_way = first->tail == second->tail && first->head == second->head;
  if (first->tail == first->head || first->piece_count != 1 || second->piece_count != 1 ||
      !(same_way || (first->tail == second->head && first->head == second->tail)) ||
      !(drawing->edges[a].layers & drawing->edges[b].layers)) {
    return false;
  }
  const ap_edge_end *ends = drawing->edges[a].ends;
  return !(ends[AP_TAIL].group && ends[AP_HEAD].group) &&
         follows(first->pieces[0], second->pieces[0]) &&
         follows(second->pieces[0], first->pieces[0]);
}

static bool may_bow(const ap_drawing *drawing, size_t edge) {
  const ap_edge_detail *detail = &drawing->edges[edge];
  bool curves = drawing->routing == AP_SPLINES || drawing->routing == AP_ARCS;
  return !detail->keeps_ends && drawing->routing != AP_ORTHOGONAL &&
         (curves || (detail->ends[AP_TAIL].port && detail->ends[AP_HEAD].port));
}

static bool bow(ap_editor *editor, const uint32_t *group, size_t count) {
  const ap_drawing *drawing = editor->drawing;
  const ap_edge *edges = drawing->scene.edges;
  double widest = ap_min(MAX_BOW, ap_path_length(edges[group[0]].pieces[0]) / 7);
  double middle = (double)(count - 1) / 2;
  double spacing = ap_min(BOW_SPACING + edges[group[0]].pen - 1, widest / middle);
  bool ok = ap_editor_open(editor);
  editor->batch++;
  for (size_t i = 0; ok && i < count; i++) {
    editor->edges[group[i]].batch = editor->batch;
  }
  for (size_t i = 0; ok && i < count; i++) {
    size_t edge = group[i];
    double way = edges[edge].tail == edges[group[0]].tail ? 1 : -1;
    double height = way * spacing * (middle - (double)i);
    const ap_end whole = {.edge = edge, .side = AP_ENDS};
    ap_bend_harm harm;
    if (height != 0 && may_bow(drawing, edge)) {
      ok = ap_bow_curve(&editor->bend, &drawing->edges[edge].curves[0], height) &&
           ap_find_bend_harm(editor, &whole, &harm) &&
           (harm != AP_BEND_HARMLESS || ap_apply_bend(editor, &whole, &editor->bend.curve));
    }
  }
  return ok;
}

bool ap_bow_parallel_edges(ap_editor *editor, const uint32_t *edges, size_t count, bool *found) {
  bool ok = true;
  for (size_t first = 0; ok && first + 1 < count; first++) {
    uint32_t group[MAX_COINCIDING] = {edges[first]};
    size_t size = 1;
    for (size_t other = first + 1; other < count && other < first + MAX_COINCIDING; other++) {
      if (ap_edges_coincide(editor->drawing, edges[first], edges[other])) {
        group[size++] = edges[other];
      }
    }
    *found |= size > 1;
    ok = size == 1 || bow(editor, group, size);
  }
  return ok;
}
