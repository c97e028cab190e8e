#include "labels/pricing.h"

#include "core/sort.h"

/* Shares of a collision. An arrowhead that can slide may yet step aside. */
#define MOVABLE_ARROW 0.9
#define STRADDLING 0.3

/* Steps of preference. */
#define CROWDED 2.5        /* within CROWD_GAP points of other ink */
#define AMBIGUOUS 12.0     /* nearer to another node or edge than to its own; more if that is far */
#define OTHER_SIDE 6.0     /* a cluster's border parts it from its owner */
#define OUTSIDE_FRAME 0.05 /* for each point by which the frame must grow */

/* Points. */
#define CROWD_GAP 1.5
#define RIVALRY 0.25 /* the owner must be nearer than any rival by this much */

/* Nearby parts come in order along their edges, so a few in a row lie close together. */
#define BATCH 16

ap_prices ap_prices_for(ap_label_objective objective) {
  ap_prices prices = {.touch = AP_LABEL_TOUCH,
                      .per_pair = 1,
                      .crowd_gap = CROWD_GAP,
                      .per_crowd = CROWDED * AP_PREFERENCE,
                      .least_gain = AMBIGUOUS / 2 * AP_PREFERENCE};
  if (objective == AP_LEAST_AREA) { /* a letter's worth of overlap, 50 square points, costs 1 */
    prices.per_pair = 0.1;
    prices.per_area = 1.0 / (50 * 50);
  }
  return prices;
}

bool ap_index_borders(const ap_scene *scene, ap_index *borders) {
  bool ok = true;
  for (uint32_t i = 0; ok && i < scene->cluster_count; i++) {
    ok = !scene->clusters[i].visible || ap_index_add(borders, scene->clusters[i].box, i);
  }
  return ok && ap_index_pack(borders);
}

ap_status ap_pricer_init(ap_pricer *pricer, const ap_scene *scene, ap_label_objective objective,
                         const bool *fixed_labels) {
  *pricer = (ap_pricer){.scene = scene, .prices = ap_prices_for(objective)};
  if (!ap_index_borders(scene, &pricer->borders)) {
    return AP_NO_MEMORY;
  }
  return ap_obstacles_init(&pricer->obstacles, scene, (ap_obstacle_choice){.labels = fixed_labels});
}

void ap_pricer_free(ap_pricer *pricer) {
  ap_obstacles_free(&pricer->obstacles);
  ap_index_free(&pricer->borders);
  free(pricer->nearby.items);
  free(pricer->batches.items);
  free(pricer->clusters.items);
  free(pricer->found.items);
}

static bool bound_batches(ap_pricer *pricer) {
  pricer->batches.count = 0;
  for (size_t i = 0; i < pricer->nearby.count; i++) {
    if (i % BATCH == 0 && !AP_PUSH(&pricer->batches, ap_box_empty())) {
      return false;
    }
    ap_box *bounds = &pricer->batches.items[i / BATCH];
    *bounds = ap_box_union(*bounds, pricer->nearby.items[i].box);
  }
  return true;
}

bool ap_take_up_label(ap_pricer *pricer, const ap_label *label, ap_box region) {
  ap_ids *found = &pricer->found;
  pricer->label = label;
  pricer->anchor = ap_label_anchor(pricer->scene, label);
  pricer->nearby.count = 0;
  if (!ap_index_find(&pricer->borders, ap_box_with(region, pricer->anchor), &pricer->clusters) ||
      !ap_index_find(&pricer->obstacles.index, ap_box_grown(region, AP_LABEL_RANGE), found) ||
      !ap_sort_ids(found) || /* brings each owner's parts together */
      !AP_RESERVE(&pricer->nearby, found->count)) {
    return false;
  }
  for (size_t i = 0; i < found->count; i++) {
    const ap_obstacle *part = &pricer->obstacles.parts.items[found->items[i]];
    if (i == 0 || found->items[i] != found->items[i - 1]) {
      pricer->nearby.items[pricer->nearby.count++] =
          (ap_nearby){part, ap_box_grown(ap_path_bounds(part->convex), part->pen / 2),
                      part->kind == (label->kind == AP_LABEL_NODE ? AP_OF_NODE : AP_OF_EDGE) &&
                          part->owner != label->owner};
    }
  }
  return bound_batches(pricer);
}

static double price_of_borders(const ap_pricer *pricer, ap_box box) {
  ap_point frame = ap_box_size(pricer->scene->frame);
  ap_point grown = ap_box_size(ap_box_union(pricer->scene->frame, box));
  double price = ap_min(OUTSIDE_FRAME * (grown.x - frame.x + grown.y - frame.y), 3) * AP_PREFERENCE;
  for (size_t i = 0; i < pricer->clusters.count; i++) {
    ap_box cluster = pricer->scene->clusters[pricer->clusters.items[i]].box;
    if (ap_straddles(box, cluster)) {
      price += STRADDLING * pricer->prices.per_pair;
    } else if (ap_box_holds(cluster, (ap_box){pricer->anchor, pricer->anchor}) !=
               (ap_box_depth(box, cluster) > AP_LABEL_TOUCH)) {
      price += OTHER_SIDE * AP_PREFERENCE;
    } else if (ap_straddles(ap_box_grown(box, CROWD_GAP), cluster)) {
      price += CROWDED * AP_PREFERENCE;
    }
  }
  return price;
}

/* How one owner's parts stand to the spot. */
typedef struct {
  bool hit, crowded, nearer;
  double area;
} contact_t;

static void meet_part(const ap_pricer *pricer, ap_spot spot, const ap_nearby *nearby,
                      contact_t *contact) {
  const ap_obstacle *part = nearby->part;
  double rivalry = nearby->rival ? spot.distance + RIVALRY : 0;
  if (contact->hit && pricer->prices.per_area == 0) {
    return;
  }
  double gap = ap_box_gap(spot.box, part->convex, ap_max(CROWD_GAP, rivalry) + part->pen / 2);
  contact->crowded |= gap - part->pen / 2 < CROWD_GAP - 1e-6;
  contact->nearer |= rivalry > 0 && gap - part->pen / 2 < rivalry;
  if (gap < ap_ink(part->pen) - AP_LABEL_TOUCH) {
    contact->hit = true;
    if (pricer->prices.per_area > 0) {
      double width = part->convex.count == 2 ? ap_max(part->pen, 1) : 1;
      contact->area += width * ap_share_in_box(spot.box, part->convex);
    }
  }
}

/* Lists in `found`, without branching, the nearby parts whose boxes are close enough to matter. */
static size_t list_close_parts(ap_pricer *pricer, ap_spot spot) {
  double notices[2] = {CROWD_GAP, ap_max(CROWD_GAP, spot.distance + RIVALRY)};
  size_t count = 0;
  for (uint32_t batch = 0; batch < pricer->batches.count; batch++) {
    if (ap_box_depth(spot.box, pricer->batches.items[batch]) <= -notices[1]) {
      continue;
    }
    for (uint32_t i = batch * BATCH; i < (batch + 1) * BATCH && i < pricer->nearby.count; i++) {
      const ap_nearby *nearby = &pricer->nearby.items[i];
      pricer->found.items[count] = i;
      count += ap_box_depth(spot.box, nearby->box) > -notices[nearby->rival];
    }
  }
  return count;
}

ap_candidate ap_price_spot(ap_pricer *pricer, ap_spot spot, double ceiling) {
  ap_candidate priced = {.box = spot.box,
                         .cost = spot.penalty * AP_PREFERENCE + price_of_borders(pricer, spot.box)};
  bool crowded = false;
  bool ambiguous = false;
  size_t count = list_close_parts(pricer, spot);
  const uint32_t *close = pricer->found.items;
  for (size_t next = 0; next < count && priced.cost <= ceiling;) {
    const ap_obstacle *owner = pricer->nearby.items[close[next]].part;
    contact_t contact = {0};
    for (; next < count && pricer->nearby.items[close[next]].part->key == owner->key; next++) {
      meet_part(pricer, spot, &pricer->nearby.items[close[next]], &contact);
    }
    crowded |= contact.crowded;
    ambiguous |= contact.nearer;
    if (contact.hit) {
      bool yields = owner->kind == AP_OF_ARROW && pricer->scene->arrows[owner->owner].movable;
      priced.cost += pricer->prices.per_pair * (yields ? MOVABLE_ARROW : 1) +
                     pricer->prices.per_area * contact.area * contact.area;
      priced.on_ink = true;
      priced.on_solid |= owner->kind == AP_OF_NODE || owner->kind == AP_OF_LABEL;
    }
  }
  pricer->work += count + pricer->nearby.count / 8;
  priced.cost +=
      ((crowded ? CROWDED : 0) + (ambiguous ? AMBIGUOUS + ap_min(spot.distance, AMBIGUOUS) : 0)) *
      AP_PREFERENCE;
  return priced;
}
