#include "page.h"

#include "config.h"
#include "report/json.h"

#include <string.h>

static void begin_record(FILE *page, const char *kind) {
  fprintf(page, "<script type=\"application/json\" class=\"%s\">{", kind);
}

static void end_record(FILE *page) {
  fputs("}</script>\n", page);
}

static void write_origin(FILE *page, origin_t origin) {
  fputs("\"file\":", page);
  write_json_string(page, origin.file, false);
  fprintf(page, ",\"number\":%zu", origin.number);
}

void begin_page(FILE *page, const char *graphviz_version) {
  static const unsigned char frame[] = {
#include "cmd/page.inc"
  };
  fwrite(frame, 1, sizeof frame, page);
  begin_record(page, "versions");
  fputs("\"arrowplace\":\"" PACKAGE_VERSION "\",\"graphviz\":", page);
  write_json_string(page, graphviz_version, false);
  end_record(page);
}

static void write_picture(FILE *page, const side_t *side) {
  if (!side->svg) {
    fputs("null", page);
    return;
  }
  fprintf(page, "{\"findings\":%s,\"svg\":", side->findings);
  write_json_string(page, side->svg, false);
  putc('}', page);
}

/* The pictures have a record of their own, which the page parses only when they come into view.
 * A graph that is unchanged has ours alone, and only if there is something to mark in it. */
void write_comparison(FILE *page, origin_t origin, const side_t sides[SIDES]) {
  bool changed = !sides[STOCK].svg || strcmp(sides[STOCK].svg, sides[OURS].svg) != 0;
  begin_record(page, changed ? "changed" : "unchanged");
  write_origin(page, origin);
  fprintf(page, ",\"stock\":%s,\"ours\":%s,\"warnings\":",
          sides[STOCK].svg ? sides[STOCK].summary : "null", sides[OURS].summary);
  write_json_string(page, sides[OURS].messages, false);
  fputs(",\"stockError\":", page);
  write_json_string(page, sides[STOCK].messages, false);
  end_record(page);
  if (changed || strcmp(sides[OURS].findings, "[]") != 0) {
    begin_record(page, "pictures");
    fputs("\"stock\":", page);
    write_picture(page, changed ? &sides[STOCK] : &(side_t){0});
    fputs(",\"ours\":", page);
    write_picture(page, &sides[OURS]);
    end_record(page);
  }
}

void write_failure(FILE *page, origin_t origin, const char *error) {
  begin_record(page, "failed");
  write_origin(page, origin);
  fputs(",\"error\":", page);
  write_json_string(page, error, false);
  end_record(page);
}
