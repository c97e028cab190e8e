#include "relax/follow.h"
