#include "leaders/fitter.h"

ap_row_contact ap_row_meets(ap_row_fitter *fitter, ap_path convex, size_t own, double clearance) {
  const ap_scene *scene = fitter->scene;
  ap_row_contact contact = {0};
  ap_box region = ap_box_grown(ap_path_bounds(convex), clearance);
  if (!ap_find_ink(fitter->drawing, region, fitter->layers, SIZE_MAX, &fitter->found)) {
    fitter->out_of_memory = contact.solid = true;
    return contact;
  }
  ap_shape shape;
  ap_shape_init(&shape, convex);
  for (size_t i = 0; i < fitter->found.count; i++) {
    const ap_ink_part *part = ap_ink_at(fitter->drawing, fitter->found.items[i]);
    if ((part->kind == AP_OF_NODE && part->owner == own) || part->kind == AP_OF_CLUSTER ||
        (part->kind == AP_OF_LABEL && fitter->ignored[part->owner]) ||
        !ap_overlaps_ink(&shape, region, part, clearance)) {
      continue;
    }
    if (part->kind == AP_OF_EDGE && scene->edges[part->owner].head != AP_NONE) {
      contact.edge = true;
    } else if (part->kind == AP_OF_ARROW) {
      contact.arrow = true;
    } else if (part->kind == AP_OF_LABEL && scene->labels[part->owner].kind == AP_LABEL_TITLE) {
      contact.title = true;
    } else {
      contact.solid = true;
    }
  }
  return contact;
}
