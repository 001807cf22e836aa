/* Kept inputs whose neighbouring rows are not neighbours in memory, such as polynomials stored row
 * by row. A view is one such operand on the device as planes, which work-items read together. It
 * serves every task with the same operand, until the memory changes. */
#ifndef HORNER_OPENCL_VIEWS_H
#define HORNER_OPENCL_VIEWS_H

#include "opencl/launch.h"

typedef struct view_list {
    struct view *first;
    size_t bytes;
} view_list;

bool needs_view(const session *self, const task *work, int slot);

/* Finds the operand's view, or makes it from the host's memory, which must be current. */
horner_status place_view(session *self, view_list *views, const task *work, int slot,
                         placement *place);

/* Frees the views of memory that overlaps `span`. */
void drop_views(view_list *views, byte_span span);

#endif
