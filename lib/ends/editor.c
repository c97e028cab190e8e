#include "ends/editor.h"

#include "check/labels/defects.h"

/* The work allowed is about half a second, and some more for each edge. */
#define WORK_BASE 1000000000
#define WORK_PER_EDGE 600000

bool ap_editor_is_exhausted(const ap_editor *editor) {
  return (double)editor->work >
         WORK_BASE + WORK_PER_EDGE * (double)editor->drawing->scene.edge_count;
}

static int side_of(const ap_label *label) {
  return label->kind == AP_LABEL_HEAD ? AP_HEAD : label->kind == AP_LABEL_TAIL ? AP_TAIL : AP_ENDS;
}

/* Labels that lie in too great a heap to be measured all count as sound. */
static bool find_followers(ap_editor *editor) {
  size_t count = editor->drawing->scene.label_count;
  editor->follows = ap_new(count, sizeof *editor->follows);
  if (!editor->follows || count == 0) {
    return editor->follows != NULL;
  }
  ap_label_index index;
  ap_status status = ap_label_index_init(&index, editor->drawing, ap_default_padding(), false);
  ap_label_defects *defects = ap_new(count, sizeof *defects);
  if (status == AP_OK) {
    status = defects ? ap_find_label_defects(&index, defects) : AP_NO_MEMORY;
  }
  for (size_t i = 0; status == AP_OK && i < count; i++) {
    editor->follows[i] = defects[i] & AP_SERIOUS;
  }
  free(defects);
  ap_label_index_free(&index);
  return status != AP_NO_MEMORY;
}

bool ap_editor_open(ap_editor *editor) {
  const ap_scene *scene = &editor->drawing->scene;
  if (editor->open) {
    return true;
  }
  editor->open = true;
  editor->edges = ap_new(scene->edge_count, sizeof *editor->edges);
  for (size_t i = 0; editor->edges && i < scene->label_count; i++) {
    const ap_label *label = &scene->labels[i];
    if (side_of(label) != AP_ENDS) {
      editor->edges[label->owner].labelling[side_of(label)] =
          label->movable ? AP_END_LABELLED : AP_END_FIXED_BY_LABEL;
    }
  }
  return editor->edges && find_followers(editor) &&
         ap_surroundings_init(&editor->surroundings, editor->drawing);
}

void ap_start_batch(ap_editor *editor, const ap_end *ends, size_t count) {
  editor->batch++;
  for (size_t i = 0; i < count; i++) {
    editor->edges[ends[i].edge].batch = editor->batch;
  }
}

bool ap_apply_bend(ap_editor *editor, const ap_end *end, const ap_curve *curve) {
  size_t edge = end->edge;
  ap_drawing *drawing = editor->drawing;
  const ap_edge_detail *detail = &drawing->edges[edge];
  if (editor->edges[edge].former == 0) {
    if (!AP_PUSH(&editor->formers, (ap_former_edge){.number = edge,
                                                    .edge = drawing->scene.edges[edge],
                                                    .detail = *detail})) {
      return false;
    }
    editor->edges[edge].former = (uint32_t)editor->formers.count;
  }
  ap_former_edge *former = &editor->formers.items[editor->edges[edge].former - 1];
  former->moved[AP_TAIL] |= end->side != AP_HEAD;
  former->moved[AP_HEAD] |= end->side != AP_TAIL;
  ap_curve *curves = ap_copy(detail->curves, detail->curve_count, sizeof *curves);
  if (curves) {
    curves[end->piece] = *curve;
  }
  bool ok = curves && ap_set_curves(drawing, edge, curves, detail->curve_count);
  free(curves);
  return ok && ap_surroundings_update(&editor->surroundings, edge);
}

void ap_join_trunk(ap_editor *editor, const ap_end *end) {
  ap_edge_end *own = &editor->drawing->edges[end->edge].ends[end->side];
  own->group = editor->trunk_count << 2 | 3; /* the user's groups end in 1 or 2 */
  own->slides = false;
  editor->formers.items[editor->edges[end->edge].former - 1].merged[end->side] = true;
}

/* How the point of the edge that is nearest to `point` has moved. */
static ap_point drift(const ap_edge *before, const ap_edge *after, ap_point point) {
  double least = INFINITY;
  ap_point moved = {0, 0};
  for (size_t i = 0; i < before->piece_count; i++) {
    double along = 0;
    double distance = ap_path_distance(before->pieces[i], point, &along);
    if (distance < least) {
      ap_point course;
      ap_point foot = ap_path_at(before->pieces[i], along, &course);
      ap_path_distance(after->pieces[i], foot, &along);
      moved = ap_sub(ap_path_at(after->pieces[i], along, &course), foot);
      least = distance;
    }
  }
  /* A stretch that did not bend is traced anew, and may seem to have moved a little. */
  return ap_length(moved) > 2 * AP_FLATNESS ? moved : (ap_point){0, 0};
}

/* A label at an end turns with it about the tip, as Graphviz would have placed it there. */
static void follow_end(ap_label *label, const ap_drawing *drawing, const ap_former_edge *former) {
  int side = side_of(label);
  ap_end now = ap_end_of(drawing, label->owner, side);
  ap_point tip = former->detail.curves[now.piece].tips[side];
  ap_point course;
  ap_path line = former->edge.pieces[now.piece];
  double back = ap_max(now.reach, 6);
  ap_point base = ap_path_at(line, side == AP_HEAD ? ap_path_length(line) - back : back, &course);
  ap_point origin = label->orbits ? label->pivot : tip;
  ap_point arm = ap_sub(ap_box_centre(label->box), origin);
  ap_point turned = ap_rotate(ap_unrotate(arm, ap_unit(ap_sub(base, tip))), now.outward);
  label->box = ap_box_moved(label->box, ap_add(ap_sub(now.tip, tip), ap_sub(turned, arm)));
  label->pivot = ap_add(label->pivot, ap_sub(now.tip, tip));
}

bool ap_editor_commit(ap_editor *editor) {
  ap_drawing *drawing = editor->drawing;
  if (editor->formers.count == 0) {
    return true;
  }
  if (!ap_seat_arrows(drawing)) {
    return false;
  }
  for (size_t i = 0; i < editor->formers.count; i++) {
    const ap_former_edge *former = &editor->formers.items[i];
    for (int side = AP_TAIL; side < AP_ENDS; side++) {
      drawing->edges[former->number].ends[side].group = former->detail.ends[side].group;
    }
  }
  for (size_t i = 0; i < drawing->scene.label_count; i++) {
    ap_label *label = &drawing->scene.labels[i];
    if (!ap_is_edge_label(label) || !editor->follows[i] ||
        editor->edges[label->owner].former == 0) {
      continue;
    }
    const ap_former_edge *former = &editor->formers.items[editor->edges[label->owner].former - 1];
    if (side_of(label) != AP_ENDS && former->moved[side_of(label)]) {
      follow_end(label, drawing, former);
    } else {
      label->box =
          ap_box_moved(label->box, drift(&former->edge, &drawing->scene.edges[label->owner],
                                         ap_box_centre(label->box)));
    }
  }
  return true;
}

void ap_editor_undo(ap_editor *editor) {
  for (size_t i = 0; i < editor->formers.count; i++) {
    const ap_former_edge *former = &editor->formers.items[i];
    editor->drawing->scene.edges[former->number] = former->edge;
    editor->drawing->edges[former->number] = former->detail;
    editor->drawing->revision++;
  }
}

void ap_editor_free(ap_editor *editor) {
  ap_surroundings_free(&editor->surroundings);
  ap_bend_free(&editor->bend);
  free(editor->formers.items);
  free(editor->edges);
  free(editor->follows);
  free(editor->found.items);
  free(editor->found_by_label.items);
}
