#include "opencl/placeholders.h"

#include <sys/mman.h>

static const size_t MARGINS = 2 * (size_t)BUFFER_MARGIN;

byte_span reserve_placeholder(size_t size)
{
    char *reserved =
        mmap(NULL, size + MARGINS, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (reserved == MAP_FAILED)
        return (byte_span){NULL, 0};
    byte_span range = {reserved + BUFFER_MARGIN, size};
    if (mprotect(range.begin, size, PROT_READ | PROT_WRITE) == 0)
        return range;
    free_placeholder(range);
    return (byte_span){NULL, 0};
}

void clear_placeholder(byte_span range)
{
    (void)madvise(range.begin, range.size, MADV_DONTNEED);
}

void free_placeholder(byte_span range)
{
    (void)munmap(range.begin - BUFFER_MARGIN, range.size + MARGINS);
}
