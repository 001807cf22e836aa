#ifndef HORNER_BASINS_H
#define HORNER_BASINS_H

#include <horner/arrays.h>

#endif
