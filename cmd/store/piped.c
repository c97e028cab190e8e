#include "piped.h"

#include "likeness.h"
#include "names.h"
#include "options/attributes.h"
#include "stored/fingerprint.h"

#include <inttypes.h>
#include <string.h>

/* A graph is a version of another if they have this share of the larger's nodes and edges in
 * common.
 */
#define LEAST_SHARED (2.0 / 3)

/* The hashes of the sources that have had a named file: the first, and then the latest. A source
 * that comes back is stored apart, so that two similar graphs of one name do not take turns. */
#define SOURCES "_sources"
enum { MOST_SOURCES = 8, HASH_WIDTH = 17 /* characters, with a space */ };

typedef struct {
  char text[HASH_WIDTH + 1];
} hash_text_t;

static hash_text_t text_of_hash(uint64_t hash) {
  hash_text_t result;
  snprintf(result.text, sizeof result.text, "%016" PRIx64 " ", hash);
  return result;
}

void note_piped_sources(const entry_t *entry, graph_t *graph) {
  if (!entry->contents) {
    return;
  }
  const char *old = entry->layout ? text_named(entry->layout, SOURCES) : "";
  hash_text_t own = text_of_hash(entry->contents);
  size_t count = strlen(old) / HASH_WIDTH;
  size_t dropped = count >= MOST_SOURCES ? count + 1 - MOST_SOURCES : 0;
  char text[MOST_SOURCES * HASH_WIDTH + 1];
  snprintf(text, sizeof text, "%.*s%s%s", HASH_WIDTH, old,
           count > 0 ? old + (1 + dropped) * HASH_WIDTH : "", own.text);
  set_attribute(graph, SOURCES, strstr(old, own.text) ? old : text);
}

typedef struct {
  store_t *store;
  graph_t *graph;
  entry_t best;
  double shared;
} version_search_t;

/* Names break ties, since a folder lists its files in any order. */
static void try_version(void *context, int parent, const char *last_name) {
  (void)parent;
  version_search_t *search = context;
  if (!is_name_of_contents(last_name)) {
    return;
  }
  entry_t other = read_entry(search->store, NULL, join_path(PIPED_FOLDER, last_name));
  double shared = other.layout ? shared_part(search->graph, other.layout) : 0;
  if (shared > search->shared ||
      (shared == search->shared &&
       (!search->best.name || strcmp(other.name, search->best.name) < 0))) {
    entry_free(&search->best);
    search->best = other;
    search->shared = shared;
  } else {
    entry_free(&other);
  }
}

/* Frees `other`. */
static void start_from(entry_t *entry, entry_t *other) {
  entry->earlier = other->earlier;
  entry->layout = other->layout;
  other->earlier = NULL;
  other->layout = NULL;
  entry_free(other);
}

entry_t recall_piped_layout(store_t *store, graph_t *graph, const char *engine) {
  uint64_t contents = hash_source(graph, engine ? engine : "dot") + hash_cosmetics(graph);
  entry_t entry = read_entry(store, graph, layout_name_of_contents(contents));
  if (!entry.name || entry.file.exists) {
    return entry;
  }
  entry_t named = own_name(graph)
                      ? read_entry(store, graph, layout_name_of_piped_graph(own_name(graph)))
                      : (entry_t){0};
  const char *sources = named.layout ? text_named(named.layout, SOURCES) : "";
  const char *listed = strstr(sources, text_of_hash(contents).text);
  if (listed && listed[HASH_WIDTH]) {
    if (listed == sources) { /* The first source was drawn fresh. */
      forget_earlier_layout(&named);
    }
    start_from(&entry, &named);
    return entry;
  }
  if (own_name(graph) && (!named.layout || is_same_diagram(graph, named.layout))) {
    entry_free(&entry);
    named.contents = contents;
    return named;
  }
  entry_free(&named);
  version_search_t search = {store, graph, .shared = LEAST_SHARED};
  visit_neighbours(store->folder, entry.name, try_version, &search);
  start_from(&entry, &search.best);
  return entry;
}
