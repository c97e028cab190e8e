#include "drawing/ink.h"

#include "geometry/invariant.h"

/* The box of a section of several segments has at most this many square points, so that little of
 * what meets the box is far from the line. */
#define SECTION_AREA 8000.0
/* A slanted segment's box is mostly empty, so it is indexed in slices this many points thick. */
#define SLICE_THICKNESS 96.0
/* No segment has more slices than this, however long it is. */
#define MAX_SLICES 16

bool ap_add_sections(const ap_drawing *drawing, size_t edge, const ap_path *pieces, size_t count,
                     ap_ink_parts *sections) {
  ap_ink_part section = {.layers = ap_layers_of(drawing, AP_OF_EDGE, edge),
                         .kind = AP_OF_EDGE,
                         .owner = (uint32_t)edge,
                         .pen = (float)drawing->scene.edges[edge].pen};
  for (const ap_path *piece = pieces; count-- > 0; piece++) {
    const ap_point *last = piece->points + piece->count - 1;
    for (const ap_point *point = piece->points; point < last;) {
      const ap_point *first = point;
      ap_box bounds = {*first, *first};
      double length = 0;
      for (; point < last && point - first < AP_SECTION_SEGMENTS; point++) {
        ap_point size = ap_box_size(ap_box_with(bounds, point[1]));
        if (point > first && size.x * size.y > SECTION_AREA) {
          break;
        }
        length += ap_distance(point[0], point[1]);
        bounds = ap_box_with(bounds, point[1]);
      }
      section.path = (ap_path){first, (size_t)(point - first) + 1};
      section.bounds = bounds;
      if (!AP_PUSH(sections, section)) {
        return false;
      }
      section.along += length;
    }
  }
  return true;
}

static bool index_part(ap_ink_index *ink, uint32_t id) {
  const ap_ink_part *part = &ink->parts.items[id];
  const ap_point *ends = part->path.points;
  ap_point size = ap_box_size(part->bounds);
  size_t slices = part->path.count == 2
                      ? (size_t)ap_min(ap_min(size.x, size.y) / SLICE_THICKNESS + 1, MAX_SLICES)
                      : 1;
  bool ok = true;
  for (size_t i = 0; ok && i < slices; i++) {
    ap_box box = slices == 1
                     ? part->bounds
                     : ap_segment_box(ap_lerp(ends[0], ends[1], (double)i / (double)slices),
                                      ap_lerp(ends[0], ends[1], (double)(i + 1) / (double)slices));
    ok = ap_index_add(&ink->index, ap_box_grown(box, part->pen / 2), id);
  }
  return ok;
}

static bool add_part(ap_ink_index *ink, ap_ink_part part, ap_path path) {
  part.path = path;
  part.bounds = path.count > 0 ? ap_path_bounds(path) : part.bounds;
  return AP_PUSH(&ink->parts, part);
}

static bool add_node(const ap_drawing *drawing, ap_ink_part part) {
  const ap_node *node = &drawing->scene.nodes[part.owner];
  ap_ink_part text = part;
  bool overflows = drawing->nodes && drawing->nodes[part.owner].overflows;
  text.bounds = overflows ? drawing->nodes[part.owner].text : part.bounds;
  part.pen = (float)node->pen;
  return add_part(drawing->ink, part, node->outline) &&
         (!overflows || add_part(drawing->ink, text, (ap_path){0}));
}

static bool add_line(const ap_drawing *drawing, ap_ink_part part) {
  const ap_edge *edge = &drawing->scene.edges[part.owner];
  return ap_add_sections(drawing, part.owner, edge->pieces, edge->piece_count,
                         &drawing->ink->parts);
}

static bool add_arrow(const ap_drawing *drawing, ap_ink_part part) {
  const ap_arrow *arrow = &drawing->scene.arrows[part.owner];
  ap_point *corners = ap_arena_new(&drawing->ink->glyphs, arrow->glyph.count, sizeof *corners);
  for (size_t i = 0; corners && i < arrow->glyph.count; i++) {
    corners[i] = ap_add(arrow->tip, ap_rotate(arrow->glyph.points[i], arrow->direction));
  }
  part.pen = (float)arrow->pen;
  return corners && add_part(drawing->ink, part, (ap_path){corners, arrow->glyph.count});
}

/* Geometry is replaced and never changed in place, so its address tells whether it is the same. A
 * thing that is not drawn has none. */
static ap_inked_thing state_of(const ap_drawing *drawing, ap_owner_kind kind, size_t owner) {
  const ap_scene *scene = &drawing->scene;
  switch (kind) {
  case AP_OF_NODE: {
    const ap_node *node = &scene->nodes[owner];
    return (ap_inked_thing){.geometry = node->outline.count > 0 ? node->outline.points : NULL};
  }
  case AP_OF_EDGE: {
    bool drawn =
        scene->edges[owner].piece_count > 0 && (!drawing->edges || drawing->edges[owner].visible);
    return (ap_inked_thing){.geometry = drawn ? scene->edges[owner].pieces : NULL};
  }
  case AP_OF_ARROW: {
    const ap_arrow *arrow = &scene->arrows[owner];
    return (ap_inked_thing){.geometry = scene->edges[arrow->edge].pieces,
                            .place = {arrow->tip, arrow->direction}};
  }
  case AP_OF_LABEL:
    return (ap_inked_thing){.geometry = scene->labels[owner].hidden ? NULL : drawing->ink,
                            .place = scene->labels[owner].box};
  default: {
    const ap_cluster *cluster = &scene->clusters[owner];
    bool drawn = cluster->visible && !ap_box_is_empty(cluster->box);
    return (ap_inked_thing){.geometry = drawn ? drawing->ink : NULL, .place = cluster->box};
  }
  }
}

static bool is_same(const ap_inked_thing *a, ap_inked_thing b) {
  return a->geometry == b.geometry && a->place.min.x == b.place.min.x &&
         a->place.min.y == b.place.min.y && a->place.max.x == b.place.max.x &&
         a->place.max.y == b.place.max.y;
}

static void erase(ap_ink_index *ink, const ap_inked_thing *thing) {
  for (uint32_t i = 0; i < thing->count; i++) {
    ink->parts.items[thing->first + i].layers = 0;
  }
  ink->outdated += thing->count;
}

static bool renew(const ap_drawing *drawing, ap_owner_kind kind, size_t owner) {
  ap_ink_index *ink = drawing->ink;
  ap_inked_thing *thing = &ink->things[kind].items[owner];
  ap_inked_thing now = state_of(drawing, kind, owner);
  if (is_same(thing, now)) {
    return true;
  }
  erase(ink, thing);
  ap_ink_part part = {.bounds = now.place,
                      .layers = ap_layers_of(drawing, kind, owner),
                      .kind = kind,
                      .owner = (uint32_t)owner,
                      .pen = kind == AP_OF_CLUSTER ? 1 : 0};
  now.first = (uint32_t)ink->parts.count;
  bool ok = !now.geometry || (kind == AP_OF_NODE    ? add_node(drawing, part)
                              : kind == AP_OF_EDGE  ? add_line(drawing, part)
                              : kind == AP_OF_ARROW ? add_arrow(drawing, part)
                                                    : add_part(ink, part, (ap_path){0}));
  now.count = (uint32_t)ink->parts.count - now.first;
  for (uint32_t i = 0; ok && i < now.count; i++) {
    ok = index_part(ink, now.first + i);
  }
  now.geometry = ok ? now.geometry : thing; /* No thing has that, so the next update tries again. */
  *thing = now;
  return ok;
}

bool ap_update_ink_of(ap_drawing *drawing, ap_owner_kind kind, size_t owner) {
  AP_ASSERT(drawing->ink && owner <= drawing->ink->things[kind].count);
  return (owner < drawing->ink->things[kind].count ||
          AP_PUSH(&drawing->ink->things[kind], (ap_inked_thing){0})) &&
         renew(drawing, kind, owner);
}

static bool renew_all(const ap_drawing *drawing, ap_owner_kind kind, size_t count) {
  ap_ink_index *ink = drawing->ink;
  while (ink->things[kind].count > count) {
    erase(ink, &ink->things[kind].items[--ink->things[kind].count]);
  }
  bool ok = AP_RESERVE(&ink->things[kind], count - ink->things[kind].count);
  while (ok && ink->things[kind].count < count) {
    ink->things[kind].items[ink->things[kind].count++] = (ap_inked_thing){0};
  }
  for (size_t i = 0; ok && i < count; i++) {
    ok = renew(drawing, kind, i);
  }
  return ok;
}

static void empty(ap_ink_index *ink) {
  free(ink->parts.items);
  for (int kind = 0; kind < AP_THING_KINDS; kind++) {
    free(ink->things[kind].items);
  }
  ap_index_free(&ink->index);
  ap_arena_free(&ink->glyphs);
  *ink = (ap_ink_index){0};
}

bool ap_update_ink(ap_drawing *drawing) {
  const ap_scene *scene = &drawing->scene;
  if (drawing->ink && ap_is_ink_worn(drawing)) {
    empty(drawing->ink);
  }
  if (!drawing->ink && !(drawing->ink = ap_new(1, sizeof *drawing->ink))) {
    return false;
  }
  const size_t counts[AP_THING_KINDS] = {scene->node_count, scene->edge_count, scene->arrow_count,
                                         scene->label_count, scene->cluster_count};
  bool ok = true;
  for (int kind = 0; ok && kind < AP_THING_KINDS; kind++) {
    ok = renew_all(drawing, (ap_owner_kind)kind, counts[kind]);
  }
  drawing->ink->index.coherent = true;
  return ok && ap_index_pack(&drawing->ink->index);
}

bool ap_find_ink(const ap_drawing *drawing, ap_box box, ap_layers layers, size_t limit,
                 ap_ids *found) {
  ap_ink_index *ink = drawing->ink;
  if (!ap_index_pack(&ink->index) || !ap_index_find_some(&ink->index, box, limit, found)) {
    found->count = 0;
    return false;
  }
  uint32_t query = ++ink->queries;
  size_t kept = 0;
  for (size_t i = 0; i < found->count; i++) {
    ap_ink_part *part = &ink->parts.items[found->items[i]];
    found->items[kept] = found->items[i];
    kept += (part->layers & layers) && part->query != query;
    part->query = query;
  }
  found->count = kept;
  return true;
}

void ap_arrow_shape(const ap_arrow *arrow, ap_shape *shape) {
  ap_shape glyph;
  ap_shape_init(&glyph, arrow->glyph);
  ap_shape_place(&glyph, arrow->tip, arrow->direction, shape);
}

void ap_free_ink(ap_drawing *drawing) {
  if (drawing->ink) {
    empty(drawing->ink);
  }
  free(drawing->ink);
  drawing->ink = NULL;
}
