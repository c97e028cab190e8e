/* Finds the defects that check/routes.h names. */
#include "check/routes.h"

#include "check/route_ends.h"
#include "geometry/sort.h"

/* Only so many things near one section are looked at, which bounds the work in a heap. */
enum { MOST_NEIGHBOURS = 512 };
/* By default, no more edges are compared with one once that has taken this much work. */
enum { MOST_WORK_PER_EDGE = 200000 };

/* With `concentrate`, one edge is drawn for all those between two nodes. */
static bool find_merged_edges(ap_route_inspector *inspector) {
  const ap_drawing *drawing = inspector->drawing;
  const ap_scene *scene = &drawing->scene;
  AP_LIST(ap_keyed) pairs = {0};
  bool ok = true;
  for (size_t i = 0; ok && i < scene->edge_count; i++) {
    ok = !drawing->edges[i].concentrated ||
         AP_PUSH(&pairs, (ap_keyed){ap_pair_key(scene, &scene->edges[i]), i});
  }
  ap_sort_keyed(pairs.items, pairs.count);
  for (size_t first = 0, last = 0; ok && first < pairs.count;) {
    bool drawn = false;
    for (; last < pairs.count && pairs.items[last].key == pairs.items[first].key; last++) {
      drawn |= scene->edges[pairs.items[last].id].piece_count > 0;
    }
    for (; first < last; first++) {
      inspector->edges[pairs.items[first].id].stood_for = drawn;
    }
  }
  free(pairs.items);
  return ok;
}

bool ap_open_inspector(ap_route_inspector *inspector, ap_drawing *drawing, unsigned seeks) {
  const ap_scene *scene = &drawing->scene;
  *inspector = (ap_route_inspector){
      .drawing = drawing,
      .seeks = seeks | (ap_routes_avoid_nodes(drawing) ? AP_FIND_OVER_NODES : 0),
      .most_work_per_edge = MOST_WORK_PER_EDGE,
      .edges = ap_new(scene->edge_count, sizeof *inspector->edges)};
  for (size_t i = 0; inspector->edges && i < scene->label_count; i++) {
    if (ap_is_end_label(&scene->labels[i])) {
      inspector->edges[scene->labels[i].owner].end_label = true;
    }
  }
  return inspector->edges && find_merged_edges(inspector) &&
         (!inspector->seeks || ap_update_ink(drawing));
}

void ap_close_inspector(ap_route_inspector *inspector) {
  free(inspector->edges);
  free(inspector->found.items);
}

ap_line_contact ap_find_route_defect(const ap_drawing *drawing, const ap_stroke *stroke,
                                     ap_route_defect_kind kind, size_t other, double margin) {
  size_t count = 0;
  const ap_ink_part *part = ap_ink_of(drawing, ap_other_of_route_defect(kind), other, &count);
  if (count == 0) {
    return (ap_line_contact){{0, 0}, 0};
  }
  switch (kind) {
  case AP_ROUTE_THROUGH_NODE:
    return ap_through_node(drawing, stroke, part, margin);
  case AP_ROUTE_THROUGH_CLUSTER:
    return ap_through_cluster(drawing, stroke, part, margin);
  case AP_ROUTE_THROUGH_TITLE:
    return ap_contact_with_solid(stroke, part, AP_LABEL_TOUCH - margin);
  case AP_ROUTE_ALONG_BORDER:
    return ap_meet_cluster(stroke, part->bounds, margin).run;
  default: {
    ap_stroke beside = ap_stroke_of(drawing, other);
    ap_line_contact run = ap_meet_stroke(drawing, stroke, &beside, ap_everywhere(), margin).run;
    if (run.length > 0 && other < stroke->edge) { /* The run was measured along the other. */
      double ends[2];
      ap_path_distance(stroke->pieces[0], ap_stroke_at(&beside, run.stretch.from), &ends[0]);
      ap_path_distance(stroke->pieces[0], ap_stroke_at(&beside, run.stretch.to), &ends[1]);
      run.stretch = (ap_interval){ap_min(ends[0], ends[1]), ap_max(ends[0], ends[1])};
    }
    return run;
  }
  }
}

/* The defects of one stroke, while they are being found. */
typedef struct {
  ap_route_inspector *inspector;
  const ap_stroke *stroke;
  size_t first_edge; /* runs along edges before this one are left out */
  ap_route_defects *defects;
} inspection_t;

static bool note(const inspection_t *inspection, const ap_stroke *along, ap_route_defect_kind kind,
                 size_t other, ap_line_contact contact) {
  if (contact.length == 0) {
    return true;
  }
  ap_interval stretch = contact.stretch;
  ap_box box = ap_segment_box(ap_stroke_at(along, stretch.from), ap_stroke_at(along, stretch.to));
  box = ap_box_with(box, ap_stroke_at(along, (stretch.from + stretch.to) / 2));
  return AP_PUSH(inspection->defects,
                 (ap_route_defect){kind, inspection->stroke->edge, other, box});
}

static bool seek(const inspection_t *inspection, ap_route_defect_kind kind, size_t other) {
  const ap_stroke *stroke = inspection->stroke;
  return note(inspection, stroke, kind, other,
              ap_find_route_defect(inspection->inspector->drawing, stroke, kind, other,
                                   inspection->inspector->margin));
}

static bool meet_edge(const inspection_t *inspection, size_t other) {
  ap_route_inspector *inspector = inspection->inspector;
  const ap_stroke *stroke = inspection->stroke;
  if (other == stroke->edge || other < inspection->first_edge ||
      !ap_is_routed(inspector->drawing, other) || inspector->work > inspector->most_work_per_edge) {
    return true;
  }
  ap_stroke beside = ap_stroke_of(inspector->drawing, other);
  ap_meeting meeting =
      ap_meet_stroke(inspector->drawing, stroke, &beside, ap_everywhere(), inspector->margin);
  inspector->crossings += meeting.crossings;
  inspector->work += meeting.work;
  return note(inspection, other < stroke->edge ? &beside : stroke, AP_ROUTE_ALONG_EDGE, other,
              meeting.run);
}

static bool meet(const inspection_t *inspection, const ap_ink_part *part) {
  const ap_route_inspector *inspector = inspection->inspector;
  if (part->kind == AP_OF_NODE) {
    return !(inspector->seeks & AP_FIND_OVER_NODES) ||
           seek(inspection, AP_ROUTE_THROUGH_NODE, part->owner);
  }
  if (!(inspector->seeks & AP_FIND_UNCLEAR) || part->kind == AP_OF_ARROW) {
    return true;
  }
  if (part->kind == AP_OF_LABEL) {
    return inspector->drawing->scene.labels[part->owner].kind != AP_LABEL_TITLE ||
           seek(inspection, AP_ROUTE_THROUGH_TITLE, part->owner);
  }
  return part->kind == AP_OF_EDGE ? meet_edge(inspection, part->owner)
                                  : seek(inspection, AP_ROUTE_THROUGH_CLUSTER, part->owner) &&
                                        seek(inspection, AP_ROUTE_ALONG_BORDER, part->owner);
}

static int by_kind_then_other(const void *left, const void *right) {
  const ap_route_defect *a = left;
  const ap_route_defect *b = right;
  return a->kind != b->kind ? (a->kind > b->kind) - (a->kind < b->kind)
                            : (a->other > b->other) - (a->other < b->other);
}

static bool inspect(const inspection_t *inspection) {
  ap_route_inspector *inspector = inspection->inspector;
  const ap_drawing *drawing = inspector->drawing;
  const ap_stroke *stroke = inspection->stroke;
  ap_route_defects *defects = inspection->defects;
  size_t first = defects->count;
  bool ok = true;
  inspector->crossings = inspector->work = 0;
  ap_start_visits(drawing);
  for (size_t k = 0; ok && k < stroke->section_count; k++) {
    ok = ap_find_ink(drawing,
                     ap_box_grown(stroke->sections[k].bounds, AP_TOGETHER + inspector->margin),
                     stroke->sections[k].layers, MOST_NEIGHBOURS, &inspector->found);
    for (size_t i = 0; ok && i < inspector->found.count; i++) {
      const ap_ink_part *part = ap_ink_at(drawing, inspector->found.items[i]);
      ok = !ap_is_first_visit(drawing, part->kind, part->owner) || meet(inspection, part);
    }
  }
  if (defects->count > first + 1) {
    qsort(defects->items + first, defects->count - first, sizeof *defects->items,
          by_kind_then_other);
  }
  return ok;
}

bool ap_inspect_stroke(ap_route_inspector *inspector, const ap_stroke *stroke,
                       ap_route_defects *defects) {
  return inspect(&(inspection_t){inspector, stroke, 0, defects});
}

bool ap_inspect_route(ap_route_inspector *inspector, size_t edge, ap_route_defects *defects) {
  const ap_drawing *drawing = inspector->drawing;
  const ap_edge *line = &drawing->scene.edges[edge];
  if (!ap_is_routed(drawing, edge) || drawing->routing == AP_NO_ROUTES) {
    return true;
  }
  if (line->piece_count == 0) {
    ap_box between = ap_segment_box(drawing->scene.nodes[line->tail].centre,
                                    drawing->scene.nodes[line->head].centre);
    return inspector->edges[edge].stood_for ||
           AP_PUSH(defects, (ap_route_defect){AP_ROUTE_MISSING, edge, AP_NONE, between});
  }
  if (!ap_inspect_ends(drawing, edge, inspector->edges[edge].end_label, defects)) {
    return false;
  }
  if (!inspector->seeks) {
    return true;
  }
  ap_stroke stroke = ap_stroke_of(drawing, edge);
  return inspect(&(inspection_t){inspector, &stroke, edge, defects});
}

ap_status ap_list_route_defects(const ap_drawing *drawing, ap_route_counts *counts,
                                ap_route_defect_visitor *visit, void *context) {
  ap_drawing inked = *drawing; /* It borrows the drawing's ink, or has its own for a while. */
  ap_route_inspector inspector;
  ap_route_defects defects = {0};
  ap_route_counts found = {0};
  bool ok = ap_open_inspector(&inspector, &inked, AP_FIND_UNCLEAR);
  for (size_t edge = 0; ok && edge < drawing->scene.edge_count; edge++) {
    defects.count = 0;
    ok = ap_inspect_route(&inspector, edge, &defects);
    for (size_t i = 0; ok && i < defects.count; i++) {
      bool is_false = ap_is_false_route(defects.items[i].kind);
      found.false_routes += is_false;
      found.unclear_routes += !is_false;
      if (visit) {
        visit(context, &defects.items[i]);
      }
    }
  }
  free(defects.items);
  ap_close_inspector(&inspector);
  if (!drawing->ink) {
    ap_free_ink(&inked);
  }
  if (counts) {
    *counts = found;
  }
  return ok ? AP_OK : AP_NO_MEMORY;
}
