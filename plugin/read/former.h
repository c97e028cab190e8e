#include "stored/former.h"
