#include "opencl/views.h"

#include "opencl/planes.h"

#include <stdlib.h>

typedef struct view {
    struct view *next;
    operand array;
    byte_span span;
    size_t bytes;
    placement place;
} view;

bool needs_view(const session *self, const task *work, int slot)
{
    const operand *array = &work->operands[slot];
    return array->access == OPERAND_IN && work->inner_count > 1 && llabs(array->inner_stride) > 1 &&
           task_bytes(work, slot) <= (size_t)self->settings.buffer;
}

/* The strides of the planes stand for the counts of rows. */
static bool is_same(const view *a, const view *b)
{
    return a->array.data == b->array.data && a->array.element_size == b->array.element_size &&
           a->array.columns == b->array.columns && a->array.outer_stride == b->array.outer_stride &&
           a->array.inner_stride == b->array.inner_stride &&
           a->array.column_stride == b->array.column_stride &&
           a->place.outer_stride == b->place.outer_stride &&
           a->place.column_stride == b->place.column_stride;
}

horner_status place_view(session *self, view_list *views, const task *work, int slot,
                         placement *place)
{
    view wanted = {.next = views->first,
                   .array = work->operands[slot],
                   .span = task_span(work, slot),
                   .bytes = task_bytes(work, slot),
                   .place = placement_of_planes(work, slot, NULL, 0)};
    for (const view *known = views->first; known != NULL; known = known->next) {
        if (is_same(known, &wanted)) {
            *place = known->place;
            return HORNER_OK;
        }
    }
    view *made = malloc(sizeof *made);
    if (made == NULL)
        return fail_memory(self->context);
    cl_int code = send_planes(self, work, slot, &wanted.place.buffer);
    if (code != CL_SUCCESS) {
        free(made);
        return session_check(self, code, "sending a kept array");
    }
    *made = wanted;
    views->first = made;
    views->bytes += made->bytes;
    *place = made->place;
    return HORNER_OK;
}

void drop_views(view_list *views, byte_span span)
{
    for (view **link = &views->first; *link != NULL;) {
        view *known = *link;
        if (!spans_overlap(known->span, span)) {
            link = &known->next;
            continue;
        }
        *link = known->next;
        views->bytes -= known->bytes;
        release_buffer(&known->place.buffer);
        free(known);
    }
}
