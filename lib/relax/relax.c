/* Relaxing a layout of boxes. Groups are relaxed from the inside out, and each then moves
 * as one box, so it keeps its members and takes in no strangers. */
#include "relax/relax.h"

#include "drawing/scene.h"
#include "relax/level.h"

/* With this margin, boxes that only touch have white between them. */
#define LEAST_MARGIN (AP_TOUCH + 0.1)

/* The share of their frame that crowded nodes are spread to cover: for the forces, and without. */
#define DENSITY 0.28
#define TIGHT_DENSITY 0.4

/* The rounds in which a crowd swells to clear its edges. A dense graph may never be clear. */
#define CLEARING_ROUNDS 10

/* A body or a group. Bodies come first, then groups, and last the layout as a whole. */
typedef struct {
  ap_box box; /* empty for a group with nothing in it */
  bool fixed;
  size_t parent, depth;
  size_t first_child, next_sibling;
  size_t first_spring; /* of those for which it is the least subtree that holds both ends */
  size_t node;         /* its index in its parent's level */
  ap_point shift;      /* how far its parent's level moved it */
} subtree_t;

typedef struct {
  const ap_layout *layout;
  const ap_relax_options *options;
  const ap_relax_request *request;
  subtree_t *tree;
  size_t *next_spring;
  ap_level level;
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

static size_t id_of_group(const ap_layout *layout, size_t group) {
  return layout->body_count + (group == AP_NONE ? layout->group_count : group);
}

static void build_tree(relaxer_t *relaxer) {
  const ap_layout *layout = relaxer->layout;
  subtree_t *tree = relaxer->tree;
  size_t whole = id_of_group(layout, AP_NONE);
  for (size_t id = 0; id <= whole; id++) {
    tree[id] = (subtree_t){.box = ap_box_empty(), .first_child = AP_NONE, .first_spring = AP_NONE};
  }
  for (size_t i = 0; i < layout->group_count; i++) {
    subtree_t *group = &tree[id_of_group(layout, i)];
    group->parent = id_of_group(layout, layout->groups[i].parent);
    group->depth = tree[group->parent].depth + 1;
  }
  for (size_t id = 0; id < layout->body_count; id++) {
    const ap_body *body = &layout->bodies[id];
    tree[id].box = upright_box(relaxer, ap_body_box(body));
    tree[id].fixed = body->fixed && relaxer->options->ranks == AP_NO_RANKS;
    tree[id].parent = id_of_group(layout, body->group);
    tree[id].depth = tree[tree[id].parent].depth + 1;
  }
  for (size_t id = whole; id-- > 0;) {
    tree[id].next_sibling = tree[tree[id].parent].first_child;
    tree[tree[id].parent].first_child = id;
  }
  for (size_t i = layout->spring_count; i-- > 0;) {
    size_t a = layout->springs[i].tail;
    size_t b = layout->springs[i].head;
    while (a != b) {
      size_t *deeper = tree[a].depth > tree[b].depth ? &a : &b;
      *deeper = tree[*deeper].parent;
    }
    relaxer->next_spring[i] = tree[a].first_spring;
    tree[a].first_spring = i;
  }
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

/* Fastens an edge's end to the child of `holder` that has the body in it. */
static void fasten(const relaxer_t *relaxer, size_t holder, size_t body, ap_level_edge *edge,
                   int end) {
  const subtree_t *child = &relaxer->tree[body];
  ap_point at = ap_box_centre(child->box);
  for (; child->parent != holder; child = &relaxer->tree[child->parent]) {
    at = ap_add(at, child->shift);
  }
  edge->ends[end] = child->node;
  edge->offsets[end] = ap_sub(at, ap_box_centre(child->box));
}

static void fill_level(relaxer_t *relaxer, size_t holder) {
  ap_level *level = &relaxer->level;
  subtree_t *tree = relaxer->tree;
  level->count = level->edge_count = 0;
  for (size_t id = tree[holder].first_child; id != AP_NONE; id = tree[id].next_sibling) {
    if (!ap_box_is_empty(tree[id].box)) {
      tree[id].node = level->count++;
      ap_level_node *node = &level->nodes[tree[id].node];
      *node = (ap_level_node){.at = ap_box_centre(tree[id].box),
                              .size = ap_box_size(tree[id].box),
                              .start = ap_box_centre(tree[id].box),
                              .fixed = tree[id].fixed};
      ap_set_margin(node, level->margin);
    }
  }
  const ap_spring_room *rooms = relaxer->request->rooms;
  for (size_t i = tree[holder].first_spring; i != AP_NONE; i = relaxer->next_spring[i]) {
    const ap_spring *spring = &relaxer->layout->springs[i];
    ap_level_edge *edge = &level->edges[level->edge_count++];
    bool direct = tree[spring->tail].parent == holder && tree[spring->head].parent == holder;
    edge->room = rooms && direct ? rooms[i] : (ap_spring_room){0};
    fasten(relaxer, holder, spring->tail, edge, 0);
    fasten(relaxer, holder, spring->head, edge, 1);
  }
}

static ap_status relax_ranks(ap_level *level, bool only_overlaps) {
  /* Ranks have their distance from each other already. */
  for (size_t i = 0; i < level->count; i++) {
    level->nodes[i].size.y += 2 * (LEAST_MARGIN - level->nodes[i].margin);
  }
  if (only_overlaps && !ap_stretch_ranks(level)) {
    return AP_NO_MEMORY;
  }
  ap_status status = only_overlaps ? AP_OK : ap_apply_forces(level);
  return status != AP_OK || ap_legalize_ranks(level) ? status : AP_NO_MEMORY;
}

static ap_status relax_level(ap_level *level, bool only_overlaps) {
  if (only_overlaps && !ap_trim_margins(level)) {
    return AP_NO_MEMORY;
  }
  if (level->ranked) {
    return relax_ranks(level, only_overlaps);
  }
  if (!ap_stretch(level, only_overlaps ? TIGHT_DENSITY : DENSITY) || !ap_separate(level, 0)) {
    return AP_NO_MEMORY;
  }
  ap_status status = only_overlaps ? AP_OK : ap_apply_forces(level);
  if (status != AP_OK) {
    return status;
  }
  bool ok = only_overlaps ? ap_untangle(level) : ap_separate(level, 0);
  ok = ok && (!level->clears_edges || (ap_separate(level, CLEARING_ROUNDS) && ap_untangle(level)));
  return ok && ap_legalize(level) ? AP_OK : AP_NO_MEMORY;
}

/* Relaxes the children of a group, or of the whole, and returns the box around them. */
static ap_status relax_within(relaxer_t *relaxer, size_t holder, ap_box *content) {
  ap_level *level = &relaxer->level;
  subtree_t *tree = relaxer->tree;
  fill_level(relaxer, holder);
  size_t group = holder - relaxer->layout->body_count;
  const bool *gathered = relaxer->request->gathered;
  if (level->count > 1 && gathered && group < relaxer->layout->group_count && gathered[group]) {
    ap_gather(level, TIGHT_DENSITY);
  }
  ap_status status = level->count > 1 ? relax_level(level, relaxer->request->only_overlaps) : AP_OK;
  *content = ap_box_empty();
  for (size_t id = tree[holder].first_child; id != AP_NONE; id = tree[id].next_sibling) {
    if (!ap_box_is_empty(tree[id].box)) {
      tree[id].shift = ap_sub(level->nodes[tree[id].node].at, ap_box_centre(tree[id].box));
      *content = ap_box_union(*content, ap_box_moved(tree[id].box, tree[id].shift));
      tree[holder].fixed |= tree[id].fixed;
    }
  }
  for (const ap_level_edge *edge = level->edges; edge < level->edges + level->edge_count; edge++) {
    *content = ap_box_union(*content, ap_label_room(level, edge));
  }
  return status;
}

static ap_status relax_all(relaxer_t *relaxer) {
  const ap_layout *layout = relaxer->layout;
  ap_status status = AP_OK;
  ap_box content;
  for (size_t i = layout->group_count; status == AP_OK && i-- > 0;) {
    size_t id = id_of_group(layout, i);
    status = relax_within(relaxer, id, &content);
    if (!ap_box_is_empty(content)) {
      ap_box box = ap_group_box(&layout->groups[i], upright_box(relaxer, content));
      relaxer->tree[id].box = upright_box(relaxer, box);
    }
  }
  relaxer->level.progress = relaxer->options->progress;
  return status == AP_OK ? relax_within(relaxer, id_of_group(layout, AP_NONE), &content) : status;
}

/* A subtree ends up moved by its own shift and by those of all that hold it. */
static ap_box final_box(relaxer_t *relaxer, size_t id) {
  subtree_t *own = &relaxer->tree[id];
  own->shift = ap_add(own->shift, relaxer->tree[own->parent].shift);
  return upright_box(relaxer, ap_box_moved(own->box, own->shift));
}

static void write_result(relaxer_t *relaxer, ap_layout *layout) {
  for (size_t i = 0; i < layout->group_count; i++) {
    layout->groups[i].box = final_box(relaxer, id_of_group(layout, i));
  }
  for (size_t i = 0; i < layout->body_count; i++) {
    if (!relaxer->tree[i].fixed) {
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

ap_status ap_relax_layout(ap_layout *layout, const ap_relax_request *request) {
  const ap_relax_options *options = &request->options;
  ap_status status = options_ok(options) ? ap_layout_check(layout) : AP_INVALID;
  if (status != AP_OK) {
    return status;
  }
  size_t count = id_of_group(layout, AP_NONE) + 1;
  ap_layout spaced = *layout;
  relaxer_t relaxer = {.layout = &spaced,
                       .options = options,
                       .request = request,
                       .level = {.share = options->share,
                                 .clears_edges = request->clears_edges,
                                 .margin = ap_max(options->gap / 2, 2 * LEAST_MARGIN),
                                 .ranked = options->ranks != AP_NO_RANKS}};
  ap_arena *arena = &relaxer.level.arena;
  spaced.bodies =
      ap_arena_copy(arena, layout->bodies, layout->body_count, layout->body_count, sizeof(ap_body));
  relaxer.tree = ap_arena_new(arena, count, sizeof(subtree_t));
  relaxer.next_spring = ap_arena_new(arena, layout->spring_count, sizeof(size_t));
  relaxer.level.nodes = ap_arena_new(arena, count, sizeof(ap_level_node));
  relaxer.level.edges = ap_arena_new(arena, layout->spring_count, sizeof(ap_level_edge));
  status = AP_NO_MEMORY;
  if (!arena->failed && (!relaxer.level.ranked || ap_space_ranks(&spaced, request, arena))) {
    relaxer.level.aspect = aspect_of(&relaxer);
    build_tree(&relaxer);
    status = relax_all(&relaxer);
  }
  if (status == AP_OK) {
    write_result(&relaxer, layout);
  }
  ap_arena_free(arena);
  free(relaxer.level.found.items);
  ap_index_free(&relaxer.level.index);
  return status;
}

ap_status ap_relax(ap_layout *layout, const ap_relax_options *options) {
  return ap_relax_layout(layout, &(ap_relax_request){.options = *options});
}
