/* Makes room for a cluster's title that an edge crosses. The edges cut the title's band into slots.
 * The widest slot is opened until the title fits, and the title is set in it. */
#include "drawing/ink.h"
#include "geometry/sort.h"
#include "room/cures.h"
#include "room/stretch.h"

/* The points of white between a title and the lines beside it. */
#define BESIDE 8.0
/* The points of white above and below a title. */
#define ABOVE 1.0

typedef struct {
  size_t label;
  ap_interval slot;
} title_slot_t;

typedef struct {
  ap_drawing *drawing;
  AP_LIST(title_slot_t) slots;
  AP_LIST(ap_interval) cuts; /* scratch, like the rest */
  AP_LIST(ap_keyed) order;
  ap_ids found;
} slot_finder_t;

static bool add_cut(slot_finder_t *finder, ap_box band, ap_point from, ap_point to) {
  ap_interval inside = {0, 1};
  ap_keep_closer(&inside, from.y, to.y - from.y, band.max.y);
  ap_keep_closer(&inside, -from.y, from.y - to.y, -band.min.y);
  if (inside.from >= inside.to) {
    return true;
  }
  ap_box part = ap_segment_box(ap_lerp(from, to, inside.from), ap_lerp(from, to, inside.to));
  return !ap_boxes_meet(part, band) ||
         (AP_PUSH(&finder->order, (ap_keyed){part.min.x, finder->cuts.count}) &&
          AP_PUSH(&finder->cuts, ap_box_interval(part, AP_X)));
}

/* Lists where lines cut the band from left to right, and last its right end. */
static bool list_cuts(slot_finder_t *finder, ap_box band, ap_layers layers) {
  finder->cuts.count = finder->order.count = 0;
  bool ok = ap_find_ink(finder->drawing, band, layers, SIZE_MAX, &finder->found) &&
            add_cut(finder, band, (ap_point){band.max.x, band.min.y}, band.max);
  for (size_t i = 0; ok && i < finder->found.count; i++) {
    const ap_ink_part *part = ap_ink_at(finder->drawing, finder->found.items[i]);
    for (size_t k = 1; ok && part->kind == AP_OF_EDGE && k < part->path.count; k++) {
      ok = add_cut(finder, band, part->path.points[k - 1], part->path.points[k]);
    }
  }
  ap_sort_keyed(finder->order.items, finder->order.count);
  return ok;
}

/* A title that was justified stays in the slot at its own side. */
static bool find_slot(slot_finder_t *finder, size_t label) {
  const ap_drawing *drawing = finder->drawing;
  const ap_label *title = &drawing->scene.labels[label];
  ap_box cluster = drawing->scene.clusters[title->owner].box;
  ap_box band = {{cluster.min.x, title->box.min.y - ABOVE},
                 {cluster.max.x, title->box.max.y + ABOVE}};
  if (!list_cuts(finder, band, drawing->labels[label].layers)) {
    return false;
  }
  bool justified = !title->movable && !drawing->labels[label].waits;
  bool at_right = ap_box_centre(title->box).x > ap_box_centre(cluster).x + BESIDE;
  ap_interval best = {0, 0};
  double taken = band.min.x;
  for (size_t i = 0; i < finder->order.count; i++) {
    ap_interval cut = finder->cuts.items[finder->order.items[i].id];
    bool better = justified ? cut.from > taken && (at_right || best.to == best.from)
                            : cut.from - taken > best.to - best.from;
    best = better ? (ap_interval){taken, cut.from} : best;
    taken = ap_max(taken, cut.to);
  }
  return best.to == best.from || AP_PUSH(&finder->slots, (title_slot_t){label, best});
}

static bool is_crossed_title(const ap_drawing *drawing, const ap_defect *defect) {
  const ap_label *label = defect->kind == AP_LABEL_ON_EDGE || defect->kind == AP_LABEL_ON_ARROW
                              ? &drawing->scene.labels[defect->subject.index]
                              : NULL;
  return label && label->kind == AP_LABEL_TITLE && label->owner != AP_NONE;
}

bool ap_widen_for_titles(ap_trial *trial) {
  ap_drawing *drawing = trial->drawing;
  slot_finder_t finder = {.drawing = drawing};
  ap_plane_stretch stretch = {0};
  bool ok = true;
  for (size_t i = 0; ok && i < trial->defects->count; i++) {
    const ap_defect *defect = &trial->defects->items[i];
    ok = !is_crossed_title(drawing, defect) ||
         (ap_update_ink(drawing) && find_slot(&finder, defect->subject.index));
  }
  const title_slot_t *slots = finder.slots.items;
  double white = 2 * BESIDE * (trial->attempt + 1);
  for (size_t i = 0; ok && i < finder.slots.count; i++) {
    double width = ap_box_size(drawing->scene.labels[slots[i].label].box).x + white;
    ok = ap_add_opening(&stretch, AP_X, slots[i].slot,
                        width - (slots[i].slot.to - slots[i].slot.from));
  }
  trial->proposed = finder.slots.count > 0;
  ok = ok &&
       (!trial->proposed || ap_stretch_drawing(drawing, &stretch, trial->options->keeps_aspect));
  for (size_t i = 0; ok && i < finder.slots.count; i++) {
    ap_box *box = &drawing->scene.labels[slots[i].label].box;
    double least = ap_stretched(&stretch, (ap_point){slots[i].slot.from, 0}).x + white / 2;
    double most = ap_stretched(&stretch, (ap_point){slots[i].slot.to, 0}).x - white / 2;
    *box = ap_box_moved(*box, (ap_point){ap_clamp(0, least - box->min.x, most - box->max.x), 0});
  }
  ap_plane_stretch_free(&stretch);
  free(finder.slots.items);
  free(finder.cuts.items);
  free(finder.order.items);
  free(finder.found.items);
  return ok;
}
