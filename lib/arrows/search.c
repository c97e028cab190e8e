/* Branch and bound over a small group of sliders.
 *
 * Every slider stands at the best place in its domain, as if alone, which bounds the group's
 * value. Only a pair that is then too close is branched on, so most links never enter a program. */
#include "arrows/lp.h"
#include "arrows/solver.h"

#define MAX_DEPTH 300
#define MAX_ROWS 32
/* A call to lp_solve, in overlap tests. */
#define LP_WORK 1000

typedef struct {
  ap_domain domain;
  ap_box box;     /* around `at` */
  uint64_t stamp; /* changes with the domain */
  uint64_t taken; /* the node at which a conflict of its own last added to the bound */
} member_t;

typedef struct {
  ap_link link;
  uint32_t ends[2]; /* members */
  ap_terms terms;
  int level;          /* the first that is not paid for */
  uint64_t stamps[2]; /* `conflict` was found for these domains, */
  int conflict_level; /* and at this level */
  ap_conflict conflict;
} pair_t;

typedef struct {
  uint32_t index;
  member_t before;
} change_t;

struct ap_search {
  ap_solver *solver;
  ap_quest *quest;
  size_t last_work;
  bool finished; /* false once any branch is given up */
  uint64_t clock;
  ap_value value; /* of the domains and the pairs paid for */
  AP_LIST(member_t) members;
  AP_LIST(pair_t) pairs;
  AP_LIST(change_t) trail;
  ap_row rows[MAX_ROWS];
  size_t row_count;
};

static void explore(ap_search *search, int depth);

static member_t member_in(ap_search *search, ap_domain domain) {
  member_t made = {.domain = domain, .box = ap_box_empty(), .stamp = ++search->clock};
  if (domain.at.span != AP_ESCAPED) {
    made.box =
        ap_span_bounds(search->solver->problem, domain.slider,
                       &domain.slider->spans.items[domain.at.span], domain.at.x, domain.at.x);
  }
  return made;
}

/* False if the domain is empty, or memory ran out. */
static bool set_domain(ap_search *search, uint32_t index, ap_domain domain) {
  member_t *changed = &search->members.items[index];
  if (!ap_less(domain.value, AP_VALUE_NEVER)) {
    return false;
  }
  if (!AP_PUSH(&search->trail, (change_t){index, *changed})) {
    search->solver->out_of_memory = true;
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

static checkpoint_t mark(const ap_search *search) {
  return (checkpoint_t){search->trail.count, search->value};
}

static void undo(ap_search *search, checkpoint_t to) {
  while (search->trail.count > to.trail) {
    const change_t *last = &search->trail.items[--search->trail.count];
    search->members.items[last->index] = last->before;
  }
  search->value = to.value;
}

static const ap_domain *domain_of(const ap_search *search, uint32_t index) {
  return &search->members.items[index].domain;
}

/* The rows that the newest is joined to through shared sliders, as a program of their own. */
typedef struct {
  ap_row rows[MAX_ROWS];
  uint32_t members[2 * MAX_ROWS];
  ap_interval bounds[2 * MAX_ROWS];
  ap_program program;
} linked_rows_t;

static uint32_t find_variable(const linked_rows_t *linked, uint32_t member) {
  uint32_t variable = 0;
  while (variable < linked->program.variable_count && linked->members[variable] != member) {
    variable++;
  }
  return variable;
}

static void link_row(const ap_search *search, linked_rows_t *linked, ap_row row) {
  for (int end = 0; end < 2; end++) {
    uint32_t variable = find_variable(linked, row.variable[end]);
    const ap_domain *domain = domain_of(search, row.variable[end]);
    linked->members[variable] = row.variable[end];
    linked->bounds[variable] = (ap_interval){domain->low.x, domain->high.x};
    linked->program.variable_count += variable == linked->program.variable_count;
    row.variable[end] = variable;
  }
  linked->rows[linked->program.row_count++] = row;
}

static void gather_rows(const ap_search *search, linked_rows_t *linked) {
  bool taken[MAX_ROWS] = {false};
  linked->program = (ap_program){.bounds = linked->bounds, .rows = linked->rows};
  link_row(search, linked, search->rows[search->row_count - 1]);
  for (size_t before = 0; before < linked->program.row_count;) {
    before = linked->program.row_count;
    for (size_t i = 0; i + 1 < search->row_count; i++) {
      const ap_row *row = &search->rows[i];
      size_t known = linked->program.variable_count;
      if (!taken[i] && (find_variable(linked, row->variable[0]) < known ||
                        find_variable(linked, row->variable[1]) < known)) {
        taken[i] = true;
        link_row(search, linked, *row);
      }
    }
  }
}

/* Moves the sliders to meet the newest row. False if they cannot. */
static bool meet_rows(ap_search *search) {
  linked_rows_t linked;
  double x[2 * MAX_ROWS];
  gather_rows(search, &linked);
  search->solver->work += linked.program.row_count > 1 ? LP_WORK : 1;
  ap_lp_outcome outcome = ap_lp_minimize(&linked.program, x);
  search->finished &= outcome != AP_LP_FAILED;
  bool ok = outcome == AP_LP_SOLVED;
  for (size_t i = 0; ok && i < linked.program.variable_count; i++) {
    ap_domain domain = *domain_of(search, linked.members[i]);
    double place = ap_clamp(x[i], domain.low.x, domain.high.x);
    domain.value.slide += search->quest->goal == AP_GOAL_ALL ? place - domain.at.x : 0;
    domain.at.x = place;
    domain.in_program = true;
    ok = set_domain(search, linked.members[i], domain);
  }
  return ok;
}

static ap_value price_of(const ap_search *search, const pair_t *pair) {
  return ap_toward(search->quest->goal, pair->terms.prices[pair->level]);
}

static bool promising(const ap_search *search, ap_value rise) {
  return ap_better(ap_plus(search->value, rise), search->quest->best);
}

static void pay(ap_search *search, pair_t *pair, int depth) {
  checkpoint_t start = mark(search);
  search->value = ap_plus(search->value, price_of(search, pair));
  pair->level++;
  explore(search, depth + 1);
  pair->level--;
  undo(search, start);
}

/* The cheapest way out goes first, and each later one excludes those before it. */
static void branch_by_rectangle(ap_search *search, pair_t *pair, ap_conflict conflict, int depth) {
  ap_goal goal = search->quest->goal;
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

static void branch_by_span(ap_search *search, uint32_t index, int depth) {
  ap_goal goal = search->quest->goal;
  ap_domain domain = *domain_of(search, index);
  ap_place next = {domain.low.span + 1, 0};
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

static void branch_by_sides(ap_search *search, pair_t *pair, int depth) {
  const ap_domain ends[2] = {*domain_of(search, pair->ends[0]), *domain_of(search, pair->ends[1])};
  double clearance = pair->terms.clearances[pair->level];
  ap_contact contact;
  ap_find_contact(search->solver->problem, pair->link,
                  &ends[0].slider->spans.items[ends[0].at.span],
                  &ends[1].slider->spans.items[ends[1].at.span], clearance, &contact);
  checkpoint_t start = mark(search);
  /* The side that is nearest to being met goes first. */
  while (contact.count > 0 && search->row_count < MAX_ROWS) {
    size_t nearest = 0;
    double widest = -INFINITY;
    for (size_t i = 0; i < contact.count; i++) {
      const ap_side *side = &contact.sides[i];
      double gap = side->base + side->rate[0] * ends[0].at.x + side->rate[1] * ends[1].at.x;
      nearest = gap > widest ? i : nearest;
      widest = ap_max(gap, widest);
    }
    ap_side side = contact.sides[nearest];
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

static const ap_conflict *conflict_of(ap_search *search, pair_t *pair) {
  const member_t *a = &search->members.items[pair->ends[0]];
  const member_t *b = &search->members.items[pair->ends[1]];
  if (pair->level == AP_LEVELS || !(pair->link.order || ap_boxes_meet(a->box, b->box))) {
    return NULL;
  }
  if (pair->stamps[0] != a->stamp || pair->stamps[1] != b->stamp ||
      pair->conflict_level != pair->level) {
    ap_encounter encounter = {search->solver->problem,
                              search->quest->goal,
                              pair->link,
                              pair->terms.clearances[pair->level],
                              price_of(search, pair),
                              {&a->domain, &b->domain}};
    pair->conflict = ap_find_conflict(&encounter, &search->solver->work);
    pair->stamps[0] = a->stamp;
    pair->stamps[1] = b->stamp;
    pair->conflict_level = pair->level;
  }
  return pair->conflict.branching == AP_NO_CONFLICT ? NULL : &pair->conflict;
}

/* Returns the conflict dearest to resolve, or NULL, and raises `rise` by what conflicts that share
 * no slider must cost together. */
static pair_t *survey(ap_search *search, ap_value *rise) {
  pair_t *dearest = NULL;
  uint64_t now = ++search->clock;
  search->solver->work += 2 + search->pairs.count / 16;
  for (size_t i = 0; i < search->pairs.count; i++) {
    pair_t *pair = &search->pairs.items[i];
    const ap_conflict *conflict = conflict_of(search, pair);
    if (!conflict) {
      continue;
    }
    if (!dearest || ap_less(dearest->conflict.rise, conflict->rise)) {
      dearest = pair;
    }
    member_t *a = &search->members.items[pair->ends[0]];
    member_t *b = &search->members.items[pair->ends[1]];
    if (a->taken != now && b->taken != now && ap_less((ap_value){0}, conflict->rise)) {
      a->taken = b->taken = now;
      *rise = ap_plus(*rise, conflict->rise);
    }
    if (!promising(search, *rise) || !promising(search, conflict->rise)) {
      *rise = ap_less(*rise, conflict->rise) ? conflict->rise : *rise;
      break;
    }
  }
  return dearest;
}

static void explore(ap_search *search, int depth) {
  ap_value rise = {0};
  if (!promising(search, rise)) {
    return;
  }
  if (depth > MAX_DEPTH || search->solver->work > search->last_work) {
    search->finished = false;
    return;
  }
  pair_t *dearest = survey(search, &rise);
  if (!dearest) {
    search->quest->best = search->value;
    for (uint32_t i = 0; i < search->quest->count; i++) {
      search->quest->places[i] = domain_of(search, i)->at;
    }
  } else if (!promising(search, rise)) {
    return;
  } else if (dearest->conflict.branching == AP_BY_RECTANGLE) {
    branch_by_rectangle(search, dearest, dearest->conflict, depth);
  } else if (dearest->conflict.branching == AP_BY_SPAN) {
    branch_by_span(search, dearest->ends[dearest->conflict.end], depth);
  } else {
    branch_by_sides(search, dearest, depth);
  }
}

static bool add_member(ap_search *search, uint32_t id, ap_domain domain) {
  search->value = ap_plus(search->value, domain.value);
  if (!AP_PUSH(&search->members, member_in(search, domain))) {
    return false;
  }
  ap_standing_of(search->solver, id)->member = (uint32_t)search->members.count;
  return true;
}

static bool add_pairs(ap_search *search, uint32_t index) {
  ap_solver *solver = search->solver;
  const ap_slider *slider = domain_of(search, index)->slider;
  solver->work += 1 + slider->link_count / 4;
  for (uint32_t i = 0; i < slider->link_count; i++) {
    ap_link link = ap_links_of(solver, slider)[i];
    const ap_standing *other = ap_standing_of(solver, link.other);
    if (other->member > index + 1) {
      pair_t added = {
          link, {index, other->member - 1}, .terms = ap_link_terms(solver->problem, link)};
      added.level = search->quest->goal == AP_GOAL_ALL ? added.terms.first_level : AP_OVERLAP;
      if (!AP_PUSH(&search->pairs, added)) {
        return false;
      }
    }
  }
  return true;
}

static bool set_up(ap_search *search) {
  const ap_quest *quest = search->quest;
  bool ok = true;
  for (uint32_t i = 0; ok && i < quest->count; i++) {
    ap_domain domain = ap_whole_domain(ap_slider_of(search->solver, quest->group[i]), quest->goal);
    ok = add_member(search, quest->group[i], domain);
  }
  for (uint32_t i = 0; ok && i < quest->count; i++) {
    ok = add_pairs(search, i);
  }
  return ok;
}

bool ap_search_group(ap_solver *solver, ap_quest *quest) {
  if (!solver->search) {
    solver->search = ap_new(1, sizeof *solver->search);
  }
  ap_search *search = solver->search;
  if (!search) {
    solver->out_of_memory = true;
    return false;
  }
  search->solver = solver;
  search->quest = quest;
  search->last_work = solver->work + quest->budget;
  search->value = (ap_value){0};
  search->members.count = search->pairs.count = 0;
  search->finished = set_up(search);
  if (search->finished) {
    explore(search, 0);
  } else {
    solver->out_of_memory = true;
  }
  for (uint32_t i = 0; i < search->members.count; i++) {
    solver->standings[domain_of(search, i)->slider->local].member = 0;
  }
  return search->finished;
}

void ap_search_free(ap_search *search) {
  if (search) {
    free(search->members.items);
    free(search->pairs.items);
    free(search->trail.items);
    free(search);
  }
}
