#include "formats.h"

#include "../input.h"
#include "../store/names.h"
#include "baseline.h"
#include "lines.h"
#include "paths.h"
#include "report/json.h"

#include <string.h>

#define SARIF_SCHEMA "https://json.schemastore.org/sarif-2.1.0.json"

static const char *severity_of(const verdict_t *verdict) {
  return level_name(verdict->fails ? LEVEL_ERROR : LEVEL_NOTE);
}

/* The line of the finding's other object, or 0 if that would add nothing. */
static size_t other_line(const contact_t *contact) {
  size_t line = contact->other.object ? line_of(contact->other.object) : 0;
  return line == line_of(contact->subject.object) ? 0 : line;
}

static sentence_t message_of(const verdict_t *verdict, wording_t wording) {
  sentence_t message = describe_finding(verdict->finding, wording);
  size_t length = strlen(message.text);
  if (verdict->advice[0] || !verdict->fails) {
    snprintf(message.text + length, sizeof message.text - length, "; %s%s",
             verdict->fails ? "try " : "left, as moving it would do harm", verdict->advice);
  }
  return message;
}

/* Code scanning knows a file by its path from the repository's root, where the check is run. */
static void write_uri(FILE *out, const char *file) {
  char *folder = file[0] == '/' ? resolve_path(".") : NULL;
  char *whole = folder ? resolve_path(file) : NULL;
  char *relative = whole ? relative_path(folder, whole) : NULL;
  if (relative && strncmp(relative, "../", 3) != 0) {
    file = relative;
  }
  while (strncmp(file, "./", 2) == 0) {
    file += 1 + strspn(file + 1, "/");
  }
  fputs(file[0] == '/' ? "file://" : "", out);
  write_encoded_path(out, strcmp(file, STANDARD_INPUT) == 0 ? "stdin" : file);
  free(folder);
  free(whole);
  free(relative);
}

static void write_location(FILE *out, const char *key, const char *file, size_t line) {
  fprintf(out, ", \"%s\": [{\"physicalLocation\": {\"artifactLocation\": {\"uri\": \"", key);
  write_uri(out, file);
  fprintf(out, "\"}, \"region\": {\"startLine\": %zu}}}]", line);
}

static void write_result(FILE *out, const verdict_t *verdict) {
  const contact_t *contact = verdict->finding->first;
  ap_box box = verdict->finding->box;
  fprintf(out, "{\"ruleId\": \"%s\", \"level\": \"%s\", \"message\": {\"text\": ",
          ap_rule_name(contact->kind), severity_of(verdict));
  write_json_string(out, message_of(verdict, BY_TEXT).text, verdict->latin1);
  putc('}', out);
  write_location(out, "locations", verdict->file, line_of(contact->subject.object));
  if (other_line(contact)) {
    write_location(out, "relatedLocations", verdict->file, other_line(contact));
  }
  fputs(", \"partialFingerprints\": {\"objects/v1\": ", out);
  write_json_string(out, entry_rest(contact).text, verdict->latin1);
  fprintf(out, "}, \"properties\": {\"box\": [%.2f, %.2f, %.2f, %.2f]}}", box.min.x, box.min.y,
          box.max.x, box.max.y);
}

void write_verdict(FILE *out, check_format_t format, const verdict_t *verdict) {
  const contact_t *contact = verdict->finding->first;
  if (format == FORMAT_SARIF) {
    write_result(out, verdict);
  } else if (format == FORMAT_GNU) {
    fprintf(out, "%s:%zu: %s: %s [%s]", verdict->file, line_of(contact->subject.object),
            severity_of(verdict), message_of(verdict, BY_TEXT).text, ap_rule_name(contact->kind));
  } else {
    fprintf(out, "%s: %s%s", verdict->file, verdict->fails ? "" : "note: ",
            message_of(verdict, verdict->all ? BY_NAME_APART : BY_NAME).text);
  }
}

void begin_sarif(FILE *out) {
  fputs("{\"$schema\": \"" SARIF_SCHEMA "\", \"version\": \"2.1.0\", \"runs\": [{\n"
        " \"tool\": {\"driver\": {\"name\": \"arrowplace\", \"version\": \"" PACKAGE_VERSION
        "\", \"rules\": [",
        out);
  for (int kind = 0; kind < AP_DEFECT_KINDS; kind++) {
    const ap_rule *rule = ap_rule_of(kind);
    if (ap_kind_of_rule(rule->name) == kind) {
      fprintf(out, "%s\n  {\"id\": \"%s\", \"shortDescription\": {\"text\": ", kind > 0 ? "," : "",
              rule->name);
      write_json_string(out, rule->summary, false);
      fputs("}}", out);
    }
  }
  fputs("]}},\n \"results\": [", out);
}

void end_sarif(FILE *out, bool has_checked_all) {
  fprintf(out, "],\n \"invocations\": [{\"executionSuccessful\": %s}]}]}\n",
          has_checked_all ? "true" : "false");
}
