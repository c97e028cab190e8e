#include "solve/simplex.h"

#include <math.h>

#define NONE UINT32_MAX

/* A variable in the spanning tree. The root is one more, which stands for zero. */
typedef struct {
  int64_t shift; /* from its start */
  uint32_t parent, term, depth;
  uint32_t first_child, next, previous;
} tree_branch_t;

/* The terms of the tree cost nothing. A term's flow is the slope of its cost, from -below to above,
 * and the flows balance at each variable. */
typedef struct {
  const ap_simplex_term *terms;
  size_t term_count;
  int64_t *flows;
  tree_branch_t *tree;
  size_t next_term; /* where the search for a term to enter the tree goes on */
  size_t work;
} simplex_solver_t;

static int64_t in_steps(double value) {
  return llround(value / AP_SIMPLEX_STEP);
}

void ap_simplex_clear(ap_simplex *problem) {
  problem->variables.count = problem->terms.count = 0;
}

void ap_simplex_free(ap_simplex *problem) {
  free(problem->variables.items);
  free(problem->terms.items);
}

void ap_simplex_add(ap_simplex *problem, double start, double weight) {
  int64_t anchor = in_steps(weight);
  problem->out_of_memory |=
      !AP_PUSH(&problem->variables, (ap_simplex_variable){start, anchor > 0 ? anchor : 1, start});
}

void ap_simplex_cost(ap_simplex *problem, size_t from, size_t to, double length, double above,
                     double below) {
  if (problem->out_of_memory || from == to) {
    return;
  }
  const ap_simplex_variable *variables = problem->variables.items;
  int64_t lack = in_steps(length - (variables[to].start - variables[from].start));
  problem->out_of_memory |=
      !AP_PUSH(&problem->terms, (ap_simplex_term){(uint32_t)from, (uint32_t)to, lack,
                                                  in_steps(above), in_steps(below)});
}

static int64_t excess_of(const simplex_solver_t *solver, size_t term) {
  const ap_simplex_term *own = &solver->terms[term];
  return solver->tree[own->to].shift - solver->tree[own->from].shift - own->length;
}

/* How much more flow the term can carry away from one of its variables. */
static int64_t capacity_from(const simplex_solver_t *solver, size_t term, uint32_t variable) {
  const ap_simplex_term *own = &solver->terms[term];
  return own->from == variable ? own->above - solver->flows[term]
                               : own->below + solver->flows[term];
}

/* The term whose flow disagrees most with its excess, in the next block of terms that has one. */
static size_t entering_term(simplex_solver_t *solver) {
  size_t block = (size_t)sqrt((double)solver->term_count) + 1;
  size_t best = AP_NONE;
  int64_t most = 0;
  for (size_t seen = 0; seen < solver->term_count && (best == AP_NONE || seen < block); seen++) {
    size_t term = solver->next_term;
    solver->next_term = term + 1 < solver->term_count ? term + 1 : 0;
    solver->work++;
    int64_t excess = excess_of(solver, term);
    const ap_simplex_term *own = &solver->terms[term];
    if (llabs(excess) > most && capacity_from(solver, term, excess > 0 ? own->from : own->to) > 0) {
      most = llabs(excess);
      best = term;
    }
  }
  return best;
}

static void attach(tree_branch_t *tree, uint32_t child, uint32_t parent, uint32_t term) {
  tree[child].parent = parent;
  tree[child].term = term;
  tree[child].previous = NONE;
  tree[child].next = tree[parent].first_child;
  if (tree[child].next != NONE) {
    tree[tree[child].next].previous = child;
  }
  tree[parent].first_child = child;
}

static void detach(tree_branch_t *tree, uint32_t child) {
  const tree_branch_t *own = &tree[child];
  *(own->previous == NONE ? &tree[own->parent].first_child : &tree[own->previous].next) = own->next;
  if (own->next != NONE) {
    tree[own->next].previous = own->previous;
  }
}

static void shift_subtree(simplex_solver_t *solver, uint32_t top, int64_t by) {
  tree_branch_t *tree = solver->tree;
  for (uint32_t at = top;;) {
    tree[at].shift += by;
    tree[at].depth = tree[tree[at].parent].depth + 1;
    solver->work++;
    if (tree[at].first_child != NONE) {
      at = tree[at].first_child;
      continue;
    }
    while (at != top && tree[at].next == NONE) {
      at = tree[at].parent;
    }
    if (at == top) {
      return;
    }
    at = tree[at].next;
  }
}

/* Cuts the tree above `cut`, and hangs that part by `inner` from `outer`, through the term. */
static void rehang(simplex_solver_t *solver, uint32_t cut, uint32_t inner, uint32_t outer,
                   size_t term) {
  tree_branch_t *tree = solver->tree;
  int64_t excess = excess_of(solver, term);
  uint32_t by_term = (uint32_t)term;
  for (uint32_t child = inner, parent = outer; parent != cut;) {
    tree_branch_t before = tree[child];
    detach(tree, child);
    attach(tree, child, parent, by_term);
    parent = child;
    child = before.parent;
    by_term = before.term;
  }
  shift_subtree(solver, inner, solver->terms[term].to == inner ? -excess : excess);
}

static void send(simplex_solver_t *solver, size_t term, uint32_t from, int64_t amount) {
  solver->flows[term] += solver->terms[term].from == from ? amount : -amount;
}

static uint32_t common_ancestor(simplex_solver_t *solver, uint32_t a, uint32_t b) {
  const tree_branch_t *tree = solver->tree;
  for (; a != b; solver->work += 3) {
    uint32_t *deeper = tree[a].depth > tree[b].depth ? &a : &b;
    *deeper = tree[*deeper].parent;
  }
  return a;
}

/* Sends flow round the cycle that the term closes. Of the terms that fill up, the last from the top
 * of the cycle leaves the tree, which is Cunningham's rule against cycling. */
static void pivot(simplex_solver_t *solver, size_t term) {
  const tree_branch_t *tree = solver->tree;
  bool rises = excess_of(solver, term) > 0;
  uint32_t source = rises ? solver->terms[term].from : solver->terms[term].to;
  uint32_t target = rises ? solver->terms[term].to : solver->terms[term].from;
  uint32_t top = common_ancestor(solver, source, target);
  int64_t amount = capacity_from(solver, term, source);
  uint32_t cut = NONE;
  bool above_target = false;
  for (uint32_t at = source; at != top; at = tree[at].parent) {
    int64_t capacity = capacity_from(solver, tree[at].term, tree[at].parent);
    cut = capacity < amount ? at : cut;
    amount = capacity < amount ? capacity : amount;
  }
  for (uint32_t at = target; at != top; at = tree[at].parent) {
    int64_t capacity = capacity_from(solver, tree[at].term, at);
    if (capacity <= amount) {
      amount = capacity;
      cut = at;
      above_target = true;
    }
  }
  send(solver, term, source, amount);
  for (uint32_t at = source; at != top; at = tree[at].parent) {
    send(solver, tree[at].term, tree[at].parent, amount);
  }
  for (uint32_t at = target; at != top; at = tree[at].parent) {
    send(solver, tree[at].term, at, amount);
  }
  if (cut != NONE) {
    rehang(solver, cut, above_target ? target : source, above_target ? source : target, term);
  }
}

static void take_result(const simplex_solver_t *solver, ap_simplex *problem) {
  for (size_t i = 0; i < problem->variables.count; i++) {
    ap_simplex_variable *variable = &problem->variables.items[i];
    variable->value = variable->start + AP_SIMPLEX_STEP * (double)solver->tree[i].shift;
  }
  problem->cost = 0;
  for (size_t i = 0; i < solver->term_count; i++) {
    problem->cost +=
        AP_SIMPLEX_STEP * AP_SIMPLEX_STEP * (double)excess_of(solver, i) * (double)solver->flows[i];
  }
}

/* The first tree joins each variable to the root by its anchor, which is one more term. */
static void plant_tree(simplex_solver_t *solver, ap_simplex *problem) {
  uint32_t root = (uint32_t)problem->variables.count;
  solver->tree[root].first_child = NONE;
  for (uint32_t i = 0; i < root; i++) {
    int64_t weight = problem->variables.items[i].anchor;
    problem->terms.items[solver->term_count] = (ap_simplex_term){root, i, 0, weight, weight};
    solver->tree[i] = (tree_branch_t){.depth = 1, .first_child = NONE};
    attach(solver->tree, i, root, (uint32_t)solver->term_count++);
  }
  solver->terms = problem->terms.items;
}

ap_status ap_simplex_solve(ap_simplex *problem, size_t work_limit) {
  size_t count = problem->variables.count;
  simplex_solver_t solver = {.term_count = problem->terms.count,
                             .flows = ap_new(problem->terms.count + count, sizeof *solver.flows),
                             .tree = ap_new(count + 1, sizeof *solver.tree),
                             .work = problem->work};
  ap_status status = AP_NO_MEMORY;
  if (!problem->out_of_memory && solver.flows && solver.tree &&
      AP_RESERVE(&problem->terms, count)) {
    plant_tree(&solver, problem);
    size_t term = entering_term(&solver);
    for (; term != AP_NONE && solver.work <= work_limit; term = entering_term(&solver)) {
      pivot(&solver, term);
    }
    take_result(&solver, problem);
    status = term == AP_NONE ? AP_OK : AP_TOO_LARGE;
  }
  problem->work = solver.work;
  free(solver.flows);
  free(solver.tree);
  return status;
}
