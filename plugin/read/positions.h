#include "stored/positions.h"
