/* Splits the sliders into groups that no link joins (the paper's graph G'). */
#ifndef AP_ARROWS_COMPONENTS_H
#define AP_ARROWS_COMPONENTS_H

#include "arrows/problem.h"

/* Groups the links by slider, and the sliders by component. */
ap_status ap_split_components(ap_problem *problem);

#endif
