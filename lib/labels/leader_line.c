#include "labels/leader_line.h"

ap_leader ap_leader_from(ap_point foot, ap_box box) {
  /* It aims at the letters, and not at an empty corner of their box. */
  ap_point size = ap_box_size(box);
  ap_box core = ap_box_grown(box, -ap_min(size.x, size.y) / 4);
  ap_point course = ap_unit(ap_sub(ap_nearest_in_box(core, foot), foot));
  ap_point away = ap_sub(ap_nearest_in_box(ap_box_grown(box, AP_TOUCHING), foot), foot);
  double length = ap_max(away.x != 0 ? away.x / course.x : 0, away.y != 0 ? away.y / course.y : 0);
  return (ap_leader){{foot, ap_add(foot, ap_scale(course, length))}, 2};
}

ap_leader ap_leader_of_node(const ap_scene *scene, const ap_label *label, ap_box box) {
  ap_point facing = ap_nearest_in_box(box, scene->nodes[label->owner].centre);
  return ap_leader_from(ap_nearest_on_owner(scene, label, facing), box);
}

typedef struct {
  const ap_drawing *drawing;
  const ap_label *label;
  ap_shape line;
  double strictness;
  ap_leader_passage found;
} leader_trace_t;

static void pass_edge(leader_trace_t *trace, const ap_ink_part *obstacle) {
  const ap_point *ends = trace->line.corners;
  ap_point course = ap_unit(ap_sub(ends[1], ends[0]));
  bool own = ap_is_edge_label(trace->label) && obstacle->owner == trace->label->owner;
  bool leader = ap_is_leader(trace->drawing, obstacle->owner);
  double room = AP_TOUCHING * trace->strictness + (leader ? 0 : obstacle->pen / 2);
  ap_box region = ap_box_grown(ap_segment_box(ends[0], ends[1]), room);
  for (size_t i = 0; i + 1 < obstacle->path.count; i++) {
    const ap_point *side = obstacle->path.points + i;
    if (!ap_boxes_meet(region, ap_segment_box(side[0], side[1])) ||
        !ap_overlaps(&trace->line, (ap_path){side, 2}, room)) {
      continue;
    }
    bool crosses = ap_segments_cross(ends, side);
    bool steep = fabs(ap_cross(course, ap_unit(ap_sub(side[1], side[0])))) >=
                 AP_LEAST_LEADER_SINE * trace->strictness;
    trace->found.blocked |=
        own ? crosses && ap_distance(ap_nearest_on_segment(side, ends[0]), ends[0]) > AP_TOUCHING
            : !steep || leader;
    trace->found.crossings += crosses && !own;
  }
}

static void pass_solid(leader_trace_t *trace, const ap_ink_part *obstacle) {
  const ap_label *label = trace->label;
  const ap_point *ends = trace->line.corners;
  bool own = label->kind == AP_LABEL_NODE && obstacle->kind == AP_OF_NODE &&
             obstacle->owner == label->owner;
  double room = own ? -AP_LABEL_TOUCH : AP_TOUCHING * trace->strictness + obstacle->pen / 2;
  if (obstacle->path.count > 0) {
    bool meets = ap_overlaps(&trace->line, obstacle->path, room);
    bool dot = label->kind == AP_LABEL_NODE && obstacle->kind == AP_OF_NODE && !own &&
               ap_length(ap_box_size(obstacle->bounds)) < ap_box_size(label->box).y;
    trace->found.blocked |= meets && !dot;
    if (meets && dot) {
      trace->found.dots++;
      trace->found.last_dot =
          ap_max(trace->found.last_dot, ap_distance(ap_box_centre(obstacle->bounds), ends[0]));
    }
    return;
  }
  /* A leader that passes close by another label may seem to be that one's. */
  double gap = ap_gap_to_segment(obstacle->bounds, ends, AP_READS_TOGETHER);
  trace->found.blocked |= gap < room;
  trace->found.crossings += gap < AP_READS_TOGETHER && !own;
}

ap_leader_passage ap_trace_leader(ap_label_index *nearby, size_t label, const ap_leader *line,
                                  double strictness) {
  leader_trace_t trace = {nearby->drawing, &nearby->drawing->scene.labels[label],
                          .strictness = strictness};
  ap_box region = ap_box_grown(ap_segment_box(line->points[0], line->points[1]), AP_READS_TOGETHER);
  ap_shape_init(&trace.line, (ap_path){line->points, 2});
  ap_look_near(nearby, label, region);
  for (size_t i = 0; !trace.found.blocked && i < nearby->near.count; i++) {
    const ap_ink_part *obstacle = nearby->near.items[i];
    if (obstacle->kind != AP_OF_CLUSTER && ap_may_meet(obstacle, region)) {
      (obstacle->kind == AP_OF_EDGE ? pass_edge : pass_solid)(&trace, obstacle);
    }
    if (trace.found.blocked) {
      ap_ask_first(nearby, i);
    }
  }
  return trace.found;
}
