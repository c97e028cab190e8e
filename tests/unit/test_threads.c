/* Two threads use the library at once. Run it under ThreadSanitizer too. */
#include "scenes.h"
#include "support.h"

#include <pthread.h>
#include <stdatomic.h>

enum { SEEDS = 24, THREADS = 2, BODIES = 12 };

static atomic_size_t lookups, programs, inside, overlaps;

/* NOLINTBEGIN(bugprone-reserved-identifier): the linker chooses these names */
void *__real_dlopen(const char *name, int flags);
void *__real_make_lp(int rows, int columns);

void *__wrap_dlopen(const char *name, int flags) {
  lookups += name != NULL;
  return __real_dlopen(name, flags);
}

/* ThreadSanitizer cannot see into lp_solve, so its callers are counted here. */
void *__wrap_make_lp(int rows, int columns) {
  programs++;
  overlaps += inside++ > 0;
  void *lp = __real_make_lp(rows, columns);
  inside--;
  return lp;
}
/* NOLINTEND(bugprone-reserved-identifier) */

typedef struct {
  test_scene_t made;
  double sums[SEEDS]; /* of the coordinates of all that moved */
  bool failed;
} worker_t;

static double move_bodies(worker_t *worker, uint64_t seed) {
  ap_random random = {seed};
  ap_body bodies[BODIES];
  ap_spring springs[BODIES];
  for (size_t i = 0; i < BODIES; i++) {
    bodies[i] = (ap_body){any_point(&random, 120), {30, 20}, i % 3 != 0, AP_NONE};
    springs[i] = (ap_spring){i, (i + 1) % BODIES, 0};
  }
  ap_layout layout = {bodies, BODIES, springs, BODIES, NULL, 0};
  ap_insert_options inserting = ap_insert_defaults();
  ap_relax_options relaxing = ap_relax_defaults();
  worker->failed |=
      ap_insert(&layout, &inserting) != AP_OK || ap_relax(&layout, &relaxing) != AP_OK;
  double sum = 0;
  for (size_t i = 0; i < BODIES; i++) {
    sum += bodies[i].centre.x + bodies[i].centre.y;
  }
  return sum;
}

static void *work(void *context) {
  worker_t *worker = context;
  const ap_scene *scene = &worker->made.scene;
  const scene_recipe_t recipe = {.edges = 12, .size = 90, .labelled = true, .at = 0.5, .pen = 1};
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    ap_tidy_options options = ap_tidy_defaults();
    ap_tidy_result result;
    make_scene(&worker->made, recipe, seed);
    worker->failed |= ap_tidy(&worker->made.scene, &options, &result) != AP_OK;
    double sum = move_bodies(worker, seed);
    for (size_t i = 0; i < scene->arrow_count; i++) {
      sum += scene->arrows[i].tip.x + scene->arrows[i].tip.y;
    }
    for (size_t i = 0; i < scene->label_count; i++) {
      sum += scene->labels[i].box.min.x + scene->labels[i].box.min.y;
    }
    worker->sums[seed] = sum;
  }
  return NULL;
}

static void threads_get_what_one_would_and_load_no_library(void) {
  static worker_t workers[THREADS + 1];
  pthread_t threads[THREADS];
  /* The threads go first, so that they race for whatever is set up on first use. */
  for (size_t i = 0; i < THREADS; i++) {
    REQUIRE(pthread_create(&threads[i], NULL, work, &workers[i]) == 0);
  }
  for (size_t i = 0; i < THREADS; i++) {
    REQUIRE(pthread_join(threads[i], NULL) == 0);
  }
  work(&workers[THREADS]);
  for (size_t i = 0; i < THREADS; i++) {
    CU_ASSERT(!workers[i].failed);
    for (size_t seed = 0; seed < SEEDS; seed++) {
      CU_ASSERT_EQUAL(workers[i].sums[seed], workers[THREADS].sums[seed]);
    }
  }
  CU_ASSERT(programs > 30);
  CU_ASSERT_EQUAL(overlaps, 0);
  CU_ASSERT_EQUAL(lookups, 0);
}

int main(void) {
  return RUN_TESTS(TEST(threads_get_what_one_would_and_load_no_library));
}
