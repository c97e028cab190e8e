#include "stored/kept.h"
