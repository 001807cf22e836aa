#include "opencl/mirrors.h"

#include <stdlib.h>
#include <sys/mman.h>

enum {
    /* Copies as planes may add up to this many times a range's size, as when its chunks differ. */
    PLANE_COPIES_A_RANGE = 2
};

typedef struct mirror {
    struct mirror *next;
    residency bytes;
    uintptr_t origin; /* the address of the buffer's first byte: elements stay aligned */
    cl_mem buffer;
    plane_copies planes;
    bool is_evicted; /* its operands are then staged like any others */
    bool is_callers; /* `buffer` is the caller's, and the range is a placeholder for it */
} mirror;

static size_t buffer_size(const mirror *copy)
{
    return (uintptr_t)copy->bytes.range.begin - copy->origin + copy->bytes.range.size;
}

static bool is_too_large(const session *self, const mirror *copy)
{
    return buffer_size(copy) > (size_t)self->settings.buffer;
}

/* Leaves the range to the host. */
static void empty_mirror(mirror *copy)
{
    release_buffer(&copy->buffer);
    residency_free(&copy->bytes);
    outdate_planes(&copy->planes, &copy->bytes, copy->bytes.range);
}

horner_status add_mirror(void *state, byte_span range)
{
    session *self = state;
    mirror *copy = malloc(sizeof *copy);
    if (copy == NULL)
        return fail_memory(self->context);
    *copy = (mirror){.next = self->mirrors,
                     .bytes.range = range,
                     .origin = (uintptr_t)range.begin - (uintptr_t)range.begin % DEVICE_ALIGNMENT};
    self->mirrors = copy;
    return HORNER_OK;
}

static void free_placeholder(byte_span range)
{
    (void)munmap(range.begin - BUFFER_MARGIN, range.size + 2 * (size_t)BUFFER_MARGIN);
}

horner_status add_callers_mirror(session *self, cl_mem buffer, size_t size, byte_span *range)
{
    char *reserved = mmap(NULL, size + 2 * (size_t)BUFFER_MARGIN, PROT_NONE,
                          MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (reserved == MAP_FAILED)
        return fail_memory(self->context);
    *range = (byte_span){reserved + BUFFER_MARGIN, size};
    horner_status status = mprotect(range->begin, size, PROT_READ | PROT_WRITE) == 0
                               ? add_mirror(self, *range)
                               : fail_memory(self->context);
    if (status != HORNER_OK) {
        free_placeholder(*range);
        return status;
    }
    mirror *copy = self->mirrors;
    copy->is_callers = true;
    residency_record(&copy->bytes, *range, ON_DEVICE);
    status = session_check(self, cl.RetainMemObject(buffer), "retaining a buffer");
    if (status == HORNER_OK)
        copy->buffer = buffer;
    else
        remove_mirror(self, range->begin);
    return status;
}

cl_mem callers_buffer(const session *self, int index)
{
    for (const mirror *copy = self->mirrors; copy != NULL; copy = copy->next)
        if (copy->is_callers && index-- == 0)
            return copy->buffer;
    return NULL;
}

void remove_mirror(void *state, const void *begin)
{
    session *self = state;
    mirror **link = &self->mirrors;
    while (*link != NULL && (*link)->bytes.range.begin != begin)
        link = &(*link)->next;
    mirror *copy = *link;
    if (copy == NULL)
        return;
    *link = copy->next;
    empty_mirror(copy);
    if (copy->is_callers)
        free_placeholder(copy->bytes.range);
    free(copy);
}

void remove_all_mirrors(session *self)
{
    while (self->mirrors != NULL)
        remove_mirror(self, self->mirrors->bytes.range.begin);
}

static bool has_any(const mirror *copy, byte_span span, location where)
{
    return residency_find(&copy->bytes, span, where).size != 0;
}

static bool host_is_current(const mirror *copy, byte_span span)
{
    return !copy->bytes.is_lost && !has_any(copy, span, ON_DEVICE) &&
           !has_any(copy, span, IN_PLANES);
}

void evict_mirrors(session *self)
{
    for (mirror *copy = self->mirrors; copy != NULL; copy = copy->next) {
        if (copy->is_callers || !host_is_current(copy, copy->bytes.range))
            continue;
        empty_mirror(copy);
        copy->is_evicted = true;
    }
}

/* Copies to the other side the bytes of `span` that only `from` holds. */
static cl_int copy_across(session *self, mirror *copy, byte_span span, location from)
{
    if (from == IN_PLANES)
        return fetch_planes(self, &copy->planes, &copy->bytes, span);
    for (byte_span part;
         !copy->bytes.is_lost && (part = residency_find(&copy->bytes, span, from)).size != 0;) {
        cl_int code = copy_and_wait(self, from == ON_HOST ? OPERAND_IN : OPERAND_OUT, copy->buffer,
                                    (uintptr_t)part.begin - copy->origin, part);
        if (code != CL_SUCCESS)
            return code;
        residency_record(&copy->bytes, part, ON_BOTH);
    }
    return CL_SUCCESS;
}

static horner_status share(session *self, mirror *copy, byte_span span, location from)
{
    if (!spans_overlap(copy->bytes.range, span))
        return HORNER_OK;
    cl_int code = CL_SUCCESS;
    if (has_any(copy, span, from)) {
        if (check_not_forked(self->context) != HORNER_OK)
            return HORNER_ERROR_DEVICE;
        code = copy_across(self, copy, span, from);
    }
    /* Nothing else can stand in for the only copy of a result, so it gets a second try. */
    if (code != CL_SUCCESS && from != ON_HOST)
        code = copy_across(self, copy, span, from);
    if (code == CL_SUCCESS && copy->bytes.is_lost)
        return fail_memory(self->context);
    return session_check(self, code,
                         from == ON_HOST ? "sending a kept array" : "fetching kept results");
}

static horner_status bring_to_host(session *self, mirror *copy, byte_span span)
{
    horner_status status = share(self, copy, span, IN_PLANES);
    return status == HORNER_OK ? share(self, copy, span, ON_DEVICE) : status;
}

horner_status fetch_mirrored(session *self, byte_span range)
{
    horner_status status = HORNER_OK;
    for (mirror *copy = self->mirrors; status == HORNER_OK && copy != NULL; copy = copy->next)
        status = bring_to_host(self, copy, range);
    return status;
}

horner_status withdraw_mirrors(session *self)
{
    for (mirror *copy = self->mirrors; copy != NULL; copy = copy->next) {
        horner_status status = bring_to_host(self, copy, copy->bytes.range);
        if (status != HORNER_OK)
            return status;
        empty_mirror(copy);
    }
    return HORNER_OK;
}

horner_status return_buffers(session *self, horner_status outcome)
{
    for (mirror *copy = self->mirrors; copy != NULL; copy = copy->next) {
        if (!copy->is_callers)
            continue;
        if (outcome == HORNER_OK)
            outcome = share(self, copy, copy->bytes.range, ON_HOST);
        residency_free(&copy->bytes);
        residency_record(&copy->bytes, copy->bytes.range, ON_DEVICE);
        (void)madvise(copy->bytes.range.begin, copy->bytes.range.size, MADV_DONTNEED);
    }
    return outcome;
}

void discard_mirrored(void *state, byte_span range)
{
    session *self = state;
    for (mirror *copy = self->mirrors; copy != NULL; copy = copy->next) {
        residency_record(&copy->bytes, range, ON_HOST);
        outdate_planes(&copy->planes, &copy->bytes, range);
    }
}

static bool touches(const mirror *copy, const task *work, int slot)
{
    return work->operands[slot].data != NULL &&
           spans_overlap(copy->bytes.range, task_span(work, slot));
}

bool uses_callers_buffer(const session *self, const task *work)
{
    for (const mirror *copy = self->mirrors; copy != NULL; copy = copy->next)
        for (int slot = 0; copy->is_callers && slot < OPERAND_SLOTS; slot++)
            if (touches(copy, work, slot))
                return true;
    return false;
}

/* Operands may interleave, so one that reaches outside the range takes them all to the host. */
static bool can_serve(const session *self, const mirror *copy, const task *work)
{
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        if (touches(copy, work, slot) && !span_holds(copy->bytes.range, task_span(work, slot)))
            return false;
    return copy->is_callers ||
           (self->settings.staging && !copy->is_evicted && !is_too_large(self, copy));
}

/* The gaps in a strided output move with it, so they must be current too. */
static bool needs_old_contents(const task *work, int slot)
{
    return work->operands[slot].access == OPERAND_IN || !task_is_dense(work, slot);
}

static horner_status serve(session *self, mirror *copy, const task *work, int slot,
                           placement *place)
{
    byte_span span = task_span(work, slot);
    bool in_planes = !copy->is_callers && wants_planes(self, work, slot);
    if (in_planes && find_planes(&copy->planes, work, slot, place))
        return HORNER_OK;
    horner_status status = share(self, copy, span, IN_PLANES);
    if (status != HORNER_OK)
        return status;
    if (in_planes && host_is_current(copy, span))
        return add_planes(self, &copy->planes, work, slot, place);
    cl_int code = CL_SUCCESS;
    if (copy->buffer == NULL)
        copy->buffer = cl.CreateBuffer(self->device_context, CL_MEM_READ_WRITE, buffer_size(copy),
                                       NULL, &code);
    status = session_check(self, code, "making room for a kept array");
    if (status == HORNER_OK && needs_old_contents(work, slot))
        status = share(self, copy, span, ON_HOST);
    *place = placement_as_given(&work->operands[slot], copy->buffer, copy->origin);
    return status;
}

horner_status place_mirrored(session *self, const task *work, placement places[OPERAND_SLOTS])
{
    for (int slot = 0; self->mirrors != NULL && slot < OPERAND_SLOTS; slot++)
        if (work->operands[slot].data != NULL && !needs_old_contents(work, slot))
            discard_mirrored(self, task_span(work, slot));
    horner_status status = HORNER_OK;
    for (mirror *copy = self->mirrors; copy != NULL; copy = copy->next) {
        if (copy->planes.bytes > PLANE_COPIES_A_RANGE * copy->bytes.range.size)
            outdate_planes(&copy->planes, &copy->bytes, copy->bytes.range);
        bool serves = can_serve(self, copy, work);
        for (int slot = 0; status == HORNER_OK && slot < OPERAND_SLOTS; slot++) {
            if (!touches(copy, work, slot))
                continue;
            if (serves)
                status = serve(self, copy, work, slot, &places[slot]);
            else if (needs_old_contents(work, slot))
                status = bring_to_host(self, copy, task_span(work, slot));
        }
    }
    return status;
}

/* After a failure the device may have written anything there, so the host's copy stands where it
 * has one. The gaps that it lacks stay with the device, and the output's elements are undefined. */
static void doubt_device_copy(residency *bytes, byte_span span)
{
    for (byte_span part;
         !bytes->is_lost && (part = residency_find(bytes, span, ON_BOTH)).size != 0;)
        residency_record(bytes, part, ON_HOST);
}

horner_status record_mirrored(session *self, const task *work,
                              const placement places[OPERAND_SLOTS], horner_status outcome)
{
    bool is_lost = false;
    for (mirror *copy = self->mirrors; copy != NULL; copy = copy->next) {
        for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
            if (work->operands[slot].access != OPERAND_OUT || !touches(copy, work, slot))
                continue;
            byte_span span = task_span(work, slot);
            cl_mem written = places[slot].buffer;
            if (outcome == HORNER_OK && confirm_planes(&copy->planes, written)) {
                residency_record(&copy->bytes, span, IN_PLANES);
            } else {
                if (outcome == HORNER_OK)
                    residency_record(&copy->bytes, span, written != NULL ? ON_DEVICE : ON_HOST);
                else
                    doubt_device_copy(&copy->bytes, span);
                outdate_planes(&copy->planes, &copy->bytes, span);
            }
            is_lost |= copy->bytes.is_lost;
        }
    }
    return outcome == HORNER_OK && is_lost ? fail_memory(self->context) : outcome;
}

static mirror *mirror_holding(const session *self, byte_span span)
{
    mirror *copy = self->mirrors;
    while (copy != NULL && !span_holds(copy->bytes.range, span))
        copy = copy->next;
    return copy != NULL && !copy->bytes.is_lost ? copy : NULL;
}

operand_site locate_mirrored(const session *self, const task *work, int slot)
{
    byte_span span = task_span(work, slot);
    const mirror *copy = mirror_holding(self, span);
    operand_site site = {.is_partly_on_host = true};
    if (copy == NULL)
        return site;
    site.is_all_on_host = host_is_current(copy, span);
    site.is_partly_on_host = has_any(copy, span, ON_HOST) || has_any(copy, span, ON_BOTH);
    if (!has_any(copy, span, ON_HOST) && !has_any(copy, span, IN_PLANES))
        site.device = placement_as_given(&work->operands[slot], copy->buffer, copy->origin);
    else if (!site.is_all_on_host)
        (void)find_planes(&copy->planes, work, slot, &site.device);
    return site;
}

void record_scattered(session *self, const task *work, int slot, cl_mem written)
{
    byte_span span = task_span(work, slot);
    mirror *copy = mirror_holding(self, span);
    if (copy == NULL)
        return;
    if (written != copy->buffer)
        doubt_device_copy(&copy->bytes, span);
    outdate_planes(&copy->planes, &copy->bytes, span);
    (void)confirm_planes(&copy->planes, written);
}
