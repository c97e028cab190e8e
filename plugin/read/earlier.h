#include "stored/earlier.h"
