#include "arrows/track.h"

/* A glyph sits only where the edge under it has a chord at least this share of its length. */
#define STRAIGHTNESS 0.94
/* One run is fitted to at most so many samples of the edge. */
#define MAX_SAMPLES 8

/* The edge's points under the glyph's tip and base. Both move linearly between samples. */
typedef struct {
  double offset;
  ap_point tip, base;
  double next_bend; /* the next offset at which either passes a corner of the path */
} sample_t;

static double segment_length(const ap_track *track, size_t segment) {
  return ap_distance(ap_track_corner(track, segment), ap_track_corner(track, segment + 1));
}

static ap_point locate(const ap_track *track, ap_track_cursor *cursor, double offset) {
  while (cursor->segment > 0 && offset + 1e-6 < cursor->start) {
    cursor->length = segment_length(track, --cursor->segment);
    cursor->start -= cursor->length;
  }
  while (cursor->segment + 2 < track->path.count &&
         offset + 1e-6 >= cursor->start + cursor->length) {
    cursor->start += cursor->length;
    cursor->length = segment_length(track, ++cursor->segment);
  }
  double share = cursor->length > 0 ? (offset - cursor->start) / cursor->length : 0;
  return ap_lerp(ap_track_corner(track, cursor->segment),
                 ap_track_corner(track, cursor->segment + 1), share);
}

static sample_t sample_at(ap_track *track, double offset) {
  sample_t at = {.offset = offset};
  at.tip = locate(track, &track->tip, offset);
  at.base = locate(track, &track->base, offset + track->reach);
  double bend = ap_min(track->tip.start + track->tip.length,
                       track->base.start + track->base.length - track->reach);
  at.next_bend = bend > offset && bend < track->end - 1e-6 ? bend : track->end;
  return at;
}

static bool straight_enough(const ap_track *track, const sample_t *at) {
  return ap_distance(at->tip, at->base) >= STRAIGHTNESS * track->reach;
}

/* Sets `run` to join the first and last samples, if it then keeps close to them all. */
static bool fit(const ap_track *track, const sample_t *samples, size_t count, ap_track_run *run) {
  const sample_t *first = &samples[0];
  const sample_t *last = &samples[count - 1];
  ap_point step = ap_scale(ap_sub(last->tip, first->tip), 1 / (last->offset - first->offset));
  ap_point direction =
      ap_unit(ap_add(ap_sub(first->tip, first->base), ap_sub(last->tip, last->base)));
  if (!straight_enough(track, last)) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    ap_point tip = ap_add(first->tip, ap_scale(step, samples[i].offset - first->offset));
    ap_point error = ap_sub(samples[i].tip, tip);
    if (ap_dot(error, error) > track->tolerance * track->tolerance ||
        fabs(ap_cross(direction, ap_sub(samples[i].base, tip))) > track->tolerance) {
      return false;
    }
  }
  *run = (ap_track_run){first->offset, last->offset, first->tip, step, direction};
  return true;
}

/* The longest run that starts at samples[0]; false if none is `shortest` long. */
static bool longest_run(ap_track *track, sample_t *samples, double shortest, ap_track_run *run) {
  samples[1] = sample_at(track, samples[0].next_bend);
  bool whole = true;
  while (!fit(track, samples, 2, run)) {
    double length = (samples[1].offset - samples[0].offset) / 2;
    if (length < shortest) {
      return false;
    }
    samples[1] = sample_at(track, samples[0].offset + length);
    whole = false;
  }
  for (size_t count = 2; whole && count < MAX_SAMPLES && run->to < track->end; count++) {
    samples[count] = sample_at(track, samples[count - 1].next_bend);
    whole = fit(track, samples, count + 1, run);
  }
  return true;
}

ap_track ap_track_start(ap_path path, bool reversed, double reach, double from, double to) {
  ap_track track = {.path = path,
                    .reversed = reversed,
                    .reach = reach,
                    .tolerance = AP_TRACK_TOLERANCE,
                    .next = from,
                    .end = to};
  track.tip.length = track.base.length = segment_length(&track, 0);
  return track;
}

bool ap_track_next(ap_track *track, ap_track_run *run) {
  const double stride = ap_max(track->reach / 64, 0.05);
  while (track->next <= track->end) {
    sample_t samples[MAX_SAMPLES] = {sample_at(track, track->next)};
    if (straight_enough(track, &samples[0])) {
      if (track->next == track->end) { /* a track of one position */
        ap_point direction = ap_unit(ap_sub(samples[0].tip, samples[0].base));
        *run = (ap_track_run){track->end, track->end, samples[0].tip, ap_scale(direction, -1),
                              direction};
        track->next = INFINITY;
        return true;
      }
      if (longest_run(track, samples, stride, run)) {
        track->next = run->to < track->end ? run->to : INFINITY;
        return true;
      }
    }
    track->next += 2 * stride;
  }
  return false;
}
