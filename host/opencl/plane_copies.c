#include "opencl/mirrors.h"

#include <stdlib.h>
#include <string.h>

typedef struct plane_copy {
    struct plane_copy *next;
    task work; /* the first to use it; only the counts of rows and the one operand matter */
    int slot;
    placement place;
    bool is_current, holds_results;
    char *unpacked; /* its results in the caller's layout, once a part of them has been fetched */
} plane_copy;

static byte_span span_of(const plane_copy *copy)
{
    return task_span(&copy->work, copy->slot);
}

bool wants_planes(const session *self, const task *work, int slot)
{
    const operand *array = &work->operands[slot];
    return work->inner_count > 1 && llabs(array->inner_stride) > 1 &&
           (array->access == OPERAND_IN || task_is_dense(work, slot)) &&
           task_bytes(work, slot) <= (size_t)self->settings.buffer;
}

static bool is_copy_of(const plane_copy *copy, const task *work, int slot)
{
    const operand *a = &copy->work.operands[copy->slot];
    const operand *b = &work->operands[slot];
    return a->data == b->data && a->element_size == b->element_size && a->columns == b->columns &&
           a->inner_stride == b->inner_stride && a->column_stride == b->column_stride &&
           copy->work.inner_count == work->inner_count &&
           task_bytes(&copy->work, copy->slot) == task_bytes(work, slot) &&
           (a->outer_stride == b->outer_stride ||
            (copy->work.outer_count == 1 && work->outer_count == 1));
}

bool find_planes(const plane_copies *copies, const task *work, int slot, placement *place)
{
    for (const plane_copy *copy = copies->first; copy != NULL; copy = copy->next) {
        if (copy->is_current && is_copy_of(copy, work, slot)) {
            *place = placement_of_planes(work, slot, copy->place.buffer, 0);
            return true;
        }
    }
    return false;
}

horner_status add_planes(session *self, plane_copies *copies, const task *work, int slot,
                         placement *place)
{
    plane_copy *made = malloc(sizeof *made);
    if (made == NULL)
        return fail_memory(self->context);
    cl_mem buffer = NULL;
    cl_int code = make_planes(self, work, slot, &buffer);
    if (code != CL_SUCCESS) {
        free(made);
        return session_check(self, code, "making room for a kept array");
    }
    *place = placement_of_planes(work, slot, buffer, 0);
    *made = (plane_copy){.next = copies->first,
                         .work = *work,
                         .slot = slot,
                         .place = *place,
                         .is_current = work->operands[slot].access == OPERAND_IN};
    copies->first = made;
    copies->bytes += task_bytes(work, slot);
    return HORNER_OK;
}

bool confirm_planes(plane_copies *copies, cl_mem buffer)
{
    plane_copy *copy = copies->first;
    while (copy != NULL && copy->place.buffer != buffer)
        copy = copy->next;
    if (copy == NULL)
        return false;
    copy->is_current = copy->holds_results = true;
    free(copy->unpacked);
    copy->unpacked = NULL;
    return true;
}

/* The bytes round `part` are not ours to write, so the results go to memory of our own first. They
 * stay there for the fetches that are likely to follow. */
static cl_int fetch_part(session *self, plane_copy *copy, byte_span part)
{
    byte_span whole = span_of(copy);
    if (copy->unpacked == NULL) {
        char *unpacked = malloc(whole.size);
        if (unpacked == NULL)
            return CL_OUT_OF_HOST_MEMORY;
        task moved = copy->work;
        operand *array = &moved.operands[copy->slot];
        array->data = unpacked + ((char *)array->data - whole.begin);
        cl_int code = exchange_planes(self, &moved, copy->slot, copy->place.buffer);
        if (code != CL_SUCCESS) {
            free(unpacked);
            return code;
        }
        copy->unpacked = unpacked;
    }
    memcpy(part.begin, copy->unpacked + (part.begin - whole.begin), part.size);
    return CL_SUCCESS;
}

static byte_span overlap_of(byte_span a, byte_span b)
{
    char *begin = a.begin > b.begin ? a.begin : b.begin;
    char *end = a.begin + a.size < b.begin + b.size ? a.begin + a.size : b.begin + b.size;
    return (byte_span){begin, (size_t)(end - begin)};
}

cl_int fetch_planes(session *self, plane_copies *copies, residency *bytes, byte_span span)
{
    for (plane_copy *copy = copies->first; copy != NULL; copy = copy->next) {
        if (!copy->holds_results || !spans_overlap(span, span_of(copy)))
            continue;
        byte_span wanted = overlap_of(span, span_of(copy));
        for (byte_span part;
             !bytes->is_lost && (part = residency_find(bytes, wanted, IN_PLANES)).size != 0;) {
            cl_int code = part.size == span_of(copy).size
                              ? exchange_planes(self, &copy->work, copy->slot, copy->place.buffer)
                              : fetch_part(self, copy, part);
            if (code != CL_SUCCESS)
                return code;
            residency_record(bytes, part, ON_HOST);
        }
    }
    return CL_SUCCESS;
}

void outdate_planes(plane_copies *copies, const residency *bytes, byte_span span)
{
    for (plane_copy **link = &copies->first; *link != NULL;) {
        plane_copy *copy = *link;
        bool overlaps = spans_overlap(span_of(copy), span);
        copy->is_current &= !overlaps;
        if (!overlaps ||
            (copy->holds_results && residency_find(bytes, span_of(copy), IN_PLANES).size != 0)) {
            link = &copy->next;
            continue;
        }
        *link = copy->next;
        copies->bytes -= task_bytes(&copy->work, copy->slot);
        release_buffer(&copy->place.buffer);
        free(copy->unpacked);
        free(copy);
    }
}
