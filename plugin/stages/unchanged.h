/* An unchanged source gives the same picture: its stored layout is drawn, and no stage runs. The
 * stages need not agree with themselves, as they never see their own result unless it was edited.
 *
 * A fingerprint tells that nothing was edited. Where there is none, or nodes were renumbered, the
 * source is compared with the stored layout. */
#ifndef PLUGIN_STAGES_UNCHANGED_H
#define PLUGIN_STAGES_UNCHANGED_H

#include "run.h"
#include "stored/fingerprint.h"

/* In a file of --layouts: the graph was drawn as by its base engine, so its output has no
 * fingerprint. */
#define AS_STOCK "_arrowplace_as_stock"

/* Whether the graph is our own -Tdot output, with no edit but perhaps of its positions. */
bool is_own_output(graph_t *graph);

/* Measures the graph and restores what holds of `kept_layout`. Sets `steady.is_unchanged` if all of
 * it does. False if memory ran out. */
bool restore_kept_layout(run_t *run);

/* For an unchanged drawing, in place of the stages. These are its leaders, as it stored them. */
void draw_unchanged(run_t *run, const char *leaders, const char *layered_leaders);

/* Call once the drawing is final. It is left unmarked if it is the base engine's, so that its
 * output is Graphviz's own. */
void mark_drawing(run_t *run);

/* The finished drawing's fingerprint, whether or not it is marked. */
fingerprint_t take_fingerprint(const run_t *run);

#endif
