#include "report/wording.h"

#include "report/json.h"
#include "report/naming.h"

const char *part_name(part_t part) {
  static const char *const names[PARTS] = {"",      "arrowhead", "arrowtail", "text",     "leader",
                                           "label", "xlabel",    "headlabel", "taillabel"};
  return names[part];
}

const char *level_name(level_t level) {
  static const char *const names[] = {"note", "warning", "error"};
  return names[level];
}

typedef struct {
  char text[1280];
} clause_t;

static clause_t describe_party(party_t party, wording_t wording) {
  clause_t clause = {""};
  if (!party.object) {
    return party.part == PART_LEADER ? (clause_t){"a leader line"} : clause;
  }
  /* A cluster is known by its title, which need not be said twice. */
  bool has_text = wording == BY_TEXT && party.part >= PART_LABEL && AGTYPE(party.object) != AGRAPH;
  snprintf(clause.text, sizeof clause.text, "%.16s%s%.115s%s%s%.48s", part_name(party.part),
           has_text ? " " : "",
           has_text ? briefly_quoted(shown_text(party.object, part_name(party.part)).text).text
                    : "",
           party.part == PART_WHOLE ? "" : " of ",
           wording == BY_TEXT ? reader_name_of(party.object).text : name_of(party.object).text,
           wording == BY_NAME ? "" : parallel_number(party.object).text);
  return clause;
}

sentence_t describe_finding(const finding_t *finding, wording_t wording) {
  const contact_t *contact = finding->first;
  bool is_far =
      contact->kind == AP_LABEL_MISREAD && contact->subject.object == contact->other.object;
  clause_t other = describe_party(contact->other, wording);
  char more[64] = "";
  if (wording == BY_TEXT && finding->contacts > 1) {
    snprintf(more, sizeof more, ", and %zu more in that place", finding->contacts - 1);
  }
  sentence_t sentence;
  snprintf(sentence.text, sizeof sentence.text, "%s %.64s%s%s%s",
           describe_party(contact->subject, wording).text,
           is_far ? "is far from" : ap_rule_of(contact->kind)->verb, other.text[0] ? " " : "",
           other.text, more);
  return sentence;
}

void write_findings(FILE *out, const findings_t *findings, graph_t *graph) {
  static const char *const groups[] = {"arrowhead", "label", "misread", "node", "route"};
  putc('[', out);
  for (size_t i = 0; i < findings->list.count; i++) {
    const finding_t *finding = &findings->list.items[i];
    const ap_rule *rule = ap_rule_of(finding->first->kind);
    fprintf(out, "%s{\"rule\": \"%s\", \"kind\": \"%s\", \"level\": \"%s\", \"message\": ",
            i > 0 ? ", " : "", rule->name, groups[rule->group], level_name(finding->first->level));
    write_json_string(out, describe_finding(finding, BY_TEXT).text, GD_charset(graph) == GV_LATIN1);
    fprintf(out, ", \"box\": [%.2f, %.2f, %.2f, %.2f], \"count\": %zu}", finding->box.min.x,
            finding->box.min.y, finding->box.max.x, finding->box.max.y, finding->defects);
  }
  putc(']', out);
}
