/* Reading a drawing from outside the library. */
#include "check/rules.h"

const ap_scene *ap_drawing_scene(const ap_drawing *drawing) {
  return &drawing->scene;
}

const ap_curve *ap_edge_curves(const ap_drawing *drawing, size_t edge, size_t *count) {
  *count = edge < drawing->scene.edge_count ? drawing->edges[edge].curve_count : 0;
  return *count > 0 ? drawing->edges[edge].curves : NULL;
}

typedef struct {
  ap_finding_visitor *visit;
  void *context;
} finding_reader_t;

static ap_object object_of(ap_thing thing) {
  ap_kind kind = thing.index == AP_NONE      ? AP_NOTHING
                 : thing.kind == AP_OF_NODE  ? AP_A_NODE
                 : thing.kind == AP_OF_EDGE  ? AP_AN_EDGE
                 : thing.kind == AP_OF_ARROW ? AP_AN_ARROW
                 : thing.kind == AP_OF_LABEL ? AP_A_LABEL
                                             : AP_A_CLUSTER;
  return (ap_object){kind, thing.index};
}

static void show(void *context, const ap_defect *defect) {
  const finding_reader_t *reader = context;
  ap_finding finding = {ap_rule_name(defect->kind), object_of(defect->subject),
                        object_of(defect->other), defect->where};
  reader->visit(reader->context, &finding);
}

ap_status ap_find_defects(ap_drawing *drawing, ap_finding_visitor *visit, void *context) {
  finding_reader_t reader = {visit, context};
  ap_defect_counts counts;
  drawing->sealed = true;
  return ap_list_defects(drawing, AP_LIST_ALL, &counts, show, &reader);
}
