/* Reads what the user asked of each end of an edge: its port, its cluster and the ends that it
 * meets. */
#ifndef PLUGIN_READ_ENDS_H
#define PLUGIN_READ_ENDS_H

#include "options/attributes.h"
#include "read/source.h"

/* This many attributes decide whether two arrowheads look alike. */
enum { LOOK_ATTRIBUTES = 6 };

typedef struct {
  source_t *source;
  attribute_t port[AP_ENDS], clip[AP_ENDS], cluster[AP_ENDS], group[AP_ENDS];
  attribute_t looks[LOOK_ATTRIBUTES];
} end_reader_t;

end_reader_t start_reading_ends(source_t *source);

/* Fills in both ends of the edge's detail, except their arrowheads. False if memory ran out. */
bool read_ends(const end_reader_t *reader, size_t edge);

#endif
