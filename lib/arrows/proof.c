#include "arrows/proof.h"

#include "arrows/search.h"
#include "geometry/sets.h"

/* By a slider's `local`. The last four fields count for a group's first slider only. */
typedef struct {
  ap_slide_position ideal;
  uint32_t next; /* the members of a group form a ring */
  uint32_t size;
  ap_value bound;
  bool solved;   /* `ideal` attains `bound` */
  uint32_t pass; /* the pass that last merged it */
} entry_t;

struct ap_proof {
  ap_incumbent *incumbent;
  ap_search *search;
  ap_goal goal;
  entry_t *entries;
  uint32_t *parent;
  uint32_t pass;
  size_t last_work, group_budget;
};

typedef struct {
  size_t count;
  uint32_t ids[AP_MAX_GROUP];
  ap_slide_position positions[AP_MAX_GROUP];
} group_t;

ap_proof *ap_proof_new(ap_incumbent *incumbent, ap_goal goal) {
  ap_proof *proof = ap_new(1, sizeof *proof);
  if (!proof) {
    return NULL;
  }
  *proof = (ap_proof){.incumbent = incumbent,
                      .search = ap_search_new(incumbent),
                      .goal = goal,
                      .entries = ap_new(incumbent->count, sizeof(entry_t)),
                      .parent = ap_new(incumbent->count, sizeof(uint32_t))};
  if (!proof->search || !proof->entries || !proof->parent) {
    ap_proof_free(proof);
    return NULL;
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
  return proof;
}

void ap_proof_free(ap_proof *proof) {
  if (proof) {
    ap_search_free(proof->search);
    free(proof->entries);
    free(proof->parent);
    free(proof);
  }
}

static void list_group(const ap_proof *proof, uint32_t root, group_t *listed) {
  listed->count = 0;
  uint32_t local = root;
  do {
    listed->ids[listed->count] = proof->incumbent->members[local];
    listed->positions[listed->count++] = proof->entries[local].ideal;
    local = proof->entries[local].next;
  } while (local != root);
}

/* The group's value where its sliders now stand, without the links that leave it. */
static ap_value present_value(ap_proof *proof, uint32_t root, group_t *listed) {
  ap_incumbent *incumbent = proof->incumbent;
  ap_value value = {0};
  for (size_t i = 0; i < listed->count; i++) {
    const ap_slider *slider = ap_slider_of(incumbent, listed->ids[i]);
    listed->positions[i] = slider->position;
    value = ap_plus(value, ap_value_at(slider, slider->position));
    for (uint32_t k = 0; k < slider->link_count; k++) {
      ap_slider_link link = ap_links_of(incumbent, slider)[k];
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

static void solve_group(ap_proof *proof, uint32_t root) {
  entry_t *head = &proof->entries[root];
  group_t listed;
  list_group(proof, root, &listed);
  ap_subproblem subproblem = {.group = listed.ids,
                              .count = listed.count,
                              .goal = proof->goal,
                              .budget = proof->group_budget,
                              .best = present_value(proof, root, &listed),
                              .positions = listed.positions};
  head->solved =
      !ap_better(head->bound, subproblem.best) || ap_search_group(proof->search, &subproblem);
  if (head->solved) {
    head->bound = subproblem.best;
    for (size_t i = 0; i < listed.count; i++) {
      proof->entries[ap_slider_of(proof->incumbent, listed.ids[i])->local].ideal =
          listed.positions[i];
    }
  }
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
    incumbent->work += 1 + slider->link_count / 8;
    for (uint32_t k = 0; k < slider->link_count; k++) {
      ap_slider_link link = ap_links_of(incumbent, slider)[k];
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

static bool has_escaped(const ap_slide_position *positions, size_t count) {
  for (size_t i = 0; i < count; i++) {
    if (positions[i].span == AP_ESCAPED) {
      return true;
    }
  }
  return false;
}

/* Tries all ideals at once, since a group may be able to move only if others do. */
static void adopt_all(ap_proof *proof) {
  ap_incumbent *incumbent = proof->incumbent;
  ap_slide_position *positions = ap_new(incumbent->count, sizeof *positions);
  incumbent->out_of_memory |= !positions;
  for (uint32_t i = 0; positions && i < incumbent->count; i++) {
    bool usable = proof->entries[ap_set_of(proof->parent, i)].solved &&
                  proof->entries[i].ideal.span != AP_ESCAPED;
    positions[i] =
        usable ? proof->entries[i].ideal : ap_slider_of(incumbent, incumbent->members[i])->position;
  }
  if (positions) {
    ap_try_positions(incumbent, incumbent->members, incumbent->count, positions);
  }
  free(positions);
}

/* Tries the group's ideal, and marks its sliders settled if they attain its bound. */
static void adopt_group(ap_proof *proof, uint32_t root) {
  ap_incumbent *incumbent = proof->incumbent;
  const entry_t *head = &proof->entries[root];
  group_t listed;
  list_group(proof, root, &listed);
  ap_value value = ap_toward(proof->goal, ap_group_value(incumbent, listed.ids, listed.count));
  bool attained = !ap_better(head->bound, value);
  if (!attained && head->solved && !has_escaped(listed.positions, listed.count)) {
    ap_try_positions(incumbent, listed.ids, listed.count, listed.positions);
  }
  for (size_t i = 0; proof->goal == AP_GOAL_ALL && i < listed.count; i++) {
    ap_state_of(incumbent, listed.ids[i])->settled = attained;
  }
}

ap_value ap_advance_proof(ap_proof *proof, size_t budget) {
  ap_incumbent *incumbent = proof->incumbent;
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
  adopt_all(proof);
  ap_value bound = {0};
  for (uint32_t i = 0; i < incumbent->count; i++) {
    if (proof->parent[i] == i) {
      adopt_group(proof, i);
      bound = ap_plus(bound, proof->entries[i].bound);
    }
  }
  return bound;
}
