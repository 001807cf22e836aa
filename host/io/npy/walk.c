#include "io/npy/walk.h"

#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>

/* Adds a faster axis, merged into the one before if the file has them in that order too. */
static void add_axis(npy_walk *walk, int64_t extent, int64_t stride)
{
    if (extent <= 1)
        return;
    if (walk->rank > 0 && walk->strides[walk->rank - 1] == extent * stride)
        extent *= walk->shape[--walk->rank];
    walk->shape[walk->rank] = extent;
    walk->strides[walk->rank++] = stride;
}

npy_walk npy_plan_walk(const npy_header *header, int last_axis)
{
    int64_t strides[IO_MAX_RANK] = {0}, stride = 1;
    for (int i = 0; i < header->rank; i++) {
        int axis = header->is_fortran ? i : header->rank - 1 - i;
        strides[axis] = stride;
        stride *= header->shape[axis];
    }
    npy_walk walk = {0};
    for (int axis = 0; axis < header->rank; axis++)
        if (axis != last_axis)
            add_axis(&walk, header->shape[axis], strides[axis]);
    if (last_axis >= 0)
        add_axis(&walk, header->shape[last_axis], strides[last_axis]);
    if (walk.rank == 0 || header->data_bytes == 0)
        walk = (npy_walk){.rank = 1, .shape = {1}, .strides = {1}};
    return walk;
}

static inline void copy_run(char *out, const char *from, size_t count, size_t step, size_t size)
{
    for (size_t i = 0; i < count; i++)
        memcpy(out + i * size, from + i * step, size);
}

void npy_gather(const npy_walk *walk, const char *data, size_t size, int64_t first, size_t count,
                char *out)
{
    const int last = walk->rank - 1;
    int64_t index[IO_MAX_RANK] = {0}, offset = 0;
    for (int axis = last; axis >= 0; axis--) {
        index[axis] = first % walk->shape[axis];
        first /= walk->shape[axis];
        offset += index[axis] * walk->strides[axis];
    }
    while (count > 0) {
        size_t run = (size_t)(walk->shape[last] - index[last]);
        run = run < count ? run : count;
        const char *from = data + (size_t)offset * size;
        size_t step = (size_t)walk->strides[last] * size;
        /* A constant size turns each copy into one move. */
        if (size == 8)
            copy_run(out, from, run, step, 8);
        else if (size == 4)
            copy_run(out, from, run, step, 4);
        else if (size == 2)
            copy_run(out, from, run, step, 2);
        else
            copy_run(out, from, run, step, size);
        out += run * size;
        count -= run;
        for (int axis = last; axis >= 0; axis--) {
            if (axis != last && index[axis] + 1 < walk->shape[axis]) {
                index[axis]++;
                offset += walk->strides[axis];
                break;
            }
            offset -= index[axis] * walk->strides[axis];
            index[axis] = 0;
        }
    }
}

static _Thread_local sigjmp_buf *volatile recovery; /* NULL unless this thread is gathering */
static struct sigaction displaced;

bool npy_map(npy_mapping *mapping, int descriptor, const npy_header *header)
{
    size_t length = (size_t)(header->length + header->data_bytes);
    void *bytes = mmap(NULL, length, PROT_READ, MAP_SHARED, descriptor, 0);
    if (bytes != MAP_FAILED)
        *mapping = (npy_mapping){bytes, length};
    return bytes != MAP_FAILED;
}

void npy_unmap(npy_mapping *mapping)
{
    if (mapping->bytes)
        munmap(mapping->bytes, mapping->length);
    *mapping = (npy_mapping){0};
}

/* A bus error from anywhere else goes to the handler that was there before. */
static void on_bus_error(int number)
{
    if (recovery)
        siglongjmp(*recovery, 1);
    sigaction(number, &displaced, NULL);
    (void)raise(number);
}

void npy_begin_gathering(const npy_mapping *mapping)
{
    /* With SA_NODEFER the jump has no signal mask to restore, which would cost a system call. */
    struct sigaction action = {.sa_handler = on_bus_error, .sa_flags = SA_NODEFER};
    if (mapping->bytes)
        sigaction(SIGBUS, &action, &displaced);
}

void npy_end_gathering(const npy_mapping *mapping)
{
    if (!mapping->bytes)
        return;
    sigaction(SIGBUS, &displaced, NULL);
    /* Otherwise the pages would count as the process's memory until the end. */
    madvise(mapping->bytes, mapping->length, MADV_DONTNEED);
}

bool npy_gather_mapped(const npy_mapping *mapping, const npy_header *header, const npy_walk *walk,
                       int64_t first, size_t count, char *out)
{
    sigjmp_buf place;
    if (sigsetjmp(place, 0) != 0) {
        recovery = NULL;
        return false;
    }
    recovery = &place;
    npy_gather(walk, mapping->bytes + header->length, header->element.size, first, count, out);
    recovery = NULL;
    return true;
}
