/* Compares the attributes of an object with those of its counterpart, by what they mean. */
#ifndef CMD_DIFF_ATTRIBUTES_H
#define CMD_DIFF_ATTRIBUTES_H

#include "host/message.h"
#include "versions.h"

/* The attribute after `previous`, or the first if that is NULL, in the order of the alphabet, of
 * those that either version declares for this kind of object. It leaves out those that no reader
 * sees, and those that a layout writes. NULL at the end. */
const char *next_attribute(const versions_t *versions, int kind, const char *previous);

/* `now` is an object of the new version, and has a counterpart. */
bool has_changed(const versions_t *versions, void *now, const char *name);

/* Pairs parallel edges anew, wherever one that seems to have changed is just like another. */
void pair_like_edges(const versions_t *versions);

typedef struct {
  printable_t before, after;
} values_t;

/* The two values for a message: quoted, and cut down to where they differ. */
values_t changed_values(void *now, const char *name);

#endif
