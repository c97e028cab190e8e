#include "check/judge.h"

/* A defect, and the numbers by which it is known in every state of the drawing. */
typedef struct {
  uint64_t key[3];
  ap_defect defect;
} known_defect_t;

typedef struct {
  const ap_scene *scene;   /* the state that is listed */
  const ap_drawing *first; /* the earlier of the two */
  AP_LIST(known_defect_t) defects;
  bool out_of_memory;
} census_t;

static uint64_t name_of(const ap_scene *scene, ap_thing thing) {
  uint64_t number = thing.index;
  if (thing.kind == AP_OF_ARROW && thing.index != AP_NONE) {
    number = AP_ENDS * scene->arrows[thing.index].edge + scene->arrows[thing.index].at_head;
  }
  return number * AP_THING_KINDS + thing.kind;
}

static bool was_undrawn(const census_t *census, ap_thing thing) {
  if (thing.kind == AP_OF_ARROW && thing.index != AP_NONE && census->first->edges) {
    const ap_arrow *arrow = &census->scene->arrows[thing.index];
    return census->first->edges[arrow->edge].ends[arrow->at_head].arrow == AP_NONE;
  }
  return thing.kind == AP_OF_LABEL && census->first->scene.labels[thing.index].hidden;
}

static void note(void *context, const ap_defect *defect) {
  census_t *census = context;
  if (was_undrawn(census, defect->subject) || was_undrawn(census, defect->other)) {
    return;
  }
  uint64_t a = name_of(census->scene, defect->subject);
  /* A misread label is one defect, whichever rival is the nearest. */
  uint64_t b = defect->kind == AP_LABEL_MISREAD ? a : name_of(census->scene, defect->other);
  known_defect_t known = {{(uint64_t)defect->kind, a < b ? a : b, a < b ? b : a}, *defect};
  census->out_of_memory |= !AP_PUSH(&census->defects, known);
}

static int by_key(const void *left, const void *right) {
  const known_defect_t *a = left;
  const known_defect_t *b = right;
  size_t i = 0;
  while (i < 2 && a->key[i] == b->key[i]) {
    i++;
  }
  return (a->key[i] > b->key[i]) - (a->key[i] < b->key[i]);
}

static ap_status take_census(const ap_drawing *drawing, unsigned groups, census_t *census) {
  ap_defect_counts counts;
  census->scene = &drawing->scene;
  ap_status status = ap_list_defects(drawing, groups, &counts, note, census);
  return census->out_of_memory ? AP_NO_MEMORY : status;
}

/* Appends the defects of `census` that `other` lacks, in the order in which they were listed. */
static bool list_difference(const census_t *census, const census_t *other, ap_defects *defects) {
  size_t count = other->defects.count;
  known_defect_t *sorted = ap_copy(other->defects.items, count, sizeof *sorted);
  bool ok = sorted != NULL;
  if (ok) {
    qsort(sorted, count, sizeof *sorted, by_key);
  }
  for (size_t i = 0; ok && i < census->defects.count; i++) {
    const known_defect_t *known = &census->defects.items[i];
    /* Two labels that overlapped, and are now only stacked, have gained nothing. */
    known_defect_t graver = *known;
    graver.key[0] = known->key[0] == AP_LABELS_STACKED ? AP_LABEL_ON_LABEL : known->key[0];
    ok = bsearch(known, sorted, count, sizeof *sorted, by_key) ||
         bsearch(&graver, sorted, count, sizeof *sorted, by_key) || AP_PUSH(defects, known->defect);
  }
  free(sorted);
  return ok;
}

ap_status ap_compare_drawings(const ap_drawing *before, const ap_drawing *after, unsigned groups,
                              ap_verdict *verdict) {
  census_t was = {.first = before};
  census_t now = {.first = before};
  *verdict = (ap_verdict){0};
  ap_status status = take_census(before, groups, &was);
  status = status == AP_OK ? take_census(after, groups, &now) : status;
  if (status == AP_OK && !(list_difference(&now, &was, &verdict->added) &&
                           list_difference(&was, &now, &verdict->removed))) {
    status = AP_NO_MEMORY;
  }
  free(was.defects.items);
  free(now.defects.items);
  return status;
}

static bool blame(const ap_change *change, ap_thing thing, ap_ids *edges) {
  size_t edge = ap_edge_behind(&change->drawing->scene, thing.kind, thing.index);
  return edge >= change->before.scene.edge_count || !ap_route_has_changed(change, edge) ||
         AP_PUSH(edges, (uint32_t)edge);
}

static void note_label(void *any, const ap_defect *defect) {
  *(bool *)any |= defect->subject.kind == AP_OF_LABEL;
}

bool ap_blame_bends(const ap_change *change, ap_ids *edges) {
  const unsigned groups = AP_LIST_COLLISIONS | AP_LIST_LABELS;
  size_t known = edges->count;
  ap_defect_counts counts;
  ap_verdict verdict = {0};
  bool any = false; /* Most drawings have none left, and then the earlier one need not be listed. */
  bool ok = ap_list_defects(change->drawing, groups, &counts, note_label, &any) == AP_OK && any &&
            ap_judge_change(change, groups, &verdict) == AP_OK;
  for (size_t i = 0; ok && i < verdict.added.count; i++) {
    const ap_defect *defect = &verdict.added.items[i];
    ok = defect->subject.kind != AP_OF_LABEL ||
         (blame(change, defect->subject, edges) && blame(change, defect->other, edges));
  }
  ap_verdict_free(&verdict);
  return edges->count > known;
}

void ap_verdict_free(ap_verdict *verdict) {
  free(verdict->added.items);
  free(verdict->removed.items);
  *verdict = (ap_verdict){0};
}
