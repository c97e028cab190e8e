#include "check/arrowheads.h"

#include "check/collisions.h"
#include "drawing/merged.h"
#include "geometry/curve.h"

/* Two arrowheads point the same way if their cosine is at least this: 25 degrees. */
#define SAME_WAY 0.9
/* The search may meet so many parts of the ink, which takes under a second. */
#define WORK_BASE 30000000
/* It may meet so many more for each arrowhead. */
#define WORK_PER_ARROW 500

double ap_defect_gap(double margin, double pen, double other_pen) {
  return ap_crowding_is_defect(margin) ? margin + (pen + other_pen) / 2
                                       : ap_ink(pen) + ap_ink(other_pen) - AP_ARROW_TOUCH;
}

/* Whether the arrowhead must keep off the part. */
static bool is_foreign(const ap_drawing *drawing, size_t arrow, const bool *labels,
                       const ap_ink_part *part) {
  const ap_scene *scene = &drawing->scene;
  size_t edge = scene->arrows[arrow].edge;
  switch (part->kind) {
  case AP_OF_NODE:
    return part->owner != scene->edges[edge].tail && part->owner != scene->edges[edge].head;
  case AP_OF_EDGE:
    return part->owner != edge && !ap_are_two_way(drawing, edge, part->owner);
  case AP_OF_ARROW:
    return part->owner != arrow;
  default:
    return part->kind == AP_OF_LABEL && labels && labels[part->owner];
  }
}

/* Whether the line under `a` enters `b` at its base, and runs on along its axis. */
static bool is_in_line(const ap_arrow *a, const ap_arrow *b) {
  ap_point tip = ap_unrotate(ap_sub(b->tip, a->tip), a->direction);
  if (fabs(tip.y) > 2 * AP_TIP_CLEARANCE || ap_dot(a->direction, b->direction) < SAME_WAY) {
    return false;
  }
  double reach = ap_glyph_reach(b->glyph);
  return fabs(tip.x) < reach &&
         fabs(tip.y - reach * ap_cross(a->direction, b->direction)) < AP_TIP_CLEARANCE;
}

/* `found` holds the parts that meet `region`, which lies round the arrowhead's own part. */
static ap_arrow_defect defect_among(const ap_drawing *drawing, double margin, const bool *labels,
                                    const ap_ink_part *own, ap_box region, const ap_ids *found) {
  const ap_arrow *arrows = drawing->scene.arrows;
  ap_shape shape;
  shape.corner_count = 0; /* Most arrowheads meet nothing foreign, and need no shape. */
  bool overlaps = false;
  for (size_t i = 0; i < found->count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, found->items[i]);
    if (!is_foreign(drawing, own->owner, labels, part)) {
      continue;
    }
    if (part->kind == AP_OF_ARROW && is_in_line(&arrows[own->owner], &arrows[part->owner])) {
      return AP_ARROW_IN_LINE;
    }
    if (shape.corner_count == 0) {
      ap_shape_init(&shape, own->path);
    }
    double gap = part->kind == AP_OF_LABEL ? ap_ink(own->pen) - AP_LABEL_TOUCH
                                           : ap_defect_gap(margin, own->pen, part->pen);
    overlaps = overlaps || ap_overlaps_ink(&shape, region, part, gap);
  }
  return overlaps ? AP_ARROW_OVERLAPS : AP_ARROW_SOUND;
}

ap_status ap_find_arrow_defects(ap_drawing *drawing, double margin, const bool *labels,
                                ap_arrow_defect *defects) {
  size_t count = drawing->scene.arrow_count;
  size_t work = 0;
  ap_ids found = {0};
  ap_status status = count == 0 || ap_update_ink(drawing) ? AP_OK : AP_NO_MEMORY;
  for (size_t i = 0; status == AP_OK && i < count; i++) {
    size_t parts = 0;
    const ap_ink_part *own = ap_ink_of(drawing, AP_OF_ARROW, i, &parts);
    /* A gap may be as little as half the true distance. */
    ap_box region = ap_box_grown(own->bounds, 2 * ap_max(0, ap_defect_gap(margin, own->pen, 1)));
    status = ap_find_ink(drawing, region, own->layers, SIZE_MAX, &found) ? AP_OK : AP_NO_MEMORY;
    defects[i] = defect_among(drawing, margin, labels, own, region, &found);
    work += found.count;
    status = work > WORK_BASE + WORK_PER_ARROW * count ? AP_TOO_LARGE : status;
  }
  free(found.items);
  return status;
}
