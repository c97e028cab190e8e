#include "geometry/index.h"

/* Fewer boxes than this are quicker to scan than to pack. */
#define SCAN_LIMIT 16
/* So many coherent boxes are packed in the order given, as sorting would cost more than it saved.
 */
#define COHERENT_LIMIT 512
/* Seven waiting siblings on each of the eleven levels that 2^32 entries need, and the roots. */
#define STACK_SIZE (11 * AP_INDEX_FANOUT + AP_INDEX_TREES)

static float middle(const ap_index_entry *entry, size_t axis) {
  return entry->min[axis] + entry->max[axis];
}

static ap_index_entry enclosing(ap_index_entry a, ap_index_entry b) {
  for (size_t axis = 0; axis < 2; axis++) {
    a.min[axis] = a.min[axis] < b.min[axis] ? a.min[axis] : b.min[axis];
    a.max[axis] = a.max[axis] > b.max[axis] ? a.max[axis] : b.max[axis];
  }
  return a;
}

/* Judged on a sample: the choice affects speed only. */
static size_t longer_axis(const ap_index_entry *entries, size_t count) {
  ap_box spread = ap_box_empty();
  for (size_t i = 0; i < count; i += 1 + count / 16) {
    spread = ap_box_with(spread, (ap_point){middle(&entries[i], 0), middle(&entries[i], 1)});
  }
  return spread.max.y - spread.min.y > spread.max.x - spread.min.x;
}

/* Moves the entries below `pivot` to the front, without branching, and counts them. */
static size_t partition(ap_index_entry *entries, size_t count, size_t axis, float pivot) {
  size_t below = 0;
  for (size_t i = 0; i < count; i++) {
    ap_index_entry entry = entries[i];
    entries[i] = entries[below];
    entries[below] = entry;
    below += middle(&entry, axis) < pivot;
  }
  return below;
}

/* Brings the `rank` lowest entries to the front. */
static void select_lowest(ap_index_entry *entries, size_t count, size_t rank) {
  size_t axis = longer_axis(entries, count);
  /* The bound on rounds stops a run of bad pivots from taking quadratic time. */
  for (int round = 0; rank > 0 && rank < count && round < 48; round++) {
    double a = middle(&entries[count / 6], axis);
    double b = middle(&entries[count - 1 - count / 6], axis);
    float pivot = (float)ap_clamp(middle(&entries[count / 2], axis), ap_min(a, b), ap_max(a, b));
    size_t below = partition(entries, count, axis, pivot);
    if (below > rank) {
      count = below;
      continue;
    }
    if (below == 0) {
      below = partition(entries, count, axis, nextafterf(pivot, INFINITY));
    }
    if (below >= rank) {
      return;
    }
    entries += below;
    count -= below;
    rank -= below;
  }
}

/* Arranges the entries so that each stretch of `chunk` lies close together. */
static void gather(ap_index_entry *entries, size_t count, size_t chunk) {
  if (count > chunk) {
    size_t half = (count + chunk - 1) / chunk / 2 * chunk;
    select_lowest(entries, count, half);
    gather(entries, half, chunk);
    gather(entries + half, count - half, chunk);
  }
}

/* Appends a subtree, whose room is reserved, and returns its bounds with its root as the id. */
static ap_index_entry build(ap_index *index, ap_index_entry *entries, size_t count) {
  size_t chunk = 1;
  while (chunk * AP_INDEX_FANOUT < count) {
    chunk *= AP_INDEX_FANOUT;
  }
  if (chunk > 1 && !(index->coherent && index->entries.count <= COHERENT_LIMIT)) {
    gather(entries, count, chunk);
  }
  ap_index_entry bounds = ap_index_entry_of(ap_box_empty(), (uint32_t)index->nodes.count++);
  ap_index_node *node = &index->nodes.items[bounds.id];
  node->leaf = chunk == 1;
  for (size_t lane = 0, first = 0; lane < AP_INDEX_FANOUT; lane++, first += chunk) {
    ap_index_entry child = ap_index_entry_of(ap_box_empty(), 0);
    if (first < count) {
      size_t size = count - first < chunk ? count - first : chunk;
      child = node->leaf ? entries[first] : build(index, entries + first, size);
      bounds = enclosing(bounds, child);
    }
    node->min_x[lane] = child.min[0];
    node->min_y[lane] = child.min[1];
    node->max_x[lane] = child.max[0];
    node->max_y[lane] = child.max[1];
    node->child[lane] = child.id;
  }
  return bounds;
}

bool ap_index_pack(ap_index *index) {
  size_t total = index->entries.count;
  size_t first = index->packed;
  if (total - first < SCAN_LIMIT) {
    return true;
  }
  size_t tree = index->tree_count;
  while (tree > 0 && first - index->trees[tree - 1].first_entry < 3 * (total - first)) {
    first = index->trees[--tree].first_entry;
  }
  size_t root = tree < index->tree_count ? index->trees[tree].root : index->nodes.count;
  size_t end = root + (total - first) / (AP_INDEX_FANOUT - 1) + 16;
  if (end > index->nodes.count && !AP_RESERVE(&index->nodes, end - index->nodes.count)) {
    return false;
  }
  index->nodes.count = root;
  index->trees[tree].first_entry = first;
  index->trees[tree].root = build(index, index->entries.items + first, total - first).id;
  index->tree_count = tree + 1;
  index->packed = total;
  return true;
}

bool ap_index_seal(ap_index *index) {
  bool ok = ap_index_pack(index);
  if (index->packed == index->entries.count) {
    free(index->entries.items);
    index->entries.items = NULL;
    index->entries.count = index->entries.capacity = index->packed = 0;
  }
  return ok;
}

/* Has a bit for each lane whose box meets `box`. The compiler tests several lanes at once. */
static uint32_t lanes_meeting(const ap_index_node *node, ap_index_entry box) {
  static const uint32_t bits[AP_INDEX_FANOUT] = {1, 2, 4, 8, 16, 32, 64, 128};
  uint32_t lanes = 0;
  for (size_t lane = 0; lane < AP_INDEX_FANOUT; lane++) {
    lanes |= bits[lane] &
             -(uint32_t)((node->min_x[lane] <= box.max[0]) & (node->max_x[lane] >= box.min[0]) &
                         (node->min_y[lane] <= box.max[1]) & (node->max_y[lane] >= box.min[1]));
  }
  return lanes;
}

/* Writes the children in those lanes to `out`, and counts them. */
static size_t list_children(const ap_index_node *node, uint32_t lanes, uint32_t *out) {
  size_t count = 0;
  for (; lanes != 0; lanes &= lanes - 1) {
    out[count++] = node->child[__builtin_ctz(lanes)];
  }
  return count;
}

bool ap_index_find_some(const ap_index *index, ap_box box, size_t limit, ap_ids *found) {
  /* A finite box meets no empty lane. */
  const double huge = 1e30;
  box = (ap_box){{ap_max(box.min.x, -huge), ap_max(box.min.y, -huge)},
                 {ap_min(box.max.x, huge), ap_min(box.max.y, huge)}};
  ap_index_entry wanted = ap_index_entry_of(box, 0);
  found->count = 0;
  if (!AP_RESERVE(found, index->entries.count - index->packed)) {
    return false;
  }
  for (size_t i = index->packed; i < index->entries.count; i++) {
    const ap_index_entry *entry = &index->entries.items[i];
    found->items[found->count] = entry->id;
    found->count += (size_t)((entry->min[0] <= wanted.max[0]) & (entry->max[0] >= wanted.min[0]) &
                             (entry->min[1] <= wanted.max[1]) & (entry->max[1] >= wanted.min[1]));
  }
  uint32_t stack[STACK_SIZE];
  size_t depth = 0;
  for (; depth < index->tree_count; depth++) {
    stack[depth] = (uint32_t)index->trees[depth].root;
  }
  while (depth > 0 && found->count <= limit) {
    const ap_index_node *node = &index->nodes.items[stack[--depth]];
    uint32_t lanes = lanes_meeting(node, wanted);
    if (!node->leaf) {
      depth += list_children(node, lanes, stack + depth);
    } else if (AP_RESERVE(found, AP_INDEX_FANOUT)) {
      found->count += list_children(node, lanes, found->items + found->count);
    } else {
      return false;
    }
  }
  return true;
}

void ap_index_clear(ap_index *index) {
  index->entries.count = index->nodes.count = index->tree_count = index->packed = 0;
}

void ap_index_free(ap_index *index) {
  free(index->entries.items);
  free(index->nodes.items);
  *index = (ap_index){0};
}
