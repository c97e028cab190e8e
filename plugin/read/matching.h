#include "stored/matching.h"
