#include "python/native/layout.h"

#include <stdlib.h>

bool broadcast_shape(array_shape *shape, const array_shape *other)
{
    int axes = shape->axes > other->axes ? shape->axes : other->axes;
    array_shape common;
    common.axes = axes;
    for (int back = 1; back <= axes; back++) {
        Py_ssize_t own = back <= shape->axes ? shape->lengths[shape->axes - back] : 1;
        Py_ssize_t theirs = back <= other->axes ? other->lengths[other->axes - back] : 1;
        if (own != theirs && own != 1 && theirs != 1)
            return false;
        common.lengths[axes - back] = own == 1 ? theirs : own;
    }
    copy_shape(shape, &common);
    return true;
}

static Py_ssize_t leading_stride(const array *operand, int own_axes, int axes, int axis)
{
    int own = axis - (axes - own_axes);
    return own < 0 || operand->data == NULL ? 0 : operand->strides[own];
}

/* Axes [first, end) of the batch, as one call can describe them. */
typedef struct block {
    int first, end;
    batch_axis inner, outer;
    point_axes points;
    bool has_runs;
} block;

/* The batch's axes, innermost first, and what limits a block of them. */
typedef struct block_search {
    const batch_axis *axes;
    int axis_count, slot_count;
    bool is_typed; /* numbers as typed take neither a storage nor HORNER_PAIR_RUNS */
} block_search;

/* Whether these arrays run on from the end of `inner` along `outer`, as if the two were one. */
static bool continues(const batch_axis *inner, const batch_axis *outer, int first, int end)
{
    for (int slot = first; slot < end; slot++)
        if (slot != SLOT_POINTS && outer->strides[slot] != inner->strides[slot] * inner->length)
            return false;
    return true;
}

/* Returns false, with nothing changed, if the points would need more than `most` axes. */
static bool add_point_axis(point_axes *points, const batch_axis *axis, int most)
{
    const Py_ssize_t stride = axis->strides[SLOT_POINTS];
    const int last = points->count - 1;
    if (last >= 0 && stride == points->strides[last] * points->lengths[last]) {
        points->lengths[last] *= axis->length;
        return true;
    }
    if (points->count == most)
        return false;
    points->lengths[points->count] = axis->length;
    points->strides[points->count++] = stride;
    return true;
}

/* Takes the next axis into the block, if its points allow. Under HORNER_EVERY they must stand
 * still. */
static bool take_axis(const block_search *search, block *found, bool is_every)
{
    const batch_axis *axis = &search->axes[found->end];
    if (is_every
            ? axis->strides[SLOT_POINTS] != 0
            : !add_point_axis(&found->points, axis, search->is_typed ? 1 : HORNER_MAX_STORAGE_AXES))
        return false;
    found->end++;
    return true;
}

/* Makes `joined` of the next axis and as many more as run on from it. */
static void join_axes(const block_search *search, block *found, bool is_every, batch_axis *joined)
{
    if (!take_axis(search, found, is_every))
        return;
    *joined = search->axes[found->end - 1];
    while (found->end < search->axis_count &&
           continues(joined, &search->axes[found->end], 0, search->slot_count) &&
           take_axis(search, found, is_every))
        joined->length *= search->axes[found->end - 1].length;
}

/* The largest block from an axis outwards. Its outer axis goes through the polynomials of
 * HORNER_EVERY or HORNER_PAIR_RUNS, or through the frames of HORNER_PAIR. */
static block block_from(const block_search *search, int first)
{
    block found = {first, first, .inner.length = 1, .outer.length = 1};
    join_axes(search, &found, false, &found.inner);
    if (found.end < search->axis_count &&
        continues(&found.inner, &search->axes[found.end], FIRST_ROW_SLOT, search->slot_count)) {
        bool inner_moves = found.inner.strides[SLOT_POLYNOMIALS] != 0;
        bool outer_moves = search->axes[found.end].strides[SLOT_POLYNOMIALS] != 0;
        found.has_runs = outer_moves && !inner_moves && !search->is_typed &&
                         search->axes[found.end].strides[SLOT_POINTS] != 0;
        if (inner_moves != outer_moves)
            join_axes(search, &found, outer_moves && !found.has_runs, &found.outer);
    }
    if (found.points.count == 1 && found.points.strides[0] == 0)
        found.points.count = 0;
    return found;
}

/* Puts the axes in the first result's order, innermost first. */
static void sort_axes(batch_axis *axes, int axis_count)
{
    for (int i = 1; i < axis_count; i++) {
        batch_axis moved = axes[i];
        int place = i;
        for (; place > 0 &&
               labs(axes[place - 1].strides[FIRST_ROW_SLOT]) > labs(moved.strides[FIRST_ROW_SLOT]);
             place--)
            axes[place] = axes[place - 1];
        axes[place] = moved;
    }
}

/* Takes out of the loops the block with the most rows. */
static void choose_block(layout *self, int slot_count, bool is_typed)
{
    const block_search search = {self->loops, self->loop_count, slot_count, is_typed};
    block best = {.inner.length = 1, .outer.length = 1};
    for (int first = 0; first < self->loop_count && best.end < self->loop_count; first++) {
        block found = block_from(&search, first);
        if (found.inner.length * found.outer.length > best.inner.length * best.outer.length)
            best = found;
    }
    self->inner = best.inner;
    self->outer = best.outer;
    self->points = best.points;
    bool is_paired = best.inner.strides[SLOT_POLYNOMIALS] != 0 && best.points.count > 0;
    self->pairing = is_paired ? HORNER_PAIR : best.has_runs ? HORNER_PAIR_RUNS : HORNER_EVERY;
    self->loop_count -= best.end - best.first;
    for (int i = best.first; i < self->loop_count; i++)
        self->loops[i] = self->loops[i + best.end - best.first];
}

void plan_layout(layout *self, const array_shape *shape, const array *arrays, const int *own_axes,
                 int count)
{
    int axis_count = 0;
    for (int axis = shape->axes - 1; axis >= 0; axis--) {
        if (shape->lengths[axis] <= 1)
            continue;
        batch_axis *next = &self->loops[axis_count++];
        next->length = shape->lengths[axis];
        for (int slot = 0; slot < count; slot++)
            next->strides[slot] = leading_stride(&arrays[slot], own_axes[slot], shape->axes, axis);
    }
    sort_axes(self->loops, axis_count);
    self->loop_count = axis_count;
    choose_block(self, count, arrays[SLOT_POINTS].type == ELEMENT_TEXT);
    self->call_count = shape_size(shape) > 0;
    for (int i = 0; i < self->loop_count; i++)
        self->call_count *= self->loops[i].length;
}

Py_ssize_t call_offset(const layout *self, Py_ssize_t call, int slot)
{
    Py_ssize_t offset = 0;
    for (int i = 0; i < self->loop_count; i++) {
        offset += call % self->loops[i].length * self->loops[i].strides[slot];
        call /= self->loops[i].length;
    }
    return offset;
}
