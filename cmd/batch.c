#include "batch.h"

#include "check/check.h"
#include "layout.h"
#include "output.h"
#include "workers/pool.h"

typedef struct {
  GVC_t *gvc;
  const request_t *request;
  store_t *store;
  outputs_t *outputs; /* when drawing */
  check_t *check;     /* when checking */
  bool has_failed;    /* to write something */
} batch_t;

/* Returns the exit status that dot would. */
static int work_on_graph(batch_t *batch, input_graph_t input, FILE *out) {
  const char *engine = batch->request->engine;
  const words_t *files = &batch->request->files;
  bool is_first = input.number == 1 && (files->count == 0 || input.file == files->items[0]);
  int earlier_errors = agreseterrors();
  batch->store->has_failed = false;
  entry_t entry = recall_layout(batch->store, batch->gvc, input, engine);
  lay_out_from(&entry, batch->gvc, input.graph, engine);
  bool ok = batch->check ? check_graph(batch->check, batch->gvc, input, &entry, out)
                         : render_pictures(batch->outputs, input, is_first, out);
  int errors = agreseterrors();
  if (ok && errors == 0) {
    note_layout(batch->store, &entry, input, batch->outputs ? out : NULL);
  }
  entry_free(&entry);
  return worse(worse(earlier_errors, errors), !ok || batch->store->has_failed);
}

static int work_on_file(void *batch, worker_t *worker, input_t *input) {
  for (input_graph_t next; (next = take_graph(worker, input)).graph;) {
    hand_back(worker, work_on_graph(batch, next, result_stream(worker)));
  }
  return agreseterrors();
}

/* A layout is stored only if its pictures were written. It waits for the end of its file, so that
 * the worker does not find it for a later graph in one run and miss it in another. */
static void gather_pictures(void *context, const result_t *result) {
  batch_t *batch = context;
  span_t rest = result->bytes;
  if (result->ends_file) {
    batch->has_failed |= !save_layouts(batch->store);
  } else if (rest.size > 0) {
    batch->has_failed |=
        !write_pictures(batch->outputs, &rest) || !receive_layout(batch->store, &rest);
  }
}

int draw_files(GVC_t *gvc, const request_t *request, store_t *store) {
  graph_t *plugins = gvPluginsGraph(gvc); /* -P */
  if (plugins) {
    lay_out(gvc, plugins, request->engine);
    return write_only_graph(gvc, plugins) ? EXIT_SUCCESS : EXIT_FAILURE;
  }
  batch_t batch = {gvc, request, store, open_outputs(gvc), .has_failed = store->has_failed};
  if (!batch.outputs) {
    return EXIT_FAILURE;
  }
  task_t task = {.verb = "drawing",
                 .is_slow = makes_images(batch.outputs),
                 .is_serial = makes_one_document(batch.outputs),
                 .context = &batch,
                 .work = work_on_file,
                 .gather = gather_pictures};
  int status = run_batch(&task, gvc, request);
  return worse(status, !close_outputs(batch.outputs) || batch.has_failed);
}

static void gather_findings_of(void *context, const result_t *result) {
  const batch_t *batch = context;
  gather_check(batch->check, result->file, result->bytes.bytes, result->bytes.size,
               result->status != 0);
}

int check_files(GVC_t *gvc, const request_t *request, store_t *store) {
  batch_t batch = {gvc, request, store, .check = begin_check(request), store->has_failed};
  if (!batch.check) {
    return EXIT_FAILURE;
  }
  task_t task = {
      .verb = "checking", .context = &batch, .work = work_on_file, .gather = gather_findings_of};
  int status = run_batch(&task, gvc, request);
  return worse(worse(status, batch.has_failed), end_check(batch.check));
}
