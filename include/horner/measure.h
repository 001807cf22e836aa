#ifndef HORNER_MEASURE_H
#define HORNER_MEASURE_H

#include <horner/arrays.h>

#endif
