/* Room between the ranks of a layout. */
#ifndef AP_RELAX_RANKS_H
#define AP_RELAX_RANKS_H

#include "arrowplace.h"

/* Finds how far each body must move across the ranks, toward greater coordinates, for the ranks to
 * be the options' gap apart. The border of a group belongs to the rank next to it. With
 * `only_overlaps`, ranks that do not touch stay as they are. False if memory ran out. */
bool ap_space_ranks(const ap_layout *layout, const ap_relax_options *options, bool only_overlaps,
                    double *lifts);

#endif
