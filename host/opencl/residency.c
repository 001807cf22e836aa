#include "opencl/mirrors.h"

#include <stdlib.h>

/* A run of bytes with one location. It starts where the one before it ends. Offsets count from the
 * start of the range. */
typedef struct extent {
    size_t end;
    location where;
} extent;

static size_t offset_of(const residency *self, uintptr_t address)
{
    uintptr_t begin = (uintptr_t)self->range.begin;
    if (address < begin)
        return 0;
    return address - begin < self->range.size ? address - begin : self->range.size;
}

static size_t extent_count(const residency *self)
{
    return self->extents == NULL ? 1 : self->count;
}

static extent extent_at(const residency *self, size_t index)
{
    return self->extents == NULL ? (extent){self->range.size, ON_HOST} : self->extents[index];
}

/* Extends a list as far as `end`, if it is not there yet. */
static void extend(extent *list, size_t *count, size_t end, location where)
{
    if (end <= (*count == 0 ? 0 : list[*count - 1].end))
        return;
    if (*count == 0 || list[*count - 1].where != where)
        ++*count;
    list[*count - 1] = (extent){end, where};
}

void residency_record(residency *self, byte_span span, location now)
{
    size_t begin = offset_of(self, (uintptr_t)span.begin);
    size_t end = offset_of(self, (uintptr_t)span.begin + span.size);
    if (begin >= end || (self->extents == NULL && now == ON_HOST))
        return;
    extent *list = malloc((extent_count(self) + 2) * sizeof *list);
    if (list == NULL) {
        self->is_lost = true;
        return;
    }
    size_t count = 0;
    for (size_t i = 0; i < extent_count(self); i++) {
        extent old = extent_at(self, i);
        extend(list, &count, old.end < begin ? old.end : begin, old.where);
        if (old.end >= begin)
            extend(list, &count, end, now);
        extend(list, &count, old.end, old.where);
    }
    free(self->extents);
    self->extents = list;
    self->count = count;
}

byte_span residency_find(const residency *self, byte_span span, location wanted)
{
    size_t begin = offset_of(self, (uintptr_t)span.begin);
    size_t end = offset_of(self, (uintptr_t)span.begin + span.size);
    for (size_t i = 0; i < extent_count(self) && begin < end; i++) {
        extent here = extent_at(self, i);
        if (here.end <= begin)
            continue;
        if (here.where == wanted)
            return (byte_span){self->range.begin + begin,
                               (here.end < end ? here.end : end) - begin};
        begin = here.end;
    }
    return (byte_span){NULL, 0};
}

void residency_free(residency *self)
{
    free(self->extents);
    *self = (residency){.range = self->range};
}
