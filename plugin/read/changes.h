#include "stored/changes.h"
