/* Writes findings in each form that --format names. */
#ifndef CMD_CHECK_FORMATS_H
#define CMD_CHECK_FORMATS_H

#include "../request.h"
#include "report/wording.h"

typedef struct {
  const finding_t *finding;
  const char *file;
  bool fails;
  bool all;           /* every rule is checked */
  const char *advice; /* may be empty */
  bool latin1;
} verdict_t;

/* One line, or for SARIF one result, with no line break at its end. */
void write_verdict(FILE *out, check_format_t format, const verdict_t *verdict);

/* The results stand between these two, parted by commas. */
void begin_sarif(FILE *out);
void end_sarif(FILE *out, bool has_checked_all);

#endif
