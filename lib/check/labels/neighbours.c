#include "check/labels/neighbours.h"

#include "geometry/sort.h"

#include <string.h>

/* So many parts of the ink may be looked at, which is a few seconds' work. */
#define WORK_BASE 500000000
/* So many more may be looked at for each label. */
#define WORK_PER_LABEL 50000
/* More parts than this near one label are a heap, in which no position can be clear. */
#define HEAP 600
/* Work in a heap gains nothing, so it counts this many times. */
#define HEAP_WORK 50

/* A label's window reaches this many points beyond the position that is being measured. */
#define WINDOW_MARGIN 16.0
/* It grows, rather than moves, until it holds this many parts. */
#define WINDOW_PARTS 48

ap_status ap_label_index_init(ap_label_index *nearby, ap_drawing *drawing, ap_padding padding,
                              bool areas) {
  const ap_scene *scene = &drawing->scene;
  size_t things = ap_thing_count(scene) + scene->label_count; /* each may yet gain a leader */
  *nearby = (ap_label_index){.drawing = drawing,
                             .padding = padding,
                             .lifted = ap_new(scene->label_count, sizeof(bool)),
                             .label = AP_NONE,
                             .areas = areas ? ap_new(things, sizeof(double)) : NULL};
  for (size_t i = 0; i < scene->label_count; i++) {
    nearby->overhang = ap_is_decorated(drawing, i) ? AP_LABEL_REACH : nearby->overhang;
  }
  nearby->failed = !nearby->lifted || (areas && !nearby->areas) || !ap_update_ink(drawing);
  return ap_label_index_status(nearby);
}

void ap_label_index_free(ap_label_index *nearby) {
  free(nearby->lifted);
  free(nearby->found.items);
  free((void *)nearby->near.items);
  free(nearby->areas);
}

ap_status ap_label_index_status(const ap_label_index *nearby) {
  size_t limit = WORK_BASE + WORK_PER_LABEL * nearby->drawing->scene.label_count;
  return nearby->failed ? AP_NO_MEMORY : nearby->work > limit ? AP_TOO_LARGE : AP_OK;
}

void ap_lift_label(ap_label_index *nearby, size_t label) {
  nearby->lifted[label] = true;
  nearby->label = AP_NONE;
}

void ap_set_down_label(ap_label_index *nearby, size_t label) {
  nearby->failed |= !ap_update_ink_of(nearby->drawing, AP_OF_LABEL, label);
  nearby->lifted[label] = false;
  nearby->label = AP_NONE;
}

void ap_notice_moves(ap_label_index *nearby) {
  nearby->failed |= !ap_update_ink(nearby->drawing);
  memset(nearby->lifted, false, nearby->drawing->scene.label_count);
  nearby->label = AP_NONE;
}

static void find_ink(ap_label_index *nearby, ap_box region, ap_layers layers) {
  nearby->found.count = 0;
  nearby->failed =
      nearby->failed || !ap_find_ink(nearby->drawing, region, layers, SIZE_MAX, &nearby->found);
  nearby->work += nearby->found.count;
}

void ap_find_labels(ap_label_index *nearby, ap_box region) {
  find_ink(nearby, region, AP_ALL_LAYERS);
  size_t kept = 0;
  for (size_t i = 0; i < nearby->found.count; i++) {
    const ap_ink_part *part = ap_ink_at(nearby->drawing, nearby->found.items[i]);
    nearby->found.items[kept] = part->owner;
    kept += part->kind == AP_OF_LABEL;
  }
  nearby->found.count = kept;
  ap_sort_ids(&nearby->found);
}

static void move_window(ap_label_index *nearby, size_t label, ap_box region) {
  if (label == nearby->label) {
    region = ap_box_grown(region, WINDOW_MARGIN);
    region = nearby->near.count < WINDOW_PARTS ? ap_box_union(region, nearby->window) : region;
  }
  find_ink(nearby, ap_box_grown(region, nearby->overhang),
           ap_layers_of(nearby->drawing, AP_OF_LABEL, label));
  nearby->label = label;
  nearby->window = region;
  nearby->near.count = 0;
  nearby->failed = nearby->failed || !AP_RESERVE(&nearby->near, nearby->found.count);
  for (size_t i = 0; i < nearby->found.count && !nearby->failed; i++) {
    const ap_ink_part *part = ap_ink_at(nearby->drawing, nearby->found.items[i]);
    if (part->kind != AP_OF_LABEL || (part->owner != label && !nearby->lifted[part->owner])) {
      nearby->near.items[nearby->near.count++] = part;
    }
  }
}

void ap_look_near(ap_label_index *nearby, size_t label, ap_box region) {
  if (label != nearby->label || !ap_box_holds(nearby->window, region)) {
    move_window(nearby, label, region);
  }
  nearby->work += 1 + nearby->near.count * (nearby->near.count > HEAP ? HEAP_WORK : 1);
}
