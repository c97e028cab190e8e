#include "arrows/components.h"

#include "geometry/sets.h"

/* Lists each link from both sides, grouped by slider, then drops the repeats. */
static bool group_links(ap_problem *problem, uint32_t *seen_by) {
  ap_slider *sliders = problem->sliders.items;
  const ap_slider_link *links = problem->links.items;
  ap_slider_link *grouped = ap_new(2 * problem->links.count, sizeof *grouped);
  if (!grouped) {
    return false;
  }
  for (size_t i = 0; i < problem->links.count; i++) {
    sliders[links[i].slider].link_count++;
    sliders[links[i].other].link_count++;
  }
  uint32_t total = 0;
  for (size_t id = 0; id < problem->sliders.count; id++) {
    total += sliders[id].link_count;
    sliders[id].first_link = total;
  }
  for (size_t i = 0; i < problem->links.count; i++) {
    ap_slider_link link = links[i];
    grouped[--sliders[link.slider].first_link] = link;
    grouped[--sliders[link.other].first_link] =
        (ap_slider_link){link.other, link.slider, link.order};
  }
  uint32_t kept = 0;
  for (uint32_t id = 0; id < problem->sliders.count; id++) {
    const ap_slider_link *own = grouped + sliders[id].first_link;
    sliders[id].first_link = kept;
    for (uint32_t i = 0; i < sliders[id].link_count; i++) {
      ap_slider_link link = own[i];
      if (link.order || seen_by[link.other] != id + 1) {
        grouped[kept++] = link;
        seen_by[link.other] = link.order ? seen_by[link.other] : id + 1;
      }
    }
    sliders[id].link_count = kept - sliders[id].first_link;
  }
  free(problem->links.items);
  problem->links.items = grouped;
  problem->links.count = problem->links.capacity = kept;
  return true;
}

static bool group_sliders(ap_problem *problem, uint32_t *parent) {
  ap_slider *sliders = problem->sliders.items;
  uint32_t count = (uint32_t)problem->sliders.count;
  for (uint32_t id = 0; id < count; id++) {
    parent[id] = problem->options->split ? id : 0;
  }
  for (size_t i = 0; i < problem->links.count; i++) {
    ap_join_sets(parent, problem->links.items[i].slider, problem->links.items[i].other);
  }
  /* A parent comes before its child, so one pass turns parents into component numbers. */
  for (uint32_t id = 0; id < count; id++) {
    if (parent[id] != id) {
      parent[id] = parent[parent[id]];
    } else if (AP_PUSH(&problem->components, (ap_component){0})) {
      parent[id] = (uint32_t)problem->components.count - 1;
    } else {
      return false;
    }
    sliders[id].local = problem->components.items[parent[id]].count++;
  }
  ap_component *components = problem->components.items;
  for (size_t i = 1; i < problem->components.count; i++) {
    components[i].first = components[i - 1].first + components[i - 1].count;
  }
  for (uint32_t id = 0; id < count; id++) {
    problem->members[components[parent[id]].first + sliders[id].local] = id;
  }
  return true;
}

ap_status ap_split_components(ap_problem *problem) {
  uint32_t *scratch = ap_new(problem->sliders.count, sizeof *scratch);
  problem->members = ap_new(problem->sliders.count, sizeof *problem->members);
  bool ok = scratch && problem->members && group_links(problem, scratch) &&
            group_sliders(problem, scratch);
  free(scratch);
  return ok ? AP_OK : AP_NO_MEMORY;
}
