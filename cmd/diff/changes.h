/* What differs between two versions of a graph, in words. */
#ifndef CMD_DIFF_CHANGES_H
#define CMD_DIFF_CHANGES_H

#include "host/message.h"
#include "versions.h"

typedef enum { REMOVED, ADDED, RENAMED, CHANGED, VERBS } verb_t;

/* In the order in which they are listed. */
typedef enum { OF_GRAPH, OF_CLUSTER, OF_NODE, OF_EDGE, OF_RANK } topic_t;

typedef struct {
  topic_t topic;
  verb_t verb;
  void *object; /* of the old version if it was removed, else of the new */
  char *text;   /* such as: changed node "a": shape "box" to "circle" */
  char *hint;   /* a few words for the picture, such as: shape */
} change_t;

typedef AP_LIST(change_t) changes_t;

/* The order does not depend on that of the sources. False if memory ran out; free the changes even
 * then. */
bool list_changes(const versions_t *versions, changes_t *changes);
void changes_free(changes_t *changes);

#endif
