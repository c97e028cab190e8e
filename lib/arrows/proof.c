#include "arrows/proof.h"

#include "arrows/search.h"
#include "geometry/sets.h"

/* By a slider's `local`. The last four fields count for a group's first slider only. */
typedef struct ap_proof_entry {
  ap_slide_position ideal;
  uint32_t next; /* the members of a group form a ring */
  uint32_t size;
  ap_value bound;
  bool solved;   /* `ideal` attains `bound` */
  uint32_t pass; /* the pass that last merged it */
} entry_t;

/* Makes each slider a group. False if memory ran out. */
static bool start(ap_proof *proof) {
  ap_incumbent *incumbent = proof->incumbent;
  ap_goal goal = proof->goal;
  proof->entries = ap_arena_new(&incumbent->problem->arena, incumbent->count, sizeof(entry_t));
  proof->parent = ap_arena_new(&incumbent->problem->arena, incumbent->count, sizeof(uint32_t));
  if (!proof->entries || !proof->parent) {
    return false;
  }
  for (uint32_t i = 0; i < incumbent->count; i++) {
    const ap_slider *slider = ap_slider_of(incumbent, incumbent->members[i]);
    ap_domain alone = ap_whole_domain(slider, goal);
    /* Among equals, the present position is the least likely to clash. */
    bool as_good = !ap_less(alone.value, ap_toward(goal, ap_value_at(slider, slider->position)));
    proof->entries[i] =
        (entry_t){as_good ? slider->position : alone.at, i, 1, alone.value, true, 0};
    proof->parent[i] = i;
  }
  return true;
}

/* Writes the group's sliders, and returns how many. */
static size_t list_group(const ap_proof *proof, uint32_t root, uint32_t *ids) {
  for (uint32_t i = 0, local = root; i < proof->entries[root].size; i++) {
    ids[i] = proof->incumbent->members[local];
    local = proof->entries[local].next;
  }
  return proof->entries[root].size;
}

/* The group's value where its sliders now stand, without the links that leave it. */
static ap_value present_value(ap_proof *proof, uint32_t root, const uint32_t *ids, size_t count) {
  ap_incumbent *incumbent = proof->incumbent;
  ap_value value = {0};
  for (size_t i = 0; i < count; i++) {
    const ap_slider *slider = ap_slider_of(incumbent, ids[i]);
    incumbent->positions[i] = slider->position;
    value = ap_plus(value, ap_value_at(slider, slider->position));
    for (size_t k = 0; k < slider->links.count; k++) {
      ap_slider_link link = slider->links.items[k];
      const ap_slider *other = ap_slider_of(incumbent, link.other);
      if (link.slider < link.other && ap_set_of(proof->parent, other->local) == root) {
        incumbent->work++;
        value = ap_plus(value,
                        ap_link_cost(incumbent->problem, link, slider->position, other->position));
      }
    }
  }
  return ap_toward(proof->goal, value);
}

/* Moves the sliders to their ideal positions, if that is better. */
static void adopt(const ap_proof *proof, const uint32_t *ids, size_t count) {
  ap_incumbent *incumbent = proof->incumbent;
  for (size_t i = 0; i < count; i++) {
    const ap_slider *slider = ap_slider_of(incumbent, ids[i]);
    ap_slide_position ideal = proof->entries[slider->local].ideal;
    incumbent->positions[i] = ideal.span == AP_ESCAPED ? slider->position : ideal;
  }
  ap_try_positions(incumbent, ids, count);
}

/* If the search is cut short, the best placement that it has met is tried all the same. */
static void solve_group(ap_proof *proof, uint32_t root) {
  ap_incumbent *incumbent = proof->incumbent;
  entry_t *head = &proof->entries[root];
  uint32_t ids[AP_MAX_GROUP];
  size_t count = list_group(proof, root, ids);
  ap_subproblem subproblem = {.group = ids,
                              .count = count,
                              .goal = proof->goal,
                              .budget = proof->group_budget,
                              .best = present_value(proof, root, ids, count),
                              .positions = incumbent->positions};
  head->solved =
      !ap_better(head->bound, subproblem.best) || ap_search_group(incumbent, &subproblem);
  head->bound = head->solved ? subproblem.best : head->bound;
  for (size_t i = 0; i < count; i++) {
    proof->entries[ap_slider_of(incumbent, ids[i])->local].ideal = subproblem.positions[i];
  }
  adopt(proof, ids, count);
}

static void merge(ap_proof *proof, uint32_t a, uint32_t b) {
  entry_t *entries = proof->entries;
  uint32_t root = ap_join_sets(proof->parent, a, b);
  uint32_t after_a = entries[a].next;
  entries[a].next = entries[b].next;
  entries[b].next = after_a;
  entries[root].size = entries[a].size + entries[b].size;
  entries[root].bound = ap_plus(entries[a].bound, entries[b].bound);
  entries[root].pass = proof->pass;
  solve_group(proof, root);
}

static bool may_merge(const ap_proof *proof, const entry_t *a, const entry_t *b) {
  return a != b && a->solved && b->solved && a->pass != proof->pass && b->pass != proof->pass &&
         a->size + b->size <= AP_MAX_GROUP;
}

/* Merges each group at most once, so that groups grow evenly. False if none was merged. */
static bool merge_clashing_groups(ap_proof *proof) {
  ap_incumbent *incumbent = proof->incumbent;
  const entry_t *entries = proof->entries;
  bool merged = false;
  proof->pass++;
  for (uint32_t local = 0; local < incumbent->count && incumbent->work < proof->last_work;
       local++) {
    const ap_slider *slider = ap_slider_of(incumbent, incumbent->members[local]);
    incumbent->work += 1 + slider->links.count / 8;
    for (size_t k = 0; k < slider->links.count; k++) {
      ap_slider_link link = slider->links.items[k];
      uint32_t other = ap_slider_of(incumbent, link.other)->local;
      uint32_t a = ap_set_of(proof->parent, local);
      uint32_t b = ap_set_of(proof->parent, other);
      if (other < local || !may_merge(proof, &entries[a], &entries[b]) ||
          entries[local].ideal.span == AP_ESCAPED || entries[other].ideal.span == AP_ESCAPED) {
        continue;
      }
      ap_value cost =
          ap_link_cost(incumbent->problem, link, entries[local].ideal, entries[other].ideal);
      if (ap_less((ap_value){0}, ap_toward(proof->goal, cost))) {
        merge(proof, a, b);
        merged = true;
      }
    }
  }
  return merged;
}

ap_value ap_advance_proof(ap_proof *proof, size_t budget) {
  ap_incumbent *incumbent = proof->incumbent;
  if (!proof->entries && !start(proof)) {
    incumbent->out_of_memory = true;
    return (ap_value){0};
  }
  proof->last_work = incumbent->work + budget;
  /* One hard group must not take the share of the many easy ones in a large component. */
  proof->group_budget = budget / (1 + incumbent->count / 32);
  for (uint32_t i = 0; i < incumbent->count && incumbent->work < proof->last_work; i++) {
    if (proof->parent[i] == i && !proof->entries[i].solved) {
      solve_group(proof, i);
    }
  }
  while (merge_clashing_groups(proof)) {
  }
  adopt(proof, incumbent->members, incumbent->count); /* a group may move only if others do */
  ap_value bound = {0};
  for (uint32_t i = 0; i < incumbent->count; i++) {
    bound = proof->parent[i] == i ? ap_plus(bound, proof->entries[i].bound) : bound;
  }
  return bound;
}
