/* Who holds the current contents of each byte of a kept range. */
#ifndef HORNER_OPENCL_LEDGER_H
#define HORNER_OPENCL_LEDGER_H

#include "common/task.h"

typedef enum holder {
    HELD_BY_HOST,
    HELD_BY_BOTH,
    HELD_BY_DEVICE
} holder;

typedef struct ledger {
    byte_span range;
    struct stretch *stretches; /* ascending, covering the range; NULL while the host holds all */
    size_t count;
    bool is_lost; /* memory ran out, and a change went unrecorded */
} ledger;

/* These two take any span, and act on the part of it that is in the range. */
void ledger_record(ledger *self, byte_span span, holder now);

/* The first stretch of `span` that `wanted` holds; its size is 0 if there is none. */
byte_span ledger_find(const ledger *self, byte_span span, holder wanted);

void ledger_free(ledger *self);

#endif
