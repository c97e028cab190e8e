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
typedef enum {
  AP_OK,
  AP_NO_MEMORY,
  AP_INVALID,
  AP_TOO_LARGE
} ap_status;
AP_API const char *ap_status_text(ap_status status);
#define AP_NONE ((size_t)-1)
#define AP_MAX_COORDINATE 1e8
#define AP_MAX_OBJECTS 10000000
typedef struct {
  void (*report)(void *context, double fraction);
  void *context;
} ap_progress;
typedef struct {
  double x, y;
} ap_point;
typedef struct {
  ap_point min, max;
} ap_box;
typedef struct {
  const ap_point *points;
  size_t count;
} ap_path;
typedef struct {
  ap_point centre;
  ap_path outline;
  double pen;
} ap_node;
typedef struct {
  size_t tail, head;
  const ap_path *pieces;
  size_t piece_count;
  double pen;
} ap_edge;
#define AP_AT_CURRENT (-1.0)
typedef struct {
  size_t edge;
  size_t piece;
  bool at_head;
  ap_path glyph;
  double pen;
  ap_point tip;
  ap_point direction;
  double offset;
  bool movable;
  double at;
  double max_slide;
  bool moved;
} ap_arrow;
typedef enum {
  AP_LABEL_NODE,
  AP_LABEL_EDGE,
  AP_LABEL_EXTERNAL,
  AP_LABEL_HEAD,
  AP_LABEL_TAIL,
  AP_LABEL_TITLE
} ap_label_kind;
typedef enum { AP_E, AP_NE, AP_N, AP_NW, AP_W, AP_SW, AP_S, AP_SE, AP_COMPASS_POINTS } ap_compass;
typedef struct {
  ap_compass best_first[AP_COMPASS_POINTS];
  size_t count;
} ap_sides;
typedef struct {
  ap_label_kind kind;
  size_t owner;
  ap_box box;
  bool movable;
  bool chosen;
  bool optional;
  bool hidden;
  ap_sides sides;
  bool orbits;
  ap_point pivot;
} ap_label;
typedef struct {
  ap_box box;
  size_t parent;
  bool visible;
  bool filled;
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
  ap_box frame;
} ap_scene;
typedef enum {
  AP_ARROW_ARROW,
  AP_ARROW_EDGE,
  AP_ARROW_NODE,
  AP_LABEL_ON_LABEL,
  AP_LABEL_ON_NODE,
  AP_LABEL_ON_EDGE,
  AP_LABEL_ON_ARROW,
  AP_COLLISION_KINDS
} ap_collision_kind;
typedef struct {
  ap_collision_kind kind;
  size_t first, second;
} ap_collision;
typedef struct {
  size_t of[AP_COLLISION_KINDS];
} ap_collision_counts;
typedef void ap_collision_visitor(void *context, ap_collision collision);
AP_API ap_status ap_find_collisions(const ap_scene *scene, ap_collision_counts *counts,
                                    ap_collision_visitor *visit, void *context);
#define AP_MAX_WEIGHT 1000.0
#define AP_MAX_EFFORT 10000.0
#define AP_MAX_MARGIN 1000.0
typedef struct {
  double edge;
  double node;
  double arrow;
  double movable_label;
} ap_arrow_weights;
typedef struct {
  ap_arrow_weights weights;
  double margin;
  bool exact;
  double effort;
  bool narrow;
  bool split;
  ap_progress progress;
} ap_arrow_options;
typedef struct {
  double cost;
  double bound;
  double crowding;
  double slide;
  size_t decided;
  size_t components;
  size_t cost_proven;
  size_t slide_proven;
} ap_arrow_result;
AP_API ap_arrow_options ap_arrow_defaults(void);
AP_API ap_status ap_place_arrows(ap_scene *scene, const ap_arrow_options *options,
                                 ap_arrow_result *result);
typedef enum {
  AP_FEWEST_PAIRS,
  AP_LEAST_AREA
} ap_label_objective;
typedef struct {
  ap_label_objective objective;
  ap_progress progress;
} ap_label_options;
AP_API ap_status ap_place_labels(ap_scene *scene, const ap_label_options *options);
typedef struct {
  ap_point point, size;
  ap_compass corner;
} ap_point_label;
typedef enum {
  AP_START_EMPTY,
  AP_START_SQUARES,
  AP_START_GIVEN
} ap_greedy_start;
typedef enum { AP_BY_X, AP_BY_Y, AP_BY_DENSITY } ap_greedy_order;
typedef enum { AP_LEFT, AP_RIGHT, AP_UP, AP_DOWN, AP_DIRECTIONS } ap_direction;
typedef struct {
  ap_label_objective objective;
  ap_greedy_start start;
  ap_greedy_order order;
  ap_direction priorities[AP_DIRECTIONS];
  size_t priority_count;
  bool iterate;
  bool improve;
} ap_greedy_options;
AP_API ap_greedy_options ap_greedy_algorithm(int number);
AP_API ap_status ap_label_points(ap_point_label *labels, size_t count,
                                 const ap_greedy_options *options, double *value);
typedef struct {
  bool move_arrows, move_labels;
  ap_arrow_options arrows;
  ap_label_options labels;
} ap_tidy_options;
typedef struct {
  ap_status arrow_status, label_status;
  ap_arrow_result arrows;
} ap_tidy_result;
AP_API ap_tidy_options ap_tidy_defaults(void);
AP_API ap_status ap_tidy(ap_scene *scene, const ap_tidy_options *options, ap_tidy_result *result);
typedef struct {
  ap_point centre, size;
  bool fixed;
  size_t group;
} ap_body;
typedef struct {
  size_t tail, head;
  double length;
} ap_spring;
typedef struct {
  ap_box box;
  size_t parent;
  ap_box padding;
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
typedef struct {
  double area;
  ap_point centroid;
} ap_cell;
AP_API ap_status ap_voronoi_cells(const ap_point *sites, size_t count, ap_box frame, double aspect,
                                  ap_cell *cells);
#define AP_MAX_ASPECT 100.0
typedef enum { AP_NO_RANKS, AP_RANKS_ARE_ROWS, AP_RANKS_ARE_COLUMNS } ap_ranks;
typedef struct {
  double share;
  double aspect;
  double gap;
  ap_ranks ranks;
  ap_progress progress;
} ap_relax_options;
AP_API ap_relax_options ap_relax_defaults(void);
AP_API ap_status ap_relax(ap_layout *layout, const ap_relax_options *options);
typedef struct {
  ap_point point;
  double distance;
  double weight;
} ap_anchor;
AP_API ap_status ap_best_point(const ap_anchor *anchors, size_t count, ap_point *point,
                               double *error);
typedef struct {
  double gap;
  ap_point flow;
  const ap_scene *drawn;
  ap_progress progress;
} ap_insert_options;
AP_API ap_insert_options ap_insert_defaults(void);
AP_API ap_status ap_insert(ap_layout *layout, const ap_insert_options *options);
typedef struct {
  double position, width;
} ap_site;
typedef struct {
  double start;
  double attach;
  size_t track;
} ap_slot;
typedef struct {
  double gap;
  double inset;
} ap_row_options;
typedef struct {
  size_t straight, bent, tracks;
} ap_row_result;
AP_API ap_status ap_arrange_row(const ap_site *sites, size_t count, const ap_row_options *options,
                                ap_slot *slots, ap_row_result *result);
typedef struct {
  ap_point points[4];
  size_t count;
} ap_leader;
typedef enum {
  AP_ROW_PLACED,
  AP_ROW_NOT_IN_LINE,
  AP_ROW_BLOCKED
} ap_row_outcome;
AP_API ap_status ap_place_row(ap_scene *scene, const size_t *labels, size_t count,
                              ap_direction side, ap_leader *leaders, ap_row_outcome *outcome);
#ifdef __cplusplus
}
#endif
#endif
