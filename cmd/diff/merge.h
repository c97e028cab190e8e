/* Makes one graph of two versions. */
#ifndef CMD_DIFF_MERGE_H
#define CMD_DIFF_MERGE_H

#include "changes.h"

/* Gives the old version all that was added and changed, and pairs each added object with its copy.
 * What was removed stays, and so do the old names and the graph's own settings, so that the old
 * layout still fits. False if memory ran out. */
bool merge_versions(const versions_t *versions, const changes_t *changes);

/* Sets an attribute to plain text or to HTML. */
void set_text(void *object, const char *name, const char *text, bool is_html);

#endif
