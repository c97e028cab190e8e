/* Moving the titles of clusters out of the leaders' way. */
#include "leaders/fitter.h"

/* Graphviz's band for a title is this many points higher than its letters. */
#define BAND_PADDING 10.0

/* A title and its cluster. */
typedef struct {
  ap_box title, cluster;
} placement_t;

static bool is_crossed(const ap_row_fitter *fitter, const ap_row_leader *leaders, ap_box box) {
  for (const ap_row_leader *leader = leaders; leader < leaders + fitter->count; leader++) {
    for (size_t k = 0; k + 1 < leader->count; k++) {
      if (ap_box_gap(box, (ap_path){leader->points + k, 2}, AP_ROW_CLEARANCE) < AP_ROW_CLEARANCE) {
        return true;
      }
    }
  }
  return false;
}

/* Finds the nearest position along the cluster's width where no leader crosses the title. */
static bool slide(const ap_row_fitter *fitter, const ap_row_leader *leaders, placement_t *place) {
  double step = ap_max(1, ap_box_size(place->cluster).x / 256);
  for (int i = 2; i <= 512; i++) {
    int steps = i % 2 ? i / 2 : -(i / 2);
    ap_box tried = ap_box_moved(place->title, (ap_point){steps * step, 0});
    if (ap_box_holds(place->cluster, ap_box_grown(tried, AP_ROW_CLEARANCE)) &&
        !is_crossed(fitter, leaders, tried)) {
      place->title = tried;
      return true;
    }
  }
  return false;
}

/* The cluster grows by a band on the other side, which must be free. */
static bool flip(ap_row_fitter *fitter, const ap_row_leader *leaders, size_t owner,
                 placement_t *place) {
  const ap_scene *scene = fitter->scene;
  double height = ap_box_size(place->title).y + BAND_PADDING;
  bool on_top = ap_box_centre(place->title).y > ap_box_centre(place->cluster).y;
  ap_box band = place->cluster;
  band.min.y = on_top ? place->cluster.min.y - height : place->cluster.max.y;
  band.max.y = band.min.y + height;
  ap_point corners[4];
  ap_box_corners(band, corners);
  bool is_free = !ap_row_meets(fitter, (ap_path){corners, 4}, AP_NONE, 0).solid;
  for (const ap_cluster *other = scene->clusters; other < scene->clusters + scene->cluster_count;
       other++) {
    is_free &= other == &scene->clusters[owner] || !ap_boxes_meet(band, other->box) ||
               ap_box_holds(other->box, band);
  }
  ap_point by = {0, ap_box_centre(band).y - ap_box_centre(place->title).y};
  *place = (placement_t){ap_box_moved(place->title, by), ap_box_union(place->cluster, band)};
  return is_free && !is_crossed(fitter, leaders, place->title);
}

bool ap_clear_titles(ap_row_fitter *fitter, const ap_row_leader *leaders, bool may_flip) {
  ap_scene *scene = fitter->scene;
  placement_t *places = ap_new(scene->cluster_count, sizeof *places);
  bool clear = places != NULL;
  fitter->out_of_memory |= !places;
  /* The first pass finds the positions, and the second takes them. */
  for (int pass = 0; clear && pass < 2; pass++) {
    for (size_t i = 0; clear && i < scene->label_count; i++) {
      ap_label *title = &scene->labels[i];
      if (title->kind != AP_LABEL_TITLE || title->owner == AP_NONE ||
          !is_crossed(fitter, leaders, title->box)) {
        continue;
      }
      placement_t *place = &places[title->owner];
      if (pass == 0) {
        *place = (placement_t){title->box, scene->clusters[title->owner].box};
        clear = slide(fitter, leaders, place) ||
                (may_flip && flip(fitter, leaders, title->owner, place));
      } else {
        title->box = place->title;
        scene->clusters[title->owner].box = place->cluster;
      }
    }
  }
  free(places);
  return clear;
}
