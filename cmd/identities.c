#include "identities.h"

#include "host/compat.h"

/* Graphviz gives a nameless object an odd id, and any other the address of its name. A named graph
 * gets an even id from this one on, so it follows the nameless ones as in a fresh process. */
#define FIRST_NAMED ((IDTYPE)1 << 28)

typedef struct {
  IDTYPE address, id;
  size_t uses;
} graph_name_t;

/* Graphviz hands these functions no context of ours. */
static struct {
  Agiddisc_t own;        /* Graphviz's */
  IDTYPE first_nameless; /* in dot's first file */
  uint64_t count;        /* of nameless objects */
  IDTYPE next_named;
  AP_LIST(graph_name_t) names;
} numbering = {.next_named = FIRST_NAMED};

static graph_name_t *find_name(IDTYPE key, bool by_address) {
  for (size_t i = numbering.names.count; i-- > 0;) {
    graph_name_t *name = &numbering.names.items[i];
    if ((by_address ? name->address : name->id) == key) {
      return name;
    }
  }
  return NULL;
}

static long map_name(void *state, int kind, char *text, IDTYPE *id, int create) {
  if (!text) {
    *id = numbering.first_nameless + 2 * numbering.count++;
    return true;
  }
  long result = numbering.own.map(state, kind, text, id, create);
  graph_name_t *name = kind == AGRAPH ? find_name(*id, true) : NULL;
  if (kind == AGRAPH && !name && create &&
      AP_PUSH(&numbering.names, (graph_name_t){*id, numbering.next_named += 2, 0})) {
    name = &numbering.names.items[numbering.names.count - 1];
  }
  if (name) {
    name->uses += create != 0;
    *id = name->id;
  }
  return result;
}

static char *print_name(void *state, int kind, IDTYPE id) {
  const graph_name_t *name = kind == AGRAPH ? find_name(id, false) : NULL;
  return numbering.own.print(state, kind, name ? name->address : id);
}

static void free_name(void *state, int kind, IDTYPE id) {
  graph_name_t *name = kind == AGRAPH ? find_name(id, false) : NULL;
  numbering.own.free(state, kind, name ? name->address : id);
  if (name && --name->uses == 0) {
    *name = numbering.names.items[--numbering.names.count];
  }
}

void number_objects_in_order(void) {
  graph_t *first = agopen(NULL, Agdirected, NULL);
  graph_t *second = agopen(NULL, Agdirected, NULL);
  bool counts_through_process = AGID(first) != AGID(second);
  numbering.first_nameless = AGID(first);
  agclose(first);
  agclose(second);
  if (counts_through_process) {
    numbering.own = AgIdDisc;
    AgIdDisc.map = map_name;
    AgIdDisc.print = print_name;
    AgIdDisc.free = free_name;
  }
}

uint64_t count_of_identities(void) {
  return numbering.count;
}

void set_count_of_identities(uint64_t count) {
  numbering.count = count;
}
