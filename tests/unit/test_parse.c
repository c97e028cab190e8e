/* Attribute values as people type them. */
#include "options/parse.h"
#include "support.h"

#include <string.h>

static void numbers(void) {
  const char *const bad[] = {"", "x", "1x", "nan", "inf", "0x10", "1e999", "1 2", "--1"};
  double value = 7;
  for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
    CU_ASSERT(parse_number(bad[i], &value) && value == 7);
  }
  CU_ASSERT(!parse_number(" +.5e1\r\n", &value) && value == 5);
  const char *cause = parse_number("1,5", &value);
  CU_ASSERT(cause && strstr(cause, "comma"));
}

static void lists_of_numbers(void) {
  const char *const good[] = {"1,3.5,2", " 1 , 3.5 , 2 ", "1 3.5 2", "1;3.5;2;"};
  const char *const bad[] = {"1,3", "1,3,5,2", "1,,2", "1,2,x", "1,2,3,4,5,6,7"};
  for (size_t i = 0; i < sizeof good / sizeof *good; i++) {
    double values[3] = {0};
    CU_ASSERT(!parse_numbers(good[i], values, 3) && values[0] == 1 && values[1] == 3.5 &&
              values[2] == 2);
  }
  for (size_t i = 0; i < sizeof bad / sizeof *bad; i++) {
    double values[3] = {0};
    CU_ASSERT(parse_numbers(bad[i], values, 3) && values[0] == 0);
  }
}

static void words(void) {
  bool value = false;
  char name[8];
  CU_ASSERT(!parse_bool(" YES ", &value) && value);
  CU_ASSERT(!parse_bool("Off", &value) && !value);
  CU_ASSERT_PTR_NOT_NULL(parse_bool("yess", &value));
  CU_ASSERT(!parse_name(" NEATO\t", name, sizeof name) && strcmp(name, "neato") == 0);
  CU_ASSERT_PTR_NOT_NULL(parse_name("patchwork", name, sizeof name));
  CU_ASSERT(find_style("bold, invis", "invis") && !find_style("invisible", "invis"));
  CU_ASSERT_EQUAL(edit_distance("Arrowplace_margn", "arrowplace_margin"), 1);
  CU_ASSERT_EQUAL(edit_distance("kitten", "sitting"), 3);
}

static void sides(void) {
  ap_sides found = {0};
  CU_ASSERT(!parse_sides(" E, northeast;se e", &found) && found.count == 3);
  CU_ASSERT(found.best_first[0] == AP_E && found.best_first[1] == AP_NE &&
            found.best_first[2] == AP_SE);
  CU_ASSERT(parse_sides("e,up", &found) && found.count == 3);
}

static void positions(void) {
  ap_point point = {0, 0};
  ap_box box;
  CU_ASSERT(!parse_position("1.5,-2!", &point) && point.x == 1.5 && point.y == -2);
  CU_ASSERT(parse_position("1", &point) && parse_position("nan,0", &point) &&
            parse_position("1e20,0", &point));
  CU_ASSERT(!parse_box("0,80,60,0", &box) && box.max.y == 80);
  CU_ASSERT_PTR_NOT_NULL(parse_box("0 0 60 80", &box));
}

int main(void) {
  return RUN_TESTS(TEST(numbers), TEST(lists_of_numbers), TEST(words), TEST(sides),
                   TEST(positions));
}
