/* -Tarrowplace_json, and the summary under -v. */
#ifndef PLUGIN_REPORT_REPORT_H
#define PLUGIN_REPORT_REPORT_H

#include "run.h"

void write_report(GVJ_t *job);

/* A few lines on standard error. */
void print_summary(run_t *run);

#endif
