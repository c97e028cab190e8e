#include "check/proposals.h"

#include "check/label_harms.h"
#include "check/route_ends.h"
#include "check/thresholds.h"
#include "drawing/ink.h"
#include "drawing/merged.h"
#include "geometry/curve.h"
#include "geometry/invariant.h"

/* A step shorter than this many points has no reliable direction, as coordinates are rounded. */
#define LEAST_STEP 0.6
/* An arrowhead that moves keeps this many points clear of what it did not overlap. */
#define ARROW_MARGIN 0.1
/* The judge remembers so many meetings for each edge. */
enum { KNOWN_PER_EDGE = 8 };
/* So many boxes of new ink are looked up together. */
enum { BOXES_PER_QUERY = 6 };

bool ap_open_judge(ap_judge *judge, ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  size_t known_count = 1 + KNOWN_PER_EDGE * scene->edge_count;
  *judge = (ap_judge){.drawing = drawing,
                      .edges = ap_new(scene->edge_count, sizeof *judge->edges),
                      .labels = ap_new(scene->label_count, sizeof *judge->labels),
                      .known = ap_new(known_count, sizeof *judge->known),
                      .known_count = known_count,
                      .batch = 1};
  judge->out_of_memory =
      !judge->edges || !judge->labels || !judge->known || !ap_update_ink(drawing);
  for (size_t i = 0; !judge->out_of_memory && i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (ap_is_edge_label(label) && !label->hidden) {
      judge->labels[i].next = judge->edges[label->owner].first_label;
      judge->edges[label->owner].first_label = (uint32_t)i + 1;
    }
  }
  return !judge->out_of_memory;
}

void ap_close_judge(ap_judge *judge) {
  free(judge->edges);
  free(judge->labels);
  free(judge->known);
  free(judge->found.items);
  free(judge->found_by_label.items);
  *judge = (ap_judge){0};
}

/* ---- Proposals ---- */

static bool is_same_point(ap_point a, ap_point b) {
  return a.x == b.x && a.y == b.y;
}

/* Finds the sections that hold a segment which the present line lacks. */
static void find_changed_stretch(ap_proposal *proposal, ap_path was) {
  const ap_point *first = proposal->line.items;
  const ap_point *last = first + proposal->line.count - 1;
  const ap_point *old_last = was.points + was.count - 1;
  for (const ap_point *old = was.points;
       first < last && old < old_last && is_same_point(first[0], old[0]) &&
       is_same_point(first[1], old[1]);
       old++) {
    first++;
  }
  for (; first < last && was.points < old_last && is_same_point(last[0], old_last[0]) &&
         is_same_point(last[-1], old_last[-1]);
       old_last--) {
    last--;
  }
  proposal->zone = ap_path_bounds((ap_path){first, (size_t)(last - first) + 1});
  proposal->changed_count = 0;
  for (size_t k = 0; k < proposal->sections.count; k++) {
    ap_path section = proposal->sections.items[k].path;
    if ((uintptr_t)section.points < (uintptr_t)last &&
        (uintptr_t)(section.points + section.count - 1) > (uintptr_t)first) {
      proposal->first_changed = k - proposal->changed_count++;
    }
  }
}

static ap_box bounds_of_arrow(const ap_arrow *arrow) {
  ap_box box = ap_box_empty();
  for (size_t i = 0; i < arrow->glyph.count; i++) {
    box = ap_box_with(box, ap_rotate(arrow->glyph.points[i], arrow->direction));
  }
  return ap_box_grown(ap_box_moved(box, arrow->tip), ap_ink(arrow->pen) + ARROW_MARGIN);
}

/* An arrowhead that does not move stays the drawing's own, and so is known not to have moved. */
static void propose_arrow(ap_proposal *proposal, const ap_arrow *was, int end) {
  ap_point tip = proposal->curve.tips[end];
  ap_point direction = ap_unit(ap_sub(tip, ap_path_end(proposal->curve.controls, end)));
  proposal->stroke.arrows[end] = was;
  if (was && was->piece == proposal->piece &&
      !(is_same_point(tip, was->tip) && is_same_point(direction, was->direction))) {
    proposal->arrows[end] = *was;
    proposal->arrows[end].tip = tip;
    proposal->arrows[end].direction = direction;
    proposal->stroke.arrows[end] = &proposal->arrows[end];
    proposal->zone = ap_box_union(proposal->zone, bounds_of_arrow(&proposal->arrows[end]));
  }
}

bool ap_propose(ap_judge *judge, ap_proposal *proposal, size_t edge, size_t piece,
                const ap_curve *curve) {
  const ap_drawing *drawing = judge->drawing;
  ap_stroke was = ap_stroke_of(drawing, edge);
  AP_ASSERT(piece < was.piece_count && was.section_count > 0);
  proposal->curve = *curve;
  proposal->piece = piece;
  proposal->pieces.count = proposal->sections.count = 0;
  bool ok =
      ap_trace_curve(&drawing->edges[edge], &proposal->curve, &proposal->controls, &proposal->line);
  for (size_t k = 0; ok && k < was.piece_count; k++) {
    ok = AP_PUSH(&proposal->pieces, k == piece ? ap_path_of(&proposal->line) : was.pieces[k]);
  }
  if (!ok || !ap_add_sections(drawing, edge, proposal->pieces.items, was.piece_count,
                              &proposal->sections)) {
    judge->out_of_memory = true;
    return false;
  }
  proposal->stroke = was;
  proposal->stroke.pieces = proposal->pieces.items;
  proposal->stroke.sections = proposal->sections.items;
  proposal->stroke.section_count = proposal->sections.count;
  find_changed_stretch(proposal, was.pieces[piece]);
  propose_arrow(proposal, was.arrows[AP_TAIL], AP_TAIL);
  propose_arrow(proposal, was.arrows[AP_HEAD], AP_HEAD);
  judge->work += 8 * proposal->line.count;
  return true;
}

void ap_proposal_free(ap_proposal *proposal) {
  free(proposal->controls.items);
  free(proposal->line.items);
  free(proposal->pieces.items);
  free(proposal->sections.items);
}

/* ---- The shape of the line ---- */

static ap_path base_line(const ap_drawing *drawing, size_t edge, size_t piece) {
  const ap_path *base = drawing->edges[edge].base_pieces;
  return (base ? base : drawing->scene.edges[edge].pieces)[piece];
}

double ap_added_turning(ap_judge *judge, size_t edge, size_t piece, ap_path line) {
  ap_path base = base_line(judge->drawing, edge, piece);
  if (judge->turned != base.points) {
    judge->turned = base.points;
    judge->turning = ap_turning_of(base, LEAST_STEP);
  }
  ap_turning was = judge->turning;
  ap_turning now = ap_turning_of(line, LEAST_STEP);
  double gain = now.total - was.total;
  bool hook = gain > AP_HOOK_TURNING && now.lesser > was.lesser + AP_COUNTER_TURNING;
  bool kink = was.total < AP_STRAIGHT_TURNING && now.lesser > AP_KINK_TURNING;
  return hook || kink || gain > AP_BOW_TURNING ? INFINITY : ap_max(gain, 0);
}

bool ap_is_detour(double was, double now) {
  return now > (1 + AP_DETOUR_SHARE) * was + AP_DETOUR_LENGTH;
}

/* How far the line goes against the unit vector, in all stretches steeper than `slope`. */
static double distance_against(ap_path line, ap_point direction, double slope) {
  double sum = 0;
  for (size_t i = 1; i < line.count; i++) {
    ap_point back = ap_unrotate(ap_sub(line.points[i - 1], line.points[i]), direction);
    sum += back.x > slope * fabs(back.y) ? back.x : 0;
  }
  return sum;
}

bool ap_is_misshapen(ap_judge *judge, const ap_proposal *proposal) {
  const ap_drawing *drawing = judge->drawing;
  size_t edge = proposal->stroke.edge;
  ap_path was = base_line(drawing, edge, proposal->piece);
  ap_path now = ap_path_of(&proposal->line);
  ap_point flow = ap_flow_along(drawing, edge);
  double against = distance_against(now, flow, AP_LEVEL_SLOPE);
  ap_box frame = ap_box_grown(drawing->scene.frame, AP_FRAME_GROWTH);
  return (against > AP_BACKFLOW &&
          against > distance_against(was, flow, AP_LEVEL_SLOPE) + AP_BACKFLOW) ||
         (proposal->stands_alone && distance_against(now, flow, 0) >
                                        distance_against(was, flow, 0) + AP_SAG - AP_RULE_MARGIN) ||
         ap_added_turning(judge, edge, proposal->piece, now) == INFINITY ||
         ap_is_detour(ap_path_length(was), ap_path_length(now)) ||
         (!ap_box_holds(frame, proposal->zone) &&
          !ap_box_holds(ap_box_union(frame, ap_box_grown(ap_path_bounds(was), AP_FRAME_GROWTH)),
                        ap_path_bounds(now)));
}

/* ---- Arrowheads ---- */

/* What an arrowhead may lie on: one of these is set. */
typedef struct {
  const ap_ink_part *solid;
  const ap_stroke *line;
  const ap_arrow *arrow;
} under_t;

/* The test is that of ap_list_collisions. */
static bool lies_on(const ap_arrow *arrow, under_t under, double margin) {
  ap_box bounds = bounds_of_arrow(arrow);
  double gap = ap_ink(arrow->pen) - AP_ARROW_TOUCH + margin;
  ap_shape shape;
  shape.corner_count = 0;
  ap_point corners[4];
  if (under.arrow || under.solid) {
    const ap_ink_part *solid = under.solid;
    if (!ap_boxes_meet(bounds, solid ? ap_box_grown(solid->bounds, ap_ink(solid->pen))
                                     : bounds_of_arrow(under.arrow))) {
      return false;
    }
    ap_arrow_shape(arrow, &shape);
    if (!solid) {
      ap_shape other;
      ap_arrow_shape(under.arrow, &other);
      return ap_overlaps(&shape, ap_shape_outline(&other), gap + ap_ink(under.arrow->pen));
    }
    ap_box_corners(solid->bounds, corners);
    return ap_overlaps(&shape, solid->path.count > 0 ? solid->path : (ap_path){corners, 4},
                       gap + ap_ink(solid->pen) - (solid->kind == AP_OF_LABEL) * AP_LABEL_TOUCH);
  }
  for (size_t k = 0; k < under.line->section_count; k++) {
    const ap_ink_part *section = &under.line->sections[k];
    ap_box near = ap_box_grown(bounds, ap_ink(section->pen));
    for (size_t i = 0; i + 1 < section->path.count && ap_boxes_meet(near, section->bounds); i++) {
      const ap_point *ends = section->path.points + i;
      if (ap_boxes_meet(near, ap_segment_box(ends[0], ends[1]))) {
        if (shape.corner_count == 0) {
          ap_arrow_shape(arrow, &shape);
        }
        if (ap_overlaps(&shape, (ap_path){ends, 2}, gap + ap_ink(section->pen))) {
          return true;
        }
      }
    }
  }
  return false;
}

/* Whether an arrowhead comes onto something, or nearly so. */
static bool comes_onto(const ap_arrow *was, under_t was_under, const ap_arrow *now, under_t under) {
  return lies_on(now, under, ARROW_MARGIN) && !lies_on(was, was_under, 0) &&
         (!lies_on(was, was_under, ARROW_MARGIN) || lies_on(now, under, 0));
}

/* Whether the arrowhead is one with an arrowhead of the other edge, at a port or in a trunk. */
static bool is_shared(const ap_drawing *drawing, const ap_arrow *arrow, const ap_stroke *other) {
  const ap_edge_detail *own = &drawing->edges[arrow->edge];
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_arrow *second = other->arrows[end];
    bool ports = own->ends[arrow->at_head].port && drawing->edges[other->edge].ends[end].port;
    if (second && ap_distance(arrow->tip, second->tip) <= (ports ? AP_COINCIDENT : AP_SAME_TIP) &&
        ap_arrows_coincide(arrow, second) &&
        (ports || !ap_lie_on_one_line(drawing, arrow->edge, other->edge))) {
      return own->layers == drawing->edges[other->edge].layers;
    }
  }
  return false;
}

/* An edge before and after a proposal, which may leave it as it is. */
typedef struct {
  ap_stroke was;
  const ap_stroke *now;
} versions_t;

/* Whether an arrowhead of the first edge comes onto the second's line or arrowheads. */
static bool has_new_overlap(const ap_drawing *drawing, const versions_t *a, const versions_t *b,
                            ap_box zone) {
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    const ap_arrow *was = a->was.arrows[end];
    const ap_arrow *now = a->now->arrows[end];
    if (!now || !ap_boxes_meet(bounds_of_arrow(now), zone) || is_shared(drawing, now, b->now)) {
      continue;
    }
    if (is_shared(drawing, was, &b->was) ||
        comes_onto(was, (under_t){.line = &b->was}, now, (under_t){.line = b->now})) {
      return true;
    }
    for (int far = AP_TAIL; far < AP_ENDS; far++) {
      if (b->now->arrows[far] && comes_onto(was, (under_t){.arrow = b->was.arrows[far]}, now,
                                            (under_t){.arrow = b->now->arrows[far]})) {
        return true;
      }
    }
  }
  return false;
}

/* ---- Other edges ---- */

static ap_meeting meet(ap_judge *judge, const ap_stroke *a, const ap_stroke *b, ap_box zone,
                       double margin) {
  ap_meeting meeting = ap_meet_stroke(judge->drawing, a, b, zone, margin);
  judge->work += meeting.work;
  return meeting;
}

/* Many proposals for one edge meet the same neighbours, so the present meetings are remembered. */
static ap_known_meeting *recall(ap_judge *judge, const ap_stroke *a, const ap_stroke *b) {
  const ap_stroke *low = a->edge < b->edge ? a : b;
  const ap_stroke *high = a->edge < b->edge ? b : a;
  uint32_t hash = ((uint32_t)low->edge * 0x9e3779b1U + (uint32_t)high->edge) * 0x85ebca6bU;
  ap_known_meeting *known = &judge->known[(hash >> 12) % judge->known_count];
  if (known->pieces[0] != low->pieces || known->pieces[1] != high->pieces) {
    *known = (ap_known_meeting){.pieces = {low->pieces, high->pieces}};
  }
  return known;
}

/* Learns how the edges meet at present: in the zone, or everywhere. Returns the clearance. */
static double learn(ap_judge *judge, const versions_t *a, const versions_t *b, ap_box zone,
                    ap_known_meeting *was) {
  bool whole = zone.max.x == INFINITY;
  if (!was->whole) {
    ap_meeting meeting = meet(judge, &a->was, &b->was, zone, 0);
    /* A zone may cut a shallow crossing short, which then looks like a run. */
    was->runs |= meeting.run.length > (whole ? 0 : AP_LONG_CROSSING);
    was->clearance = ap_max(was->clearance, meeting.clearance);
    was->whole = whole;
  }
  return was->clearance;
}

/* Lines that nearly ran together already may come nearer, but must stay clear by a rounding error.
 */
static bool is_new_run(ap_judge *judge, const versions_t *a, const versions_t *b, ap_box zone,
                       ap_known_meeting *was) {
  const ap_box zones[] = {ap_box_grown(zone, AP_LONG_CROSSING), ap_everywhere()};
  for (size_t i = 0; i < 2 && !was->runs; i++) {
    learn(judge, a, b, zones[i], was);
  }
  if (was->runs || meet(judge, &a->was, &b->was, zone, AP_RULE_MARGIN).run.length == 0) {
    return !was->runs;
  }
  const double rounding = AP_FLATNESS / 2;
  return meet(judge, a->now, b->now, ap_everywhere(), rounding).run.length > 0 &&
         (meet(judge, &a->was, &b->was, ap_everywhere(), rounding).run.length == 0 ||
          meet(judge, a->now, b->now, ap_everywhere(), 0).run.length > 0);
}

/* A crossing may move along the two edges, but not out from under their arrowheads. */
static bool is_new_crossing(ap_judge *judge, const versions_t *a, const versions_t *b, ap_box zone,
                            double clearance, ap_known_meeting *was) {
  double needed = ap_min(clearance - AP_UNSEEN, AP_UNDER_ARROWHEADS);
  return was->clearance < needed && learn(judge, a, b, zone, was) < needed &&
         learn(judge, a, b, ap_everywhere(), was) < needed;
}

static ap_harm harm_between_lines(ap_judge *judge, const versions_t *a, const versions_t *b,
                                  ap_box zone) {
  ap_known_meeting *was = recall(judge, &a->was, &b->was);
  if (was->runs && was->clearance >= AP_UNDER_ARROWHEADS) {
    return AP_HARMLESS;
  }
  /* A run is told from the rest of it that lies outside the zone. */
  zone = ap_box_grown(zone, was->runs ? 0 : AP_LONG_RUN);
  ap_meeting now =
      meet(judge, a->now, b->now, zone, was->runs ? AP_CROSSINGS_ONLY : AP_RULE_MARGIN);
  if (now.clearance > AP_AT_THE_NODE && is_new_crossing(judge, a, b, zone, now.clearance, was)) {
    return AP_HARM_CROSSING;
  }
  return now.run.length > 0 && is_new_run(judge, a, b, zone, was) ? AP_HARM_DEFECT : AP_HARMLESS;
}

ap_harm ap_judge_pair(ap_judge *judge, const ap_proposal *proposal, size_t other,
                      const ap_proposal *beside) {
  const ap_drawing *drawing = judge->drawing;
  size_t edge = proposal->stroke.edge;
  versions_t a = {ap_stroke_of(drawing, edge), &proposal->stroke};
  versions_t b = {ap_stroke_of(drawing, other), beside ? &beside->stroke : &b.was};
  if (!(drawing->edges[edge].layers & drawing->edges[other].layers)) {
    return AP_HARMLESS;
  }
  ap_box zone = beside ? ap_box_union(proposal->zone, beside->zone) : proposal->zone;
  ap_box inked =
      ap_box_grown(zone, ap_max(drawing->scene.edges[edge].pen, drawing->scene.edges[other].pen));
  if (ap_are_two_way(drawing, edge, other)) {
    return AP_HARM_DEFECT;
  }
  if (has_new_overlap(drawing, &a, &b, inked) || has_new_overlap(drawing, &b, &a, inked)) {
    return AP_HARM_OVERLAP;
  }
  return ap_is_routed(drawing, other) ? harm_between_lines(judge, &a, &b, zone) : AP_HARMLESS;
}

/* ---- Nodes, clusters and labels ---- */

static bool arrows_come_onto(const versions_t *edge, const ap_ink_part *solid) {
  const under_t under = {.solid = solid};
  for (int end = AP_TAIL; end < AP_ENDS; end++) {
    if (edge->now->arrows[end] != edge->was.arrows[end] &&
        comes_onto(edge->was.arrows[end], under, edge->now->arrows[end], under)) {
      return true;
    }
  }
  return false;
}

/* Whether the line goes past one of the depths in a solid, which rise, and did not before. */
static bool goes_deeper(const versions_t *edge, const ap_ink_part *solid, const double *depths,
                        size_t count) {
  for (size_t i = 0; i < count && ap_contact_with_solid(edge->now, solid, depths[i]).length > 0;
       i++) {
    if (ap_contact_with_solid(&edge->was, solid, depths[i]).length == 0) {
      return true;
    }
  }
  return false;
}

static bool gains_defect(const ap_drawing *drawing, const versions_t *edge,
                         ap_route_defect_kind kind, size_t other) {
  const double margins[] = {AP_RULE_MARGIN, 0};
  for (size_t i = 0;
       i < 2 && ap_find_route_defect(drawing, edge->now, kind, other, margins[i]).length > 0; i++) {
    if (ap_find_route_defect(drawing, &edge->was, kind, other, margins[i]).length == 0) {
      return true;
    }
  }
  return false;
}

static bool harms_node(const ap_drawing *drawing, const versions_t *edge, size_t node) {
  static const double depths[] = {-AP_NODE_CLEARANCE, 0, AP_NODE_TOUCH, AP_NODE_GRAZE};
  size_t count = 0;
  const ap_ink_part *parts = ap_ink_of(drawing, AP_OF_NODE, node, &count);
  if (ap_ends_at(&drawing->scene.edges[edge->was.edge], node)) {
    return goes_deeper(edge, parts, &depths[3], 1) ||
           gains_defect(drawing, edge, AP_ROUTE_THROUGH_NODE, node);
  }
  bool harms = false;
  for (size_t i = 0; !harms && i < count; i++) {
    harms = goes_deeper(edge, &parts[i], depths, 4) || arrows_come_onto(edge, &parts[i]);
  }
  return harms;
}

static ap_harm harm_to_cluster(const ap_drawing *drawing, const versions_t *edge,
                               const ap_ink_part *cluster) {
  if (gains_defect(drawing, edge, AP_ROUTE_THROUGH_CLUSTER, cluster->owner) ||
      gains_defect(drawing, edge, AP_ROUTE_ALONG_BORDER, cluster->owner)) {
    return AP_HARM_DEFECT;
  }
  /* To end on the border is not to cross it. */
  ap_box within = ap_box_grown(cluster->bounds, -AP_NODE_GRAZE);
  size_t crossings = ap_meet_cluster(edge->now, within, 0).crossings;
  return crossings > 1 && crossings > ap_meet_cluster(&edge->was, within, 0).crossings
             ? AP_HARM_CROSSING
             : AP_HARMLESS;
}

static ap_harm harm_to_label(ap_judge *judge, const versions_t *edge, const ap_ink_part *part) {
  const ap_label *label = &judge->drawing->scene.labels[part->owner];
  bool own = ap_is_edge_label(label) && label->owner == edge->was.edge;
  if (ap_moves_aside(judge, edge->was.edge, part) && ap_is_loose_label(judge, part->owner)) {
    return AP_HARMLESS;
  }
  if (!own && ap_claims_label(judge, &edge->was, edge->now, part->owner)) {
    return label->kind == AP_LABEL_TITLE ? AP_HARM_DEFECT : AP_HARM_LABEL;
  }
  return arrows_come_onto(edge, part) && !(own && ap_is_loose_label(judge, part->owner))
             ? AP_HARM_DEFECT
             : AP_HARMLESS;
}

/* ---- The verdict ---- */

/* What the proposal does to the thing that has this part, if that has not been asked yet. */
static ap_harm harm_to(ap_judge *judge, const ap_proposal *proposal, const versions_t *edge,
                       const ap_ink_part *part) {
  const ap_drawing *drawing = judge->drawing;
  bool of_arrow = part->kind == AP_OF_ARROW;
  size_t owner = of_arrow ? drawing->scene.arrows[part->owner].edge : part->owner;
  if (!ap_is_first_visit(drawing, of_arrow ? AP_OF_EDGE : part->kind, owner)) {
    return AP_HARMLESS;
  }
  judge->work += (size_t)4 * AP_SECTION_SEGMENTS;
  switch (part->kind) {
  case AP_OF_NODE:
    return harms_node(drawing, edge, owner) ? AP_HARM_DEFECT : AP_HARMLESS;
  case AP_OF_CLUSTER:
    return harm_to_cluster(drawing, edge, part);
  case AP_OF_LABEL:
    return harm_to_label(judge, edge, part);
  default:
    return owner == edge->was.edge || ap_is_in_batch(judge, owner)
               ? AP_HARMLESS
               : ap_judge_pair(judge, proposal, owner, NULL);
  }
}

/* Whether a part of something else comes near enough to a box of new ink to matter. */
static bool is_near(const ap_ink_part *part, ap_box box, double reach) {
  return ap_box_depth(box, part->bounds) > -reach - part->pen / 2 &&
         !(part->kind == AP_OF_CLUSTER && ap_box_holds(part->bounds, ap_box_grown(box, reach)));
}

/* Looks at all that lies near some boxes of new ink. */
static ap_harm harm_near(ap_judge *judge, const ap_proposal *proposal, const versions_t *edge,
                         const ap_box *boxes, size_t count) {
  const ap_drawing *drawing = judge->drawing;
  const ap_ink_part *line = edge->now->sections;
  double reach = AP_NODE_CLEARANCE + line->pen / 2;
  double label_reach = drawing->scene.label_count > 0 ? AP_LABEL_REACH + reach : reach;
  ap_box sought = ap_box_empty();
  for (size_t i = 0; i < count; i++) {
    sought = ap_box_union(sought, boxes[i]);
  }
  judge->out_of_memory |= !ap_find_ink(drawing, ap_box_grown(sought, label_reach), line->layers,
                                       SIZE_MAX, &judge->found);
  judge->work += judge->found.count;
  for (size_t i = 0; i < judge->found.count; i++) {
    const ap_ink_part *part = ap_ink_at(drawing, judge->found.items[i]);
    size_t k = part->kind == AP_OF_EDGE && ap_is_in_batch(judge, part->owner) ? count : 0;
    while (k < count && !is_near(part, boxes[k], part->kind == AP_OF_LABEL ? label_reach : reach)) {
      k++;
    }
    ap_harm harm = k < count ? harm_to(judge, proposal, edge, part) : AP_HARMLESS;
    if (harm != AP_HARMLESS) {
      judge->culprit = judge->found.items[i] + 1;
      return harm;
    }
  }
  return AP_HARMLESS;
}

/* The arrowheads that move and the sections that change are looked up a few at a time. */
static ap_harm harm_around(ap_judge *judge, const ap_proposal *proposal, const versions_t *edge) {
  ap_box boxes[BOXES_PER_QUERY];
  size_t count = 0;
  ap_harm harm = AP_HARMLESS;
  size_t last = proposal->changed_count + 1;
  for (size_t k = 0; harm == AP_HARMLESS && k <= last; k++) {
    int end = k == 0 ? AP_TAIL : AP_HEAD;
    if (k > 0 && k < last) {
      boxes[count++] = edge->now->sections[proposal->first_changed + k - 1].bounds;
    } else if (edge->now->arrows[end] != edge->was.arrows[end]) {
      boxes[count++] = bounds_of_arrow(edge->now->arrows[end]);
    }
    if (count == BOXES_PER_QUERY || (k == last && count > 0)) {
      harm = harm_near(judge, proposal, edge, boxes, count);
      count = 0;
    }
  }
  return harm;
}

/* Only an end that has a port can be led astray, as every stage leaves its tips on their rims. */
static bool leaves_port(ap_judge *judge, const ap_proposal *proposal) {
  size_t number = proposal->stroke.edge;
  const ap_edge_end *ends = judge->drawing->edges[number].ends;
  if (!ends[AP_TAIL].port && !ends[AP_HEAD].port) {
    return false;
  }
  ap_edge *edge = &judge->drawing->scene.edges[number];
  const ap_path *pieces = edge->pieces;
  ap_route_defects defects = {0};
  edge->pieces = proposal->stroke.pieces;
  bool ok = ap_inspect_ends(judge->drawing, number, false, &defects);
  edge->pieces = pieces;
  size_t now = defects.count;
  judge->out_of_memory |=
      !ok || (now > 0 && !ap_inspect_ends(judge->drawing, number, false, &defects));
  free(defects.items);
  return now > defects.count - now;
}

static bool harms_own_parts(ap_judge *judge, const ap_proposal *proposal, const versions_t *edge) {
  const ap_arrow *const *was = edge->was.arrows;
  const ap_arrow *const *now = edge->now->arrows;
  bool harms = now[AP_TAIL] && now[AP_HEAD] &&
               comes_onto(was[AP_TAIL], (under_t){.arrow = was[AP_HEAD]}, now[AP_TAIL],
                          (under_t){.arrow = now[AP_HEAD]});
  for (size_t i = ap_first_label_of(judge, edge->was.edge); !harms && i != AP_NONE;
       i = ap_next_label_of(judge, i)) {
    ap_label placed;
    harms = !ap_bring_label_along(judge, proposal, i, &placed);
  }
  return harms || leaves_port(judge, proposal);
}

ap_harm ap_judge_proposal(ap_judge *judge, const ap_proposal *proposal) {
  const ap_drawing *drawing = judge->drawing;
  const versions_t edge = {ap_stroke_of(drawing, proposal->stroke.edge), &proposal->stroke};
  if (ap_is_misshapen(judge, proposal)) {
    return AP_HARM_SHAPE;
  }
  ap_start_visits(drawing);
  ap_harm harm = AP_HARMLESS;
  if (judge->culprit > 0 && judge->culprit <= drawing->ink->parts.count) {
    const ap_ink_part *part = ap_ink_at(drawing, judge->culprit - 1);
    if ((part->layers & edge.now->sections->layers) &&
        ap_boxes_meet(part->bounds, proposal->zone)) {
      harm = harm_to(judge, proposal, &edge, part);
    }
  }
  harm = harm == AP_HARMLESS ? harm_around(judge, proposal, &edge) : harm;
  if (harm == AP_HARMLESS && (harms_own_parts(judge, proposal, &edge) || judge->out_of_memory)) {
    harm = AP_HARM_DEFECT;
  }
  return harm;
}

static bool accept_labels(ap_judge *judge, const ap_proposal *proposal) {
  bool ok = true;
  for (size_t i = ap_first_label_of(judge, proposal->stroke.edge); ok && i != AP_NONE;
       i = ap_next_label_of(judge, i)) {
    ap_label placed;
    if (ap_bring_label_along(judge, proposal, i, &placed)) {
      judge->drawing->scene.labels[i] = placed;
      ok = ap_update_ink_of(judge->drawing, AP_OF_LABEL, i);
    }
  }
  return ok;
}

bool ap_accept(ap_judge *judge, const ap_proposal *proposal) {
  ap_drawing *drawing = judge->drawing;
  size_t edge = proposal->stroke.edge;
  ap_edge_detail *detail = &drawing->edges[edge];
  const ap_path *base =
      detail->base_pieces ? detail->base_pieces : drawing->scene.edges[edge].pieces;
  ap_curve *curves = ap_copy(detail->curves, detail->curve_count, sizeof *curves);
  if (curves) {
    curves[proposal->piece] = proposal->curve;
  }
  bool ok = curves && accept_labels(judge, proposal) &&
            ap_set_curves(drawing, edge, curves, detail->curve_count) &&
            ap_update_ink_of(drawing, AP_OF_EDGE, edge);
  free(curves);
  detail->base_pieces = base;
  for (int end = AP_TAIL; ok && end < AP_ENDS; end++) {
    if (proposal->stroke.arrows[end] == &proposal->arrows[end]) {
      drawing->scene.arrows[detail->ends[end].arrow] = proposal->arrows[end];
      ok = ap_update_ink_of(drawing, AP_OF_ARROW, detail->ends[end].arrow);
    }
  }
  judge->out_of_memory |= !ok || (ap_is_ink_worn(drawing) && !ap_update_ink(drawing));
  return !judge->out_of_memory;
}
