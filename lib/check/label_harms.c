#include "check/label_harms.h"

#include "check/labels/gaps.h"
#include "check/labels/owners.h"
#include "geometry/curve.h"

/* Beyond this many points, a line has no bearing on how a label is read. */
#define LABEL_RANGE (AP_LABEL_REACH + AP_RULE_MARGIN)
/* A rival must be this many points further from a label than its owner is. */
#define PLAINLY_FURTHER (AP_PLAINLY_NEARER + AP_RULE_MARGIN)
/* A thing this many points from a label may read as one with it. */
#define CROWDING (AP_READS_TOGETHER + AP_RULE_MARGIN)
/* A line that is traced anew may seem to have moved by this many points. */
#define RETRACING AP_FLATNESS
/* An end's direction is taken over this many points of its line. */
#define END_STRETCH 10.0

/* How a label lies among all but its own edge. */
typedef struct {
  double gap;   /* to the nearest solid or border, up to CROWDING; negative in an overlap */
  double rival; /* to the nearest other line, up to the radius that was asked for */
  bool struck;  /* by such a line */
} label_room_t;

static double gap_to_solid(ap_box box, const ap_ink_part *part) {
  if (part->kind == AP_OF_CLUSTER) { /* A border does not crowd a label until it cuts it. */
    double gap = ap_gap_to_border(box, part->bounds);
    return gap < AP_RULE_MARGIN ? gap : CROWDING;
  }
  return part->path.count > 0 ? ap_box_gap(box, part->path, CROWDING)
                              : -ap_box_depth(box, part->bounds);
}

static label_room_t room_of(ap_judge *judge, size_t number, ap_box box, double radius) {
  const ap_drawing *drawing = judge->drawing;
  const ap_label *label = &drawing->scene.labels[number];
  size_t own = ap_is_edge_label(label) ? label->owner : AP_NONE;
  label_room_t room = {CROWDING, radius, false};
  judge->out_of_memory |=
      !ap_find_ink(drawing, ap_box_grown(box, ap_max(radius, CROWDING)),
                   drawing->labels[number].layers, SIZE_MAX, &judge->found_by_label);
  judge->work += AP_SECTION_SEGMENTS * judge->found_by_label.count;
  for (size_t i = 0; i < judge->found_by_label.count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, judge->found_by_label.items[i]);
    if (part->kind == AP_OF_EDGE && part->owner != own) {
      double gap = ap_gap_to_part(box, part, room.rival);
      room.rival = ap_clamp(gap, 0, room.rival);
      room.struck |= gap < -AP_LABEL_TOUCH;
    } else if (part->kind != AP_OF_EDGE && !(part->kind == AP_OF_LABEL && part->owner == number)) {
      room.gap = ap_min(room.gap, gap_to_solid(box, part));
    }
  }
  return room;
}

/* 0 for a label that no line owns. */
static double distance_to_owner(const ap_drawing *drawing, const ap_label *label, ap_box box) {
  if (!ap_is_edge_label(label)) {
    return 0;
  }
  ap_stroke own = ap_stroke_of(drawing, label->owner);
  return own.section_count > 0 ? ap_stroke_distance(&own, box, LABEL_RANGE) : 0;
}

bool ap_is_loose_label(ap_judge *judge, size_t number) {
  const ap_label *label = &judge->drawing->scene.labels[number];
  if (!judge->labels[number].asked && !judge->moves_labels && label->movable &&
      label->kind != AP_LABEL_TITLE) {
    double own = distance_to_owner(judge->drawing, label, label->box);
    bool struck = own == 0 && ap_is_edge_label(label) &&
                  distance_to_owner(judge->drawing, label, ap_letters_in(label->box)) == 0;
    label_room_t room = room_of(judge, number, label->box, own + AP_TOUCHING);
    bool tied = ap_is_edge_label(label) && fabs(room.rival - own) < AP_UNSEEN;
    judge->labels[number].loose =
        struck || room.struck || room.gap < -AP_TOUCHING ||
        (!label->chosen && (own > AP_LABEL_REACH || room.rival < own - AP_PLAINLY_NEARER || tied));
  }
  judge->labels[number].asked = true;
  return judge->labels[number].loose;
}

/* Whether the line's ink comes into the box, and did not before. */
static bool comes_into(const ap_stroke *was, const ap_stroke *now, ap_box box) {
  const ap_ink_part solid = {.bounds = box};
  double depth = -ap_ink(now->sections[0].pen);
  return ap_contact_with_solid(now, &solid, depth).length > 0 &&
         ap_contact_with_solid(was, &solid, depth).length == 0;
}

bool ap_claims_label(ap_judge *judge, const ap_stroke *was, const ap_stroke *now, size_t number) {
  const ap_label *label = &judge->drawing->scene.labels[number];
  double gap = ap_stroke_distance(now, label->box, LABEL_RANGE);
  if (gap < AP_TOUCHING + now->sections[0].pen &&
      comes_into(was, now, ap_box_grown(label->box, -AP_LABEL_TOUCH))) {
    return true;
  }
  if (gap >= LABEL_RANGE ||
      ap_stroke_distance(was, label->box, gap + 2 * AP_UNSEEN) <= gap + AP_UNSEEN) {
    return false;
  }
  /* A title has no rivals, and is read as long as no line touches it. */
  double own = distance_to_owner(judge->drawing, label, label->box);
  return gap < (label->kind == AP_LABEL_TITLE ? AP_TOUCHING
                                              : ap_max(AP_LABEL_BESIDE, own + PLAINLY_FURTHER)) &&
         !ap_is_loose_label(judge, number);
}

/* A parallel edge may have made way already. */
bool ap_moves_aside(const ap_judge *judge, size_t edge, const ap_ink_part *part) {
  const ap_scene *scene = &judge->drawing->scene;
  size_t other = ap_edge_behind(scene, part->kind, part->owner);
  other = other == AP_NONE ? edge : other;
  return ap_is_in_batch(judge, other) &&
         !(ap_ends_at(&scene->edges[other], scene->edges[edge].tail) &&
           ap_ends_at(&scene->edges[other], scene->edges[edge].head));
}

/* Whether a loose label of the proposal's edge would, in `box`, meet something that it does not. */
static bool meets_more(ap_judge *judge, const ap_proposal *proposal, size_t number, ap_box box) {
  const ap_drawing *drawing = judge->drawing;
  ap_box old = drawing->scene.labels[number].box;
  ap_stroke was = ap_stroke_of(drawing, proposal->stroke.edge);
  double ink = ap_ink(was.sections[0].pen) + RETRACING;
  bool meets = ap_stroke_distance(&proposal->stroke, ap_letters_in(box), ink) < ink &&
               ap_stroke_distance(&was, ap_letters_in(old), ink) >= ink;
  judge->out_of_memory |=
      !ap_find_ink(drawing, ap_box_grown(box, CROWDING), drawing->labels[number].layers, SIZE_MAX,
                   &judge->found_by_label);
  for (size_t i = 0; !meets && i < judge->found_by_label.count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, judge->found_by_label.items[i]);
    double touch = ap_ink(part->pen) + RETRACING;
    if (ap_moves_aside(judge, was.edge, part)) {
      continue;
    }
    if (part->kind != AP_OF_EDGE) {
      double now = gap_to_solid(box, part);
      double before = gap_to_solid(old, part);
      meets = !(part->kind == AP_OF_LABEL && part->owner == number) && now < before &&
              ((now < touch && before > -AP_TOUCHING) ||
               (part->kind == AP_OF_LABEL && now < CROWDING && before >= AP_READS_TOGETHER));
    } else if (part->owner != was.edge) {
      ap_stroke other = ap_stroke_of(drawing, part->owner);
      meets = ap_gap_to_part(box, part, touch) < touch &&
              ap_stroke_distance(&other, old, touch) >= touch;
    }
  }
  return meets;
}

/* Whether a label of the proposal's edge reads as well in `box` as it did where it was. */
static bool reads_as_well(ap_judge *judge, const ap_proposal *proposal, size_t number, ap_box box) {
  const ap_drawing *drawing = judge->drawing;
  ap_box old = drawing->scene.labels[number].box;
  ap_stroke was = ap_stroke_of(drawing, proposal->stroke.edge);
  double before = ap_stroke_distance(&was, old, LABEL_RANGE);
  double after = ap_stroke_distance(&proposal->stroke, box, LABEL_RANGE);
  /* dot lets an edge graze its own label. It may not cut deeper into one that stays, nor come to
   * touch the letters of one that goes along. */
  bool stays = box.min.x == old.min.x && box.min.y == old.min.y;
  double ink =
      ap_ink(was.sections[0].pen) + (stays ? AP_LABEL_GRAZE - AP_RULE_MARGIN : AP_TOUCHING);
  double to_letters =
      after < ink ? ap_stroke_distance(&proposal->stroke, ap_letters_in(box), ink) : ink;
  if (after > ap_max(before + (stays ? AP_UNSEEN : AP_PLAINLY_NEARER), AP_LABEL_BESIDE) ||
      (to_letters < ink &&
       to_letters < ap_stroke_distance(&was, ap_letters_in(old), ink) - RETRACING)) {
    return false;
  }
  if (stays && after <= before + AP_UNSEEN) {
    return true;
  }
  label_room_t had = room_of(judge, number, old, before + PLAINLY_FURTHER);
  label_room_t has = room_of(judge, number, box, after + PLAINLY_FURTHER);
  return has.rival - after + AP_UNSEEN >= had.rival - before && has.gap + AP_UNSEEN >= had.gap &&
         (stays || has.rival > 0) &&
         ap_box_holds(ap_box_grown(ap_box_union(drawing->scene.frame, old), AP_FRAME_GROWTH), box);
}

/* A head or tail label turns with its end about the tip, as Graphviz would have placed it there.
 * Any other moves as the nearest point of its line does, but stays in the row that dot gave it. */
static void follow(const ap_drawing *drawing, ap_path was, ap_path now, ap_label *label) {
  ap_point centre = ap_box_centre(label->box);
  ap_point by;
  if (ap_is_end_label(label)) {
    int end = label->kind == AP_LABEL_HEAD ? AP_HEAD : AP_TAIL;
    ap_point tips[2] = {ap_path_end(was, end), ap_path_end(now, end)};
    ap_point from = ap_unit(ap_sub(ap_point_before_end(was, end, END_STRETCH), tips[0]));
    ap_point to = ap_unit(ap_sub(ap_point_before_end(now, end, END_STRETCH), tips[1]));
    ap_point arm = ap_sub(centre, label->orbits ? label->pivot : tips[0]);
    by = ap_sub(tips[1], tips[0]);
    label->pivot = ap_add(label->pivot, by);
    by = ap_add(by, ap_sub(ap_rotate(ap_unrotate(arm, from), to), arm));
  } else {
    ap_point foot = ap_nearest_on_line(was, centre);
    by = ap_sub(ap_nearest_on_line(now, foot), foot);
    if (label->kind == AP_LABEL_EDGE && drawing->flow.y != 0) {
      by = (ap_point){fabs(by.x) > fabs(by.y) ? ap_dot(by, by) / by.x : by.x, 0};
    }
  }
  /* A stretch that did not bend is traced anew, and may seem to have moved a little. */
  label->box = ap_length(by) > AP_UNSEEN ? ap_box_moved(label->box, by) : label->box;
}

bool ap_bring_label_along(ap_judge *judge, const ap_proposal *proposal, size_t number,
                          ap_label *placed) {
  const ap_drawing *drawing = judge->drawing;
  const ap_label *label = &drawing->scene.labels[number];
  *placed = *label;
  bool loose = ap_is_loose_label(judge, number);
  if (!loose && reads_as_well(judge, proposal, number, label->box)) {
    return true;
  }
  follow(drawing, drawing->scene.edges[label->owner].pieces[proposal->piece],
         ap_path_of(&proposal->line), placed);
  if (loose && meets_more(judge, proposal, number, placed->box)) {
    *placed = *label;
    return !meets_more(judge, proposal, number, label->box);
  }
  if (loose || !judge->moves_labels) {
    return loose;
  }
  /* A line that touched its label may push it only by a nudge. */
  bool pushed =
      distance_to_owner(drawing, label, label->box) <= AP_TOUCHING + AP_RULE_MARGIN &&
      ap_stroke_distance(&proposal->stroke, label->box, AP_LABEL_BESIDE) < AP_LABEL_BESIDE;
  return !(pushed && ap_distance(label->box.min, placed->box.min) >= AP_LABEL_NUDGE) &&
         reads_as_well(judge, proposal, number, placed->box);
}
