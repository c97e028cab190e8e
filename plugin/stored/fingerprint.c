/* These hashes are part of stored format 4. If one changes, every stored layout counts as edited.
 */
#include "stored/fingerprint.h"

#include "geometry/random.h"
#include "options/attributes.h"
#include "stored/numbers.h"

#include <inttypes.h>
#include <string.h>

uint64_t mix_hashes(uint64_t first, uint64_t second) {
  ap_random random = {first * 31 + second};
  return ap_random_bits(&random);
}

static bool is_among(const char *name, const char *const *names) {
  while (*names && (name[0] != **names || strcmp(name, *names) != 0)) {
    names++;
  }
  return *names != NULL;
}

/* The colours of edges decide which may merge, and those of clusters what hides a leader. */
role_t role_of(int kind, const char *name) {
  static const char *const given[] = {"pos", "width", "height", "_background", NULL};
  static const char *const results[] = {
      "bb",    "lp",       "xlp",         "head_lp", "tail_lp",         "lwidth", "lheight",
      "rects", "vertices", "xdotversion", "layout",  "arrowplace_from", NULL};
  static const char *const cosmetic[] = {"URL",
                                         "href",
                                         "target",
                                         "tooltip",
                                         "edgetooltip",
                                         "labeltooltip",
                                         "headtooltip",
                                         "tailtooltip",
                                         "id",
                                         "class",
                                         "comment",
                                         "stylesheet",
                                         "arrowplace_crossings",
                                         "arrowplace_ignore",
                                         "arrowplace_trace",
                                         NULL};
  static const char *const of_nodes[] = {"color", "fillcolor", NULL};
  if (is_among(name, given)) {
    return ROLE_GIVEN;
  }
  if (name[0] == '_' || is_among(name, results)) {
    return ROLE_NONE;
  }
  return is_among(name, cosmetic) || (kind == AGNODE && is_among(name, of_nodes)) ? ROLE_COSMETIC
                                                                                  : ROLE_SHAPING;
}

/* Fowler, Noll and Vo's FNV-1a. */
uint64_t stable_hash_of(const char *text) {
  uint64_t hash = UINT64_C(0xcbf29ce484222325);
  for (; *text; text++) {
    hash = (hash ^ (unsigned char)*text) * UINT64_C(0x100000001b3);
  }
  return hash;
}

static uint64_t hash_name(void *object) {
  const char *name = agnameof(object);
  return stable_hash_of(name && (name[0] != '%' || AGTYPE(object) == AGNODE) ? name : "");
}

static uint64_t hash_value(const Agsym_t *symbol, char *value) {
  return mix_hashes(stable_hash_of(symbol->name),
                    stable_hash_of(value) + (value[0] && aghtmlstr(value)));
}

/* The attributes of one kind of object that have the wanted roles. */
typedef AP_LIST(Agsym_t *) symbols_t;

static bool list_symbols(graph_t *graph, int kind, unsigned roles, symbols_t *symbols) {
  bool ok = true;
  for (Agsym_t *symbol = NULL; ok && (symbol = agnxtattr(graph, kind, symbol));) {
    ok = !(roles >> role_of(kind, symbol->name) & 1) || AP_PUSH(symbols, symbol);
  }
  return ok;
}

/* An empty attribute counts for nothing, as it is empty where only another object sets it. */
static uint64_t hash_object(void *object, uint64_t name, const symbols_t *symbols) {
  uint64_t sum = 0;
  for (size_t i = 0; i < symbols->count; i++) {
    char *value = agxget(object, symbols->items[i]);
    sum += value[0] ? hash_value(symbols->items[i], value) : 0;
  }
  return mix_hashes(name, sum);
}

/* A subgraph counts if it is a cluster or sets something, as -Tdot leaves the others out. It also
 * leaves out a value that is empty because the parent's was set later. */
static uint64_t hash_subgraphs(graph_t *parent, uint64_t around, const symbols_t *symbols) {
  uint64_t sum = 0;
  for (graph_t *graph = agfstsubg(parent); graph; graph = agnxtsubg(graph)) {
    uint64_t own = 0;
    for (size_t i = 0; i < symbols->count; i++) {
      char *value = agxget(graph, symbols->items[i]);
      bool is_written = value[0] || strcmp(symbols->items[i]->name, "label") == 0;
      if (is_written && strcmp(value, agxget(parent, symbols->items[i])) != 0) {
        own += hash_value(symbols->items[i], value);
      }
    }
    bool counts = own != 0 || gv_is_cluster(graph);
    for (node_t *node = agfstnode(graph); counts && node; node = agnxtnode(graph, node)) {
      own += mix_hashes(hash_name(node), 1);
    }
    uint64_t hash = counts ? mix_hashes(mix_hashes(around, hash_name(graph)), own) : around;
    sum += (counts ? hash : 0) + hash_subgraphs(graph, hash, symbols);
  }
  return sum;
}

/* `roles` has a bit for each role_t that counts. Returns 0 if memory ran out. */
static uint64_t hash_graph(graph_t *graph, unsigned roles) {
  symbols_t of_graphs = {0};
  symbols_t of_nodes = {0};
  symbols_t of_edges = {0};
  bool ok = list_symbols(graph, AGRAPH, roles, &of_graphs) &&
            list_symbols(graph, AGNODE, roles, &of_nodes) &&
            list_symbols(graph, AGEDGE, roles, &of_edges);
  /* An empty `splines` means no edges at all. */
  uint64_t kind = (agisdirected(graph) ? 1U : 0U) | (agget(graph, "splines") ? 2U : 0U);
  uint64_t sum = hash_object(graph, mix_hashes(hash_name(graph), kind), &of_graphs) +
                 hash_subgraphs(graph, 0, &of_graphs);
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    uint64_t name = hash_name(node);
    sum += hash_object(node, name, &of_nodes);
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      sum += hash_object(edge, mix_hashes(mix_hashes(name, 2), hash_name(aghead(edge))), &of_edges);
    }
  }
  free(of_graphs.items);
  free(of_nodes.items);
  free(of_edges.items);
  return ok ? sum : 0;
}

uint64_t hash_source(graph_t *graph, const char *engine) {
  uint64_t hash = hash_graph(graph, 1U << ROLE_SHAPING | 1U << ROLE_GIVEN);
  return hash ? mix_hashes(hash, stable_hash_of(engine)) : 0;
}

uint64_t hash_attributes(graph_t *graph) {
  return hash_graph(graph, 1U << ROLE_SHAPING);
}

uint64_t hash_cosmetics(graph_t *graph) {
  return hash_graph(graph, 1U << ROLE_COSMETIC);
}

typedef struct {
  uint64_t hash;
  bool rounds;
  double mirror; /* as in kept_t; NAN if y is not turned over */
} point_hasher_t;

static void add_number(point_hasher_t *hasher, double number) {
  number = hasher->rounds ? as_written(number) : number;
  uint64_t bits = 0;
  if (!hasher->rounds || fabs(number) >= 1) { /* Digits near 0 do not survive -y. */
    memcpy(&bits, &number, sizeof bits);
  }
  hasher->hash = mix_hashes(hasher->hash, bits);
}

static void add_point(void *context, pointf *point, bool *is_shown) {
  point_hasher_t *hasher = context;
  if (!is_shown || (*is_shown && !hasher->rounds)) {
    add_number(hasher, point->x);
    add_number(hasher, isnan(hasher->mirror) ? point->y : hasher->mirror - point->y);
  }
}

static uint64_t hash_points(void *object, point_hasher_t hasher) {
  visit_points(object, add_point, &hasher);
  return hasher.hash;
}

static uint64_t hash_nodes_and_edges(graph_t *graph, const kept_t *kept, point_hasher_t hasher) {
  uint64_t sum = 0;
  for (node_t *node = agfstnode(graph); node; node = agnxtnode(graph, node)) {
    sum += hash_points(node, hasher);
    for (edge_t *edge = agfstout(graph, node); edge; edge = agnxtout(graph, edge)) {
      sum += kept && kept_edge(kept, edge)->stale ? 0 : hash_points(edge, hasher);
    }
  }
  return sum;
}

uint64_t hash_geometry(graph_t *graph, const kept_t *kept) {
  double mirror = kept ? kept->mirror : GD_bb(graph).UR.y + GD_bb(graph).LL.y;
  bool is_mirrored = kept ? kept->mirrored : Y_invert;
  return hash_nodes_and_edges(graph, kept, (point_hasher_t){0, true, is_mirrored ? mirror : NAN});
}

static uint64_t hash_boxes(graph_t *graph, point_hasher_t hasher) {
  uint64_t sum = hash_points(graph, hasher);
  for (int i = 1; i <= GD_n_cluster(graph); i++) {
    sum += hash_boxes(GD_clust(graph)[i], hasher);
  }
  return sum;
}

uint64_t hash_drawing(graph_t *graph) {
  point_hasher_t hasher = {0, false, NAN};
  return hash_nodes_and_edges(graph, NULL, hasher) + hash_boxes(graph, hasher) +
         stable_hash_of(text_named(graph, "_background"));
}

bool read_fingerprint(graph_t *graph, fingerprint_t *fingerprint) {
  uint64_t *const hashes[] = {&fingerprint->source, &fingerprint->attributes,
                              &fingerprint->geometry};
  const char *text = text_named(graph, FINGERPRINT);
  for (size_t i = 0; i < sizeof hashes / sizeof *hashes; i++) {
    char *end = NULL;
    *hashes[i] = strtoull(text, &end, 16);
    if (end == text) {
      return false;
    }
    text = end;
  }
  return fingerprint->source != 0 && fingerprint->attributes != 0;
}

fingerprint_text_t text_of_fingerprint(fingerprint_t fingerprint) {
  fingerprint_text_t result;
  snprintf(result.text, sizeof result.text, "%016" PRIx64 " %016" PRIx64 " %016" PRIx64,
           fingerprint.source, fingerprint.attributes, fingerprint.geometry);
  return result;
}
