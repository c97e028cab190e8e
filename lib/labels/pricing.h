/* What a label's place costs against all that does not move. One collision costs 1. */
#ifndef AP_LABELS_PRICING_H
#define AP_LABELS_PRICING_H

#include "core/obstacles.h"
#include "labels/candidates.h"
#include "labels/conflicts.h"

/* The cost of one step of preference. Penalties add up to much less than a collision. */
#define AP_PREFERENCE 0.001

typedef struct {
  const ap_obstacle *part;
  ap_box box; /* around its ink */
  bool rival; /* a reader could take it for the label's owner */
} ap_nearby;

typedef struct {
  const ap_scene *scene;
  ap_prices prices;
  ap_obstacles obstacles;
  ap_index borders; /* the visible clusters */
  size_t work;      /* tests of a box against a part */

  const ap_label *label; /* the rest is about the label in hand */
  ap_point anchor;
  AP_LIST(ap_nearby) nearby;
  AP_LIST(ap_box) batches; /* around each few of those */
  ap_ids clusters, found;
} ap_pricer;

ap_prices ap_prices_for(ap_label_objective objective);

/* `fixed_labels` flags the labels that are obstacles. Free the pricer even if this fails. */
ap_status ap_pricer_init(ap_pricer *pricer, const ap_scene *scene, ap_label_objective objective,
                         const bool *fixed_labels);
void ap_pricer_free(ap_pricer *pricer);

/* Gets ready to price the label's places within `region`. False if memory ran out. */
bool ap_take_up_label(ap_pricer *pricer, const ap_label *label, ap_box region);

/* Gives up, with a cost above `ceiling`, once it is sure of one. */
ap_candidate ap_price_spot(ap_pricer *pricer, ap_spot spot, double ceiling);

/* Adds the visible clusters to an index. False if memory ran out. */
bool ap_index_borders(const ap_scene *scene, ap_index *borders);

#endif
