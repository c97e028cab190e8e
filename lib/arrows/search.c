#include "arrows/search.h"

#include "arrows/lp.h"

/* A deeper branch is given up, which bounds the stack. */
#define MAX_DEPTH 300
/* The most constraints that one branch may add. */
#define MAX_ROWS 32
/* A call to lp_solve takes as long as this many overlap tests. */
#define LP_WORK 1000

typedef struct {
  ap_domain domain;
  ap_box box;     /* around `at` */
  uint64_t stamp; /* changes with the domain */
  uint64_t taken; /* the node at which a conflict of its own last added to the bound */
} member_t;

typedef struct {
  ap_slider_link link;
  uint32_t ends[2]; /* members */
  ap_slider_terms terms;
  int level;          /* the first that is not paid for */
  uint64_t stamps[2]; /* `conflict` was found for these domains, */
  int conflict_level; /* and at this level */
  ap_conflict conflict;
} slider_pair_t;

typedef struct {
  uint32_t index;
  member_t before;
} change_t;

typedef struct {
  ap_incumbent *incumbent;
  ap_subproblem *subproblem;
  size_t last_work;
  bool finished; /* false once any branch is given up */
  uint64_t clock;
  ap_value value; /* of the domains and the pairs paid for */
  member_t members[AP_MAX_GROUP];
  AP_LIST(slider_pair_t) pairs;
  AP_LIST(change_t) trail;
  ap_row rows[MAX_ROWS];
  size_t row_count;
} search_t;

static void explore(search_t *search, int depth);

static member_t member_in(search_t *search, ap_domain domain) {
  member_t made = {.domain = domain, .box = ap_box_empty(), .stamp = ++search->clock};
  if (domain.at.span != AP_ESCAPED) {
    made.box = ap_span_bounds(search->incumbent->problem, domain.slider,
                              ap_span_at(domain.slider, domain.at), domain.at.x, domain.at.x);
  }
  return made;
}

/* False if the domain is empty, or memory ran out. */
static bool set_domain(search_t *search, uint32_t index, ap_domain domain) {
  member_t *changed = &search->members[index];
  if (!ap_less(domain.value, AP_VALUE_NEVER)) {
    return false;
  }
  if (!AP_PUSH(&search->trail, (change_t){index, *changed})) {
    search->incumbent->out_of_memory = true;
    search->finished = false;
    return false;
  }
  search->value = ap_plus(search->value, ap_minus(domain.value, changed->domain.value));
  *changed = member_in(search, domain);
  return true;
}

typedef struct {
  size_t trail;
  ap_value value;
} checkpoint_t;

static checkpoint_t mark(const search_t *search) {
  return (checkpoint_t){search->trail.count, search->value};
}

static void undo(search_t *search, checkpoint_t to) {
  while (search->trail.count > to.trail) {
    const change_t *last = &search->trail.items[--search->trail.count];
    search->members[last->index] = last->before;
  }
  search->value = to.value;
}

static const ap_domain *domain_of(const search_t *search, uint32_t index) {
  return &search->members[index].domain;
}

/* Moves the sliders to meet the newest row. False if they cannot. */
static bool meet_rows(search_t *search) {
  const uint32_t *newest = search->rows[search->row_count - 1].variable;
  ap_interval bounds[AP_MAX_GROUP];
  double x[AP_MAX_GROUP];
  ap_program program = {bounds, search->subproblem->count, search->rows, search->row_count};
  for (uint32_t i = 0; i < program.variable_count; i++) {
    const ap_domain *domain = domain_of(search, i);
    bounds[i] = (ap_interval){domain->low.x, ap_max(domain->low.x, domain->high.x)};
  }
  search->incumbent->work += program.row_count > 1 ? LP_WORK : 1;
  ap_lp_outcome outcome = ap_lp_minimize(&program, x);
  search->finished &= outcome != AP_LP_FAILED;
  bool ok = outcome == AP_LP_SOLVED;
  for (uint32_t i = 0; ok && i < program.variable_count; i++) {
    ap_domain domain = *domain_of(search, i);
    if (!domain.in_program && i != newest[0] && i != newest[1]) {
      continue;
    }
    double position = ap_clamp(x[i], domain.low.x, domain.high.x);
    domain.value.slide += search->subproblem->goal == AP_GOAL_ALL ? position - domain.at.x : 0;
    domain.at.x = position;
    domain.in_program = true;
    ok = set_domain(search, i, domain);
  }
  return ok;
}

static ap_value cost_of_pair(const search_t *search, const slider_pair_t *pair) {
  return ap_toward(search->subproblem->goal, pair->terms.costs[pair->level]);
}

static bool promising(const search_t *search, ap_value rise) {
  return ap_better(ap_plus(search->value, rise), search->subproblem->best);
}

static void pay(search_t *search, slider_pair_t *pair, int depth) {
  checkpoint_t start = mark(search);
  search->value = ap_plus(search->value, cost_of_pair(search, pair));
  pair->level++;
  explore(search, depth + 1);
  pair->level--;
  undo(search, start);
}

/* The cheapest way out goes first, and each later one excludes those before it. */
static void branch_by_rectangle(search_t *search, slider_pair_t *pair, ap_conflict conflict,
                                int depth) {
  ap_goal goal = search->subproblem->goal;
  checkpoint_t start = mark(search);
  int end = ap_less(conflict.rises[1], conflict.rises[0]);
  bool alive = true;
  for (int turn = 0; turn < 2 && alive; turn++, end = !end) {
    uint32_t index = pair->ends[end];
    ap_domain domain = *domain_of(search, index);
    checkpoint_t here = mark(search);
    if (promising(search, conflict.rises[end]) &&
        set_domain(search, index, ap_domain_from(&domain, conflict.exits[end], goal))) {
      explore(search, depth + 1);
      undo(search, here);
    }
    alive = (promising(search, conflict.rises[2]) ||
             (turn == 0 && promising(search, conflict.rises[!end]))) &&
            set_domain(search, index, ap_domain_before(&domain, conflict.exits[end], goal));
  }
  if (alive) {
    pay(search, pair, depth);
  }
  undo(search, start);
}

static void branch_by_span(search_t *search, uint32_t index, int depth) {
  ap_goal goal = search->subproblem->goal;
  ap_domain domain = *domain_of(search, index);
  ap_slide_position next = {domain.low.span + 1, 0};
  ap_domain parts[2] = {ap_domain_before(&domain, next, goal), ap_domain_from(&domain, next, goal)};
  int first = ap_less(parts[1].value, parts[0].value);
  checkpoint_t start = mark(search);
  for (int turn = 0; turn < 2; turn++) {
    if (set_domain(search, index, parts[turn ^ first])) {
      explore(search, depth + 1);
      undo(search, start);
    }
  }
}

static void branch_by_sides(search_t *search, slider_pair_t *pair, int depth) {
  const ap_domain ends[2] = {*domain_of(search, pair->ends[0]), *domain_of(search, pair->ends[1])};
  double clearance = pair->terms.clearances[pair->level];
  ap_contact contact;
  ap_find_contact(search->incumbent->problem, pair->link, ap_span_at(ends[0].slider, ends[0].at),
                  ap_span_at(ends[1].slider, ends[1].at), clearance, &contact);
  checkpoint_t start = mark(search);
  /* The side that is nearest to being met goes first. */
  while (contact.count > 0 && search->row_count < MAX_ROWS) {
    size_t nearest = 0;
    double widest = -INFINITY;
    for (size_t i = 0; i < contact.count; i++) {
      const ap_contact_side *side = &contact.sides[i];
      double gap = side->base + side->rate[0] * ends[0].at.x + side->rate[1] * ends[1].at.x;
      nearest = gap > widest ? i : nearest;
      widest = ap_max(gap, widest);
    }
    ap_contact_side side = contact.sides[nearest];
    contact.sides[nearest] = contact.sides[--contact.count];
    ap_row row = {{pair->ends[0], pair->ends[1]},
                  {side.rate[0], side.rate[1]},
                  clearance - AP_GAP_TOLERANCE / 2 - side.base};
    double most = 0;
    for (int end = 0; end < 2; end++) {
      most += row.rate[end] * (row.rate[end] > 0 ? ends[end].high.x : ends[end].low.x);
    }
    if (most >= row.least && promising(search, (ap_value){0})) {
      search->rows[search->row_count++] = row;
      if (meet_rows(search)) {
        explore(search, depth + 1);
      }
      search->row_count--;
      undo(search, start);
    }
  }
  search->finished &= contact.count == 0;
  pay(search, pair, depth);
}

static const ap_conflict *conflict_of(search_t *search, slider_pair_t *pair) {
  const member_t *a = &search->members[pair->ends[0]];
  const member_t *b = &search->members[pair->ends[1]];
  if (pair->level == AP_LEVELS || !(pair->link.order || ap_boxes_meet(a->box, b->box))) {
    return NULL;
  }
  if (pair->stamps[0] != a->stamp || pair->stamps[1] != b->stamp ||
      pair->conflict_level != pair->level) {
    ap_encounter encounter = {
        search->incumbent->problem,          search->subproblem->goal,   pair->link,
        pair->terms.clearances[pair->level], cost_of_pair(search, pair), {&a->domain, &b->domain}};
    pair->conflict = ap_find_conflict(&encounter, &search->incumbent->work);
    pair->stamps[0] = a->stamp;
    pair->stamps[1] = b->stamp;
    pair->conflict_level = pair->level;
  }
  return pair->conflict.branching == AP_NO_CONFLICT ? NULL : &pair->conflict;
}

/* Returns the conflict costliest to resolve, or NULL, and raises `rise` by what conflicts that
 * share no slider must cost together. */
static slider_pair_t *choose_conflict(search_t *search, ap_value *rise) {
  slider_pair_t *costliest = NULL;
  uint64_t now = ++search->clock;
  search->incumbent->work += 2 + search->pairs.count / 16;
  for (size_t i = 0; i < search->pairs.count; i++) {
    slider_pair_t *pair = &search->pairs.items[i];
    const ap_conflict *conflict = conflict_of(search, pair);
    if (!conflict) {
      continue;
    }
    if (!costliest || ap_less(costliest->conflict.rise, conflict->rise)) {
      costliest = pair;
    }
    member_t *a = &search->members[pair->ends[0]];
    member_t *b = &search->members[pair->ends[1]];
    if (a->taken != now && b->taken != now && ap_less((ap_value){0}, conflict->rise)) {
      a->taken = b->taken = now;
      *rise = ap_plus(*rise, conflict->rise);
    }
    if (!promising(search, *rise) || !promising(search, conflict->rise)) {
      *rise = ap_less(*rise, conflict->rise) ? conflict->rise : *rise;
      break;
    }
  }
  return costliest;
}

static void explore(search_t *search, int depth) {
  ap_value rise = {0};
  if (!promising(search, rise)) {
    return;
  }
  if (depth > MAX_DEPTH || search->incumbent->work > search->last_work) {
    search->finished = false;
    return;
  }
  slider_pair_t *costliest = choose_conflict(search, &rise);
  if (!costliest) {
    search->subproblem->best = search->value;
    for (uint32_t i = 0; i < search->subproblem->count; i++) {
      search->subproblem->positions[i] = domain_of(search, i)->at;
    }
  } else if (!promising(search, rise)) {
    return;
  } else if (costliest->conflict.branching == AP_BY_RECTANGLE) {
    branch_by_rectangle(search, costliest, costliest->conflict, depth);
  } else if (costliest->conflict.branching == AP_BY_SPAN) {
    branch_by_span(search, costliest->ends[costliest->conflict.end], depth);
  } else {
    branch_by_sides(search, costliest, depth);
  }
}

/* Adds the slider to the search, with its links to the members before it. */
static bool add_member(search_t *search, uint32_t index) {
  ap_incumbent *incumbent = search->incumbent;
  ap_goal goal = search->subproblem->goal;
  ap_slider *slider = ap_slider_of(incumbent, search->subproblem->group[index]);
  slider->member = index + 1;
  search->members[index] = member_in(search, ap_whole_domain(slider, goal));
  search->value = ap_plus(search->value, domain_of(search, index)->value);
  incumbent->work += 1 + slider->links.count / 4;
  bool ok = true;
  for (size_t i = 0; ok && i < slider->links.count; i++) {
    ap_slider_link link = slider->links.items[i];
    uint32_t other = ap_slider_of(incumbent, link.other)->member;
    if (other > 0) {
      ap_slider_terms terms = ap_link_terms(incumbent->problem, link);
      int level = goal == AP_GOAL_ALL ? terms.first_level : AP_OVERLAP;
      ok =
          AP_PUSH(&search->pairs, (slider_pair_t){link, {index, other - 1}, terms, .level = level});
    }
  }
  return ok;
}

bool ap_search_group(ap_incumbent *incumbent, ap_subproblem *subproblem) {
  search_t search = {incumbent, subproblem, incumbent->work + subproblem->budget, .finished = true};
  for (uint32_t i = 0; search.finished && i < subproblem->count; i++) {
    search.finished = add_member(&search, i);
  }
  incumbent->out_of_memory |= !search.finished;
  if (search.finished) {
    explore(&search, 0);
  }
  for (uint32_t i = 0; i < subproblem->count; i++) {
    ap_slider_of(incumbent, subproblem->group[i])->member = 0;
  }
  free(search.pairs.items);
  free(search.trail.items);
  return search.finished;
}
