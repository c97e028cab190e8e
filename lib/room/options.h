/* What making room needs to know beyond the drawing. */
#ifndef AP_ROOM_OPTIONS_H
#define AP_ROOM_OPTIONS_H

#include "drawing/drawing.h"

typedef struct {
  /* Mends routes, and places ends, arrowheads and labels. It is called once for each trial. */
  ap_status (*finish)(ap_drawing *drawing, void *context, ap_run_result *result);
  void *context;
  bool style_is_open; /* no kind of route was asked for, so lines may bow and curves become lanes */
  bool keeps_aspect;  /* the shape of the frame was asked for */
  const bool *in_a_row; /* for each node: its xlabel goes on a leader, so needs no room; or NULL */
} ap_room_options;

#endif
