#include "store.h"

#include "../layout.h"
#include "../workers/interrupts.h"
#include "likeness.h"
#include "names.h"
#include "options/attributes.h"
#include "piped.h"
#include "print.h"
#include "stages/unchanged.h"
#include "stored/exact.h"

#include <errno.h>
#include <string.h>

#define FROM "arrowplace_from"

store_t open_store(const char *folder, bool is_locked) {
  store_t store = {.given_folder = folder, .is_locked = is_locked};
  if (folder && getenv("SERVER_NAME")) { /* The plugin, like Graphviz, then reads no file. */
    agerr(AGWARN, "arrowplace: --layouts is ignored while SERVER_NAME is set\n");
    store.has_failed = is_locked;
  } else if (folder) {
    store.folder = resolve_path(folder);
    if (!store.folder) {
      report_failure(&store, "use", NULL, errno);
    }
  }
  return store;
}

void store_free(store_t *store) {
  for (size_t i = 0; i < store->received.count; i++) {
    entry_free(&store->received.items[i]);
  }
  free(store->swept);
  free(store->received.items);
  free(store->folder);
}

entry_t recall_layout(store_t *store, GVC_t *gvc, input_graph_t input, const char *engine) {
  if (!store->folder || !can_start_from_earlier(gvc, input.graph, engine)) {
    return (entry_t){0};
  }
  if (!input.is_regular_file) {
    return recall_piped_layout(store, input.graph, engine);
  }
  entry_t entry =
      read_entry(store, input.graph,
                 layout_name_of_file(store->folder, input.file, input.number,
                                     input.has_unique_name ? own_name(input.graph) : NULL));
  if (entry.layout && !is_same_diagram(input.graph, entry.layout)) {
    forget_earlier_layout(&entry);
  }
  return entry;
}

/* The graph's own arrowplace_from counts only until a layout has been stored. The graph owns the
 * copy of its text. */
void lay_out_from(const entry_t *entry, GVC_t *gvc, graph_t *graph, const char *engine) {
  if (!entry->earlier) {
    lay_out(gvc, graph, engine);
    return;
  }
  const char *own = agstrdup(graph, (char *)text_named(graph, FROM));
  set_attribute(graph, FROM, entry->earlier);
  run_of(graph)->stored_layout = entry->layout;
  lay_out(gvc, graph, engine);
  run_of(graph)->stored_layout = NULL;
  set_attribute(graph, FROM, own);
}

/* Sets what a stored layout has beyond -Tdot output. False if memory ran out. */
static bool attach_stored_attributes(const entry_t *entry, graph_t *graph) {
  run_t *run = run_of(graph);
  note_piped_sources(entry, graph);
  if (!text_named(graph, FINGERPRINT)[0]) {
    set_attribute(graph, FINGERPRINT, text_of_fingerprint(take_fingerprint(run)).text);
    set_attribute(graph, AS_STOCK, "true");
  }
  return attach_exact_values(run);
}

void note_layout(store_t *store, const entry_t *entry, input_graph_t input, FILE *out) {
  if (!entry->name || (!out && !store->is_locked)) {
    return;
  }
  bool is_current = entry->file.exists && run_of(input.graph)->steady.is_current;
  char *text = is_current || !attach_stored_attributes(entry, input.graph)
                   ? NULL
                   : print_layout(input.graph);
  is_current |= text && entry->file.text && strcmp(text, entry->file.text) == 0;
  if (!text && !is_current) {
    report_failure(store, "write", entry->name, ENOMEM);
  } else if (!store->is_locked) {
    put_text_part(out, entry->name);
    put_text_part(out, is_current ? NULL : text);
    put_part(out, &entry->is_damaged, sizeof entry->is_damaged);
    put_part(out, &entry->file, sizeof entry->file);
  } else if (!is_current) {
    fprintf(stderr, "arrowplace: %s: --locked: the layout %s/%s is %s\n", input.file,
            store->given_folder, entry->name, entry->file.exists ? "out of date" : "missing");
    store->has_failed = true;
  }
  free(text);
}

bool receive_layout(store_t *store, span_t *rest) {
  span_t name = take_part(rest);
  span_t text = take_part(rest);
  if (name.size == 0) {
    return true;
  }
  entry_t entry = {.name = strdup(name.bytes), .text = strdup(text.bytes)};
  take_struct(rest, &entry.is_damaged, sizeof entry.is_damaged);
  take_struct(rest, &entry.file, sizeof entry.file);
  entry.file.text = NULL; /* It was the worker's. */
  if (entry.name && entry.text && AP_PUSH(&store->received, entry)) {
    return true;
  }
  report_failure(store, "write", name.bytes, ENOMEM);
  entry_free(&entry);
  return false;
}

static bool save_layout(store_t *store, const entry_t *entry) {
  aside_name_t aside = {""};
  sigset_t held = hold_interrupts();
  int error = replace_stored_file(store->folder, entry->name, &entry->file, entry->text,
                                  entry->is_damaged ? &aside : NULL);
  release_interrupts(held);
  if (aside.text[0]) {
    agerr(AGWARN, "arrowplace: the damaged %s/%s is set aside as %s\n", store->given_folder,
          entry->name, aside.text);
  }
  if (error) {
    report_failure(store, "write", entry->name, error);
  }
  return !error;
}

bool save_layouts(store_t *store) {
  bool ok = true;
  for (size_t i = 0; i < store->received.count; i++) {
    entry_t *entry = &store->received.items[i];
    ok &= !entry->text[0] || save_layout(store, entry);
    if (!store->swept || !are_in_one_folder(store->swept, entry->name)) {
      remove_abandoned_files(store->folder, entry->name);
      free(store->swept);
      store->swept = entry->name;
      entry->name = NULL;
    }
    entry_free(entry);
  }
  store->received.count = 0;
  return ok;
}
