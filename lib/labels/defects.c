#include "labels/defects.h"

#include "labels/pricing.h"

static void flag_labels(void *context, ap_collision collision) {
  bool *defective = context;
  defective[collision.first] = true;
  if (collision.kind == AP_LABEL_ON_LABEL) {
    defective[collision.second] = true;
  }
}

static bool flag_straddlers(const ap_scene *scene, bool *defective) {
  ap_index borders = {0};
  ap_ids found = {0};
  bool ok = ap_index_borders(scene, &borders);
  for (size_t i = 0; ok && i < scene->label_count && scene->cluster_count > 0; i++) {
    ok = ap_index_find(&borders, scene->labels[i].box, &found);
    for (size_t k = 0; ok && k < found.count; k++) {
      defective[i] |= ap_straddles(scene->labels[i].box, scene->clusters[found.items[k]].box);
    }
  }
  ap_index_free(&borders);
  free(found.items);
  return ok;
}

ap_status ap_find_defective_labels(const ap_scene *scene, bool *defective, size_t *hits) {
  for (size_t i = 0; i < scene->label_count; i++) {
    defective[i] = scene->labels[i].hidden || scene->labels[i].sides.count > 0;
  }
  ap_collision_counts counts;
  ap_status status = ap_find_label_collisions(scene, &counts, flag_labels, defective);
  if (status != AP_OK) {
    return status;
  }
  *hits = ap_label_hits(counts);
  bool ok = flag_straddlers(scene, defective);
  for (size_t i = 0; i < scene->label_count; i++) {
    defective[i] &= scene->labels[i].movable;
  }
  return ok ? AP_OK : AP_NO_MEMORY;
}
