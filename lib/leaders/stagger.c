/* The first row is arranged with a narrow gap for each leader that passes through it. Each of its
 * labels keeps room enough for those that follow it in the later rows to lie over it, so those rows
 * have an arrangement with no bend, and ap_arrange_row finds it. */
#include "leaders/stagger.h"

#include "geometry/geometry.h"

/* One row will do if it is at most this many times as wide as its sites and one label. */
#define FAR_WIDER 1.5
/* It will also do if it is at most this many points wider. */
#define LEAST_EXCESS 200.0
/* Otherwise rows are added until they are at most this many times as wide. */
#define WIDE_ENOUGH 1.25
/* Each label keeps this many points spare, so that rounding cannot make two overlap. */
#define SPARE 0.01

static double slot_width(const ap_site *sites, size_t count, size_t i, size_t rows,
                         const ap_row_options *options) {
  double passage = 2 * options->inset;
  if (i % rows != 0) {
    return passage;
  }
  double width = sites[i].width;
  for (size_t row = 1; row < rows && i + row < count; row++) {
    width = ap_max(width, sites[i + row].width - (double)row * (passage + options->gap));
  }
  return width;
}

static double total_width(const ap_site *sites, size_t count, size_t rows,
                          const ap_row_options *options) {
  double total = -options->gap;
  for (size_t i = 0; i < count; i++) {
    total += slot_width(sites, count, i, rows, options) + options->gap;
  }
  return total;
}

size_t ap_count_rows(const ap_site *sites, size_t count, const ap_row_options *options) {
  double widest = 0;
  for (size_t i = 0; i < count; i++) {
    widest = ap_max(widest, sites[i].width);
  }
  double room = sites[count - 1].position - sites[0].position + widest;
  double width = total_width(sites, count, 1, options);
  if (width <= ap_max(FAR_WIDER * room, room + LEAST_EXCESS)) {
    return 1;
  }
  size_t best = 1;
  for (size_t rows = 2; rows <= AP_MAX_LABEL_ROWS && width > WIDE_ENOUGH * room; rows++) {
    double narrower = total_width(sites, count, rows, options);
    if (narrower < 0.9 * width) { /* else it is not worth a row */
      best = rows;
      width = narrower;
    }
  }
  return best;
}

/* Sets the starts of one of the later rows. Its sites are the leaders that come that far. */
static ap_status arrange_later_row(const ap_site *sites, size_t count, size_t row, size_t rows,
                                   const ap_row_options *options, ap_slot *slots, ap_site *arrivals,
                                   ap_slot *places) {
  size_t arrived = 0;
  for (size_t i = 0; i < count; i++) {
    if (i % rows >= row) {
      arrivals[arrived++] = (ap_site){slots[i].attach, i % rows == row ? sites[i].width : 0};
    }
  }
  ap_row_result result;
  ap_status status = ap_arrange_row(arrivals, arrived, options, places, &result);
  for (size_t i = 0, k = 0; status == AP_OK && i < count; k += i++ % rows >= row) {
    if (i % rows == row) {
      slots[i].start = places[k].start;
    }
  }
  return status;
}

ap_status ap_arrange_rows(const ap_site *sites, size_t count, size_t rows,
                          const ap_row_options *options, ap_slot *slots, ap_row_result *result) {
  ap_site *wanted = ap_new(count, sizeof *wanted);
  ap_slot *places = ap_new(count, sizeof *places);
  for (size_t i = 0; wanted && i < count; i++) {
    wanted[i] = (ap_site){sites[i].position, slot_width(sites, count, i, rows, options)};
  }
  ap_row_options first = {options->gap + (rows > 1 ? SPARE : 0), options->inset};
  ap_status status =
      wanted && places ? ap_arrange_row(wanted, count, &first, slots, result) : AP_NO_MEMORY;
  for (size_t i = 0; status == AP_OK && i < count; i += rows) {
    slots[i].start = ap_clamp(slots[i].attach - sites[i].width / 2, slots[i].start,
                              slots[i].start + (wanted[i].width - sites[i].width));
  }
  for (size_t row = 1; status == AP_OK && row < rows; row++) {
    status = arrange_later_row(sites, count, row, rows, options, slots, wanted, places);
  }
  free(wanted);
  free(places);
  return status;
}
