#include "support.h"

#include <stdio.h>

void give_up(const char *file, int line, const char *condition) {
  fprintf(stderr, "%s:%d: required: %s\n", file, line, condition);
  exit(EXIT_FAILURE);
}

int run_tests(const char *name, const CU_TestInfo *tests) {
  REQUIRE(CU_initialize_registry() == CUE_SUCCESS);
  CU_pSuite suite = CU_add_suite(name, NULL, NULL);
  for (; tests->pName; tests++) {
    REQUIRE(CU_add_test(suite, tests->pName, tests->pTestFunc));
  }
  CU_basic_set_mode(CU_BRM_VERBOSE);
  CU_ErrorCode error = CU_basic_run_tests();
  unsigned failures = CU_get_number_of_failures();
  CU_cleanup_registry();
  return error == CUE_SUCCESS && failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
