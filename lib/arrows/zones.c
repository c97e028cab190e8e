#include "arrows/zones.h"

/* Room to spare, in points, when one arrowhead steps back behind another. */
#define STEP_SLACK 2.5

/* This is more than all true crowding, so only an overlap is worth going past the first step. */
#define FAR ((int64_t)1 << 36)
/* In place of a handicap: the arrowhead may not go there. */
#define FORBIDDEN (-1)

static double step_length(const ap_problem *problem, const ap_slider *slider) {
  return slider->track.reach + problem->options->margin + slider->arrow->pen + STEP_SLACK;
}

/* The first step is as far as an arrowhead goes for crowding alone. That is nowhere, unless the
 * user widened the margin and no earlier run has slid it. */
static double step_end(const ap_problem *problem, const ap_slider *slider, int step) {
  double length = step_length(problem, slider);
  if (step > 1) {
    return step * length;
  }
  bool yields =
      ap_crowding_is_defect(problem->options->margin) && slider->arrow->at != AP_AT_CURRENT;
  return yields ? length : -1;
}

/* Further out, being rid of one crowding edge is worth one more step, but not two. */
static int64_t step_handicap(const ap_problem *problem, int step) {
  return step == 1 ? FAR : problem->weights[AP_OF_EDGE] * 2 / 3;
}

int64_t ap_least_handicap(const ap_problem *problem, const ap_slider *slider, double offset) {
  int64_t sum = 0;
  for (int step = 1;
       slider->stays_near && step_end(problem, slider, step) < ap_min(offset, AP_NEAR_SLIDE);
       step++) {
    sum += step_handicap(problem, step);
  }
  return sum;
}

static bool add_zone(ap_zone_finder *zones, const ap_track_run *run, ap_zone zone) {
  return zone.offsets.from >= ap_min(zone.offsets.to, run->to) || zone.offsets.to <= run->from ||
         AP_PUSH(&zones->found, zone);
}

static bool add_steps(ap_zone_finder *zones, const ap_problem *problem, const ap_slider *slider,
                      const ap_track_run *run) {
  bool ok = true;
  for (int step = 1; ok && step_end(problem, slider, step) < AP_NEAR_SLIDE; step++) {
    ok = add_zone(
        zones, run,
        (ap_zone){{step_end(problem, slider, step), INFINITY}, step_handicap(problem, step)});
  }
  return ok;
}

static bool add_other_nodes(ap_zone_finder *zones, const ap_problem *problem,
                            const ap_slider *slider, const ap_track_run *run) {
  const ap_edge *edge = &problem->scene->edges[slider->arrow->edge];
  double length = run->to - run->from;
  ap_shape glyph;
  ap_shape_place(slider->glyph, run->tip, run->direction, &glyph);
  ap_box box = ap_box_grown(ap_path_bounds(ap_shape_outline(&glyph)), AP_ARROW_BESIDE);
  box = ap_box_union(box, ap_box_moved(box, ap_scale(run->step, length)));
  bool ok = ap_find_ink(problem->drawing, box, slider->layers, SIZE_MAX, &zones->nearby);
  for (size_t i = 0; ok && i < zones->nearby.count; i++) {
    const ap_ink_part *node = ap_ink_at(problem->drawing, zones->nearby.items[i]);
    ap_point corners[4];
    ap_interval within[2];
    if (node->kind == AP_OF_NODE && node->owner != edge->tail && node->owner != edge->head &&
        ap_sweep(&glyph, run->step, length, ap_ink_outline(node, corners),
                 (double[]){AP_ARROW_BESIDE, 0}, within)) {
      ap_interval beside = {ap_max(AP_ARROW_AT_HOME, run->from + within[0].from),
                            run->from + within[0].to};
      ap_interval on = {run->from + within[1].from, run->from + within[1].to};
      ok = add_zone(zones, run, (ap_zone){beside, FORBIDDEN}) &&
           add_zone(zones, run, (ap_zone){on, FORBIDDEN});
    }
  }
  return ok;
}

static bool add_corners(ap_zone_finder *zones, const ap_problem *problem, const ap_track *track,
                        const ap_track_run *run) {
  double offset = 0;
  ap_point course = {0, 0};
  bool ok = true;
  for (size_t i = 0;
       ok && i + 1 < track->path.count && offset < run->to + track->reach + AP_ARROW_CORNER_GAP;
       i++) {
    ap_point along = ap_sub(ap_track_corner(track, i + 1), ap_track_corner(track, i));
    double length = ap_length(along);
    if (length > AP_FLATNESS) {
      if (fabs(ap_cross(course, along)) > 0.9 * length) {
        ap_interval near = {offset - track->reach - AP_ARROW_CORNER_GAP,
                            offset + AP_ARROW_CORNER_GAP};
        ok = add_zone(zones, run, (ap_zone){near, problem->weights[AP_OF_EDGE]});
      }
      course = ap_scale(along, 1 / length);
    }
    offset += length;
  }
  return ok;
}

/* Cuts the run at the ends of the zones found, and adds up their handicaps in each part. */
static bool overlay(ap_zone_finder *zones, const ap_track_run *run) {
  double from = run->from;
  do {
    ap_zone part = {{from, run->to}, 0};
    bool forbidden = false;
    for (size_t i = 0; i < zones->found.count; i++) {
      const ap_zone *zone = &zones->found.items[i];
      if (zone->offsets.from > from) {
        part.offsets.to = ap_min(part.offsets.to, zone->offsets.from);
      } else if (zone->offsets.to > from) {
        part.offsets.to = ap_min(part.offsets.to, zone->offsets.to);
        part.handicap += zone->handicap;
        forbidden |= zone->handicap == FORBIDDEN;
      }
    }
    if (!forbidden && !AP_PUSH(&zones->allowed, part)) {
      return false;
    }
    from = part.offsets.to;
  } while (from < run->to);
  return true;
}

bool ap_find_zones(ap_zone_finder *zones, const ap_problem *problem, const ap_slider *slider,
                   const ap_track_run *run) {
  const ap_drawing *drawing = problem->drawing;
  zones->allowed.count = zones->found.count = 0;
  /* The arc of a rounded corner is the renderer's, and the route cannot be cut in it. */
  if (drawing->edges && drawing->edges[slider->arrow->edge].corner_radius > 0 &&
      ap_min(fabs(run->direction.x), fabs(run->direction.y)) > 0.002) {
    return true;
  }
  if (!slider->stays_near) {
    return overlay(zones, run);
  }
  ap_zone slip = {{-1, AP_LEAST_SLIDE * slider->track.reach}, FORBIDDEN};
  return add_zone(zones, run, slip) && add_steps(zones, problem, slider, run) &&
         add_other_nodes(zones, problem, slider, run) &&
         (drawing->routing != AP_ORTHOGONAL || add_corners(zones, problem, &slider->track, run)) &&
         overlay(zones, run);
}

void ap_zone_finder_free(ap_zone_finder *zones) {
  free(zones->allowed.items);
  free(zones->found.items);
  free(zones->nearby.items);
}
