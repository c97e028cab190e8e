/* --baseline: the findings that a project has accepted.
 *
 * Each line is an entry: a path from the baseline's folder, a rule, and the two objects of a
 * contact. It names them by the text that they show, and has no line or position. An entry accepts
 * one contact, so like contacts need an entry each. */
#ifndef CMD_CHECK_BASELINE_H
#define CMD_CHECK_BASELINE_H

#include "report/wording.h"

typedef struct {
  char *text;
  size_t line;
  int kind;
  bool is_taken;   /* a contact in the file that this process is checking has matched it */
  bool is_found;   /* some process has said so */
  bool is_checked; /* its file has been */
} accepted_t;

typedef struct {
  const char *path;
  char *folder;                /* absolute, without links */
  AP_LIST(accepted_t) entries; /* sorted */
  AP_LIST(char *) fresh;       /* the entries that are to be written */
} baseline_t;

/* The functions that return bool say why they fail. Free the baseline either way. */
bool read_baseline(baseline_t *baseline, const char *path, bool may_be_missing);
void baseline_free(baseline_t *baseline);

/* How the entries of a file start, with the blank after its path. To be freed; NULL if memory ran
 * out. */
char *entry_start(const baseline_t *baseline, const char *file);

/* The rest of a contact's entry. */
sentence_t entry_rest(const contact_t *contact);

/* Takes an entry that is not yet taken, and returns its index or AP_NONE. */
size_t take_entry(baseline_t *baseline, const char *start, const char *rest);

/* Frees the entries of a file to be taken again. */
void release_entries(baseline_t *baseline, const char *start);

void note_checked_file(baseline_t *baseline, const char *start);

/* The two below can judge an entry if its file was checked for its rule, or no longer exists. `all`
 * says whether every rule was checked. */

/* Lists on standard error those that were not found. */
void report_stale_entries(const baseline_t *baseline, bool all);

/* Replaces those with the fresh ones. */
bool write_baseline(baseline_t *baseline, bool all);

#endif
