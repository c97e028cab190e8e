#include "labels/trouble.h"

#include "labels/pricing.h"

static void flag_labels(void *context, ap_collision collision) {
  bool *troubled = context;
  troubled[collision.first] = true;
  if (collision.kind == AP_LABEL_ON_LABEL) {
    troubled[collision.second] = true;
  }
}

static bool flag_straddlers(const ap_scene *scene, bool *troubled) {
  ap_index borders = {0};
  ap_ids found = {0};
  bool ok = ap_index_borders(scene, &borders);
  for (size_t i = 0; ok && i < scene->label_count && scene->cluster_count > 0; i++) {
    ok = ap_index_find(&borders, scene->labels[i].box, &found);
    for (size_t k = 0; ok && k < found.count; k++) {
      troubled[i] |= ap_straddles(scene->labels[i].box, scene->clusters[found.items[k]].box);
    }
  }
  ap_index_free(&borders);
  free(found.items);
  return ok;
}

ap_status ap_find_troubled_labels(const ap_scene *scene, bool *troubled, size_t *hits) {
  for (size_t i = 0; i < scene->label_count; i++) {
    troubled[i] = scene->labels[i].hidden || scene->labels[i].sides.count > 0;
  }
  ap_collision_counts counts;
  ap_status status = ap_find_label_collisions(scene, &counts, flag_labels, troubled);
  if (status != AP_OK) {
    return status;
  }
  *hits = ap_label_hits(counts);
  bool ok = flag_straddlers(scene, troubled);
  for (size_t i = 0; i < scene->label_count; i++) {
    troubled[i] &= scene->labels[i].movable;
  }
  return ok ? AP_OK : AP_NO_MEMORY;
}
