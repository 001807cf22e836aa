#include "io/descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

/* A parent may have left a standard stream non-blocking. */
static bool can_retry(int descriptor, short event)
{
    struct pollfd wanted = {descriptor, event, 0};
    return errno == EINTR || (errno == EAGAIN && (poll(&wanted, 1, -1) >= 0 || errno == EINTR));
}

int64_t io_read_bytes(int descriptor, int64_t offset, void *data, size_t bytes)
{
    size_t done = 0;
    while (done < bytes) {
        char *place = (char *)data + done;
        ssize_t count = offset < 0 ? read(descriptor, place, bytes - done)
                                   : pread(descriptor, place, bytes - done, offset + (off_t)done);
        if (count == 0)
            break;
        if (count > 0)
            done += (size_t)count;
        else if (!can_retry(descriptor, POLLIN))
            return -1;
    }
    return (int64_t)done;
}

bool io_write_bytes(int descriptor, int64_t offset, const void *data, size_t bytes)
{
    for (size_t done = 0; done < bytes;) {
        const char *place = (const char *)data + done;
        ssize_t count = offset < 0 ? write(descriptor, place, bytes - done)
                                   : pwrite(descriptor, place, bytes - done, offset + (off_t)done);
        if (count == 0)
            errno = ENOSPC;
        if (count > 0)
            done += (size_t)count;
        else if (!can_retry(descriptor, POLLOUT))
            return false;
    }
    return true;
}

int io_open_scratch_file(void)
{
    const char *folder = getenv("TMPDIR");
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/horner-XXXXXX", folder && *folder ? folder : "/tmp");
    int descriptor = mkostemp(path, O_CLOEXEC);
    if (descriptor >= 0)
        unlink(path);
    return descriptor;
}
