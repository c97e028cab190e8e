#include "drawing/change.h"

#include "drawing/ink.h"
#include "geometry/invariant.h"

#include <string.h>

/* Arrays that a drawing lacks stay NULL in its copy. */
static void *copied(ap_arena *arena, const void *items, size_t count, size_t size, bool *ok) {
  void *copy = items ? ap_arena_copy(arena, items, count, count, size) : NULL;
  *ok &= copy || !items;
  return copy;
}

#define COPY(array, count)                                                                         \
  (copy->array = copied(arena, copy->array, count, sizeof *copy->array, &ok))

static bool copy_drawing(const ap_drawing *drawing, ap_arena *arena, ap_drawing *copy) {
  const ap_scene *scene = &drawing->scene;
  *copy = *drawing;
  copy->arena = (ap_arena){0};
  copy->ink = NULL;
  bool ok = true;
  COPY(scene.nodes, scene->node_count);
  COPY(nodes, scene->node_count);
  COPY(scene.edges, scene->edge_count);
  COPY(edges, scene->edge_count);
  COPY(scene.arrows, scene->arrow_count);
  COPY(scene.labels, scene->label_count);
  COPY(labels, scene->label_count);
  COPY(scene.clusters, scene->cluster_count);
  COPY(leaders.items, drawing->leaders.count);
  return ok;
}

bool ap_snapshot(ap_drawing *drawing, ap_drawing *copy) {
  ap_drawing made;
  bool ok = copy_drawing(drawing, &drawing->arena, &made);
  *copy = ok ? made : *copy;
  return ok;
}

bool ap_begin_change(ap_change *change, ap_drawing *drawing) {
  bool ok = copy_drawing(drawing, &change->before.arena, &change->before);
  change->drawing = ok ? drawing : NULL;
  change->arrows = drawing->scene.arrows;
  return ok;
}

static void put_back(void *items, const void *copy, size_t count, size_t size) {
  if (copy && count > 0) {
    memcpy(items, copy, count * size);
  }
}

#define PUT_BACK(array, count) put_back(drawing->array, before->array, count, sizeof *before->array)

void ap_undo_change(const ap_change *change) {
  ap_drawing *drawing = change->drawing;
  const ap_drawing *before = &change->before;
  const ap_scene *scene = &before->scene;
  if (!drawing) {
    return;
  }
  AP_ASSERT(drawing->scene.node_count == scene->node_count);
  AP_ASSERT(drawing->scene.label_count == scene->label_count);
  /* A change may drop leaders, but their arrays never shrink. */
  AP_ASSERT(drawing->scene.edge_count >= scene->edge_count ||
            drawing->edge_capacity >= scene->edge_count);
  AP_ASSERT(drawing->leaders.capacity >= before->leaders.count);
  drawing->scene.edge_count = scene->edge_count;
  drawing->scene.arrows = change->arrows;
  drawing->scene.arrow_count = scene->arrow_count;
  drawing->scene.frame = scene->frame;
  drawing->leaders.count = before->leaders.count;
  drawing->routing = before->routing;
  drawing->revision = before->revision;
  PUT_BACK(scene.nodes, scene->node_count);
  PUT_BACK(nodes, scene->node_count);
  PUT_BACK(scene.edges, scene->edge_count);
  PUT_BACK(edges, scene->edge_count);
  PUT_BACK(scene.arrows, scene->arrow_count);
  PUT_BACK(scene.labels, scene->label_count);
  PUT_BACK(labels, scene->label_count);
  PUT_BACK(scene.clusters, scene->cluster_count);
  PUT_BACK(leaders.items, before->leaders.count);
}

void ap_end_change(ap_change *change) {
  ap_free_ink(&change->before);
  ap_arena_free(&change->before.arena);
  *change = (ap_change){0};
}

void ap_drawing_free(ap_drawing *drawing) {
  ap_free_ink(drawing);
  free(drawing->leaders.items);
  ap_arena_free(&drawing->arena);
  *drawing = (ap_drawing){0};
}
