#include "opencl/transfers.h"

#include <stdlib.h>

/* The session's list runs from the most recently used. */
typedef struct table_copy {
    struct table_copy *next;
    uint64_t serial;
    int64_t bytes;
    cl_mem buffer;
} table_copy;

static table_copy *unlink_copy(session *self, uint64_t serial)
{
    table_copy **link = &self->tables;
    while (*link != NULL && (*link)->serial != serial)
        link = &(*link)->next;
    table_copy *found = *link;
    if (found != NULL)
        *link = found->next;
    return found;
}

/* Puts the table's copy at the head of the list, sending it if there is none. */
static horner_status bring_to_front(session *self, const task_table *table)
{
    table_copy *copy = unlink_copy(self, table->serial);
    if (copy == NULL) {
        copy = malloc(sizeof *copy);
        if (copy == NULL)
            return fail_memory(self->context);
        *copy = (table_copy){.serial = table->serial, .bytes = (int64_t)table->memory.size};
        cl_int code = make_buffer(self, CL_MEM_READ_ONLY, table->memory, &copy->buffer);
        if (code != CL_SUCCESS) {
            free(copy);
            return session_check(self, code, "sending a table");
        }
    }
    copy->next = self->tables;
    self->tables = copy;
    return HORNER_OK;
}

static bool lies_in(const task *work, int slot, const task_table *table)
{
    const operand *array = &work->operands[slot];
    return array->data != NULL && array->access == OPERAND_IN &&
           span_holds(table->memory, task_span(work, slot));
}

horner_status place_tables(session *self, const task *work, placement places[OPERAND_SLOTS])
{
    for (const task_table *table = work->tables; table < work->tables + TABLE_SLOTS; table++) {
        if (table->serial == 0 || table->memory.size > (size_t)self->settings.buffer)
            continue;
        for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
            if (!lies_in(work, slot, table))
                continue;
            horner_status status = bring_to_front(self, table);
            if (status != HORNER_OK)
                return status;
            places[slot] = placement_as_given(&work->operands[slot], self->tables->buffer,
                                              (uintptr_t)table->memory.begin);
        }
    }
    return HORNER_OK;
}

void trim_tables(session *self, int64_t bytes)
{
    for (table_copy **link = &self->tables; *link != NULL;) {
        table_copy *copy = *link;
        if (copy->bytes <= bytes) {
            bytes -= copy->bytes;
            link = &copy->next;
        } else {
            *link = copy->next;
            release_buffer(&copy->buffer);
            free(copy);
        }
    }
}
