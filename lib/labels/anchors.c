#include "labels/anchors.h"

/* Anchors lie about this many points apart. */
#define STRIDE 3.0
/* A head or tail label must be nearer to its own node than to the other by this many points. */
#define END_SLACK 3.0

static ap_path outline_at(const ap_scene *scene, const ap_label *label, bool head) {
  size_t node = head ? scene->edges[label->owner].head : scene->edges[label->owner].tail;
  return node == AP_NONE ? (ap_path){0} : ap_outline_of(&scene->nodes[node]);
}

ap_path ap_piece_of(const ap_scene *scene, const ap_label *label) {
  const ap_edge *edge = &scene->edges[label->owner];
  bool head = label->kind == AP_LABEL_HEAD;
  ap_path node = ap_is_end_label(label) ? outline_at(scene, label, head) : (ap_path){0};
  ap_point target = node.count > 0 ? node.points[0] : ap_box_centre(label->box);
  ap_path best = edge->pieces[0];
  double least = INFINITY;
  for (size_t i = 0; edge->piece_count > 1 && i < edge->piece_count; i++) {
    ap_path piece = edge->pieces[i];
    double along = 0;
    double distance = ap_is_end_label(label)
                          ? ap_distance(piece.points[head ? piece.count - 1 : 0], target)
                          : ap_path_distance(piece, target, &along);
    best = distance < least ? piece : best;
    least = ap_min(distance, least);
  }
  return best;
}

/* Writes up to `most` anchors, `stride` apart, from one end of the path. */
static size_t walk(ap_path path, bool backward, double stride, size_t most,
                   ap_edge_anchor *anchors) {
  size_t count = 0;
  double passed = 0;
  for (size_t i = 0; i + 1 < path.count && count < most; i++) {
    ap_point from = path.points[backward ? path.count - 1 - i : i];
    ap_point along = ap_sub(path.points[backward ? path.count - 2 - i : i + 1], from);
    double length = ap_length(along);
    for (; count < most && (double)count * stride < passed + length; count++) {
      ap_point course = ap_scale(along, 1 / length);
      ap_point point = ap_add(from, ap_scale(course, (double)count * stride - passed));
      anchors[count] = (ap_edge_anchor){point, course};
    }
    passed += length;
  }
  return count;
}

/* The distance along the path to the anchor that the box is beside. */
static double home_of(ap_box box, ap_path path) {
  double home = 0;
  ap_point course;
  ap_point centre = ap_box_centre(box);
  ap_path_distance(path, centre, &home);
  ap_point away = ap_sub(centre, ap_path_at(path, home, &course));
  ap_point normal = ap_scale(ap_left_of(course), ap_cross(course, away) < 0 ? -1 : 1);
  ap_point lean = ap_lean(ap_box_size(box), normal);
  /* The deeper the edge runs through the box, the less one side counts. */
  double share = ap_clamp(ap_dot(away, normal) / ap_max(ap_dot(lean, normal), 1e-9), 0, 1);
  return home - share * ap_dot(lean, course);
}

/* All but the first anchor are the same wherever the label is, so a second run finds no new one. */
static void list_along(const ap_label *label, ap_path path, ap_edge_anchors *anchors) {
  double length = ap_path_length(path);
  double home = label->hidden ? length / 2 : ap_clamp(home_of(label->box, path), 0, length);
  ap_edge_anchor *first = &anchors->items[anchors->count++];
  first->point = ap_path_at(path, home, &first->course);

  ap_edge_anchor row[AP_MAX_ANCHORS - 1];
  double stride = ap_max(STRIDE, length / (AP_MAX_ANCHORS - 2));
  size_t count = walk(path, false, stride, AP_MAX_ANCHORS - 1, row);
  size_t above = (size_t)ap_min(ceil(home / stride), (double)count);
  for (size_t below = above; below > 0 || above < count;) {
    bool up = below == 0 || (above < count && (double)(above + below - 1) * stride < 2 * home);
    size_t next = up ? above++ : --below;
    anchors->items[anchors->count++] = row[next];
  }
}

/* An edge may run some way inside its node, as from a port of a table in an ellipse. */
static void list_from_end(const ap_scene *scene, const ap_label *label, ap_path path,
                          ap_edge_anchors *anchors) {
  bool head = label->kind == AP_LABEL_HEAD;
  ap_path node = outline_at(scene, label, head);
  double half = ap_path_length(path) / 2;
  double stride = ap_max(STRIDE, ap_box_size(label->box).y / 4);
  size_t most = (size_t)ap_min(half / stride + 1, AP_MAX_ANCHORS);
  size_t count = walk(path, head, stride, most, anchors->items);
  for (size_t i = 0; i < count && (double)anchors->count * stride < 2 * AP_END_LABEL_REACH; i++) {
    ap_edge_anchor anchor = anchors->items[i];
    ap_box point = {anchor.point, anchor.point};
    if (anchors->count > 0 || i + 1 == count || node.count < 3 ||
        ap_box_gap(point, node, 0) > -stride) {
      anchors->items[anchors->count++] = anchor;
    }
  }
}

void ap_list_anchors(const ap_scene *scene, const ap_label *label, ap_edge_anchors *anchors) {
  anchors->count = 0;
  if (!ap_has_route(scene, label)) {
    return;
  }
  if (ap_is_end_label(label)) {
    list_from_end(scene, label, ap_piece_of(scene, label), anchors);
  } else {
    list_along(label, ap_piece_of(scene, label), anchors);
  }
}

static ap_ink_part solid_of(ap_path outline) {
  return (ap_ink_part){.bounds = ap_path_bounds(outline), .path = outline, .kind = AP_OF_NODE};
}

static double gap_to(ap_box box, const ap_ink_part *node) {
  return ap_max(0, ap_gap_to_part(box, node, INFINITY));
}

ap_label_end ap_end_of_label(const ap_scene *scene, const ap_label *label) {
  bool head = label->kind == AP_LABEL_HEAD;
  ap_path own = ap_is_end_label(label) && ap_has_route(scene, label)
                    ? outline_at(scene, label, head)
                    : (ap_path){0};
  if (own.count == 0) {
    return (ap_label_end){0};
  }
  ap_path piece = ap_piece_of(scene, label);
  ap_label_end end = {solid_of(own), .tip = piece.points[head ? piece.count - 1 : 0]};
  ap_path other = outline_at(scene, label, !head);
  if (other.count > 0 && other.points != own.points) {
    end.far_node = solid_of(other);
  }
  end.stops_short = gap_to((ap_box){end.tip, end.tip}, &end.node) > AP_LABEL_REACH;
  end.present_gap = label->hidden ? 0 : gap_to(label->box, &end.node);
  return end;
}

bool ap_keeps_to_its_end(const ap_label_end *end, ap_box box) {
  double gap = end->node.path.count > 0 ? gap_to(box, &end->node) : 0;
  if (gap <= end->present_gap + END_SLACK) {
    return true;
  }
  if (end->stops_short) {
    return ap_point_to_box(end->tip, box) <= AP_END_LABEL_REACH;
  }
  return gap <= AP_END_LABEL_REACH &&
         (end->far_node.path.count == 0 || gap < gap_to(box, &end->far_node) - END_SLACK);
}
