#include "check/defects.h"

#include "check/collisions.h"
#include "check/labels/defects.h"
#include "check/occlusions.h"
#include "drawing/ink.h"
#include "drawing/scene.h"

typedef struct {
  ap_drawing *drawing;
  unsigned groups;
  ap_defect_counts counts;
  ap_defect_visitor *visit;
  void *context;
} defect_listing_t;

static void add(defect_listing_t *listing, ap_defect defect) {
  listing->counts.of[defect.kind]++;
  if (listing->visit) {
    listing->visit(listing->context, &defect);
  }
}

static void add_collision(void *context, ap_collision collision) {
  static const ap_owner_kind others[AP_COLLISION_KINDS] = {
      AP_OF_ARROW, AP_OF_EDGE, AP_OF_NODE, AP_OF_LABEL, AP_OF_NODE, AP_OF_EDGE, AP_OF_ARROW};
  defect_listing_t *listing = context;
  const ap_scene *scene = &listing->drawing->scene;
  ap_defect defect = {
      (int)collision.kind,
      {collision.kind < AP_LABEL_ON_LABEL ? AP_OF_ARROW : AP_OF_LABEL, collision.first},
      .other = {others[collision.kind], collision.second}};
  if (defect.subject.kind == AP_OF_LABEL) {
    defect.where = scene->labels[collision.first].box;
  } else if (listing->visit) {
    ap_shape glyph;
    ap_arrow_shape(&scene->arrows[collision.first], &glyph);
    defect.where = ap_path_bounds(ap_shape_outline(&glyph));
  }
  add(listing, defect);
}

static bool add_occlusion(void *context, ap_occlusion occlusion) {
  static const int kinds[] = {[AP_NODE_ON_NODE] = AP_NODES_OVERLAP,
                              [AP_TEXT_ON_NODE] = AP_TEXT_OVERFLOWS,
                              [AP_EDGE_ON_NODE] = AP_EDGE_OVER_NODE};
  defect_listing_t *listing = context;
  const ap_node_detail *nodes = listing->drawing->nodes;
  if (occlusion.kind == AP_EDGE_ON_NODE && (listing->groups & AP_LIST_ROUTES) &&
      listing->drawing->routing > AP_ARCS) {
    return true; /* it is listed as a false route */
  }
  add(listing,
      (ap_defect){kinds[occlusion.kind],
                  {occlusion.kind == AP_EDGE_ON_NODE ? AP_OF_EDGE : AP_OF_NODE, occlusion.first},
                  {AP_OF_NODE, occlusion.node},
                  occlusion.kind == AP_TEXT_ON_NODE ? nodes[occlusion.first].text
                                                    : nodes[occlusion.node].box});
  return true;
}

static void add_route_defect(void *context, const ap_route_defect *defect) {
  defect_listing_t *listing = context;
  ap_route_defect_kind kind = defect->kind;
  /* An edge through a title is also a collision, and is shown once. */
  if (kind != AP_ROUTE_THROUGH_TITLE || !(listing->groups & AP_LIST_COLLISIONS)) {
    add(listing, (ap_defect){AP_BAD_ROUTE + (int)kind,
                             {AP_OF_EDGE, defect->edge},
                             {ap_other_of_route_defect(kind), defect->other},
                             defect->box});
  }
}

/* Labels that overlap are listed as a collision. */
static void add_stacks(defect_listing_t *listing, ap_label_index *nearby, size_t index) {
  ap_box box = listing->drawing->scene.labels[index].box;
  ap_look_near(nearby, index, ap_box_grown(box, AP_READS_TOGETHER));
  for (size_t i = 0; i < nearby->near.count; i++) {
    ap_thing other = {nearby->near.items[i]->kind, nearby->near.items[i]->owner};
    if (other.kind == AP_OF_LABEL && other.index > index) {
      ap_box beside = listing->drawing->scene.labels[other.index].box;
      if (ap_are_stacked(box, beside, 0) && ap_box_depth(box, beside) <= AP_LABEL_TOUCH) {
        add(listing, (ap_defect){AP_LABELS_STACKED, {AP_OF_LABEL, index}, other, box});
      }
    }
  }
}

static void add_label_defects(defect_listing_t *listing, ap_label_index *nearby, size_t index) {
  const ap_label *label = &listing->drawing->scene.labels[index];
  ap_thing subject = {AP_OF_LABEL, index};
  ap_label_measure measure = {0};
  ap_label_defects defects = ap_present_defects(nearby, index, &measure);
  if (defects & AP_MISREAD) {
    bool rivalled = measure.rival.distance < measure.owner_distance - AP_PLAINLY_NEARER;
    ap_thing other = {label->kind == AP_LABEL_NODE ? AP_OF_NODE : AP_OF_EDGE,
                      rivalled ? measure.rival.index : label->owner};
    add(listing, (ap_defect){AP_LABEL_MISREAD, subject, other, label->box});
  }
  if (defects & AP_STACKED) {
    add_stacks(listing, nearby, index);
  }
  if (defects & AP_ON_BORDER) {
    add(listing,
        (ap_defect){
            AP_LABEL_ON_BORDER, subject, {AP_OF_CLUSTER, measure.border.index}, label->box});
  }
}

static ap_status list_labels(defect_listing_t *listing) {
  ap_label_index nearby;
  ap_status status = ap_label_index_init(&nearby, listing->drawing, (ap_padding){0}, false);
  for (size_t i = 0; status == AP_OK && i < listing->drawing->scene.label_count; i++) {
    add_label_defects(listing, &nearby, i);
    status = ap_label_index_status(&nearby);
  }
  ap_label_index_free(&nearby);
  return status;
}

ap_status ap_list_defects(const ap_drawing *drawing, unsigned groups, ap_defect_counts *counts,
                          ap_defect_visitor *visit, void *context) {
  ap_drawing inked = *drawing; /* It shares the drawing's ink, or gets one for this listing. */
  defect_listing_t listing = {&inked, groups, .visit = visit, .context = context};
  ap_collision_counts collisions;
  ap_status status = ap_scene_check(&drawing->scene);
  if (status == AP_OK && (groups & AP_LIST_COLLISIONS)) {
    status = ap_list_collisions(&inked, &collisions, add_collision, &listing);
  }
  if (status == AP_OK && (groups & AP_LIST_LABELS) && drawing->scene.label_count > 0) {
    status = list_labels(&listing);
  }
  if (status == AP_OK && (groups & AP_LIST_NODES) && drawing->nodes) {
    status = ap_list_occlusions(&inked, add_occlusion, &listing);
  }
  if (status == AP_OK && (groups & AP_LIST_ROUTES) && drawing->edges) {
    status = ap_list_route_defects(&inked, &listing.counts.routes, add_route_defect, &listing);
  }
  if (status == AP_OK) {
    *counts = listing.counts;
  }
  if (!drawing->ink) {
    ap_free_ink(&inked);
  }
  return status;
}
