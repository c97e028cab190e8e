/* The spatial index: finds the boxes that meet a box.
 *
 * It is a few packed trees of falling size. Packing merges the newest boxes with the smaller
 * trees, so an index may be filled at once or between queries. A zeroed index is empty. Queries
 * change nothing, and their order of results depends only on the calls made. */
#ifndef AP_GEOMETRY_INDEX_H
#define AP_GEOMETRY_INDEX_H

#include "geometry/geometry.h"

#define AP_INDEX_FANOUT 8
#define AP_INDEX_TREES 32

typedef struct {
  float min[2], max[2];
  uint32_t id;
} ap_index_entry;

/* An array per coordinate, so that the compiler tests all lanes at once. */
typedef struct {
  float min_x[AP_INDEX_FANOUT], min_y[AP_INDEX_FANOUT];
  float max_x[AP_INDEX_FANOUT], max_y[AP_INDEX_FANOUT];
  uint32_t child[AP_INDEX_FANOUT]; /* ids in a leaf, else nodes */
  bool leaf;
} ap_index_node;

typedef struct {
  AP_LIST(ap_index_entry) entries;
  AP_LIST(ap_index_node) nodes;
  struct {
    size_t first_entry, root;
  } trees[AP_INDEX_TREES];
  size_t tree_count;
  size_t packed; /* entries from here on are in no tree, and are scanned */
  bool coherent; /* a hint: boxes that are added in a row lie close together, as along an edge */
} ap_index;

/* Rounding to float keeps order, so boxes that meet still meet. */
static inline ap_index_entry ap_index_entry_of(ap_box box, uint32_t id) {
  return (ap_index_entry){
      {(float)box.min.x, (float)box.min.y}, {(float)box.max.x, (float)box.max.y}, id};
}

/* Both return false if memory ran out. Pack after adding: amortized O(log^2 n) a box. */
static inline bool ap_index_add(ap_index *index, ap_box box, uint32_t id) {
  return AP_PUSH(&index->entries, ap_index_entry_of(box, id));
}

bool ap_index_pack(ap_index *index);

/* Packs an index to which nothing more will be added, and frees what only adding needs. */
bool ap_index_seal(ap_index *index);

/* Replaces `found` with the ids of the boxes that meet `box`, and perhaps of some that miss it
 * by a rounding error. Stops once it has more than `limit`. False if memory ran out. */
bool ap_index_find_some(const ap_index *index, ap_box box, size_t limit, ap_ids *found);

static inline bool ap_index_find(const ap_index *index, ap_box box, ap_ids *found) {
  return ap_index_find_some(index, box, SIZE_MAX, found);
}

/* Empties the index, but keeps its memory. */
void ap_index_clear(ap_index *index);
void ap_index_free(ap_index *index);

#endif
