#include "check.h"

#include "../output.h"
#include "advice.h"
#include "baseline.h"
#include "formats.h"
#include "lines.h"
#include "report/ignore.h"
#include "report/naming.h"

#include <string.h>

/* A record is one of these letters, a text, and a zero byte. */
enum {
  RECORD_FAILURE = 'F', /* a finding that fails the check, as it is to be printed */
  RECORD_NOTE = 'N',    /* one that does not */
  RECORD_MATCH = 'M',   /* the index of an entry of the baseline that still applies */
  RECORD_ENTRY = 'E'    /* an entry for the new baseline */
};

struct check {
  const request_t *request;
  bool all;
  baseline_t baseline;
  graph_text_t text; /* of the last graph whose lines this process has looked for */
  size_t printed;
  bool has_failure; /* some finding fails the check */
  bool has_trouble; /* some file could not be checked */
};

check_t *begin_check(const request_t *request) {
  check_t *check = ap_new(1, sizeof *check);
  if (!check) {
    fprintf(stderr, "arrowplace: --check: %s\n", ap_status_text(AP_NO_MEMORY));
    return NULL;
  }
  *check = (check_t){.request = request, .all = request->action == CHECK_ALL};
  if (request->baseline &&
      !read_baseline(&check->baseline, request->baseline, request->write_baseline)) {
    baseline_free(&check->baseline);
    free(check);
    return NULL;
  }
  return check;
}

/* One graph's check. */
typedef struct {
  check_t *check;
  input_graph_t input;
  FILE *out;
  bool has_lines;
} inspection_t;

/* Most graphs have no finding, so lines are looked for only once one is needed. */
static void need_lines(inspection_t *inspection) {
  input_graph_t input = inspection->input;
  check_t *check = inspection->check;
  if (!inspection->has_lines) {
    check->text = find_graph_text(input, check->text);
    stage_succeeded(input.graph, "finding lines",
                    find_lines(input, check->text) ? AP_OK : AP_NO_MEMORY);
    inspection->has_lines = true;
  }
}

static void complain_of_rule(void *context, void *object, const char *complaint) {
  inspection_t *inspection = context;
  need_lines(inspection);
  fprintf(stderr, "%s:%zu: error: %s: %s\n", inspection->input.file, line_of(object),
          name_of(object).text, complaint);
}

/* Removes the contacts that the baseline accepts, or is about to. False if memory ran out. */
static bool apply_baseline(const inspection_t *inspection, findings_t *findings) {
  check_t *check = inspection->check;
  char *start = entry_start(&check->baseline, inspection->input.file);
  if (!start) {
    return stage_succeeded(inspection->input.graph, "the check", AP_NO_MEMORY);
  }
  if (inspection->input.number == 1) {
    release_entries(&check->baseline, start);
  }
  size_t count = findings->contacts.count;
  findings->contacts.count = 0;
  for (size_t i = 0; i < count; i++) {
    sentence_t rest = entry_rest(&findings->contacts.items[i]);
    size_t entry = take_entry(&check->baseline, start, rest.text);
    if (check->request->write_baseline) {
      fprintf(inspection->out, "%c%s%s%c", RECORD_ENTRY, start, rest.text, '\0');
    } else if (entry != AP_NONE) {
      fprintf(inspection->out, "%c%zu%c", RECORD_MATCH, entry, '\0');
    } else {
      findings->contacts.items[findings->contacts.count++] = findings->contacts.items[i];
    }
  }
  free(start);
  return true;
}

static bool fails(const check_t *check, const finding_t *finding) {
  return check->all || finding->first->level == LEVEL_ERROR;
}

static bool record_findings(inspection_t *inspection, original_t original,
                            const findings_t *findings) {
  const check_t *check = inspection->check;
  check_format_t format = check->request->format;
  advice_t *advice = ap_new(findings->list.count, sizeof *advice);
  if (!advice) {
    return stage_succeeded(original.input.graph, "the check", AP_NO_MEMORY);
  }
  need_lines(inspection);
  for (size_t i = 0; i < findings->list.count; i++) {
    advice[i].is_wanted =
        fails(check, &findings->list.items[i]) && (check->all || format != FORMAT_TEXT);
  }
  original.text = check->text;
  find_advice(&original, findings, advice);
  for (size_t i = 0; i < findings->list.count; i++) {
    verdict_t verdict = {.finding = &findings->list.items[i],
                         .file = inspection->input.file,
                         .fails = fails(check, &findings->list.items[i]),
                         .all = check->all,
                         .advice = advice[i].text,
                         .latin1 = GD_charset(original.input.graph) == GV_LATIN1};
    putc(verdict.fails ? RECORD_FAILURE : RECORD_NOTE, inspection->out);
    write_verdict(inspection->out, format, &verdict);
    putc('\0', inspection->out);
  }
  free(advice);
  return true;
}

bool check_graph(check_t *check, GVC_t *gvc, input_graph_t input, const entry_t *entry, FILE *out) {
  inspection_t inspection = {check, input, out, false};
  original_t original = {.gvc = gvc,
                         .input = input,
                         .entry = entry,
                         .engine = check->request->engine,
                         .groups = check->all ? AP_LIST_ALL : AP_LIST_COLLISIONS};
  if (input.number == 1) {
    check->text = (graph_text_t){0};
  }
  bool knows_rules = check_ignored_rules(input.graph, complain_of_rule, &inspection);
  findings_t findings = {0};
  bool ok = GD_drawing(input.graph) && list_contacts(input.graph, original.groups, &findings);
  original.contacts = findings.contacts.count;
  ok = ok && (!check->request->baseline || apply_baseline(&inspection, &findings)) &&
       gather_findings(input.graph, &findings) &&
       (findings.list.count == 0 || record_findings(&inspection, original, &findings));
  findings_free(&findings);
  return ok && knows_rules;
}

static void print_finding(check_t *check, const char *text) {
  if (check->request->format != FORMAT_SARIF) {
    puts(text);
    return;
  }
  if (check->printed++ == 0) {
    begin_sarif(stdout);
  }
  printf("%s\n  %s", check->printed > 1 ? "," : "", text);
}

/* False if memory ran out. */
static bool gather_record(check_t *check, const char *record) {
  baseline_t *baseline = &check->baseline;
  if (record[0] == RECORD_ENTRY) {
    char *entry = strdup(record + 1);
    if (!entry || !AP_PUSH(&baseline->fresh, entry)) {
      free(entry);
      return false;
    }
  } else if (record[0] == RECORD_MATCH) {
    size_t index = strtoul(record + 1, NULL, 10);
    if (index < baseline->entries.count) {
      baseline->entries.items[index].is_found = true;
    }
  } else if (record[0] == RECORD_FAILURE || record[0] == RECORD_NOTE) {
    check->has_failure |= record[0] == RECORD_FAILURE;
    print_finding(check, record + 1);
  }
  return true;
}

void gather_check(check_t *check, const char *file, const char *records, size_t size,
                  bool has_failed) {
  bool ok = true;
  for (const char *end; size > 0 && (end = memchr(records, '\0', size));) {
    ok &= gather_record(check, records);
    size -= (size_t)(end + 1 - records);
    records = end + 1;
  }
  if (check->request->baseline) {
    char *start = entry_start(&check->baseline, file);
    if (start) {
      note_checked_file(&check->baseline, start);
    }
    ok &= start != NULL;
    free(start);
  }
  if (!ok) {
    fprintf(stderr, "arrowplace: %s: %s\n", file, ap_status_text(AP_NO_MEMORY));
  }
  check->has_trouble |= has_failed || !ok;
}

static bool end_baseline(check_t *check) {
  baseline_t *baseline = &check->baseline;
  if (!check->request->write_baseline) {
    if (!check->has_trouble) { /* An entry may be for a graph that could not be checked. */
      report_stale_entries(baseline, check->all);
    }
    return true;
  }
  if (check->has_trouble) {
    fprintf(stderr, "arrowplace: the baseline %s is not written, as a file could not be checked\n",
            baseline->path);
    return false;
  }
  return write_baseline(baseline, check->all);
}

int end_check(check_t *check) {
  if (check->request->format == FORMAT_SARIF) {
    if (check->printed == 0) {
      begin_sarif(stdout);
    }
    end_sarif(stdout, !check->has_trouble);
  }
  bool passes = flush_standard_output();
  passes &= !check->request->baseline || end_baseline(check);
  passes &= !check->has_failure && !check->has_trouble;
  baseline_free(&check->baseline);
  free(check);
  return passes ? EXIT_SUCCESS : EXIT_FAILURE;
}
