#include "study/overview.h"
