#include "io/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PIECE_BYTES = 1 << 18
};

bool io_file_open(io_file *file, const char *path, int thread_count, io_error *error)
{
    bool is_standard = strcmp(path, "-") == 0;
    *file = (io_file){
        .name = is_standard ? "standard input" : path, .thread_count = thread_count, .size = -1};
    file->descriptor = is_standard ? fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 3)
                                   : open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
    struct stat status;
    if (file->descriptor < 0 || fstat(file->descriptor, &status) != 0)
        return io_fail_system(error, file->name, "open");
    /* Files of /proc claim to be empty; the shell may have read some of standard input. */
    if (S_ISREG(status.st_mode) && status.st_size > 0 && lseek(file->descriptor, 0, SEEK_CUR) == 0)
        file->size = status.st_size;
    file->modified = status.st_mtim;
#ifdef F_SETPIPE_SZ
    if (S_ISFIFO(status.st_mode))
        fcntl(file->descriptor, F_SETPIPE_SZ, 1 << 20);
#endif
    return true;
}

void io_file_close(io_file *file)
{
    if (file->name && file->descriptor >= 0)
        close(file->descriptor);
}

bool io_file_fail_changed(const io_file *file, io_error *error)
{
    return io_fail(error, IO_FAULT_DATA, "%s: the file changed while it was being read",
                   file->name);
}

/* A file that is longer than it was may have been added to, or written anew. */
static bool has_same_last_bytes(const io_file *file)
{
    char now[sizeof file->last_bytes];
    int64_t count = (int64_t)file->last_count;
    return io_read_bytes(file->descriptor, file->offset - count, now, file->last_count) == count &&
           memcmp(now, file->last_bytes, file->last_count) == 0;
}

bool io_file_check_unchanged(const io_file *file, io_error *error)
{
    struct stat status;
    if (file->size < 0)
        return true;
    if (fstat(file->descriptor, &status) != 0)
        return io_fail_system(error, file->name, "read");
    bool is_unchanged = status.st_size > file->size
                            ? has_same_last_bytes(file)
                            : status.st_size == file->size &&
                                  status.st_mtim.tv_sec == file->modified.tv_sec &&
                                  status.st_mtim.tv_nsec == file->modified.tv_nsec;
    return is_unchanged || io_file_fail_changed(file, error);
}

static int64_t read_in_parallel(const io_file *file, char *data, size_t bytes)
{
    size_t end = bytes;
    int failure = 0;
#pragma omp parallel for num_threads(file->thread_count) reduction(min                             \
                                                                   : end) reduction(max            \
                                                                                    : failure)
    for (size_t at = 0; at < bytes; at += PIECE_BYTES) {
        size_t wanted = bytes - at < PIECE_BYTES ? bytes - at : PIECE_BYTES;
        int64_t count =
            io_read_bytes(file->descriptor, file->offset + (int64_t)at, data + at, wanted);
        if (count < 0)
            failure = errno;
        else if ((size_t)count < wanted && at + (size_t)count < end)
            end = at + (size_t)count;
    }
    errno = failure;
    return failure ? -1 : (int64_t)end;
}

int64_t io_file_read(io_file *file, void *data, size_t bytes, io_error *error)
{
    bool is_large =
        bytes > 2 * (size_t)PIECE_BYTES && file->size - file->offset > 2 * (int64_t)PIECE_BYTES;
    int64_t count =
        is_large ? read_in_parallel(file, data, bytes)
                 : io_read_bytes(file->descriptor,
                                 file->size < 0 ? IO_CURRENT_OFFSET : file->offset, data, bytes);
    if (count < 0)
        io_fail_system(error, file->name, "read");
    if (count < 0 || !io_file_check_unchanged(file, error))
        return -1;
    size_t kept = (size_t)count < sizeof file->last_bytes ? (size_t)count : sizeof file->last_bytes;
    memcpy(file->last_bytes, (char *)data + count - kept, kept);
    file->last_count = kept;
    file->offset += count;
    return count;
}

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
