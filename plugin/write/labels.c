#include "write/labels.h"

#include "options/attributes.h"
#include "read/labels.h"

size_t write_labels(const source_t *source, ap_box *room) {
  const ap_scene *scene = &source->drawing.scene;
  size_t changed = 0;
  for (size_t i = 0; i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    const label_source_t *origin = &source->labels[i];
    bool moved = ap_distance(label->box.min, origin->box.min) > 0;
    if (label->hidden == !origin->label->set && (label->hidden || !moved)) {
      continue;
    }
    ap_point position = ap_sub(ap_box_centre(label->box), origin->ink_offset);
    origin->label->pos = to_gv(position);
    origin->label->set = !label->hidden;
    changed++;
    if (label->hidden) { /* else a position from the input would pass into the output */
      set_attribute(origin->owner, position_attribute(label->kind), "");
    } else if (label->owner != AP_NONE) { /* the graph's own label moves with the frame */
      *room = ap_box_union(*room, ap_box_around(position, from_gv(origin->label->dimen)));
    }
  }
  return changed;
}
