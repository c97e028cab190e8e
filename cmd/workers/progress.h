/* Shows how far a batch has come, on a terminal only. */
#ifndef CMD_WORKERS_PROGRESS_H
#define CMD_WORKERS_PROGRESS_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
  const char *verb; /* such as "drawing" */
  size_t files;
  bool is_wanted;
  long due;     /* when the line may first appear, in milliseconds */
  size_t shown; /* the number of the file on show, or 0 */
} batch_meter_t;

/* Unless it starts `at_once`, nothing is shown of a batch that is soon over. */
batch_meter_t start_meter(const char *verb, size_t files, bool at_once);

/* Shows that the file with this number, from 1, is awaited. Returns the milliseconds after which to
 * call it again, or -1 if it has nothing more to show of that file. */
int show_meter(batch_meter_t *meter, size_t number);

/* Wipes the line, ready for other text. */
void wipe_meter(batch_meter_t *meter);

#endif
