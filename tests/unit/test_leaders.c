/* Leader rows against exhaustive search and the quadratic dynamic program. */
#include "geometry/geometry.h"
#include "leaders/stagger.h"
#include "support.h"

enum { MAX_SITES = 300 };
static ap_site sites[MAX_SITES];
static ap_slot slots[MAX_SITES];

/* Whole numbers, so that labels often fit exactly. */
static void scatter(size_t count, ap_random *random) {
  size_t spread = 2 + ap_random_below(random, 14);
  for (size_t i = 0; i < count; i++) {
    sites[i].position =
        (i > 0 ? sites[i - 1].position : 0) + 1 + (double)ap_random_below(random, spread);
    sites[i].width = (double)ap_random_below(random, 14);
  }
}

/* Where the label ends if it is straight and starts no earlier than `free`; INFINITY if it cannot.
 */
static double end_if_straight(ap_site site, double free, ap_row_options options) {
  double inset = ap_min(options.inset, site.width / 2);
  double start = ap_max(free, site.position - site.width + inset);
  return start <= site.position - inset ? start + site.width + options.gap : INFINITY;
}

static size_t most_by_exhaustion(size_t count, ap_row_options options) {
  size_t most = 0;
  for (unsigned straight = 0; straight < 1U << count; straight++) {
    double free = -INFINITY;
    size_t size = 0;
    for (size_t i = 0; i < count; i++) {
      free = straight >> i & 1 ? end_if_straight(sites[i], free, options)
                               : free + sites[i].width + options.gap;
      size += straight >> i & 1;
    }
    most = free < INFINITY && size > most ? size : most;
  }
  return most;
}

static size_t most_by_dynamic_program(size_t count, ap_row_options options) {
  double free[MAX_SITES + 1] = {-INFINITY}; /* by the number straight so far */
  size_t most = 0;
  for (size_t i = 0; i < count; i++) {
    free[i + 1] = INFINITY;
    for (size_t k = i + 1; k > 0; k--) {
      free[k] = ap_min(free[k] + sites[i].width + options.gap,
                       end_if_straight(sites[i], free[k - 1], options));
      most = free[k] < INFINITY && k > most ? k : most;
    }
  }
  return most;
}

static ap_box part_of_leader(size_t i, size_t part, size_t tracks) {
  double track = 1 + (double)slots[i].track;
  const ap_point corners[] = {{sites[i].position, 0},
                              {sites[i].position, track},
                              {slots[i].attach, track},
                              {slots[i].attach, 1 + (double)tracks}};
  return ap_path_bounds((ap_path){corners + part, 2});
}

/* Arranges the row, checks that it is sound, and returns its straight leaders. */
static size_t arrange(size_t count, ap_row_options options) {
  ap_row_result result;
  REQUIRE(ap_arrange_row(sites, count, &options, slots, &result) == AP_OK);
  size_t straight = 0;
  size_t crossings = 0;
  for (size_t i = 0; i < count; i++) {
    straight += slots[i].attach == sites[i].position;
    CU_ASSERT(slots[i].start - 1e-9 <= slots[i].attach &&
              slots[i].attach <= slots[i].start + sites[i].width + 1e-9);
    CU_ASSERT(i == 0 ||
              slots[i - 1].start + sites[i - 1].width + options.gap <= slots[i].start + 1e-9);
    for (size_t k = 0; k < 9 * i && options.gap > 0; k++) {
      crossings += ap_boxes_meet(part_of_leader(i, k % 3, result.tracks),
                                 part_of_leader(k / 9, k / 3 % 3, result.tracks));
    }
  }
  CU_ASSERT(crossings == 0 && straight == result.straight && straight + result.bent == count);
  return straight;
}

static ap_row_options any_options(size_t trial) {
  return (ap_row_options){.gap = (double)(trial % 3), .inset = (double)(trial / 3 % 2)};
}

static void small_rows_match_exhaustive_search(void) {
  ap_random random = {1};
  for (size_t trial = 0; trial < 3000; trial++) {
    scatter(trial % 11, &random);
    CU_ASSERT_EQUAL(arrange(trial % 11, any_options(trial)),
                    most_by_exhaustion(trial % 11, any_options(trial)));
  }
}

static void long_rows_match_the_dynamic_program(void) {
  ap_random random = {2};
  for (size_t trial = 0; trial < 60; trial++) {
    scatter(MAX_SITES, &random);
    CU_ASSERT_EQUAL(arrange(MAX_SITES, any_options(trial)),
                    most_by_dynamic_program(MAX_SITES, any_options(trial)));
  }
}

static void a_huddle_spreads_evenly_to_both_sides(void) {
  for (size_t i = 0; i < 41; i++) {
    sites[i] = (ap_site){0.01 * (double)i, 30};
  }
  CU_ASSERT_EQUAL(arrange(41, (ap_row_options){4, 0}), 1);
  CU_ASSERT_DOUBLE_EQUAL(slots[20].start, sites[20].position - 15, 1e-9);
}

static void unsorted_sites_are_refused(void) {
  ap_row_result result;
  sites[0] = sites[1] = (ap_site){5, 1};
  CU_ASSERT_EQUAL(ap_arrange_row(sites, 2, &(ap_row_options){0}, slots, &result), AP_INVALID);
}

static void check_staggered_pair(size_t i, size_t k, size_t rows, ap_row_options options) {
  double end = slots[i].start + sites[i].width;
  if (i % rows == k % rows && i < k) {
    CU_ASSERT(end + options.gap <= slots[k].start + 1e-6);
  } else if (i % rows < k % rows) { /* k's leader passes through i's row */
    CU_ASSERT(slots[k].attach <= slots[i].start - options.gap + 1e-6 ||
              slots[k].attach >= end + options.gap - 1e-6);
  }
}

static void staggered_labels_are_apart_and_no_leader_passes_through_one(void) {
  ap_random random = {11};
  for (size_t trial = 0; trial < 400; trial++) {
    size_t count = 1 + ap_random_below(&random, 30);
    size_t rows = 1 + trial % AP_MAX_LABEL_ROWS;
    ap_row_options options = {.gap = 1 + (double)(trial % 3), .inset = (double)(trial % 5) / 2};
    scatter(count, &random);
    for (size_t i = 0; i < count; i++) {
      sites[i].width *= 1 + (double)(trial % 7);
    }
    ap_row_result result;
    REQUIRE(ap_arrange_rows(sites, count, rows, &options, slots, &result) == AP_OK);
    for (size_t i = 0; i < count; i++) {
      CU_ASSERT(slots[i].start <= slots[i].attach + 1e-6 &&
                slots[i].attach <= slots[i].start + sites[i].width + 1e-6);
      CU_ASSERT(i == 0 || slots[i - 1].attach < slots[i].attach);
      for (size_t k = 0; k < count; k++) {
        check_staggered_pair(i, k, rows, options);
      }
    }
  }
}

int main(void) {
  return RUN_TESTS(TEST(small_rows_match_exhaustive_search),
                   TEST(long_rows_match_the_dynamic_program),
                   TEST(a_huddle_spreads_evenly_to_both_sides), TEST(unsorted_sites_are_refused),
                   TEST(staggered_labels_are_apart_and_no_leader_passes_through_one));
}
