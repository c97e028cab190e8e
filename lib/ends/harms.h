/* Whether a bend would do harm: add a defect that the drawing did not have. */
#ifndef AP_ENDS_HARMS_H
#define AP_ENDS_HARMS_H

#include "ends/editor.h"

typedef enum {
  AP_BEND_HARMLESS,
  AP_BEND_HOOKS,  /* it turns one way and then the other, or runs against the flow */
  AP_BEND_BLOCKED /* it meets an obstacle, crosses an edge, or spoils a label */
} ap_bend_harm;

/* Both return false if memory ran out, or the editor is exhausted. */

/* Checks the editor's latest bend, which changes the piece that `end` is on. */
bool ap_find_bend_harm(ap_editor *editor, const ap_end *end, ap_bend_harm *harm);

/* Tries each length of bend from `to->length` on, and stops at the first that is harmless. That
 * bend is left in the editor, and its length in `to`. If there is none, `harm` is AP_BEND_HOOKS
 * if any of them hooked. */
bool ap_find_harmless_bend(ap_editor *editor, const ap_curve *curve, const ap_end *end,
                           ap_end_move *to, ap_bend_harm *harm);

/* Whether `line`, a new stretch of edge `a`, crosses `other` on edge `b`, though the two edges did
 * not cross before the stage. */
bool ap_is_new_crossing(ap_editor *editor, size_t a, ap_path line, size_t b, ap_path other);

#endif
