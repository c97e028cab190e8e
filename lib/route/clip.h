#include "route/shared/clip.h"
#include "route/shared/vectors.h"
