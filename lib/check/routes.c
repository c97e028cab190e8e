#include "check/routes.h"

#include "check/route_inspector.h"

ap_status ap_list_route_defects(const ap_drawing *drawing, ap_route_counts *counts,
                                ap_route_defect_visitor *visit, void *context) {
  ap_route_inspector inspector;
  ap_route_defects defects = {0};
  ap_route_counts found = {0};
  bool ok = ap_route_inspector_init(&inspector, drawing, true);
  for (size_t edge = 0; ok && edge < drawing->scene.edge_count; edge++) {
    ok = ap_inspect_route(&inspector, edge, (ap_route_query){.first_edge = edge}, &defects);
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
  ap_route_inspector_free(&inspector);
  if (counts) {
    *counts = found;
  }
  return ok ? AP_OK : AP_NO_MEMORY;
}
