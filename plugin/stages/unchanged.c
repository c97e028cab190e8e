#include "stages/unchanged.h"

#include "host/measure.h"
#include "host/splines.h"
#include "options/attributes.h"
#include "options/parse.h"
#include "read/graph.h"
#include "read/leaders.h"
#include "read/nodes.h"
#include "stages/pages.h"
#include "stages/room.h"
#include "stored/changes.h"
#include "stored/exact.h"
#include "stored/numbers.h"
#include "stored/positions.h"
#include "stored/sizes.h"
#include "write/leaders.h"

#include <string.h>

#define OUR_PREFIX "_arrowplace_"
/* Points. A route still belongs to its node if it ends this near the node's box. */
#define NEAR_NODE 12.0

bool is_own_output(graph_t *graph) {
  fingerprint_t stored;
  return read_fingerprint(graph, &stored) && stored.attributes == hash_attributes(graph);
}

static bool is_our_mark(const char *name) {
  return strncmp(name, OUR_PREFIX, strlen(OUR_PREFIX)) == 0;
}

/* Stock Graphviz's layouts have yet to be tidied. Releases with no fingerprint left other signs. */
static bool was_drawn_by_us(const run_t *run) {
  graph_t *former = run->kept_layout.former;
  bool is_ours = former == run->stored_layout || text_named(former, "arrowplace_from")[0] ||
                 text_named(former, "arrowplace_relax")[0];
  for (Agsym_t *symbol = NULL; (symbol = agnxtattr(former, AGRAPH, symbol));) {
    is_ours |= is_our_mark(symbol->name) && agxget(former, symbol)[0];
  }
  return is_ours;
}

/* The stages may have set attributes, such as `splines` for orthogonal lanes. The source is as it
 * was, so whatever differs in the stored layout is theirs. */
static void copy_settings(graph_t *graph, graph_t *former) {
  for (Agsym_t *symbol = NULL; (symbol = agnxtattr(former, AGRAPH, symbol));) {
    if (role_of(AGRAPH, symbol->name) == ROLE_SHAPING) {
      set_attribute(graph, symbol->name, agxget(former, symbol));
    }
  }
}

static void copy_marks(graph_t *graph, graph_t *former) {
  static const char *const remade[] = {FINGERPRINT, AS_STOCK, PLAIN_LEADERS, LAYERED_LEADERS, NULL};
  for (Agsym_t *symbol = NULL; (symbol = agnxtattr(former, AGRAPH, symbol));) {
    if (is_our_mark(symbol->name) && find_word(symbol->name, remade) < 0) {
      set_attribute(graph, symbol->name, agxget(former, symbol));
    }
  }
}

typedef bool edge_test_t(const kept_t *kept, edge_t *edge);

static bool holds_for_all(const kept_t *kept, edge_test_t *test) {
  bool holds = true;
  for (node_t *node = agfstnode(kept->graph); holds && node; node = agnxtnode(kept->graph, node)) {
    holds = kept_node(kept, node)->former != NULL;
    for (edge_t *edge = agfstout(kept->graph, node); holds && edge;
         edge = agnxtout(kept->graph, edge)) {
      holds = test(kept, edge);
    }
  }
  return holds;
}

static bool has_former(const kept_t *kept, edge_t *edge) {
  return kept_edge(kept, edge)->former != NULL;
}

static bool ends_at(const splines *route, node_t *node) {
  ap_box near = ap_box_grown(node_box(node), NEAR_NODE);
  bool ends = false;
  for (const bezier *piece = route->list; piece < route->list + route->size; piece++) {
    const pointf tips[] = {piece->list[0], piece->list[piece->size - 1],
                           piece->sflag ? piece->sp : piece->list[0],
                           piece->eflag ? piece->ep : piece->list[0]};
    for (size_t i = 0; i < sizeof tips / sizeof *tips; i++) {
      ends |= ap_box_holds(near, box_from_gv((boxf){tips[i], tips[i]}));
    }
  }
  return ends;
}

/* Without a fingerprint, this is how a node that was moved by hand shows. */
static bool joins_its_nodes(const kept_t *kept, edge_t *edge) {
  return !kept_edge(kept, edge)->stale &&
         (!ED_spl(edge) || Concentrate ||
          ((text_named(edge, "ltail")[0] || ends_at(ED_spl(edge), agtail(edge))) &&
           (text_named(edge, "lhead")[0] || ends_at(ED_spl(edge), aghead(edge)))));
}

/* Programs may number their nodes anew each time, which is no reason to store a layout again. */
static bool has_former_texts(const kept_t *kept) {
  bool same = true;
  for (node_t *node = agfstnode(kept->graph); same && node; node = agnxtnode(kept->graph, node)) {
    same = shows_same_name(node, kept_node(kept, node)->former);
  }
  return same;
}

static void hide_label(const kept_t *kept, edge_t *edge, textlabel_t *label, ap_label_kind kind) {
  ap_point position;
  if (label && !kept_label_position(kept, edge, kind, &position)) {
    label->set = false;
  }
}

/* Graphviz shows no label of an edge that it does not draw. An unchanged drawing also has no use
 * for the provisional lines of such edges. */
static void hide_undrawn_edges(const kept_t *kept, bool is_unchanged) {
  for (node_t *node = agfstnode(kept->graph); node; node = agnxtnode(kept->graph, node)) {
    for (edge_t *edge = agfstout(kept->graph, node); edge; edge = agnxtout(kept->graph, edge)) {
      if (is_unchanged && kept_edge(kept, edge)->stale) {
        free_splines(ED_spl(edge));
        ED_spl(edge) = NULL;
      }
      if (!ED_spl(edge) && has_former(kept, edge)) {
        hide_label(kept, edge, ED_label(edge), AP_LABEL_EDGE);
        hide_label(kept, edge, ED_xlabel(edge), AP_LABEL_EXTERNAL);
        hide_label(kept, edge, ED_head_label(edge), AP_LABEL_HEAD);
        hide_label(kept, edge, ED_tail_label(edge), AP_LABEL_TAIL);
      }
    }
  }
}

bool restore_kept_layout(run_t *run) {
  kept_t *kept = &run->kept_layout;
  graph_t *graph = run->graph;
  steady_t *steady = &run->steady;
  ap_box frame;
  bool is_output = !parse_box(text_named(kept->former, "bb"), &frame);
  fingerprint_t stored;
  bool has_fingerprint = read_fingerprint(kept->former, &stored);
  bool same_source =
      has_fingerprint && holds_for_all(kept, has_former) &&
      (has_earlier_file(kept) ? stored.source == steady->source : is_own_output(graph));
  kept->is_same_source = same_source;
  continue_lanes(run, kept->former);
  if (same_source && has_earlier_file(kept)) {
    copy_settings(graph, kept->former);
  }
  measure_graph(graph);
  sizes_t sizes = is_output ? hold_node_sizes(kept) : SIZES_SAME;
  kept->is_same_source &= sizes != SIZES_OUTGROWN;
  if (!restore_layout(kept)) {
    return false;
  }
  steady->is_unchanged =
      sizes != SIZES_OUTGROWN &&
      (!has_fingerprint || stored.geometry == hash_geometry(graph, kept)) &&
      (same_source || (has_earlier_file(kept) && was_drawn_by_us(run) && is_unedited(kept) &&
                       holds_for_all(kept, joins_its_nodes))) &&
      (sizes == SIZES_SAME || !has_earlier_file(kept) || labels_fit(graph));
  if (is_output) {
    hide_undrawn_edges(kept, steady->is_unchanged);
  }
  hold_title_heights(kept, graph);
  restore_exact_points(kept);
  if (steady->is_unchanged && !has_earlier_file(kept)) {
    steady->source = stored.source;
  } else if (steady->is_unchanged && kept->former == run->stored_layout) {
    steady->is_current = same_source ? hash_cosmetics(graph) == hash_cosmetics(kept->former)
                                     : has_former_texts(kept);
  }
  return true;
}

/* Only the leaders need the scene, for what a cluster or a layer would hide of them. */
void draw_unchanged(run_t *run, const char *leaders, const char *layered_leaders) {
  const kept_t *kept = &run->kept_layout;
  graph_t *graph = run->graph;
  reading_t reading = {.quiet = true,
                       .ranked = run->ranked,
                       .takes_positions = true,
                       .unknown_origin = !has_earlier_file(kept)};
  if (run->ranked) {
    gv_set_routing(graph, gv_requested_routing(graph, AP_SPLINES));
  }
  restore_exact_details(run);
  copy_marks(graph, kept->former);
  restore_page_size(kept, box_from_gv(GD_bb(graph)));
  run->source =
      (source_t){.graph = graph, .reading = reading, .drawing.routing = gv_routing(graph)};
  if (leaders[0] || layered_leaders[0]) {
    ap_status status = read_source(&run->source, graph, reading);
    if (status == AP_OK && !(restore_leaders(&run->source, leaders, layered_leaders) &&
                             write_leaders(&run->source, (ap_point){0, 0}))) {
      status = AP_NO_MEMORY;
    }
    stage_succeeded(graph, "leaders", status);
  }
}

fingerprint_t take_fingerprint(const run_t *run) {
  return (fingerprint_t){run->steady.source, hash_attributes(run->graph),
                         hash_geometry(run->graph, NULL)};
}

void mark_drawing(run_t *run) {
  graph_t *graph = run->graph;
  graph_t *former = run->kept_layout.former;
  bool is_marked = run->steady.is_unchanged ? !text_named(former, AS_STOCK)[0]
                                            : text_named(graph, "arrowplace_from")[0] ||
                                                  (former && text_named(former, FINGERPRINT)[0]) ||
                                                  hash_drawing(graph) != run->steady.base_drawing;
  set_attribute(graph, FINGERPRINT,
                is_marked ? text_of_fingerprint(take_fingerprint(run)).text : "");
}
