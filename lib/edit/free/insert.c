/* ap_insert: gives each new body a free position near its best point, and moves no other. */
#include "drawing/scene.h"
#include "edit/free/position.h"

#include <string.h>

ap_insert_options ap_insert_defaults(void) {
  return (ap_insert_options){.gap = 18, .flow = {0, -1}};
}

/* The waiting body with the most placed neighbours; then one in a group that has a box; then the
 * one with the most neighbours of any kind; then the first. */
static size_t next_body(const ap_insertion *insertion, const ap_ids *waiting,
                        const size_t *placed) {
  size_t pick = 0;
  size_t best[3] = {0};
  for (size_t i = 0; i < waiting->count; i++) {
    size_t body = waiting->items[i];
    size_t group = insertion->layout.bodies[body].group;
    size_t merit[3] = {placed[body],
                       group != AP_NONE && !ap_box_is_empty(insertion->layout.groups[group].box),
                       insertion->edges.first[body + 1] - insertion->edges.first[body]};
    size_t k = merit[0] != best[0] ? 0 : merit[1] != best[1] ? 1 : 2;
    if (merit[k] > best[k]) {
      memcpy(best, merit, sizeof best);
      pick = i;
    }
  }
  return pick;
}

/* Where a body with no placed neighbour belongs: in its group, or else beside the old drawing. */
static ap_point isolated_position(const ap_insertion *insertion, const ap_body *body, ap_box old) {
  const ap_layout *layout = &insertion->layout;
  for (size_t i = body->group; i != AP_NONE; i = layout->groups[i].parent) {
    if (!ap_box_is_empty(layout->groups[i].box)) {
      return ap_box_centre(layout->groups[i].box);
    }
  }
  if (ap_box_is_empty(old)) {
    return (ap_point){0, 0};
  }
  return (ap_point){old.max.x + 2 * insertion->gap + body->size.x / 2,
                    old.max.y - body->size.y / 2};
}

/* Makes the body part of the drawing that later ones must fit into. */
static bool add_placed(ap_insertion *insertion, size_t body, size_t *placed) {
  ap_box box = ap_body_box(&insertion->layout.bodies[body]);
  insertion->bounds = ap_box_union(insertion->bounds, box);
  for (size_t i = insertion->edges.first[body]; i < insertion->edges.first[body + 1]; i++) {
    placed[ap_other_end(&insertion->edges, body, i)]++;
  }
  return ap_index_add(&insertion->bodies, box, (uint32_t)body);
}

/* Grows the body's groups around it. An old body is left as near a border as it was. */
static void grow_groups(ap_insertion *insertion, const ap_body *body, bool old) {
  const ap_layout *layout = &insertion->layout;
  ap_box box = ap_body_box(body);
  for (size_t i = body->group; i != AP_NONE; i = layout->groups[i].parent) {
    ap_group *group = &layout->groups[i];
    if (!old || !ap_box_holds(ap_box_grown(group->box, 1), box)) {
      group->box = ap_box_union(group->box, ap_group_box(group, box));
    }
    box = group->box;
    insertion->bounds = ap_box_union(insertion->bounds, box);
  }
}

static ap_status insert_one(ap_insertion *insertion, size_t index, ap_box old) {
  ap_body *body = &insertion->layout.bodies[index];
  ap_anchors anchors;
  ap_find_anchors(insertion, index, &anchors);
  if (anchors.count == 0) {
    anchors.items[anchors.count++] = (ap_anchor){isolated_position(insertion, body, old), 0,
                                                 1 / (insertion->typical * insertion->typical)};
  }
  ap_point ideal;
  double error = 0;
  ap_status status = ap_best_point(anchors.items, anchors.count, &ideal, &error);
  if (status != AP_OK) {
    return status;
  }
  body->centre = ap_box_is_empty(insertion->bounds)
                     ? ideal
                     : ap_find_free_position(insertion, index, &anchors, ideal);
  body->fixed = true;
  grow_groups(insertion, body, false);
  if (insertion->out_of_memory) {
    return AP_NO_MEMORY;
  }
  return insertion->work > AP_EDIT_WORK ? AP_TOO_LARGE : AP_OK;
}

static ap_status insert_all(ap_insertion *insertion, ap_progress progress) {
  ap_layout *layout = &insertion->layout;
  size_t *placed = ap_new(layout->body_count, sizeof *placed); /* neighbours, by body */
  ap_ids waiting = {0};
  bool ok = placed != NULL;
  for (uint32_t i = 0; ok && i < layout->body_count; i++) {
    ok = layout->bodies[i].fixed ? add_placed(insertion, i, placed) : AP_PUSH(&waiting, i);
    if (layout->bodies[i].fixed) {
      grow_groups(insertion, &layout->bodies[i], true);
    }
  }
  ap_box old = insertion->bounds;
  ap_status status = ok ? AP_OK : AP_NO_MEMORY;
  for (size_t total = waiting.count; status == AP_OK && waiting.count > 0;) {
    size_t pick = next_body(insertion, &waiting, placed);
    size_t body = waiting.items[pick];
    memmove(waiting.items + pick, waiting.items + pick + 1,
            (--waiting.count - pick) * sizeof(uint32_t));
    insertion->work += layout->body_count / 4;
    status = ap_index_pack(&insertion->bodies) ? insert_one(insertion, body, old) : AP_NO_MEMORY;
    if (status == AP_OK && !add_placed(insertion, body, placed)) {
      status = AP_NO_MEMORY;
    }
    ap_progress_report(progress, 1 - (double)waiting.count / (double)total);
  }
  free(placed);
  free(waiting.items);
  return status;
}

/* The work is done on copies of the bodies and groups, so that a failure changes nothing. */
ap_status ap_insert_among(ap_layout *layout, const ap_insert_options *options, ap_drawing *drawn) {
  ap_insertion insertion = {.layout = *layout,
                            .flow = options->flow,
                            .gap = options->gap,
                            .bounds = ap_box_empty(),
                            .drawn = drawn};
  ap_arena *arena = &insertion.arena;
  size_t count = layout->body_count;
  insertion.layout.bodies = ap_arena_copy(arena, layout->bodies, count, count, sizeof(ap_body));
  insertion.layout.groups = ap_arena_copy(arena, layout->groups, layout->group_count,
                                          layout->group_count, sizeof(ap_group));
  insertion.visited = ap_arena_new(arena, count, sizeof(uint32_t));
  bool ok = ap_incidence_init(&insertion.edges, layout, arena) && ap_measure_layout(&insertion) &&
            (!drawn || ap_update_ink(drawn));
  ap_status status = ok ? insert_all(&insertion, options->progress) : AP_NO_MEMORY;
  for (size_t i = 0; status == AP_OK && i < count; i++) {
    layout->bodies[i].centre = insertion.layout.bodies[i].centre;
  }
  for (size_t i = 0; status == AP_OK && i < layout->group_count; i++) {
    layout->groups[i].box = insertion.layout.groups[i].box;
  }
  ap_arena_free(arena);
  ap_index_free(&insertion.bodies);
  free(insertion.found.items);
  return status;
}

ap_status ap_insert(ap_layout *layout, const ap_insert_options *options) {
  bool valid = options->gap >= 0 && ap_in_range(options->gap) && ap_point_in_range(options->flow);
  ap_status status = valid ? ap_layout_check(layout) : AP_INVALID;
  if (status == AP_OK && options->drawn) {
    status = ap_scene_check(options->drawn);
  }
  ap_drawing drawn = options->drawn ? ap_drawing_of(options->drawn) : (ap_drawing){0};
  status =
      status == AP_OK ? ap_insert_among(layout, options, options->drawn ? &drawn : NULL) : status;
  ap_free_ink(&drawn);
  return status;
}
