#include "leaders/fitter.h"

ap_row_contact ap_row_meets(ap_row_fitter *fitter, ap_path convex, size_t own, double clearance) {
  const ap_scene *scene = fitter->scene;
  ap_row_contact contact = {0};
  if (!ap_index_find(&fitter->obstacles.index, ap_box_grown(ap_path_bounds(convex), clearance),
                     &fitter->found)) {
    fitter->out_of_memory = contact.solid = true;
    return contact;
  }
  ap_shape shape;
  ap_shape_init(&shape, convex);
  for (size_t i = 0; i < fitter->found.count; i++) {
    const ap_obstacle *part = &fitter->obstacles.parts.items[fitter->found.items[i]];
    if ((part->kind == AP_OF_NODE && part->owner == own) ||
        !(ap_layers_of(fitter->drawing, part->kind, part->owner) & fitter->layers) ||
        !ap_overlaps(&shape, part->convex, clearance)) {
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
