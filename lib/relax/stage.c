#include "relax/stage.h"

#include "relax/follow.h"

/* Points between a node and its xlabel. */
#define LABEL_GAP 4.0

/* The label goes above or to the right, whichever takes less room. In ranks it goes along the
 * rank, so that the nodes stay level. */
static ap_box place_for_label(ap_box node, ap_point size, ap_ranks ranks) {
  ap_point own = ap_box_size(node);
  bool beside = ranks != AP_NO_RANKS ? ranks == AP_RANKS_ARE_ROWS
                                     : (own.x + size.x) * ap_max(own.y, size.y) <=
                                           ap_max(own.x, size.x) * (own.y + size.y);
  ap_point away = beside ? (ap_point){(own.x + size.x) / 2 + LABEL_GAP, 0}
                         : (ap_point){0, (own.y + size.y) / 2 + LABEL_GAP};
  return ap_box_around(ap_add(ap_box_centre(node), away), size);
}

ap_status ap_relax_drawing(ap_drawing *drawing, ap_layout *layout,
                           const ap_relax_options *options) {
  ap_scene *scene = &drawing->scene;
  ap_point *shifts = ap_new(scene->node_count, sizeof *shifts);
  if (!shifts) {
    return AP_NO_MEMORY;
  }
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (label->kind == AP_LABEL_NODE) {
      ap_box box = drawing->nodes[label->owner].box;
      box = ap_box_union(box, place_for_label(box, ap_box_size(label->box), options->ranks));
      layout->bodies[label->owner].centre = ap_box_centre(box);
      layout->bodies[label->owner].size = ap_box_size(box);
    }
  }
  for (size_t i = 0; i < scene->node_count; i++) {
    shifts[i] = layout->bodies[i].centre;
  }
  ap_status status = ap_relax(layout, options);
  for (size_t i = 0; i < scene->node_count; i++) {
    shifts[i] = ap_sub(layout->bodies[i].centre, shifts[i]);
  }
  if (status == AP_OK && !ap_follow_nodes(drawing, shifts, layout->groups)) {
    status = AP_NO_MEMORY;
  }
  for (size_t i = 0; status == AP_OK && i < scene->label_count; i++) {
    ap_label *label = &scene->labels[i];
    if (label->kind == AP_LABEL_NODE) {
      label->box = place_for_label(drawing->nodes[label->owner].box, ap_box_size(label->box),
                                   options->ranks);
      label->chosen = true;
      label->hidden = false;
    }
  }
  free(shifts);
  return status;
}
