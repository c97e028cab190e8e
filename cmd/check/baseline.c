#include "baseline.h"

#include "../input.h"
#include "../store/names.h"
#include "host/encoding.h"
#include "paths.h"
#include "report/naming.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define HEADING "# Findings that arrowplace --check accepts: file, rule, objects.\n"
#define PIPED "-" /* the path of standard input */

static bool refuse(const baseline_t *baseline, const char *verb, const char *cause) {
  fprintf(stderr, "arrowplace: cannot %s the baseline %s: %s\n", verb, baseline->path, cause);
  return false;
}

static bool refuse_line(const baseline_t *baseline, size_t line, const char *text,
                        const char *cause) {
  fprintf(stderr,
          "arrowplace: %s:%zu: the baseline is damaged: %s %s; mend it, or delete it and run "
          "--write-baseline\n",
          baseline->path, line, quoted(text).text, cause);
  return false;
}

/* Leaves one space between words, and none around them. */
static void tidy_blanks(char *text) {
  char *out = text;
  for (const char *in = text; *in; in++) {
    if ((unsigned char)*in > ' ') {
      *out++ = *in;
    } else if (out > text && (unsigned char)in[1] > ' ') {
      *out++ = ' ';
    }
  }
  *out = '\0';
}

static bool read_entry(baseline_t *baseline, char *text, size_t line) {
  char *rule = strchr(text, ' ');
  char *objects = rule ? strchr(++rule, ' ') : NULL;
  if (!objects || text[strlen(text) - 1] != '"') {
    return refuse_line(baseline, line, text, "is not a file, a rule and its objects");
  }
  *objects = '\0';
  accepted_t entry = {.line = line, .kind = ap_kind_of_rule(rule)};
  if (entry.kind < 0) {
    return refuse_line(baseline, line, rule, "is no rule");
  }
  *objects = ' ';
  entry.text = strdup(text);
  if (!entry.text || !AP_PUSH(&baseline->entries, entry)) {
    free(entry.text);
    return refuse(baseline, "read", strerror(ENOMEM));
  }
  return true;
}

static int compare_entries(const void *one, const void *other) {
  const accepted_t *a = one;
  const accepted_t *b = other;
  int order = strcmp(a->text, b->text);
  return order ? order : (a->line > b->line) - (a->line < b->line);
}

static bool read_entries(baseline_t *baseline, FILE *file) {
  char *text = NULL;
  size_t room = 0;
  bool ok = true;
  ssize_t length;
  for (size_t line = 1; ok && (length = getline(&text, &room, file)) >= 0; line++) {
    char *rest = NULL;
    ok = strlen(text) == (size_t)length ||
         refuse_line(baseline, line, text, "is followed by a zero byte");
    for (char *entry = strtok_r(text, "\r", &rest); ok && entry;
         entry = strtok_r(NULL, "\r", &rest)) {
      tidy_blanks(entry);
      ok = !entry[0] || entry[0] == '#' || read_entry(baseline, entry, line);
    }
  }
  free(text);
  if (baseline->entries.count > 0) {
    qsort(baseline->entries.items, baseline->entries.count, sizeof(accepted_t), compare_entries);
  }
  return ok;
}

bool read_baseline(baseline_t *baseline, const char *path, bool may_be_missing) {
  *baseline = (baseline_t){.path = path, .folder = resolve_path(path)};
  if (!baseline->folder) {
    return refuse(baseline, "read", strerror(errno));
  }
  char *slash = strrchr(baseline->folder, '/');
  slash[slash == baseline->folder] = '\0';
  struct stat status;
  if (stat(path, &status) != 0) {
    return errno == ENOENT
               ? may_be_missing ||
                     refuse(baseline, "read", "there is no such file; --write-baseline makes it")
               : refuse(baseline, "read", strerror(errno));
  }
  if (S_ISDIR(status.st_mode) || (may_be_missing && !S_ISREG(status.st_mode))) {
    return refuse(baseline, "use", "it is not a regular file");
  }
  decoded_t file = decode_file(path);
  bool ok =
      file.stream ? read_entries(baseline, file.stream) : refuse(baseline, "read", file.cause);
  decoded_free(&file);
  return ok;
}

void baseline_free(baseline_t *baseline) {
  for (size_t i = 0; i < baseline->entries.count; i++) {
    free(baseline->entries.items[i].text);
  }
  for (size_t i = 0; i < baseline->fresh.count; i++) {
    free(baseline->fresh.items[i]);
  }
  free(baseline->entries.items);
  free((void *)baseline->fresh.items);
  free(baseline->folder);
}

char *entry_start(const baseline_t *baseline, const char *file) {
  struct stat status;
  bool is_piped =
      strcmp(file, STANDARD_INPUT) == 0 || (stat(file, &status) == 0 && !S_ISREG(status.st_mode));
  char *whole = is_piped ? NULL : resolve_path(file);
  char *path = whole ? relative_path(baseline->folder, whole) : NULL;
  char *start = NULL;
  size_t size = 0;
  FILE *out = is_piped || path ? open_memstream(&start, &size) : NULL;
  if (out) {
    write_encoded_path(out, path ? path : PIPED);
    putc(' ', out);
    fclose(out);
  }
  free(whole);
  free(path);
  return start;
}

/* Puts two texts whose order means nothing in the order of the alphabet. */
static void sort_pair(const char *texts[2]) {
  if (strcmp(texts[0], texts[1]) > 0) {
    const char *first = texts[1];
    texts[1] = texts[0];
    texts[0] = first;
  }
}

static phrase_t entry_party(party_t party) {
  phrase_t phrase = {""};
  const char *part = part_name(party.part);
  const char *of = part[0] ? " of " : "";
  if (!party.object) {
    snprintf(phrase.text, sizeof phrase.text, part[0] ? "\"%s\"" : "%s", part);
  } else if (is_edge(party.object)) {
    edge_t *edge = party.object;
    bool is_directed = agisdirected(agroot(edge));
    const printable_t ends[AP_ENDS] = {title_of(agtail(edge)), title_of(aghead(edge))};
    const char *titles[AP_ENDS] = {ends[AP_TAIL].text, ends[AP_HEAD].text};
    if (!is_directed) {
      sort_pair(titles);
    }
    snprintf(phrase.text, sizeof phrase.text, "%.16s%sedge \"%s\" %s \"%s\"", part, of, titles[0],
             is_directed ? "->" : "--", titles[1]);
  } else {
    snprintf(phrase.text, sizeof phrase.text, "%.16s%s%s \"%s\"", part, of,
             AGTYPE(party.object) == AGNODE ? "node" : "graph", title_of(party.object).text);
  }
  return phrase;
}

sentence_t entry_rest(const contact_t *contact) {
  const phrase_t parties[2] = {entry_party(contact->subject), entry_party(contact->other)};
  const char *texts[2] = {parties[0].text, parties[1].text};
  if (texts[1][0]) {
    sort_pair(texts);
  }
  sentence_t rest;
  snprintf(rest.text, sizeof rest.text, "%.64s %s%s%s", ap_rule_name(contact->kind), texts[0],
           texts[1][0] ? ", " : "", texts[1]);
  tidy_blanks(rest.text);
  return rest;
}

/* Compares an entry with the text that `start` and `rest` make together. */
static int compare_text(const accepted_t *entry, const char *start, const char *rest) {
  int order = strncmp(entry->text, start, strlen(start));
  return order || !rest ? order : strcmp(entry->text + strlen(start), rest);
}

typedef struct {
  accepted_t *first, *end;
} entry_range_t;

/* The entries with this text, or if `rest` is NULL, those with this start. */
static entry_range_t find_entries(const baseline_t *baseline, const char *start, const char *rest) {
  accepted_t *entries = baseline->entries.items;
  size_t first = 0;
  for (size_t end = baseline->entries.count; first < end;) {
    size_t middle = first + (end - first) / 2;
    if (compare_text(&entries[middle], start, rest) < 0) {
      first = middle + 1;
    } else {
      end = middle;
    }
  }
  size_t end = first;
  while (end < baseline->entries.count && compare_text(&entries[end], start, rest) == 0) {
    end++;
  }
  return first < end ? (entry_range_t){entries + first, entries + end} : (entry_range_t){0};
}

size_t take_entry(baseline_t *baseline, const char *start, const char *rest) {
  entry_range_t range = find_entries(baseline, start, rest);
  for (accepted_t *entry = range.first; entry != range.end; entry++) {
    if (!entry->is_taken) {
      entry->is_taken = true;
      return (size_t)(entry - baseline->entries.items);
    }
  }
  return AP_NONE;
}

void release_entries(baseline_t *baseline, const char *start) {
  entry_range_t range = find_entries(baseline, start, NULL);
  for (accepted_t *entry = range.first; entry != range.end; entry++) {
    entry->is_taken = false;
  }
}

void note_checked_file(baseline_t *baseline, const char *start) {
  entry_range_t range = find_entries(baseline, start, NULL);
  for (accepted_t *entry = range.first; entry != range.end; entry++) {
    entry->is_checked = true;
  }
}

static bool has_lost_its_file(const baseline_t *baseline, const accepted_t *entry) {
  char *name = strndup(entry->text, strcspn(entry->text, " "));
  char *path = NULL;
  if (name && strcmp(name, PIPED) != 0) {
    decode_path(name);
    path = join_path(baseline->folder, name);
  }
  bool is_lost = path && access(path, F_OK) != 0 && errno == ENOENT;
  free(name);
  free(path);
  return is_lost;
}

static bool can_judge(const baseline_t *baseline, const accepted_t *entry, bool all) {
  return entry->is_checked ? all || entry->kind < AP_COLLISION_KINDS
                           : has_lost_its_file(baseline, entry);
}

void report_stale_entries(const baseline_t *baseline, bool all) {
  size_t count = 0;
  for (size_t i = 0; i < baseline->entries.count; i++) {
    const accepted_t *entry = &baseline->entries.items[i];
    if (!entry->is_found && can_judge(baseline, entry, all)) {
      fprintf(stderr, "%s:%zu: note: no longer applies: %s\n", baseline->path, entry->line,
              entry->text);
      count++;
    }
  }
  if (count > 0) {
    fprintf(stderr, "arrowplace: --write-baseline would drop %zu %s\n", count,
            count == 1 ? "entry" : "entries");
  }
}

static int compare_lines(const void *one, const void *other) {
  return strcmp(*(char *const *)one, *(char *const *)other);
}

static bool write_entries(const baseline_t *baseline, const char *path) {
  FILE *out = fopen(path, "wx");
  if (!out) {
    return false;
  }
  fputs(HEADING, out);
  for (size_t i = 0; i < baseline->fresh.count; i++) {
    fprintf(out, "%s\n", baseline->fresh.items[i]);
  }
  bool has_failed = ferror(out);
  return fclose(out) == 0 && !has_failed;
}

/* The new file takes the old one's place in one step, so a full disk loses nothing. */
static bool replace_file(const baseline_t *baseline) {
  char name[64];
  snprintf(name, sizeof name, ".arrowplace-baseline-%ld", (long)getpid());
  char *draft = join_path(baseline->folder, name);
  char *target = resolve_path(baseline->path);
  bool ok = (draft && target && write_entries(baseline, draft) && rename(draft, target) == 0) ||
            refuse(baseline, "write", strerror(errno));
  if (!ok && draft) {
    unlink(draft);
  }
  free(draft);
  free(target);
  return ok;
}

bool write_baseline(baseline_t *baseline, bool all) {
  for (size_t i = 0; i < baseline->entries.count; i++) {
    accepted_t *entry = &baseline->entries.items[i];
    if (!can_judge(baseline, entry, all)) {
      if (!AP_PUSH(&baseline->fresh, entry->text)) {
        return refuse(baseline, "write", strerror(ENOMEM));
      }
      entry->text = NULL;
    }
  }
  if (baseline->fresh.count > 0) {
    qsort((void *)baseline->fresh.items, baseline->fresh.count, sizeof(char *), compare_lines);
  }
  return replace_file(baseline);
}
