/* Keeps a symmetric fan symmetric. The least cost is often reached in two ways that are mirror
 * images, such as moving the left end three steps and the right end two. */
#ifndef AP_ENDS_MIRROR_H
#define AP_ENDS_MIRROR_H

#include "ends/candidates.h"

/* Whether the ends are mirror images about an upright or a level line through the rim's middle. */
bool ap_hub_is_symmetric(const ap_hub *hub);

/* Replaces one half of the choice with the mirror image of the other about the position `axis`,
 * if the total cost then stays below `limit`. False if memory ran out. */
bool ap_mirror_spacing(const ap_end_spacing *spacing, double axis, double limit);

#endif
