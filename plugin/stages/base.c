#include "stages/base.h"

#include "host/engine.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "stages/insert.h"

bool lay_out_base(run_t *run) {
  graph_t *graph = run->graph;
  snprintf(run->given_frame, sizeof run->given_frame, "%s", text_named(graph, "bb"));
  base_choice_t base = choose_base(run);
  if (!keep_layout(run, base.keep) && !run_engine(run, base.engine)) {
    agerr(AGERR, "arrowplace: the layout engine %s is not installed\n", base.engine);
    return false;
  }
  run->keeps_routes =
      is_word(text_named(graph, "arrowplace_base"), "keep") || (run->takes_positions && !run->kept);
  return true;
}

void finish_base(run_t *run) {
  restore_attributes(&run->overrides);
}

/* gvLayout writes `bb` with spaces, in which form it would not mark the graph as laid out. */
static void restore_frame(const run_t *run) {
  ap_box frame;
  if (!parse_box(run->given_frame, &frame) && parse_box(text_named(run->graph, "bb"), &frame)) {
    set_attribute(run->graph, "bb", run->given_frame);
  }
}

void end_base(run_t *run) {
  restore_frame(run);
  end_engine(run);
}
