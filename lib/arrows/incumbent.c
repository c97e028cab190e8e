#include "arrows/incumbent.h"

void ap_put_slider(ap_incumbent *incumbent, uint32_t id, ap_slide_position position) {
  ap_slider *slider = ap_slider_of(incumbent, id);
  ap_slider_state *state = &incumbent->states[slider->local];
  slider->position = position;
  state->placed = true;
  state->box = ap_span_bounds(incumbent->problem, slider, &slider->spans.items[position.span],
                              position.x, position.x);
}

ap_value ap_current_value(ap_incumbent *incumbent, uint32_t id) {
  const ap_slider *slider = ap_slider_of(incumbent, id);
  ap_box box = incumbent->states[slider->local].box;
  ap_value value = ap_value_at(slider, slider->position);
  incumbent->work += 1 + slider->link_count / 16;
  for (uint32_t i = 0; i < slider->link_count; i++) {
    ap_slider_link link = ap_links_of(incumbent, slider)[i];
    const ap_slider *other = ap_slider_of(incumbent, link.other);
    const ap_slider_state *state = &incumbent->states[other->local];
    if (state->placed && (link.order || ap_boxes_meet(box, state->box))) {
      incumbent->work++;
      value =
          ap_plus(value, ap_link_cost(incumbent->problem, link, slider->position, other->position));
    }
  }
  return value;
}

ap_value ap_lift_sliders(ap_incumbent *incumbent, const uint32_t *group, size_t count) {
  ap_value value = {0};
  for (size_t i = 0; i < count; i++) {
    value = ap_plus(value, ap_current_value(incumbent, group[i]));
    ap_state_of(incumbent, group[i])->placed = false;
  }
  return value;
}

ap_value ap_group_value(ap_incumbent *incumbent, const uint32_t *group, size_t count) {
  ap_value value = ap_lift_sliders(incumbent, group, count);
  for (size_t i = 0; i < count; i++) {
    ap_state_of(incumbent, group[i])->placed = true;
  }
  return value;
}

bool ap_try_positions(ap_incumbent *incumbent, const uint32_t *group, size_t count,
                      const ap_slide_position *positions) {
  ap_slide_position *before = ap_new(count, sizeof *before);
  if (!before) {
    incumbent->out_of_memory = true;
    return false;
  }
  ap_value old = ap_lift_sliders(incumbent, group, count);
  ap_value value = {0};
  for (size_t i = 0; i < count; i++) {
    before[i] = ap_slider_of(incumbent, group[i])->position;
    ap_put_slider(incumbent, group[i], positions[i]);
    value = ap_plus(value, ap_current_value(incumbent, group[i]));
  }
  bool better = ap_less(value, old);
  for (size_t i = 0; !better && i < count; i++) {
    ap_put_slider(incumbent, group[i], before[i]);
  }
  free(before);
  return better;
}
