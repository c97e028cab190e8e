#include "relax/level.h"

/* A node that is near to more than this many has enough of them listed to find an overlap. */
#define MAX_NEIGHBOURS 256

bool ap_index_level(ap_level *level, double scale) {
  ap_index_clear(&level->index);
  bool ok = true;
  for (uint32_t i = 0; ok && i < level->count; i++) {
    const ap_level_node *node = &level->nodes[i];
    ok = ap_index_add(&level->index, ap_box_around(node->at, ap_scale(node->size, scale)), i);
  }
  return ok && ap_index_pack(&level->index);
}

bool ap_trim_margins(ap_level *level) {
  bool ok = ap_index_level(level, 1);
  for (ap_level_node *node = level->nodes; ok && node < level->nodes + level->count; node++) {
    ok = ap_index_find_some(&level->index, ap_level_box(node), MAX_NEIGHBOURS, &level->found);
    double gap = 2 * node->margin;
    for (size_t k = 0; ok && k < level->found.count; k++) {
      const ap_level_node *other = &level->nodes[level->found.items[k]];
      gap = other == node ? gap : ap_min(gap, -ap_box_depth(ap_bare_box(node), ap_bare_box(other)));
    }
    if (gap > 2 * AP_TOUCH) {
      ap_set_margin(node, gap / 2);
    }
  }
  return ok;
}
