#include "opencl/ledger.h"

#include <stdlib.h>

/* It starts where the one before it ends. Offsets count from the start of the range. */
typedef struct stretch {
    size_t end;
    holder by;
} stretch;

static size_t offset_of(const ledger *self, uintptr_t address)
{
    uintptr_t begin = (uintptr_t)self->range.begin;
    if (address < begin)
        return 0;
    return address - begin < self->range.size ? address - begin : self->range.size;
}

static size_t stretch_count(const ledger *self)
{
    return self->stretches == NULL ? 1 : self->count;
}

static stretch stretch_at(const ledger *self, size_t index)
{
    return self->stretches == NULL ? (stretch){self->range.size, HELD_BY_HOST}
                                   : self->stretches[index];
}

/* Extends a list as far as `end`, if it is not there yet. */
static void extend(stretch *list, size_t *count, size_t end, holder by)
{
    if (end <= (*count == 0 ? 0 : list[*count - 1].end))
        return;
    if (*count == 0 || list[*count - 1].by != by)
        ++*count;
    list[*count - 1] = (stretch){end, by};
}

void ledger_record(ledger *self, byte_span span, holder now)
{
    size_t begin = offset_of(self, (uintptr_t)span.begin);
    size_t end = offset_of(self, (uintptr_t)span.begin + span.size);
    if (begin >= end || (self->stretches == NULL && now == HELD_BY_HOST))
        return;
    stretch *list = malloc((stretch_count(self) + 2) * sizeof *list);
    if (list == NULL) {
        self->is_lost = true;
        return;
    }
    size_t count = 0;
    for (size_t i = 0; i < stretch_count(self); i++) {
        stretch old = stretch_at(self, i);
        extend(list, &count, old.end < begin ? old.end : begin, old.by);
        if (old.end >= begin)
            extend(list, &count, end, now);
        extend(list, &count, old.end, old.by);
    }
    free(self->stretches);
    self->stretches = list;
    self->count = count;
}

byte_span ledger_find(const ledger *self, byte_span span, holder wanted)
{
    size_t begin = offset_of(self, (uintptr_t)span.begin);
    size_t end = offset_of(self, (uintptr_t)span.begin + span.size);
    for (size_t i = 0; i < stretch_count(self) && begin < end; i++) {
        stretch here = stretch_at(self, i);
        if (here.end <= begin)
            continue;
        if (here.by == wanted)
            return (byte_span){self->range.begin + begin,
                               (here.end < end ? here.end : end) - begin};
        begin = here.end;
    }
    return (byte_span){NULL, 0};
}

void ledger_free(ledger *self)
{
    free(self->stretches);
    *self = (ledger){.range = self->range};
}
