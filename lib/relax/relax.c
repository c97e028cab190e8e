/* The relax stage from start to end. Groups are relaxed from the inside out, and each then moves
 * as one box, so it keeps its members and takes in no strangers. */
#include "core/scene.h"
#include "core/sort.h"
#include "relax/field.h"

/* A body or a group. Bodies come first, then groups, and last the layout as a whole. */
typedef struct {
  ap_box box; /* empty for a group with nothing in it */
  bool fixed;
  size_t parent, depth;
  size_t first_child, next_sibling;
  size_t first_spring; /* of those for which it is the least thing that holds both ends */
  size_t unit;         /* its index in its parent's field */
  ap_point shift;      /* how far its parent's field moved it */
} thing_t;

typedef struct {
  const ap_layout *layout;
  const ap_relax_options *options;
  thing_t *things;
  size_t *next_spring;
  ap_field field;
} relaxer_t;

ap_relax_options ap_relax_defaults(void) {
  return (ap_relax_options){.share = 0.8, .gap = 16};
}

/* The work is done with ranks as rows; columns are mirrored on the way in and out. */
static ap_point upright(const relaxer_t *relaxer, ap_point point) {
  return relaxer->options->ranks == AP_RANKS_ARE_COLUMNS ? (ap_point){point.y, point.x} : point;
}

static ap_box upright_box(const relaxer_t *relaxer, ap_box box) {
  return (ap_box){upright(relaxer, box.min), upright(relaxer, box.max)};
}

static size_t thing_for_group(const ap_layout *layout, size_t group) {
  return layout->body_count + (group == AP_NONE ? layout->group_count : group);
}

static void build_tree(relaxer_t *relaxer) {
  const ap_layout *layout = relaxer->layout;
  thing_t *things = relaxer->things;
  size_t whole = thing_for_group(layout, AP_NONE);
  for (size_t id = 0; id <= whole; id++) {
    things[id] = (thing_t){.box = ap_box_empty(), .first_child = AP_NONE, .first_spring = AP_NONE};
  }
  for (size_t i = 0; i < layout->group_count; i++) {
    thing_t *group = &things[thing_for_group(layout, i)];
    group->parent = thing_for_group(layout, layout->groups[i].parent);
    group->depth = things[group->parent].depth + 1;
  }
  for (size_t id = 0; id < layout->body_count; id++) {
    const ap_body *body = &layout->bodies[id];
    things[id].box = upright_box(relaxer, ap_body_box(body));
    things[id].fixed = body->fixed && relaxer->options->ranks == AP_NO_RANKS;
    things[id].parent = thing_for_group(layout, body->group);
    things[id].depth = things[things[id].parent].depth + 1;
  }
  for (size_t id = whole; id-- > 0;) {
    things[id].next_sibling = things[things[id].parent].first_child;
    things[things[id].parent].first_child = id;
  }
  for (size_t i = layout->spring_count; i-- > 0;) {
    size_t a = layout->springs[i].tail;
    size_t b = layout->springs[i].head;
    while (a != b) {
      size_t *deeper = things[a].depth > things[b].depth ? &a : &b;
      *deeper = things[*deeper].parent;
    }
    relaxer->next_spring[i] = things[a].first_spring;
    things[a].first_spring = i;
  }
}

/* Moves ranks apart where the bodies in them, labels and all, need more height. */
static bool space_ranks(relaxer_t *relaxer) {
  size_t count = relaxer->layout->body_count;
  thing_t *things = relaxer->things;
  ap_keyed *order = ap_new(count, sizeof *order);
  if (!order) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    order[i] = (ap_keyed){ap_box_centre(things[i].box).y, i};
  }
  ap_sort_keyed(order, count);
  double floor = -INFINITY;
  double lift = 0;
  for (size_t first = 0, end = 0; first < count; first = end) {
    ap_box rank = ap_box_empty();
    for (; end < count && order[end].key < order[first].key + 1; end++) {
      rank = ap_box_union(rank, things[order[end].id].box);
    }
    lift = ap_max(lift, floor - rank.min.y);
    floor = rank.max.y + lift + relaxer->options->gap;
    for (size_t i = first; i < end; i++) {
      things[order[i].id].box = ap_box_moved(things[order[i].id].box, (ap_point){0, lift});
    }
  }
  free(order);
  return true;
}

/* The aspect that makes a cell the shape of the typical body. */
static double aspect_of(const relaxer_t *relaxer) {
  const ap_layout *layout = relaxer->layout;
  ap_point sum = {relaxer->options->aspect, 1};
  if (sum.x == 0) {
    sum = (ap_point){1e-6, 1e-6};
    for (size_t i = 0; i < layout->body_count; i++) {
      sum = ap_add(sum, layout->bodies[i].size);
    }
  }
  sum = upright(relaxer, sum);
  return ap_clamp(sum.x / sum.y, 1 / AP_MAX_ASPECT, AP_MAX_ASPECT);
}

/* Fastens a tie's end to the child of `holder` that has the body in it. */
static void fasten(const relaxer_t *relaxer, size_t holder, size_t body, ap_tie *tie, int end) {
  const thing_t *child = &relaxer->things[body];
  ap_point at = ap_box_centre(child->box);
  for (; child->parent != holder; child = &relaxer->things[child->parent]) {
    at = ap_add(at, child->shift);
  }
  tie->ends[end] = child->unit;
  tie->offsets[end] = ap_sub(at, ap_box_centre(child->box));
}

static void fill_field(relaxer_t *relaxer, size_t holder) {
  ap_field *field = &relaxer->field;
  thing_t *things = relaxer->things;
  field->count = field->tie_count = 0;
  for (size_t id = things[holder].first_child; id != AP_NONE; id = things[id].next_sibling) {
    if (!ap_box_is_empty(things[id].box)) {
      /* Ranks have their distance from each other already. */
      double gap = ap_max(relaxer->options->gap, 2);
      things[id].unit = field->count++;
      field->units[things[id].unit] = (ap_unit_box){
          .at = ap_box_centre(things[id].box),
          .size = ap_add(ap_box_size(things[id].box), (ap_point){gap, field->ranked ? 2 : gap}),
          .fixed = things[id].fixed};
    }
  }
  for (size_t i = things[holder].first_spring; i != AP_NONE; i = relaxer->next_spring[i]) {
    ap_tie *tie = &field->ties[field->tie_count++];
    fasten(relaxer, holder, relaxer->layout->springs[i].tail, tie, 0);
    fasten(relaxer, holder, relaxer->layout->springs[i].head, tie, 1);
  }
}

/* Relaxes the children of a group, or of the whole, and returns the box around them. */
static ap_status relax_within(relaxer_t *relaxer, size_t holder, ap_box *content) {
  ap_field *field = &relaxer->field;
  thing_t *things = relaxer->things;
  fill_field(relaxer, holder);
  ap_status status = field->count > 1 ? ap_apply_forces(field) : AP_OK;
  if (status == AP_OK && field->count > 1) {
    status = ap_separate(field);
  }
  *content = ap_box_empty();
  for (size_t id = things[holder].first_child; id != AP_NONE; id = things[id].next_sibling) {
    if (!ap_box_is_empty(things[id].box)) {
      things[id].shift = ap_sub(field->units[things[id].unit].at, ap_box_centre(things[id].box));
      *content = ap_box_union(*content, ap_box_moved(things[id].box, things[id].shift));
      things[holder].fixed |= things[id].fixed;
    }
  }
  return status;
}

static ap_status relax_all(relaxer_t *relaxer) {
  const ap_layout *layout = relaxer->layout;
  ap_status status = AP_OK;
  ap_box content;
  for (size_t i = layout->group_count; status == AP_OK && i-- > 0;) {
    size_t id = thing_for_group(layout, i);
    status = relax_within(relaxer, id, &content);
    if (!ap_box_is_empty(content)) {
      ap_box box = ap_group_box(&layout->groups[i], upright_box(relaxer, content));
      relaxer->things[id].box = upright_box(relaxer, box);
    }
  }
  relaxer->field.progress = relaxer->options->progress;
  return status == AP_OK ? relax_within(relaxer, thing_for_group(layout, AP_NONE), &content)
                         : status;
}

/* A thing ends up moved by its own shift and by those of all that hold it. */
static ap_box final_box(relaxer_t *relaxer, size_t id) {
  thing_t *own = &relaxer->things[id];
  own->shift = ap_add(own->shift, relaxer->things[own->parent].shift);
  return upright_box(relaxer, ap_box_moved(own->box, own->shift));
}

static void write_result(relaxer_t *relaxer, ap_layout *layout) {
  for (size_t i = 0; i < layout->group_count; i++) {
    layout->groups[i].box = final_box(relaxer, thing_for_group(layout, i));
  }
  for (size_t i = 0; i < layout->body_count; i++) {
    if (!relaxer->things[i].fixed) {
      layout->bodies[i].centre = ap_box_centre(final_box(relaxer, i));
    }
  }
}

static bool options_ok(const ap_relax_options *options) {
  return options->share >= 0 && options->share <= 1 && options->gap >= 0 &&
         ap_in_range(options->gap) &&
         (options->aspect == 0 ||
          (options->aspect >= 1 / AP_MAX_ASPECT && options->aspect <= AP_MAX_ASPECT));
}

ap_status ap_relax(ap_layout *layout, const ap_relax_options *options) {
  ap_status status = options_ok(options) ? ap_layout_check(layout) : AP_INVALID;
  if (status != AP_OK) {
    return status;
  }
  size_t count = thing_for_group(layout, AP_NONE) + 1;
  relaxer_t relaxer = {.layout = layout,
                       .options = options,
                       .things = ap_new(count, sizeof(thing_t)),
                       .next_spring = ap_new(layout->spring_count, sizeof(size_t)),
                       .field = {.units = ap_new(count, sizeof(ap_unit_box)),
                                 .ties = ap_new(layout->spring_count, sizeof(ap_tie)),
                                 .share = options->share,
                                 .ranked = options->ranks != AP_NO_RANKS}};
  status = AP_NO_MEMORY;
  if (relaxer.things && relaxer.next_spring && relaxer.field.units && relaxer.field.ties) {
    relaxer.field.aspect = aspect_of(&relaxer);
    build_tree(&relaxer);
    status = !relaxer.field.ranked || space_ranks(&relaxer) ? relax_all(&relaxer) : AP_NO_MEMORY;
  }
  if (status == AP_OK) {
    write_result(&relaxer, layout);
  }
  free(relaxer.things);
  free(relaxer.next_spring);
  free(relaxer.field.units);
  free(relaxer.field.ties);
  free(relaxer.field.found.items);
  ap_index_free(&relaxer.field.index);
  return status;
}
