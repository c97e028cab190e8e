/* Finds the former selves of clusters, which tools number as they do nodes. */
#ifndef PLUGIN_STORED_CLUSTERS_H
#define PLUGIN_STORED_CLUSTERS_H

#include "stored/kept.h"

/* Fills in `former_clusters`, once the nodes are matched. A cluster matches its namesake if they
 * share a member; or else the one with which it shares most of its members; or else its namesake
 * all the same. False if memory ran out. */
bool match_clusters(kept_t *kept);

#endif
