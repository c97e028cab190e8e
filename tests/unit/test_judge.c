/* The ink, changes and the judge of proposals, each against the slow way. */
#include "check/judge.h"
#include "check/proposals.h"
#include "geometry/bend.h"
#include "geometry/curve.h"
#include "hubs.h"
#include "support.h"

enum { SEEDS = 40, EDGES = 12, TRIES = 25 };

/* Proposes the edge's curve with a random bulge, which leaves its ends as they are. */
static void propose_bulge(ap_judge *judge, ap_random *random, size_t edge, ap_proposal *proposal) {
  ap_curve curve = judge->drawing->edges[edge].curves[0];
  double length = ap_chain_length(curve.controls);
  double top = ap_random_between(random, 0.3, 0.85) * length;
  ap_point by = {ap_random_between(random, -14, 14), ap_random_between(random, -14, 14)};
  const ap_bend_knot knots[3] = {
      {.along = top - 120}, {.along = top, .offset = by}, {.along = top + 120}};
  ap_bend bend = {0};
  ap_points bent = {0};
  REQUIRE(ap_prepare_bend(&bend, curve.controls, knots, 3, 0.3) && ap_make_bend(&bend, 1, &bent));
  CU_ASSERT(ap_distance(bent.items[0], curve.controls.points[0]) == 0);
  curve.controls = ap_path_of(&bent);
  REQUIRE(ap_propose(judge, proposal, edge, 0, &curve));
  ap_bend_free(&bend);
  free(bent.items);
}

static void what_the_judge_allows_adds_no_listed_defect(void) {
  size_t allowed = 0;
  size_t rightly_refused = 0;
  for (uint64_t seed = 0; seed < SEEDS; seed++) {
    ap_random random = {seed};
    ap_drawing drawing;
    ap_proposal proposal = {0};
    make_hub(&drawing, EDGES, AP_SPLINES, seed);
    for (int i = 0; i < TRIES; i++) {
      ap_judge judge;
      ap_change change;
      ap_verdict verdict;
      REQUIRE(ap_open_judge(&judge, &drawing) && ap_begin_change(&change, &drawing));
      judge.moves_labels = true;
      propose_bulge(&judge, &random, ap_random_below(&random, EDGES), &proposal);
      bool harmless = ap_judge_proposal(&judge, &proposal) == AP_HARMLESS;
      REQUIRE(ap_accept(&judge, &proposal));
      REQUIRE(ap_judge_change(&change, AP_LIST_ALL, &verdict) == AP_OK);
      CU_ASSERT(!harmless || verdict.added.count == 0);
      allowed += harmless;
      rightly_refused += verdict.added.count > 0;
      if (!harmless) {
        ap_undo_change(&change);
      }
      ap_verdict_free(&verdict);
      ap_end_change(&change);
      ap_close_judge(&judge);
    }
    ap_proposal_free(&proposal);
    ap_drawing_free(&drawing);
  }
  CU_ASSERT(allowed > SEEDS && rightly_refused > SEEDS);
}

static bool is_found(const ap_drawing *drawing, ap_owner_kind kind, size_t owner, ap_point at) {
  ap_ids found = {0};
  bool any = false;
  REQUIRE(ap_find_ink(drawing, (ap_box){at, at}, AP_ALL_LAYERS, SIZE_MAX, &found));
  for (size_t i = 0; i < found.count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, found.items[i]);
    any |= part->kind == kind && part->owner == owner;
  }
  free(found.items);
  return any;
}

static void the_ink_follows_a_change_and_its_undoing(void) {
  ap_drawing drawing;
  ap_change change;
  make_hub(&drawing, EDGES, AP_SPLINES, 1);
  const ap_point by = {3000, 0};
  ap_point node = drawing.scene.nodes[1].centre;
  ap_point label = ap_box_centre(drawing.scene.labels[0].box);
  REQUIRE(ap_update_ink(&drawing) && ap_begin_change(&change, &drawing));
  REQUIRE(ap_move_node(&drawing, 1, by));
  drawing.scene.labels[0].box = ap_box_moved(drawing.scene.labels[0].box, by);
  for (int undone = 0; undone < 2; undone++) {
    REQUIRE(ap_update_ink(&drawing));
    CU_ASSERT_EQUAL(is_found(&drawing, AP_OF_NODE, 1, node), undone);
    CU_ASSERT_EQUAL(is_found(&drawing, AP_OF_LABEL, 0, label), undone);
    CU_ASSERT_EQUAL(is_found(&drawing, AP_OF_NODE, 1, ap_add(node, by)), !undone);
    CU_ASSERT_EQUAL(is_found(&drawing, AP_OF_LABEL, 0, ap_add(label, by)), !undone);
    ap_undo_change(&change);
  }
  ap_end_change(&change);
  ap_drawing_free(&drawing);
}

/* The length for which two edges of a fan run together, if the second leaves the node's rim `aside`
 * points from the first and closes on it by `slope`. */
static double run_in_fan(const ap_drawing *drawing, double aside, double slope) {
  ap_point rim = {drawing->nodes[0].box.max.x, 0};
  const ap_point ends[2][2] = {
      {ap_add(rim, (ap_point){400, 0}), rim},
      {ap_add(rim, (ap_point){400, aside - 400 * slope}), ap_add(rim, (ap_point){0, aside})}};
  const ap_path lines[2] = {{ends[0], 2}, {ends[1], 2}};
  ap_ink_parts sections[2] = {{0}, {0}};
  ap_stroke strokes[2];
  for (size_t i = 0; i < 2; i++) {
    REQUIRE(ap_make_stroke(drawing, i, &lines[i], &sections[i], &strokes[i]));
  }
  double run = ap_meet_stroke(drawing, &strokes[0], &strokes[1], ap_everywhere(), 0).run.length;
  free(sections[0].items);
  free(sections[1].items);
  return run;
}

static void a_crossing_by_a_node_does_not_excuse_the_run_beyond_it(void) {
  ap_drawing drawing;
  make_hub(&drawing, 2, AP_LINES, 1);
  CU_ASSERT(run_in_fan(&drawing, 9, 0.1) == 0); /* They cross 90 points out, in mid-run. */
  CU_ASSERT(run_in_fan(&drawing, 0.2, 0.041) > AP_LONG_RUN); /* They cross 5 points out. */
  ap_drawing_free(&drawing);
}

int main(void) {
  return RUN_TESTS(TEST(what_the_judge_allows_adds_no_listed_defect),
                   TEST(a_crossing_by_a_node_does_not_excuse_the_run_beyond_it),
                   TEST(the_ink_follows_a_change_and_its_undoing));
}
