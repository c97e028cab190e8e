/* libarrowplace: moves the arrowheads and labels of a graph drawing out of harm's way.
 *
 * The library knows nothing of Graphviz, never prints and never exits. The caller owns all memory
 * that crosses this interface. Lengths are in points and y grows upward. A function that fails
 * leaves its input as it was. Equal input gives equal output.
 *
 * Threads may call it at once, each with its own data. Its only global is a lock round lp_solve,
 * which has globals of its own. Where lp_solve is a shared library, a program that also calls it
 * directly must not do so while arrowheads are being placed.
 */
#ifndef ARROWPLACE_H
#define ARROWPLACE_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define AP_API __attribute__((visibility("default")))
#else
#define AP_API
#endif

/* ---- Status and limits ---- */

typedef enum {
  AP_OK,
  AP_NO_MEMORY, /* an allocation failed */
  AP_INVALID,   /* an index, coordinate or option is out of range, or not a number */
  AP_TOO_LARGE  /* the input is past a limit on size or work */
} ap_status;

/* A phrase for messages, such as "out of memory". */
AP_API const char *ap_status_text(ap_status status);

#define AP_NONE ((size_t)-1)    /* in place of an index: no such object */
#define AP_MAX_COORDINATE 1e8   /* largest magnitude of a coordinate or width */
#define AP_MAX_OBJECTS 10000000 /* most nodes, edges, arrowheads or labels, each */

/* Told from time to time how much of a stage is done, from 0 to 1. */
typedef struct {
  void (*report)(void *context, double fraction); /* may be NULL */
  void *context;
} ap_progress;

/* ---- The scene: a drawing as plain geometry ---- */

typedef struct {
  double x, y;
} ap_point;

typedef struct {
  ap_point min, max;
} ap_box;

/* A polyline, or the corners of a convex polygon in counter-clockwise order. */
typedef struct {
  const ap_point *points;
  size_t count;
} ap_path;

typedef struct {
  ap_point centre;
  ap_path outline; /* convex; empty if the node is invisible */
  double pen;      /* width of the outline's stroke */
} ap_node;

typedef struct {
  size_t tail, head;     /* nodes; AP_NONE for a free end, as a leader line has */
  const ap_path *pieces; /* polylines from tail to head, running on under any arrowhead */
  size_t piece_count;    /* 0 if the edge is invisible */
  double pen;            /* width of the stroke */
} ap_edge;

#define AP_AT_CURRENT (-1.0) /* for `at`: the arrowhead prefers the place where it is */

typedef struct {
  size_t edge;
  size_t piece;       /* the piece of the edge that it sits on */
  bool at_head;       /* it points to the piece's last point, else to its first */
  ap_path glyph;      /* convex; anchored at the origin and pointing along +x */
  double pen;         /* width of the glyph's stroke */
  ap_point tip;       /* where the glyph's origin is */
  ap_point direction; /* unit vector: where the glyph's +x axis points */
  double offset;      /* distance along the piece from the end it points to, to `tip` */
  bool movable;       /* false: it stays, as an obstacle */
  double at;          /* preferred place: 1 at the end it points to, 0 at the other */
  double max_slide;   /* how far from that place it may go; may be INFINITY */
  bool moved;         /* set when a stage changes `tip`, `direction` and `offset` */
} ap_arrow;

typedef enum {
  AP_LABEL_NODE,     /* a node's xlabel; the owner is a node */
  AP_LABEL_EDGE,     /* an edge's label; this and the next three are owned by an edge */
  AP_LABEL_EXTERNAL, /* an edge's xlabel */
  AP_LABEL_HEAD,
  AP_LABEL_TAIL,
  AP_LABEL_TITLE /* the owner is a cluster, or AP_NONE for the graph's own label */
} ap_label_kind;

typedef enum { AP_E, AP_NE, AP_N, AP_NW, AP_W, AP_SW, AP_S, AP_SE, AP_COMPASS_POINTS } ap_compass;

typedef struct {
  ap_compass best_first[AP_COMPASS_POINTS];
  size_t count; /* 0: any side will do */
} ap_sides;

typedef struct {
  ap_label_kind kind;
  size_t owner;
  ap_box box;     /* what the text covers */
  bool movable;   /* false: it stays, as an obstacle */
  bool chosen;    /* its place was chosen with care: it moves only if it collides */
  bool optional;  /* it may be hidden if it cannot be cleared */
  bool hidden;    /* not drawn, so it collides with nothing */
  ap_sides sides; /* where a node's label may go */
  bool orbits;    /* a head or tail label keeps its centre's distance from `pivot` */
  ap_point pivot;
} ap_label;

typedef struct {
  ap_box box;
  size_t parent; /* the cluster around it, which comes earlier; or AP_NONE */
  bool visible;  /* it has a border or a fill */
  bool filled;   /* it hides what is drawn beneath it */
} ap_cluster;

typedef struct {
  ap_node *nodes;
  size_t node_count;
  ap_edge *edges;
  size_t edge_count;
  ap_arrow *arrows;
  size_t arrow_count;
  ap_label *labels;
  size_t label_count;
  ap_cluster *clusters;
  size_t cluster_count;
  ap_box frame; /* the drawing's bounds */
} ap_scene;

/* ---- Collisions ---- */

typedef enum {
  AP_ARROW_ARROW,
  AP_ARROW_EDGE, /* not its own edge */
  AP_ARROW_NODE, /* not an end of its own edge */
  AP_LABEL_ON_LABEL,
  AP_LABEL_ON_NODE,
  AP_LABEL_ON_EDGE, /* its own edge may graze 2.5 points into its box */
  AP_LABEL_ON_ARROW,
  AP_COLLISION_KINDS
} ap_collision_kind;

/* Two things whose ink overlaps. The kind names the arrays that they index, in order. */
typedef struct {
  ap_collision_kind kind;
  size_t first, second;
} ap_collision;

typedef struct {
  size_t of[AP_COLLISION_KINDS];
} ap_collision_counts;

typedef void ap_collision_visitor(void *context, ap_collision collision);

/* Counts the pairs that collide, and shows each once to `visit` unless that is NULL.
 * O((n + k) log n) for n things and k pairs that lie close. */
AP_API ap_status ap_find_collisions(const ap_scene *scene, ap_collision_counts *counts,
                                    ap_collision_visitor *visit, void *context);

/* ---- Arrowheads ----
 * Kido, Masuda and Yamaguchi, "An Exact Algorithm for the Arrow Placement Problem in Directed
 * Graph Drawings". */

#define AP_MAX_WEIGHT 1000.0
#define AP_MAX_EFFORT 10000.0
#define AP_MAX_MARGIN 1000.0

/* The cost of an arrowhead on each kind of thing. Kept to three decimals. */
typedef struct {
  double edge;          /* W1 */
  double node;          /* W2; also for a label that is not movable */
  double arrow;         /* W3 */
  double movable_label; /* 0: arrowheads ignore labels that can move away */
} ap_arrow_weights;

typedef struct {
  ap_arrow_weights weights;
  double margin; /* clearance beyond the pens; anything nearer crowds */
  bool exact;    /* false: place greedily and seek no proof */
  double effort; /* multiplies the work budget; more is never worse */
  bool narrow;   /* these two are the paper's preprocessing; turn them off only to measure it */
  bool split;
  ap_progress progress;
} ap_arrow_options;

typedef struct {
  double cost;         /* weighted overlaps of the movable arrowheads */
  double bound;        /* no placement costs less */
  double crowding;     /* the same sum over everything within the margin */
  double slide;        /* total distance from the preferred places */
  size_t decided;      /* arrowheads whose best place depends on no other's */
  size_t components;   /* independent groups of the rest */
  size_t cost_proven;  /* components whose cost is proven least */
  size_t slide_proven; /* those whose crowding, and then slide, are proven least too */
} ap_arrow_result;

AP_API ap_arrow_options ap_arrow_defaults(void);

/* Slides the movable arrowheads along their edges to minimize cost, then crowding, then slide.
 * The cost never rises, unless `at` and `max_slide` force an arrowhead from its place. The problem
 * is NP-hard, so work is capped in proportion to the number of arrowheads, and `result` says what
 * was proven. */
AP_API ap_status ap_place_arrows(ap_scene *scene, const ap_arrow_options *options,
                                 ap_arrow_result *result);

/* ---- Labels ----
 * Ono, Moriguchi and Imai, "Minimizing the Total Number of Intersections in Label Placement". */

typedef enum {
  AP_FEWEST_PAIRS, /* the number of intersecting pairs */
  AP_LEAST_AREA    /* the sum of the squared areas of overlap */
} ap_label_objective;

typedef struct {
  ap_label_objective objective;
  ap_progress progress;
} ap_label_options;

/* Moves the movable labels that collide, and their neighbours where that helps, to places beside
 * their owners. Sets `hidden` on optional labels that cannot be cleared, and clears it on others.
 * A greedy start, then local search; near-linear where the density is bounded. */
AP_API ap_status ap_place_labels(ap_scene *scene, const ap_label_options *options);

/* The paper's own problem: a label for each point, with one of its corners on the point. */
typedef struct {
  ap_point point, size;
  ap_compass corner; /* where the label lies: AP_NE, AP_NW, AP_SW or AP_SE */
} ap_point_label;

typedef enum {
  AP_START_EMPTY,   /* a label not yet placed takes no room */
  AP_START_SQUARES, /* it takes the room of all four of its places */
  AP_START_GIVEN    /* it stands at its `corner`, as from an earlier run */
} ap_greedy_start;

typedef enum { AP_BY_X, AP_BY_Y, AP_BY_DENSITY } ap_greedy_order;
typedef enum { AP_LEFT, AP_RIGHT, AP_UP, AP_DOWN, AP_DIRECTIONS } ap_direction;

typedef struct {
  ap_label_objective objective;
  ap_greedy_start start;
  ap_greedy_order order;
  ap_direction priorities[AP_DIRECTIONS]; /* each in turn breaks ties between places */
  size_t priority_count;                  /* at least 1 */
  bool iterate;                           /* repeat each priority's pass until nothing moves */
  bool improve;                           /* go on by local search, which the paper does not */
} ap_greedy_options;

/* The paper's Algorithm 1, or for any other number its Algorithm 2. */
AP_API ap_greedy_options ap_greedy_algorithm(int number);

/* Sets each label's corner, and `value` to the objective reached. Labels that only touch do not
 * intersect. A pass takes O(n + k) for k pairs of labels that can meet. */
AP_API ap_status ap_label_points(ap_point_label *labels, size_t count,
                                 const ap_greedy_options *options, double *value);

/* ---- Arrowheads and labels together ---- */

typedef struct {
  bool move_arrows, move_labels;
  ap_arrow_options arrows;
  ap_label_options labels;
} ap_tidy_options;

typedef struct {
  ap_status arrow_status, label_status; /* a stage that fails is skipped, and the other runs */
  ap_arrow_result arrows;
} ap_tidy_result;

AP_API ap_tidy_options ap_tidy_defaults(void);

/* Places arrowheads, paying no heed to labels that are about to move; then labels; then has an
 * arrowhead step aside for a label where that adds no cost. Returns the first failure, if any. */
AP_API ap_status ap_tidy(ap_scene *scene, const ap_tidy_options *options, ap_tidy_result *result);

/* ---- Layouts: nodes as boxes, for the stages that move them ---- */

typedef struct {
  ap_point centre, size;
  bool fixed;   /* it has its place, and keeps it */
  size_t group; /* the innermost group that holds it, or AP_NONE */
} ap_body;

typedef struct {
  size_t tail, head; /* bodies */
  double length;     /* wanted between their centres; 0 to leave that open */
} ap_spring;

/* A cluster. */
typedef struct {
  ap_box box;     /* min above max if it has none yet */
  size_t parent;  /* the group around it, which comes earlier; or AP_NONE */
  ap_box padding; /* room to keep inside: min to the left and below, max to the right and above */
  double least_width;
} ap_group;

typedef struct {
  ap_body *bodies;
  size_t body_count;
  const ap_spring *springs;
  size_t spring_count;
  ap_group *groups;
  size_t group_count;
} ap_layout;

/* ---- Relaxing ----
 * Ishida, Wu and Takahashi, "Node overlap removal based on Voronoi Tessellation". */

typedef struct {
  double area;
  ap_point centroid; /* the site itself if the area is 0 */
} ap_cell;

/* The Voronoi cells of sites in a frame, under the distance |dx| + aspect * |dy|. A point equally
 * far from two sites goes to the one that is nearer in x, and coincident sites leave all to the
 * first. O(n log n) unless cells have many sides. */
AP_API ap_status ap_voronoi_cells(const ap_point *sites, size_t count, ap_box frame, double aspect,
                                  ap_cell *cells);

#define AP_MAX_ASPECT 100.0

typedef enum { AP_NO_RANKS, AP_RANKS_ARE_ROWS, AP_RANKS_ARE_COLUMNS } ap_ranks;

typedef struct {
  double share;   /* of the pull toward a cell's centroid in the force, 0 to 1 */
  double aspect;  /* the paper's a; 0 takes it from the bodies' shapes */
  double gap;     /* to keep between bodies */
  ap_ranks ranks; /* if there are any, bodies keep their rank and their order in it */
  ap_progress progress;
} ap_relax_options;

AP_API ap_relax_options ap_relax_defaults(void);

/* Spreads the bodies that are not fixed until none overlaps another, and gives each group a box
 * that holds its own bodies only. At most 40 iterations of O(n log n + springs) each. */
AP_API ap_status ap_relax(ap_layout *layout, const ap_relax_options *options);

/* ---- Insertion ----
 * Nakamura, Asano and Cheng, "An Algorithm for Finding the Point Minimizing the Distance Error to
 * Given Points". */

typedef struct {
  ap_point point;
  double distance; /* wanted from it: the paper's delta */
  double weight;   /* above 0; the paper's are all 1 */
} ap_anchor;

/* Finds the point of the plane with the least sum of weight * |d^2 - distance^2|, and that sum.
 * There must be an anchor. O(n^2 log n) time and O(n) space. */
AP_API ap_status ap_best_point(const ap_anchor *anchors, size_t count, ap_point *point,
                               double *error);

typedef struct {
  double gap;            /* to keep around a new body */
  ap_point flow;         /* unit vector along which edges run, if the drawing proves to be ranked */
  const ap_scene *drawn; /* its edges and labels are avoided where that is cheap; may be NULL */
  ap_progress progress;
} ap_insert_options;

AP_API ap_insert_options ap_insert_defaults(void);

/* Gives each body that is not fixed a free place at the right distances from the others, best
 * connected first, and grows its groups around it. */
AP_API ap_status ap_insert(ap_layout *layout, const ap_insert_options *options);

/* ---- Leader rows ----
 * Kim, "Map Labeling for Collinear Sites". */

/* A site on a line, and the room along the line that its label takes. */
typedef struct {
  double position, width;
} ap_site;

typedef struct {
  double start;  /* where the label begins */
  double attach; /* where the leader meets it; the site's position if the leader is straight */
  size_t track;  /* for a bent leader: the height of its middle part, from 0 next to the sites */
} ap_slot;

typedef struct {
  double gap;   /* between labels */
  double inset; /* a leader meets its label at least this far from either end, or in the middle */
} ap_row_options;

typedef struct {
  size_t straight, bent, tracks;
} ap_row_result;

/* Sets the labels in order, without overlap, with the fewest bent leaders, and so that no leaders
 * cross. Positions must be strictly increasing. O(n log n). */
AP_API ap_status ap_arrange_row(const ap_site *sites, size_t count, const ap_row_options *options,
                                ap_slot *slots, ap_row_result *result);

/* A leader from a node to its label: two points if it is straight, else four. */
typedef struct {
  ap_point points[4];
  size_t count;
} ap_leader;

typedef enum {
  AP_ROW_PLACED,
  AP_ROW_NOT_IN_LINE, /* the nodes lie across the row more than along it, or one behind another */
  AP_ROW_BLOCKED      /* a leader would have to cross a node, a fixed label or another leader */
} ap_row_outcome;

/* Sets `count` node labels of the scene in a row on one side of their nodes, makes them immovable,
 * and writes their leaders. Leaders of earlier rows should be in the scene as edges with no head.
 * A cluster's title may be moved aside. Nothing changes unless the outcome is AP_ROW_PLACED. */
AP_API ap_status ap_place_row(ap_scene *scene, const size_t *labels, size_t count,
                              ap_direction side, ap_leader *leaders, ap_row_outcome *outcome);

#ifdef __cplusplus
}
#endif

#endif
