#include "opencl/transfers.h"

enum {
    FEWEST_USEFUL_ROWS = 256
};

/* Host memory under one buffer. OpenCL leaves buffers over overlapping memory undefined, so
 * operands that overlap or interleave share a region. */
typedef struct region {
    char *begin, *end;
    bool written;
    cl_mem buffer;
} region;

typedef struct regions {
    region each[OPERAND_SLOTS];
    int count;
} regions;

static bool is_output(const task *work, int slot)
{
    return work->operands[slot].data != NULL && work->operands[slot].access == OPERAND_OUT;
}

static byte_span span_of(const region *memory)
{
    return (byte_span){memory->begin, (size_t)(memory->end - memory->begin)};
}

static char *aligned_down(char *address, int64_t alignment)
{
    return address - (uintptr_t)address % (uintptr_t)alignment;
}

static char *aligned_up(char *address, int64_t alignment)
{
    return address + -(uintptr_t)address % (uintptr_t)alignment;
}

/* A driver may move a region to aligned memory of its own, so one that holds several types must
 * start on a boundary of the widest. */
static void add_region(regions *all, region added, int64_t widest)
{
    for (int i = 0; i < all->count;) {
        const region *other = &all->each[i];
        if (!spans_overlap(span_of(&added), span_of(other))) {
            i++;
            continue;
        }
        added.begin = aligned_down(other->begin < added.begin ? other->begin : added.begin, widest);
        added.end = other->end > added.end ? other->end : added.end;
        added.written |= other->written;
        all->each[i] = all->each[--all->count];
        i = 0;
    }
    all->each[all->count++] = added;
}

static regions regions_of(const session *self, const task *slice)
{
    regions all = {.count = 0};
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        if (slice->operands[slot].data == NULL)
            continue;
        byte_span span = task_span(slice, slot);
        region own = {.begin = aligned_down(span.begin, self->settings.align),
                      .end = aligned_up(span.begin + span.size, self->settings.align),
                      .written = is_output(slice, slot)};
        add_region(&all, own, real_size(slice->precision));
    }
    return all;
}

static bool slice_fits(const void *device, const task *slice)
{
    const session *self = device;
    regions all = regions_of(self, slice);
    int64_t total = 0;
    for (int i = 0; i < all.count; i++) {
        int64_t size = all.each[i].end - all.each[i].begin;
        if (size > self->settings.buffer)
            return false;
        total += size;
    }
    return total <= self->facts.listed.memory_bytes;
}

/* A GPU's driver may work on a copy, and would then write back stale bytes over the gaps of an
 * output, which may be another thread's. */
static bool has_gaps_at_risk(const session *self, const task *work)
{
    for (int slot = 0; !self->facts.is_cpu && slot < OPERAND_SLOTS; slot++)
        if (is_output(work, slot) && !task_is_dense(work, slot))
            return true;
    return false;
}

bool can_run_in_place(const session *self, const task *work)
{
    task first;
    return !has_gaps_at_risk(self, work) &&
           task_next(work, FEWEST_USEFUL_ROWS, &(task_cursor){0}, &first) &&
           slice_fits(self, &first);
}

static cl_int wrap_regions(session *self, regions *all)
{
    cl_int code = CL_SUCCESS;
    for (region *memory = all->each; code == CL_SUCCESS && memory < all->each + all->count;
         memory++) {
        /* Intel's driver takes read-only pages only if told that the host will not write. */
        cl_mem_flags access =
            memory->written ? CL_MEM_READ_WRITE : CL_MEM_READ_ONLY | CL_MEM_HOST_NO_ACCESS;
        memory->buffer = cl.CreateBuffer(self->device_context, access | CL_MEM_USE_HOST_PTR,
                                         span_of(memory).size, memory->begin, &code);
    }
    return code;
}

static void place_operands(const task *slice, const regions *all, placement places[OPERAND_SLOTS])
{
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        const operand *array = &slice->operands[slot];
        places[slot] = (placement){0};
        for (const region *memory = all->each; memory < all->each + all->count; memory++)
            if (spans_overlap((byte_span){array->data, 1}, span_of(memory)))
                places[slot] = placement_as_given(array, memory->buffer, (uintptr_t)memory->begin);
    }
}

/* A launch that has been enqueued. */
typedef struct pending_launch {
    regions memory;
    placement places[OPERAND_SLOTS];
    void *mapped[OPERAND_SLOTS];
    cl_event events[1 + 2 * OPERAND_SLOTS]; /* the kernel, the maps and the unmaps, in order */
    cl_uint event_count;
} pending_launch;

/* Only mapping a buffer promises that the host's memory holds what a kernel wrote. It covers the
 * output alone, since the rest of its region is not ours to write. */
static cl_int map_outputs(session *self, const task *slice, pending_launch *launch)
{
    cl_int code = CL_SUCCESS;
    for (int slot = 0; code == CL_SUCCESS && slot < OPERAND_SLOTS; slot++) {
        if (!is_output(slice, slot))
            continue;
        const placement *place = &launch->places[slot];
        byte_span span = task_span(slice, slot);
        size_t offset = (size_t)(place->offset - ((char *)slice->operands[slot].data - span.begin));
        launch->mapped[slot] =
            cl.EnqueueMapBuffer(self->kernels, place->buffer, CL_FALSE, CL_MAP_READ, offset,
                                span.size, 0, NULL, &launch->events[launch->event_count++], &code);
    }
    return code == CL_SUCCESS ? wait_for_chain(launch->events, launch->event_count) : code;
}

/* Mesa refuses to unmap before the map has completed, so this cannot be enqueued any sooner. */
static cl_int unmap_outputs(session *self, pending_launch *launch)
{
    cl_int code = CL_SUCCESS;
    for (int slot = 0; code == CL_SUCCESS && slot < OPERAND_SLOTS; slot++)
        if (launch->mapped[slot] != NULL)
            code = cl.EnqueueUnmapMemObject(self->kernels, launch->places[slot].buffer,
                                            launch->mapped[slot], 0, NULL,
                                            &launch->events[launch->event_count++]);
    return code == CL_SUCCESS ? wait_for_chain(launch->events, launch->event_count) : code;
}

static horner_status run_slice(session *self, const task *slice)
{
    double started = clock_seconds();
    pending_launch launch = {.memory = regions_of(self, slice)};
    cl_int code = wrap_regions(self, &launch.memory);
    place_operands(slice, &launch.memory, launch.places);
    if (code == CL_SUCCESS)
        code =
            enqueue_slice(self, slice, launch.places, NULL, &launch.events[launch.event_count++]);
    if (code == CL_SUCCESS)
        code = map_outputs(self, slice, &launch);
    if (code == CL_SUCCESS)
        code = unmap_outputs(self, &launch);

    if (code == CL_SUCCESS)
        note_launch(self, slice, clock_seconds() - started);
    else
        session_drain(self);
    for (cl_uint i = 0; i < launch.event_count; i++)
        release_event(&launch.events[i]);
    for (int i = 0; i < launch.memory.count; i++)
        release_buffer(&launch.memory.each[i].buffer);
    return session_check(self, code, "running a kernel");
}

horner_status run_in_place(session *self, const task *work)
{
    horner_status status = HORNER_OK;
    slicing cuts = {task_rows(work), slice_fits, self, {0}};
    for (task slice; status == HORNER_OK && next_launch(self, work, &cuts, &slice);)
        status = run_slice(self, &slice);
    return status;
}
