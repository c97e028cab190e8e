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
  bool compound;
  ap_port ports[AP_ENDS]; /* of the edge that was read last */
} end_reader_t;

end_reader_t start_reading_ends(source_t *source);

/* Fills in both ends, except their arrowheads, whose `flags` are given. Their ports are valid until
 * the next call. False if memory ran out. */
bool read_ends(end_reader_t *reader, edge_t *edge, const uint32_t flags[AP_ENDS],
               ap_end_def ends[AP_ENDS]);

#endif
