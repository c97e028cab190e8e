#include "drawing/shift.h"
