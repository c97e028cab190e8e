#include "stored/values.h"
