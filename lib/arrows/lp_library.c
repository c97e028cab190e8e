#include "arrows/lp_library.h"

#ifdef AP_SHARED_LP_SOLVE /* configure defines it as the library's path. */

#include <dlfcn.h>
#include <stdbool.h>

/* lp_solve and Graphviz's neato both export a function named solve. If we linked with lp_solve,
 * neato would call the wrong one, so it is loaded where no other library sees its names. */
const ap_lp_library *ap_open_lp_library(void) {
  static ap_lp_library library;
  static bool is_loaded;
  void *handle = is_loaded ? NULL : dlopen(AP_SHARED_LP_SOLVE, RTLD_LAZY | RTLD_LOCAL);
  if (handle) {
    is_loaded = true;
#define FIND(name) is_loaded &= (*(void **)&library.name = dlsym(handle, #name)) != NULL;
    AP_LP_FUNCTIONS(FIND)
    library.blas_handle = dlsym(handle, "hBLAS");
    *(void **)&library.init_blas = dlsym(handle, "init_BLAS");
  }
  return is_loaded ? &library : NULL;
}

#else

extern void *hBLAS;
void init_BLAS(void);

const ap_lp_library *ap_open_lp_library(void) {
#define LINK(name) .name = (name),
  static const ap_lp_library library = {
      .blas_handle = &hBLAS, .init_blas = init_BLAS, AP_LP_FUNCTIONS(LINK)};
  return &library;
}

#endif
