#include "report/findings.h"

#include "geometry/sort.h"
#include "read/graph.h"
#include "report/ignore.h"
#include "report/naming.h"
#include "report/notes.h"

/* A contact is compared with this many earlier ones of the same object, which bounds the work in a
 * heap of thousands. */
#define LOOK_BACK 64
/* Points. Two sets of contacts join only if their first ones are this near, so that a chain of them
 * across a crowded map is not one finding. */
#define ONE_PLACE 72.0

typedef struct {
  source_t source;
  place_search_t places;
  findings_t *findings;
  bool out_of_memory;
} listing_t;

static party_t party_of(const source_t *source, ap_thing thing) {
  static const part_t labels[] = {
      [AP_LABEL_NODE] = PART_XLABEL,     [AP_LABEL_EDGE] = PART_LABEL,
      [AP_LABEL_EXTERNAL] = PART_XLABEL, [AP_LABEL_HEAD] = PART_HEADLABEL,
      [AP_LABEL_TAIL] = PART_TAILLABEL,  [AP_LABEL_TITLE] = PART_LABEL};
  const ap_scene *scene = &source->drawing.scene;
  if (thing.index == AP_NONE) {
    return (party_t){NULL, PART_WHOLE};
  }
  switch (thing.kind) {
  case AP_OF_NODE:
    return (party_t){source->nodes[thing.index], PART_WHOLE};
  case AP_OF_EDGE:
    return thing.index < source->edge_count ? (party_t){source->edges[thing.index], PART_WHOLE}
                                            : (party_t){NULL, PART_LEADER};
  case AP_OF_ARROW:
    return (party_t){source->edges[scene->arrows[thing.index].edge],
                     scene->arrows[thing.index].at_head ? PART_ARROWHEAD : PART_ARROWTAIL};
  case AP_OF_LABEL:
    return (party_t){source->labels[thing.index].owner, labels[scene->labels[thing.index].kind]};
  default:
    return (party_t){source->clusters[thing.index], PART_WHOLE};
  }
}

/* 0 if there is no object. */
static uint64_t key_of_party(party_t party) {
  if (!party.object) {
    return 0;
  }
  uint64_t type = is_edge(party.object) ? AGEDGE : AGTYPE(party.object);
  uint64_t object = (uint64_t)AGSEQ(party.object) * (AGEDGE + 1) + type;
  return 1 + object * PARTS + (party.part >= PART_LABEL ? party.part : PART_WHOLE);
}

static void add_defect(void *context, const ap_defect *defect) {
  listing_t *listing = context;
  contact_t contact = {.kind = defect->kind,
                       .level = LEVEL_WARNING,
                       .subject = party_of(&listing->source, defect->subject),
                       .other = party_of(&listing->source, defect->other),
                       .box = defect->where,
                       .defects = 1};
  if (defect->kind < AP_COLLISION_KINDS) {
    contact.level = is_left_on_purpose(&listing->places, defect) ? LEVEL_NOTE : LEVEL_ERROR;
  } else if (defect->kind == AP_TEXT_OVERFLOWS) {
    contact.subject.part = PART_TEXT;
  }
  listing->out_of_memory |= !AP_PUSH(&listing->findings->contacts, contact);
}

/* Defects of two families are never one trouble. Each rule for routes is a family of its own. */
static int family_of(int kind) {
  ap_rule_group group = ap_rule_of(kind)->group;
  bool is_route = group == AP_ROUTE_RULES || kind == AP_EDGE_OVER_NODE;
  return is_route ? AP_ROUTE_RULES + kind
                  : (int)(group == AP_READING_RULES ? AP_LABEL_RULES : group);
}

static bool are_together(const contact_t *one, const contact_t *other) {
  return family_of(one->kind) == family_of(other->kind) && ap_boxes_meet(one->box, other->box);
}

party_pair_t pair_of_contact(const contact_t *contact) {
  uint64_t subject = key_of_party(contact->subject);
  uint64_t other = key_of_party(contact->other);
  return (party_pair_t){{subject < other ? subject : other, subject < other ? other : subject}};
}

static bool are_one_contact(const contact_t *one, const contact_t *other) {
  party_pair_t a = pair_of_contact(one);
  party_pair_t b = pair_of_contact(other);
  return a.keys[0] == b.keys[0] && a.keys[1] == b.keys[1] && are_together(one, other);
}

static size_t find_root(size_t *sets, size_t item) {
  while (sets[item] != item) {
    item = sets[item] = sets[sets[item]];
  }
  return item;
}

/* Joins the contacts that share an object and pass the test. Returns, to be freed, the first of the
 * set that each is in; or NULL if memory ran out. */
static size_t *join_contacts(const findings_t *findings,
                             bool (*belong)(const contact_t *, const contact_t *)) {
  const contact_t *contacts = findings->contacts.items;
  size_t count = findings->contacts.count;
  size_t *sets = ap_new(count, sizeof *sets);
  ap_keyed *mentions = ap_new(2 * count, sizeof *mentions);
  if (!sets || !mentions) {
    free(sets);
    free(mentions);
    return NULL;
  }
  for (size_t i = 0; i < count; i++) {
    sets[i] = i;
    mentions[2 * i] = (ap_keyed){(double)key_of_party(contacts[i].subject), i};
    mentions[2 * i + 1] = (ap_keyed){(double)key_of_party(contacts[i].other), i};
  }
  ap_sort_keyed(mentions, 2 * count);
  for (size_t i = 1; i < 2 * count; i++) {
    for (size_t k = i; k-- > 0 && i - k <= LOOK_BACK && mentions[k].key == mentions[i].key;) {
      if (mentions[i].key > 0 && belong(&contacts[mentions[k].id], &contacts[mentions[i].id])) {
        size_t one = find_root(sets, mentions[k].id);
        size_t other = find_root(sets, mentions[i].id);
        if (ap_boxes_meet(ap_box_grown(contacts[one].box, ONE_PLACE), contacts[other].box)) {
          sets[one > other ? one : other] = one > other ? other : one;
        }
      }
    }
  }
  for (size_t i = 0; i < count; i++) {
    sets[i] = find_root(sets, i);
  }
  free(mentions);
  return sets;
}

static contact_t merged(contact_t one, contact_t other) {
  contact_t both = other.kind < one.kind ? other : one;
  both.box = ap_box_union(one.box, other.box);
  both.defects = one.defects + other.defects;
  /* That a label is misread adds no weight to its collision with the same thing. */
  if (one.level != LEVEL_WARNING && other.level != LEVEL_WARNING) {
    both.level = one.level > other.level ? one.level : other.level;
  }
  return both;
}

static bool is_passed_over(const contact_t *contact) {
  return (contact->subject.object && is_ignored(contact->subject.object, contact->kind)) ||
         (contact->other.object && is_ignored(contact->other.object, contact->kind));
}

/* Until now each defect has been a contact of its own. */
static bool merge_contacts(findings_t *findings) {
  contact_t *contacts = findings->contacts.items;
  size_t count = findings->contacts.count;
  size_t *first = join_contacts(findings, are_one_contact);
  if (!first) {
    return false;
  }
  for (size_t i = 0; i < count; i++) {
    if (first[i] != i) {
      contacts[first[i]] = merged(contacts[first[i]], contacts[i]);
    }
  }
  findings->contacts.count = 0;
  for (size_t i = 0; i < count; i++) {
    if (first[i] == i && !is_passed_over(&contacts[i])) {
      contacts[findings->contacts.count++] = contacts[i];
    }
  }
  free(first);
  return true;
}

bool list_contacts(graph_t *graph, unsigned groups, findings_t *findings) {
  *findings = (findings_t){0};
  listing_t listing = {.findings = findings};
  listing.places = (place_search_t){.drawing = &listing.source.drawing, .run = find_run(graph)};
  ap_row_result leaders;
  ap_defect_counts counts;
  ap_status status = read_finished_drawing(&listing.source, graph, &leaders);
  if (status == AP_OK) {
    status = ap_list_defects(&listing.source.drawing, groups, &counts, add_defect, &listing);
  }
  if (status == AP_OK) {
    status =
        listing.out_of_memory || !merge_contacts(findings) ? AP_NO_MEMORY : listing.places.status;
  }
  place_search_free(&listing.places);
  source_free(&listing.source);
  return stage_succeeded(graph, "the check", status);
}

/* Of two that weigh the same, the one whose objects come first in the source. */
static bool outweighs(const contact_t *contact, const contact_t *other) {
  bool is_error = contact->level == LEVEL_ERROR;
  if (is_error != (other->level == LEVEL_ERROR)) {
    return is_error;
  }
  if (contact->kind != other->kind) {
    return contact->kind < other->kind;
  }
  party_pair_t a = pair_of_contact(contact);
  party_pair_t b = pair_of_contact(other);
  return a.keys[0] != b.keys[0] ? a.keys[0] < b.keys[0] : a.keys[1] < b.keys[1];
}

bool gather_findings(graph_t *graph, findings_t *findings) {
  size_t *numbers = findings->finding_of = join_contacts(findings, are_together);
  bool ok = numbers && AP_RESERVE(&findings->list, findings->contacts.count);
  for (size_t i = 0; ok && i < findings->contacts.count; i++) {
    const contact_t *contact = &findings->contacts.items[i];
    if (numbers[i] == i) {
      numbers[i] = findings->list.count++;
      findings->list.items[numbers[i]] = (finding_t){.first = contact, .box = contact->box};
    } else {
      numbers[i] = numbers[numbers[i]];
    }
    finding_t *finding = &findings->list.items[numbers[i]];
    finding->first = outweighs(contact, finding->first) ? contact : finding->first;
    finding->box = ap_box_union(finding->box, contact->box);
    finding->defects += contact->defects;
    finding->contacts++;
  }
  return stage_succeeded(graph, "the check", ok ? AP_OK : AP_NO_MEMORY);
}

void findings_free(findings_t *findings) {
  free(findings->contacts.items);
  free(findings->list.items);
  free(findings->finding_of);
  *findings = (findings_t){0};
}
