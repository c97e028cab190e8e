#include "diff.h"

#include "../check/graph_text.h"
#include "../output.h"
#include "picture.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

typedef struct version {
  graph_t *graph;
  const char *file;
  graph_t *spare; /* of an old version that is to be drawn: a copy, for its own layout */
  entry_t entry;
  struct version *other;
} version_t;

typedef AP_LIST(version_t) side_t;

typedef struct {
  GVC_t *gvc;
  const request_t *request;
  store_t *store;
  side_t old, new;
  outputs_t *outputs; /* NULL unless pictures are drawn */
  size_t pictures;    /* so far */
} diff_t;

static bool run_out_of_memory(void) {
  fprintf(stderr, "arrowplace: --diff: %s\n", ap_status_text(AP_NO_MEMORY));
  return false;
}

static bool is_missing(const char *file) {
  struct stat status;
  return strcmp(file, "-") != 0 && stat(file, &status) != 0 && errno == ENOENT;
}

static bool read_side(diff_t *diff, const char *file, side_t *side) {
  if (is_missing(file)) {
    return true;
  }
  struct stat status;
  if (stat(file, &status) == 0 && S_ISDIR(status.st_mode)) {
    fprintf(stderr, "arrowplace: --diff: cannot read %s: %s\n", file, strerror(EISDIR));
    return false;
  }
  bool draws = diff->request->has_format;
  input_t *input = open_input(strcmp(file, "-") == 0 ? NULL : file, NULL);
  graph_text_t text = {0};
  bool ok = input != NULL;
  for (input_graph_t read; ok && (read = next_graph(input)).graph;) {
    version_t version = {.graph = read.graph, .file = read.file};
    if (draws) {
      version.entry = recall_layout(diff->store, diff->gvc, read, diff->request->engine);
    }
    if (draws && side == &diff->old) {
      text = find_graph_text(read, text);
      version.spare = read_graph_again(read, text);
      ok = version.spare != NULL;
    }
    ok = (AP_PUSH(side, version) && ok) || run_out_of_memory();
  }
  if (input) {
    close_input(input);
  }
  return agreseterrors() < AGERR && ok;
}

static bool have_one_name(const version_t *one, const version_t *other) {
  return own_name(one->graph) && own_name(other->graph) &&
         strcmp(own_name(one->graph), own_name(other->graph)) == 0;
}

/* The graphs of two files match by name, and those that are left in their order. */
static void pair_graphs(diff_t *diff) {
  for (int round = 0; round < 2; round++) {
    for (size_t i = 0; i < diff->new.count; i++) {
      version_t *now = &diff->new.items[i];
      for (size_t k = 0; !now->other && k < diff->old.count; k++) {
        version_t *was = &diff->old.items[k];
        if (!was->other && (round > 0 || have_one_name(was, now))) {
          was->other = now;
          now->other = was;
        }
      }
    }
  }
}

/* Stands for a graph that one side lacks. */
static bool add_empty_graph(version_t *empty, const version_t *other) {
  empty->graph = agopen("", agisdirected(other->graph) ? Agdirected : Agundirected, NULL);
  return empty->graph != NULL;
}

static void print_changes(const diff_t *diff, graph_t *graph, const changes_t *changes) {
  bool has_heading = changes->count > 0 && (diff->old.count > 1 || diff->new.count > 1);
  if (has_heading) {
    printf("%s:\n", name_of(graph).text);
  }
  for (size_t i = 0; i < changes->count; i++) {
    printf("%s%s\n", has_heading ? "  " : "", changes->items[i].text);
  }
}

/* -O names the picture after `file`. */
static bool write_picture(diff_t *diff, graph_t *graph, const char *file) {
  input_graph_t input = {.graph = graph, .file = file, .number = ++diff->pictures};
  char *parts = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&parts, &size);
  bool ok = out && render_pictures(diff->outputs, input, input.number == 1, out);
  ok = ((out && fclose(out) == 0) || run_out_of_memory()) && ok &&
       write_pictures(diff->outputs, &(span_t){parts, size});
  free(parts);
  return agreseterrors() < AGERR && ok;
}

/* One of the two may be NULL. Returns the exit status. */
static int diff_graphs(diff_t *diff, const version_t *was, const version_t *now) {
  version_t empty = {0};
  const version_t *named = now ? now : was;
  versions_t versions = {0};
  changes_t changes = {0};
  bool ok = (was && now) || add_empty_graph(&empty, was ? was : now);
  was = was ? was : &empty;
  now = now ? now : &empty;
  ok = (ok && match_versions(&versions, was->graph, now->graph) &&
        list_changes(&versions, &changes)) ||
       run_out_of_memory();
  if (ok && diff->request->has_format) {
    old_layout_t layout = {was->spare, was->entry.earlier ? &was->entry : &now->entry};
    graph_t *graph = lay_out_changes(diff->gvc, diff->request->engine, layout, &versions, &changes);
    ok = graph && write_picture(diff, graph, named->file);
  } else if (ok) {
    print_changes(diff, named->graph, &changes);
  }
  int status = !ok ? DIFF_TROUBLE : changes.count > 0 ? DIFF_DIFFERENT : DIFF_SAME;
  changes_free(&changes);
  versions_free(&versions);
  if (empty.graph) {
    agclose(empty.graph);
  }
  return status;
}

static int diff_sides(diff_t *diff) {
  int status = DIFF_SAME;
  pair_graphs(diff);
  for (size_t i = 0; i < diff->new.count + diff->old.count; i++) {
    const version_t *now = i < diff->new.count ? &diff->new.items[i] : NULL;
    const version_t *was = now ? now->other : &diff->old.items[i - diff->new.count];
    int own = now || !was->other ? diff_graphs(diff, was, now) : DIFF_SAME;
    status = own > status ? own : status;
  }
  return status;
}

static void side_free(GVC_t *gvc, side_t *side) {
  for (size_t i = 0; i < side->count; i++) {
    version_t *version = &side->items[i];
    gvFreeLayout(gvc, version->graph);
    agclose(version->graph);
    if (version->spare) {
      agclose(version->spare);
    }
    entry_free(&version->entry);
  }
  free(side->items);
}

int diff_files(GVC_t *gvc, const request_t *request, store_t *store) {
  char *const *files = request->files.items;
  if (is_missing(files[0]) && is_missing(files[1])) {
    fprintf(stderr, "arrowplace: --diff: neither %s nor %s exists\n", files[0], files[1]);
    return DIFF_TROUBLE;
  }
  diff_t diff = {.gvc = gvc, .request = request, .store = store};
  bool is_read = read_side(&diff, files[0], &diff.old);
  is_read &= read_side(&diff, files[1], &diff.new);
  diff.outputs = is_read && request->has_format ? open_outputs(gvc) : NULL;
  int status = is_read && (diff.outputs || !request->has_format) ? diff_sides(&diff) : DIFF_TROUBLE;
  bool is_written = diff.outputs ? close_outputs(diff.outputs) : flush_standard_output();
  status = is_written && !store->has_failed ? status : DIFF_TROUBLE;
  side_free(gvc, &diff.old);
  side_free(gvc, &diff.new);
  return status;
}
