/* The thresholds that a reader can see: where a drawing begins to have a defect, and a change to
 * do harm. Lengths are in points, and angles in degrees. */
#ifndef AP_CHECK_THRESHOLDS_H
#define AP_CHECK_THRESHOLDS_H

/* ---- Nodes ---- */

/* Nodes that overlap no deeper than this only touch: it is the width of their strokes. */
#define AP_NODE_TOUCH 1.0
/* A line that is no deeper in a node than this merges with the outline, and is not through it. */
#define AP_NODE_GRAZE 1.5
/* An end this near to a node or a port is seen to touch it. */
#define AP_END_TOUCH 4.0
/* A line that runs further than this inside its own node strikes through the node's text. */
#define AP_BURIED_RUN 12.0

/* ---- Lines ---- */

/* Lines nearer than this look like one. */
#define AP_TOGETHER 2.5
/* The eye loses a line that has been one with another for longer than this. */
#define AP_LONG_RUN 24.0
/* Lines that cross at 5 degrees are together for this long, and are still seen to cross. */
#define AP_LONG_CROSSING 60.0
/* Edges that end at one node may run together this near to it, as both plainly lead there. */
#define AP_NEAR_NODE 36.0
/* Edges that cross this near to a node that they share merely meet there. */
#define AP_AT_THE_NODE 4.0
/* A crossing this near to such a node is still hidden by their arrowheads. */
#define AP_UNDER_ARROWHEADS 14.0

/* ---- Arrowheads ---- */

/* An arrowhead that overlaps no deeper than this only touches: it is a rounding error. */
#define AP_ARROW_TOUCH 0.01
/* A tip that is this near to a line seems to end on it. */
#define AP_TIP_CLEARANCE 2.25
/* The white space that is sought round an arrowhead that has to move anyway. */
#define AP_DEFAULT_MARGIN 1.5
/* Up to this far from the end of its edge, an arrowhead plainly belongs to its node. */
#define AP_ARROW_AT_HOME 11.5
/* Further out, it seems to point at any other node that is this near. */
#define AP_ARROW_BESIDE 18.5
/* A slide of less than this share of the arrowhead's length looks like an arrowhead that missed. */
#define AP_LEAST_SLIDE 0.6
/* An arrowhead this near to a right-angled corner of its edge seems to be part of the corner. */
#define AP_ARROW_CORNER_GAP 4.0

/* ---- Labels ---- */

/* A label's box is not inked to its rim, so an overlap no deeper than this is only a touch. */
#define AP_LABEL_TOUCH 0.5
/* dot sets a label so that its own edge comes this far into its box, and it is read all the same.
 */
#define AP_LABEL_GRAZE 2.5
/* A label further than this from its owner seems to belong to nothing. */
#define AP_LABEL_REACH 24.0
/* A reader sees a difference of this much between two distances. */
#define AP_PLAINLY_NEARER 1.5
/* Text this near to other text reads as one with it, and this near to a node as its caption. */
#define AP_READS_TOGETHER 5.0
/* With less white than this between them, letters seem to touch a line. */
#define AP_TOUCHING 1.0
/* A label this near to where another edge crosses its own could belong to either. */
#define AP_CROSSING_REACH 14.0
/* A head or tail label further than this from its node is not seen as one. */
#define AP_END_LABEL_REACH 96.0
/* Readers learn where a label stands by its edge, and a move of up to this much leaves it there. */
#define AP_LONGEST_NUDGE 8.0
/* A shorter leader looks like a dash in the text. */
#define AP_SHORTEST_LEADER 7.0
/* The eye follows a leader from an edge this far, across the lines beside it. */
#define AP_LONGEST_EDGE_LEADER 60.0
/* A leader from a node may be this long, as it may have to get out of a clump. */
#define AP_LONGEST_NODE_LEADER 130.0
/* A leader is lost in a line that it meets at an angle with a smaller sine: about 35 degrees. */
#define AP_LEAST_LEADER_SINE 0.57
/* What moves keeps this far inside every rule, as output rounds its coordinates. */
#define AP_RULE_MARGIN 0.4

/* ---- Changed routes ---- */

/* A line that turns less than this in all looks straight. */
#define AP_STRAIGHT_TURNING 4.0
/* A straight line that comes to turn by this much is seen to have been bent. */
#define AP_KINK_TURNING 12.0
/* A route that gains this much turning, some of it each way, has grown a hook. */
#define AP_HOOK_TURNING 27.0
/* Turning to the lesser side counts as "some of it" from this much on. */
#define AP_COUNTER_TURNING 2.0
/* A route that gains this much turning to one side no longer heads for its node. */
#define AP_BOW_TURNING 110.0
/* A route is a detour if it grows by more than this share of its length, and AP_DETOUR_LENGTH. */
#define AP_DETOUR_SHARE 0.45
/* A short edge may grow by this much more, which takes it round one small node. */
#define AP_DETOUR_LENGTH 60.0
/* A line that climbs less than this for each point across, which is 6 degrees, looks level. */
#define AP_LEVEL_SLOPE 0.1
/* An edge that goes this much further against the flow is seen to dip and curl back. */
#define AP_BACKFLOW 1.0
/* An edge that looks level, and stands alone, is seen to sag if it climbs back this far. */
#define AP_SAG 1.5
/* A label this near to a line reads as that line's. Its own edge may go so far from it, and no
 * other may come so near. */
#define AP_LABEL_BESIDE 4.0
/* A label that moves less than this does not seem to have moved. */
#define AP_LABEL_NUDGE 4.0
/* No one sees a distance change by this much. */
#define AP_UNSEEN 0.25
/* A line that passes a node nearer than this seems to graze it. */
#define AP_NODE_CLEARANCE 3.0
/* The frame may grow by this much, which is room for one more line beside the outermost. */
#define AP_FRAME_GROWTH 8.0

#endif
