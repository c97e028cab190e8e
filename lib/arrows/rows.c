#include "arrows/rows.h"

static uint32_t find_variable(const ap_linked_rows *linked, uint32_t member) {
  uint32_t variable = 0;
  while (variable < linked->program.variable_count && linked->members[variable] != member) {
    variable++;
  }
  return variable;
}

static void link_row(ap_linked_rows *linked, ap_row row) {
  for (int end = 0; end < 2; end++) {
    uint32_t variable = find_variable(linked, row.variable[end]);
    linked->members[variable] = row.variable[end];
    linked->program.variable_count += variable == linked->program.variable_count;
    row.variable[end] = variable;
  }
  linked->rows[linked->program.row_count++] = row;
}

void ap_link_rows(const ap_row *rows, size_t count, ap_linked_rows *linked) {
  bool taken[AP_MAX_ROWS] = {false};
  linked->program = (ap_program){.bounds = linked->bounds, .rows = linked->rows};
  link_row(linked, rows[count - 1]);
  for (size_t before = 0; before < linked->program.row_count;) {
    before = linked->program.row_count;
    for (size_t i = 0; i + 1 < count; i++) {
      const ap_row *row = &rows[i];
      size_t known = linked->program.variable_count;
      if (!taken[i] && (find_variable(linked, row->variable[0]) < known ||
                        find_variable(linked, row->variable[1]) < known)) {
        taken[i] = true;
        link_row(linked, *row);
      }
    }
  }
}
