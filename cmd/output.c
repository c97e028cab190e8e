#include "output.h"

#include "layout.h"
#include "workers/interrupts.h"

#include <errno.h>
#include <string.h>
#ifdef __GLIBC__
#include <stdio_ext.h>
#endif

/* One -T, with its -o. */
typedef struct {
  const char *format;
  const char *file; /* As in dot, it takes the first graph alone. NULL for standard output. */
  GVJ_t *job;       /* This and the next three serve while a graph is rendered. */
  FILE *stream;
  char *bytes;
  size_t size;
  char *name; /* of the file that the graph goes to, or NULL */
} output_t;

/* What Graphviz must know to go on with a document of several graphs. */
typedef struct {
  int pages;
  box bounds;
} document_t;

struct outputs {
  GVC_t *gvc;
  AP_LIST(output_t) list;
  const char **libraries; /* from -l. Graphviz forgets them after one picture. */
  bool is_one_document, has_images;
  document_t document; /* as far as it has been written */
  FILE *file;          /* the one being written, or NULL */
  char *file_name;     /* NULL for standard output */
  bool is_removable;   /* it is a regular file */
};

/* A context starts with this struct, in every version. */
static GVCOMMON_t *common_of(const outputs_t *outputs) {
  return (GVCOMMON_t *)outputs->gvc;
}

static bool report_unwritten(const char *file, int cause) {
  static bool has_blamed_standard_output;
  if (file || !has_blamed_standard_output) {
    fprintf(stderr, "arrowplace: cannot write %s: %s\n", file ? file : "standard output",
            strerror(cause ? cause : EIO));
  }
  has_blamed_standard_output |= !file;
  return false;
}

bool flush_standard_output(void) {
  return (fflush(stdout) == 0 && !ferror(stdout)) || report_unwritten(NULL, errno);
}

outputs_t *open_outputs(GVC_t *gvc) {
  outputs_t *outputs = ap_new(1, sizeof *outputs);
  bool ok = outputs != NULL;
  const char *format = NULL;
  for (const GVJ_t *job = gvjobs_first(gvc); ok && job; job = job->next) {
    format = job->output_langname ? job->output_langname : format;
    ok = AP_PUSH(&outputs->list, (output_t){.format = format, .file = job->output_filename});
  }
  if (!ok) {
    report_unwritten("the output", ENOMEM);
    free(outputs ? outputs->list.items : NULL);
    free(outputs);
    return NULL;
  }
  outputs->gvc = gvc;
  outputs->libraries = common_of(outputs)->lib;
  for (size_t i = 0; i < outputs->list.count; i++) {
    GVJ_t probe = {.gvc = gvc};
    gvrender_select(&probe, outputs->list.items[i].format);
    outputs->is_one_document = outputs->list.count == 1 && (probe.flags & GVDEVICE_DOES_PAGES);
    outputs->has_images |= (probe.flags & GVDEVICE_BINARY_FORMAT) != 0;
  }
  gvjobs_delete(gvc);
  return outputs;
}

bool makes_one_document(const outputs_t *outputs) {
  return outputs->is_one_document;
}

bool makes_images(const outputs_t *outputs) {
  return outputs->has_images;
}

/* Names a file as -O does: a.gv.svg, a.gv.2.svg for the second graph, a.gv.cairo.png for png:cairo.
 */
static char *automatic_name(input_graph_t input, const char *format) {
  char *name = NULL;
  size_t size = 0;
  FILE *out = open_memstream(&name, &size);
  if (!out) {
    return NULL;
  }
  fputs(!input.file || strcmp(input.file, STANDARD_INPUT) == 0 ? "noname.gv" : input.file, out);
  if (input.number > 1) {
    fprintf(out, ".%zu", input.number);
  }
  for (size_t end = strlen(format), start = end; end > 0; start--) {
    if (start == 0 || format[start - 1] == ':') {
      fprintf(out, ".%.*s", (int)(end - start), format + start);
      end = start > 0 ? start - 1 : 0;
    }
  }
  fclose(out);
  return name;
}

/* Graphviz writes a few bytes at a time, and once Pango has a thread each write would take a lock.
 */
static FILE *open_stream(output_t *output) {
  FILE *stream = open_memstream(&output->bytes, &output->size);
#ifdef __GLIBC__
  if (stream) {
    __fsetlocking(stream, FSETLOCKING_BYCALLER);
  }
#endif
  return stream;
}

/* Each graph gets new jobs, since Graphviz lets one graph's settings stay in them for the next.
 * Only a document of several graphs keeps its job. */
static bool begin_jobs(outputs_t *outputs, input_graph_t input) {
  bool ok = true;
  bool is_automatic = common_of(outputs)->auto_outfile_names;
  common_of(outputs)->lib = outputs->libraries;
  GVJ_t *job = NULL;
  for (size_t i = 0; i < outputs->list.count; i++) {
    output_t *output = &outputs->list.items[i];
    if (!output->job) {
      gvjobs_output_langname(outputs->gvc, output->format);
      output->job = job = job ? job->next : gvjobs_first(outputs->gvc);
    }
    output->name = is_automatic ? automatic_name(input, output->format) : NULL;
    output->job->output_filename = output->name ? output->name : output->file;
    output->job->output_file = output->stream = open_stream(output);
    ok &= output->stream && (output->name || !is_automatic);
  }
  return ok || report_unwritten("the output", ENOMEM);
}

static void delete_jobs(outputs_t *outputs) {
  gvjobs_delete(outputs->gvc);
  for (size_t i = 0; i < outputs->list.count; i++) {
    outputs->list.items[i].job = NULL;
  }
}

/* Puts each job's name and bytes to `out`, unless that is NULL. Graphviz has closed the streams of
 * the jobs that have ended and have a file's name. */
static void collect_jobs(outputs_t *outputs, FILE *out) {
  for (size_t i = 0; i < outputs->list.count; i++) {
    output_t *output = &outputs->list.items[i];
    if (output->job->output_file) {
      fclose(output->stream);
    }
    if (out) {
      put_text_part(out, output->name);
      put_part(out, output->bytes, output->size);
    }
    free(output->name);
    free(output->bytes);
    output->job->output_filename = NULL;
    *output = (output_t){output->format, output->file, .job = output->job};
  }
}

/* Lets this process go on with a document that another began. Graphviz writes a document's head
 * with its first graph, so it is given a blank one, whose bytes are thrown away. */
static void resume_document(outputs_t *outputs) {
  agusererrf handler = hush_graphviz();
  graph_t *blank = agopen("blank", Agdirected, NULL);
  lay_out(outputs->gvc, blank, NULL);
  if (begin_jobs(outputs, (input_graph_t){0})) {
    gvRenderJobs(outputs->gvc, blank);
  }
  collect_jobs(outputs, NULL);
  common_of(outputs)->viewNum = outputs->document.pages;
  outputs->list.items[0].job->boundingBox = outputs->document.bounds;
  gvFreeLayout(outputs->gvc, blank);
  agclose(blank);
  unhush_graphviz(handler);
}

bool render_pictures(outputs_t *outputs, input_graph_t input, bool is_first, FILE *out) {
  if (outputs->document.pages > 0 && !outputs->list.items[0].job) {
    resume_document(outputs);
  }
  bool ok = begin_jobs(outputs, input);
  /* dot starts a later graph as if past its first page, which shows in the id of an SVG's root. */
  for (size_t i = 0; !is_first && i < outputs->list.count; i++) {
    outputs->list.items[i].job->pagesArrayElem = (point){0, 1};
  }
  ok = ok && gvRenderJobs(outputs->gvc, input.graph) == 0;
  document_t document = {0};
  if (outputs->is_one_document) {
    document = (document_t){common_of(outputs)->viewNum, outputs->list.items[0].job->boundingBox};
  } else {
    gvFinalize(outputs->gvc);
  }
  if (ok) {
    put_part(out, &document, sizeof document);
  }
  collect_jobs(outputs, ok ? out : NULL);
  if (!outputs->is_one_document) {
    delete_jobs(outputs);
  }
  return ok;
}

static bool open_file(outputs_t *outputs, const char *name) {
  outputs->file_name = name ? strdup(name) : NULL;
  outputs->file = !name ? stdout : outputs->file_name ? fopen(name, "w") : NULL;
  if (!outputs->file) {
    agerr(AGERR, "Could not open \"%s\" for writing : %s\n", name, strerror(errno));
    free(outputs->file_name);
    return false;
  }
  outputs->is_removable = remove_if_interrupted(outputs->file_name);
  return true;
}

/* A failure is reported once, by close_file or by this function. */
static bool write_bytes(outputs_t *outputs, span_t bytes) {
  return !ferror(outputs->file) &&
         ((fwrite(bytes.bytes, 1, bytes.size, outputs->file) == bytes.size &&
           fflush(outputs->file) == 0) ||
          report_unwritten(outputs->file_name, errno));
}

static bool close_file(outputs_t *outputs) {
  bool ok = !ferror(outputs->file);
  if (outputs->file != stdout && fclose(outputs->file) != 0 && ok) {
    ok = report_unwritten(outputs->file_name, errno);
  }
  if (!ok && outputs->is_removable) {
    remove(outputs->file_name);
  }
  remove_if_interrupted(NULL);
  free(outputs->file_name);
  outputs->file = NULL;
  return ok;
}

bool write_pictures(outputs_t *outputs, span_t *rest) {
  bool ok = true;
  document_t document = {0};
  take_struct(rest, &document, sizeof document);
  for (size_t i = 0; i < outputs->list.count; i++) {
    output_t *output = &outputs->list.items[i];
    span_t name = take_part(rest);
    span_t bytes = take_part(rest);
    bool lacks_head = outputs->document.pages > 0 && !outputs->file;
    if (lacks_head ||
        (!outputs->file && !open_file(outputs, name.size > 0 ? name.bytes : output->file))) {
      ok = false;
      continue;
    }
    output->file = NULL;
    ok &= write_bytes(outputs, bytes);
    ok &= outputs->is_one_document || close_file(outputs);
  }
  outputs->document = document;
  return ok;
}

static bool end_document(outputs_t *outputs) {
  if (!outputs->list.items[0].job) {
    resume_document(outputs);
  }
  bool ok = begin_jobs(outputs, (input_graph_t){0});
  output_t *output = &outputs->list.items[0];
  if (ok) {
    output->job->output_filename = NULL;
    gvFinalize(outputs->gvc);
    ok = fflush(output->stream) == 0 && write_bytes(outputs, (span_t){output->bytes, output->size});
  }
  collect_jobs(outputs, NULL);
  return close_file(outputs) && ok;
}

bool close_outputs(outputs_t *outputs) {
  bool ok = !outputs->file || end_document(outputs);
  delete_jobs(outputs);
  free(outputs->list.items);
  free(outputs);
  return ok;
}

bool write_only_graph(GVC_t *gvc, graph_t *graph) {
  outputs_t *outputs = open_outputs(gvc);
  char *parts = NULL;
  size_t size = 0;
  FILE *out = outputs ? open_memstream(&parts, &size) : NULL;
  bool ok = out && render_pictures(outputs, (input_graph_t){.graph = graph}, true, out);
  ok = out && fclose(out) == 0 && ok && write_pictures(outputs, &(span_t){parts, size});
  free(parts);
  return outputs && close_outputs(outputs) && ok;
}
