#include "drawing/merged.h"

#include "geometry/curve.h"
#include "geometry/sort.h"

/* Tips at one port are this close, as Graphviz clips each edge by itself. */
#define SAME_PORT 1.2
/* Lines that are within this many points of each other all along are seen as one. */
#define ONE_LINE 1.5
/* An arrowhead is compared with at most this many of its neighbours, which bounds the work. */
#define MAX_COMPARED 64

static int end_of(const ap_arrow *arrow) {
  return arrow->at_head ? AP_HEAD : AP_TAIL;
}

static size_t node_of(const ap_scene *scene, const ap_arrow *arrow) {
  return arrow->at_head ? scene->edges[arrow->edge].head : scene->edges[arrow->edge].tail;
}

bool ap_arrows_coincide(const ap_arrow *a, const ap_arrow *b) {
  bool same = a->glyph.count == b->glyph.count;
  for (size_t i = 0; same && i < a->glyph.count; i++) {
    same =
        ap_distance(ap_add(a->tip, ap_rotate(a->glyph.points[i], a->direction)),
                    ap_add(b->tip, ap_rotate(b->glyph.points[i], b->direction))) <= AP_COINCIDENT;
  }
  return same;
}

bool ap_hides_line(ap_path line, ap_path other, int far_end) {
  ap_point course;
  double along = 0;
  return ap_path_distance(line, ap_path_end(other, far_end), &along) <= AP_COINCIDENT &&
         ap_path_distance(line, ap_path_at(other, ap_path_length(other) / 2, &course), &along) <=
             AP_COINCIDENT;
}

/* Whether the first arrowhead's piece runs all the way on the second's. */
static bool runs_along(const ap_scene *scene, const ap_arrow *a, const ap_arrow *b) {
  return ap_hides_line(scene->edges[b->edge].pieces[b->piece],
                       scene->edges[a->edge].pieces[a->piece], !end_of(a));
}

static bool follows(ap_path line, ap_path other) {
  for (size_t i = 0; i < line.count; i += 1 + line.count / 8) {
    double along = 0;
    if (ap_path_distance(other, line.points[i], &along) > ONE_LINE) {
      return false;
    }
  }
  return true;
}

bool ap_lie_on_one_line(const ap_drawing *drawing, size_t a, size_t b) {
  const ap_edge *first = &drawing->scene.edges[a];
  const ap_edge *second = &drawing->scene.edges[b];
  return first->tail != first->head && ap_ends_at(second, first->tail) &&
         ap_ends_at(second, first->head) && first->piece_count == 1 && second->piece_count == 1 &&
         (drawing->edges[a].layers & drawing->edges[b].layers) &&
         follows(first->pieces[0], second->pieces[0]) &&
         follows(second->pieces[0], first->pieces[0]);
}

bool ap_look_like_one_edge(const ap_drawing *drawing, size_t a, size_t b) {
  const ap_edge_end *first = drawing->edges[a].ends;
  const ap_edge_end *second = drawing->edges[b].ends;
  bool like = first[AP_TAIL].glyph.count == 0 && second[AP_TAIL].glyph.count == 0 &&
              first[AP_HEAD].glyph.count > 0 && first[AP_HEAD].look == second[AP_HEAD].look &&
              drawing->edges[a].layers == drawing->edges[b].layers &&
              ap_lie_on_one_line(drawing, a, b);
  for (size_t i = 0; like && i < drawing->scene.label_count; i++) {
    const ap_label *label = &drawing->scene.labels[i];
    like = !ap_is_edge_label(label) || (label->owner != a && label->owner != b);
  }
  return like;
}

static const ap_edge_end *detail_of(const ap_drawing *drawing, const ap_arrow *arrow) {
  return &drawing->edges[arrow->edge].ends[end_of(arrow)];
}

/* One of a `samehead` group slides only if the user said so, and is then not held by the rest. */
static bool may_be_held(const ap_drawing *drawing, const ap_arrow *arrow) {
  const ap_edge_end *end = detail_of(drawing, arrow);
  return drawing->edges[arrow->edge].stays_near && !(end->group != 0 && end->slides);
}

static bool belong_together(const ap_drawing *drawing, const ap_arrow *a, const ap_arrow *b,
                            bool holding) {
  const ap_scene *scene = &drawing->scene;
  if (node_of(scene, a) != node_of(scene, b) || a->edge == b->edge ||
      drawing->edges[a->edge].layers != drawing->edges[b->edge].layers) {
    return false;
  }
  const ap_edge_end *first = detail_of(drawing, a);
  const ap_edge_end *second = detail_of(drawing, b);
  double apart = ap_distance(a->tip, b->tip);
  if (first->port && second->port) {
    return holding ? apart <= SAME_PORT : ap_arrows_coincide(a, b);
  }
  /* Only the geometry tells of a trunk. */
  return ap_arrows_coincide(a, b) &&
         ((first->group != 0 && first->group == second->group) ||
          (apart <= AP_SAME_TIP && !runs_along(scene, a, b) && !runs_along(scene, b, a)));
}

static bool join(const ap_scene *scene, size_t arrow, size_t other, ap_merged *merged) {
  if (!merged->of_arrow) {
    merged->of_arrow = ap_new(scene->arrow_count, sizeof *merged->of_arrow);
    merged->of_edge = ap_new(scene->edge_count, sizeof *merged->of_edge);
  }
  if (!merged->of_arrow || !merged->of_edge) {
    return false;
  }
  merged->of_arrow[arrow] = merged->of_arrow[other] = (uint32_t)other + 1;
  return true;
}

/* Names each set after its first arrowhead, and tells the edges. `first` is scratch. */
static void number_sets(const ap_scene *scene, ap_keyed *first, ap_merged *merged) {
  for (size_t i = scene->arrow_count; i-- > 0;) {
    if (merged->of_arrow[i]) {
      first[merged->of_arrow[i] - 1].id = i;
    }
  }
  for (size_t i = 0; i < scene->arrow_count; i++) {
    if (merged->of_arrow[i]) {
      merged->of_arrow[i] = (uint32_t)first[merged->of_arrow[i] - 1].id + 1;
      merged->of_edge[scene->arrows[i].edge][end_of(&scene->arrows[i])] = merged->of_arrow[i];
    }
  }
}

static bool find_sets(const ap_drawing *drawing, bool holding, ap_merged *merged) {
  const ap_scene *scene = &drawing->scene;
  *merged = (ap_merged){0};
  if (!drawing->edges || scene->arrow_count < 2) {
    return true;
  }
  ap_keyed *order = ap_new(scene->arrow_count, sizeof *order);
  if (!order) {
    return false;
  }
  size_t count = 0;
  for (size_t i = 0; i < scene->arrow_count; i++) {
    if (!holding || may_be_held(drawing, &scene->arrows[i])) {
      /* Along a slant, since tips line up on the axes. */
      order[count++] = (ap_keyed){ap_dot(scene->arrows[i].tip, (ap_point){0.8, 0.6}), i};
    }
  }
  ap_sort_keyed(order, count);
  bool ok = true;
  size_t sets = 0; /* one arrowhead of each set so far is kept at the front of `order` */
  for (size_t i = 0; ok && i < count; i++) {
    size_t match = AP_NONE;
    for (size_t k = sets; match == AP_NONE && k-- > 0 && sets - k <= MAX_COMPARED &&
                          order[i].key - order[k].key <= SAME_PORT;) {
      if (belong_together(drawing, &scene->arrows[order[i].id], &scene->arrows[order[k].id],
                          holding)) {
        match = order[k].id;
      }
    }
    if (match == AP_NONE) {
      order[sets++] = order[i];
    } else {
      ok = join(scene, order[i].id, match, merged);
    }
  }
  if (!ok) {
    ap_merged_free(merged);
  } else if (merged->of_arrow) {
    number_sets(scene, order, merged);
  }
  free(order);
  return ok;
}

bool ap_find_merged(const ap_drawing *drawing, ap_merged *merged) {
  return find_sets(drawing, false, merged);
}

bool ap_find_held(const ap_drawing *drawing, ap_merged *held) {
  return find_sets(drawing, true, held);
}

bool ap_is_duplicate(const ap_scene *scene, const ap_merged *merged, size_t arrow) {
  return ap_is_merged(merged, arrow) && merged->of_arrow[arrow] != arrow + 1 &&
         ap_arrows_coincide(&scene->arrows[arrow], &scene->arrows[merged->of_arrow[arrow] - 1]);
}

void ap_merged_free(ap_merged *merged) {
  free(merged->of_arrow);
  free(merged->of_edge);
  *merged = (ap_merged){0};
}
