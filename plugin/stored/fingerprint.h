/* Hashes by which a later run knows that a source, or a layout, has not been edited. They are the
 * same on every Graphviz and with any fonts, and do not depend on the order of statements. */
#ifndef PLUGIN_STORED_FINGERPRINT_H
#define PLUGIN_STORED_FINGERPRINT_H

#include "stored/kept.h"

/* The graph's attribute that holds the three hashes. */
#define FINGERPRINT "_arrowplace_fingerprint"

typedef struct {
  uint64_t source;     /* the graph before its layout, and its base engine */
  uint64_t attributes; /* the graph as -Tdot writes it, without the layout's own attributes */
  uint64_t geometry;   /* the positions of nodes and routes, as -Tdot rounds them */
} fingerprint_t;

typedef struct {
  char text[52];
} fingerprint_text_t;

/* What an attribute has to do with a layout. */
typedef enum {
  ROLE_NONE,     /* it is a result, or says where to find one */
  ROLE_GIVEN,    /* it may change it, and -Tdot writes a result over it */
  ROLE_COSMETIC, /* only the renderers or the check read it */
  ROLE_SHAPING   /* it may change it */
} role_t;

role_t role_of(int kind, const char *name);

uint64_t stable_hash_of(const char *text);
uint64_t mix_hashes(uint64_t first, uint64_t second);

uint64_t hash_source(graph_t *graph, const char *engine);
uint64_t hash_attributes(graph_t *graph);
uint64_t hash_cosmetics(graph_t *graph);

/* For a laid-out graph. With `kept`, it is the hash that the former layout would have had: stale
 * routes are left out, and y runs as it did there. */
uint64_t hash_geometry(graph_t *graph, const kept_t *kept);

/* Differs if anything at all is drawn elsewhere. It is never stored. */
uint64_t hash_drawing(graph_t *graph);

/* False if the graph has no fingerprint. */
bool read_fingerprint(graph_t *graph, fingerprint_t *fingerprint);
fingerprint_text_t text_of_fingerprint(fingerprint_t fingerprint);

#endif
