#include "host/message.h"

#include <stdarg.h>
#include <string.h>
#include <unistd.h>

/* In bytes. Two quotations this long still fit the name of an edge into a printable_t. */
#define LONGEST_QUOTE 100
/* A run shorter than this shows no progress, which would only flicker. */
#define QUIET_SECONDS 2

printable_t quoted(const char *text) {
  printable_t result = {"\""};
  char *out = result.text + 1;
  for (; *text; text++) {
    unsigned char byte = (unsigned char)*text;
    bool continues = (byte & 0xc0) == 0x80; /* A UTF-8 character is not cut in two. */
    if (out - result.text > LONGEST_QUOTE + (continues ? 3 : 0)) {
      break;
    }
    out += snprintf(out, 5, byte < ' ' || byte == 0x7f ? "\\x%02x" : "%c", byte);
  }
  snprintf(out, 5, "%s\"", *text ? "..." : "");
  return result;
}

printable_t name_of(void *object) {
  printable_t name;
  if (AGTYPE(object) == AGNODE) {
    snprintf(name.text, sizeof name.text, "node %.115s", quoted(agnameof(object)).text);
  } else if (AGTYPE(object) == AGRAPH) {
    const char *kind = object == agroot(object) ? "graph" : "subgraph";
    const char *own = agnameof(object);
    if (own && own[0] != '%') {
      snprintf(name.text, sizeof name.text, "%s %.115s", kind, quoted(own).text);
    } else {
      snprintf(name.text, sizeof name.text, "an unnamed %s", kind);
    }
  } else {
    edge_t *edge = object;
    printable_t tail = quoted(agnameof(agtail(edge)));
    snprintf(name.text, sizeof name.text, "edge %.115s %s %.115s", tail.text,
             agisdirected(agroot(edge)) ? "->" : "--", quoted(agnameof(aghead(edge))).text);
  }
  return name;
}

static annotator_t *annotator;
static const void *annotator_context;

void annotate_warnings(annotator_t *annotate, const void *context) {
  annotator = annotate;
  annotator_context = context;
}

void warn_about(void *object, const char *format, ...) {
  char text[640];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(text, sizeof text, format, arguments);
  va_end(arguments);
  agerr(AGWARN, "arrowplace: %s: %s%s\n", name_of(object).text, text,
        annotator ? annotator(annotator_context, text) : "");
}

bool stage_succeeded(graph_t *graph, const char *stage, ap_status status) {
  if (status != AP_OK) {
    warn_about(graph, "skipped %s: %s", stage, ap_status_text(status));
  }
  return status == AP_OK;
}

progress_meter_t progress_start(void) {
  progress_meter_t meter = {.shown = -1, .on_terminal = isatty(STDERR_FILENO)};
  if (meter.on_terminal) {
    clock_gettime(CLOCK_MONOTONIC, &meter.start);
  }
  return meter;
}

static void show_progress(void *context, double fraction) {
  progress_meter_t *meter = context;
  int percent = (int)(100 * fraction);
  struct timespec now;
  if (percent != meter->shown && clock_gettime(CLOCK_MONOTONIC, &now) == 0 &&
      (double)(now.tv_sec - meter->start.tv_sec) +
              1e-9 * (double)(now.tv_nsec - meter->start.tv_nsec) >
          QUIET_SECONDS) {
    meter->shown = percent;
    fprintf(stderr, "\rarrowplace: %s %d%%\033[K", meter->stage, percent);
  }
}

ap_progress progress_of(progress_meter_t *meter, const char *stage) {
  meter->stage = stage;
  return (ap_progress){meter->on_terminal ? show_progress : NULL, meter};
}

void progress_clear(progress_meter_t *meter) {
  if (meter->shown >= 0) {
    fputs("\r\033[K", stderr);
    meter->shown = -1;
  }
}
