#include "io/output.h"

#include "io/file.h"
#include "io/replacement.h"
#include "io/text.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum {
    /* The disk is set to work after each so many, so that the commit has little to wait for. */
    WRITE_BEHIND_BYTES = 8 << 20
};

struct io_output {
    int descriptor;
    FILE *stream;
    int stream_errno;
    bool is_terminal;
    int64_t written, sent; /* bytes so far, and those that the disk has been told to take */
    char name[PATH_MAX];   /* for messages */
    io_target target;      /* if it is replaced, the output is written aside until the commit */
    char aside[PATH_MAX];  /* "" while the file has no name */
};

bool io_has_extension(const char *path, const char *extension)
{
    size_t length = path ? strlen(path) : 0, tail = strlen(extension);
    return path && length >= tail &&
           io_text_equals_any_case(io_text_of(path + length - tail), extension);
}

static bool is_standard(const char *path)
{
    return !path || strcmp(path, "-") == 0;
}

static bool find_file(const char *path, int standard, struct stat *file)
{
    return (is_standard(path) ? fstat(standard, file) : stat(path, file)) == 0;
}

bool io_output_check(const char *path, const char *const *inputs, int input_count, io_error *error)
{
    struct stat output, input;
    if (!find_file(path, STDOUT_FILENO, &output) || !S_ISREG(output.st_mode))
        return true;
    for (int i = 0; i < input_count; i++)
        if (inputs[i] && find_file(inputs[i], STDIN_FILENO, &input) &&
            input.st_dev == output.st_dev && input.st_ino == output.st_ino)
            return io_fail(error, IO_FAULT_USAGE,
                           "%s is the same file as the input %s; write to another file",
                           is_standard(path) ? "standard output" : path,
                           is_standard(inputs[i]) ? "on standard input" : inputs[i]);
    return true;
}

/* Creates the file aside under a fresh name or, if it is open without one, gives it that name. */
static bool name_aside(io_output *output)
{
    for (int attempt = 0; attempt < 1000; attempt++) {
        char name[64];
        (void)snprintf(name, sizeof name, ".horner-%ld-%d.tmp", (long)getpid(), attempt);
        if (!io_join_path(output->aside, output->target.path, name))
            return false;
        io_remove_on_signal(output->aside);
        if (output->descriptor >= 0) {
            if (linkat(AT_FDCWD, io_path_of(output->descriptor).string, AT_FDCWD, output->aside,
                       AT_SYMLINK_FOLLOW) == 0)
                return true;
        } else {
            output->descriptor = open(output->aside, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
            if (output->descriptor >= 0)
                return true;
        }
        io_forget_on_signal(output->aside);
        output->aside[0] = '\0';
        if (errno != EEXIST)
            break;
    }
    return false;
}

/* A file with no name leaves nothing behind even after kill -9; not every file system has them. */
static bool open_unnamed(io_output *output)
{
#ifdef O_TMPFILE
    char folder[PATH_MAX];
    if (io_join_path(folder, output->target.path, "."))
        output->descriptor = open(folder, O_WRONLY | O_TMPFILE | O_CLOEXEC, 0666);
    if (output->descriptor >= 0 && access(io_path_of(output->descriptor).string, F_OK) != 0) {
        close(output->descriptor);
        output->descriptor = -1;
    }
#endif
    return output->descriptor >= 0;
}

static bool open_descriptor(io_output *output, const char *path)
{
    if (!io_find_target(is_standard(path) ? "/dev/stdout" : path, &output->target))
        return false;
    int named = output->target.descriptor;
    if (!output->target.is_replaced) {
        output->descriptor = named >= 0 ? fcntl(named, F_DUPFD_CLOEXEC, 3)
                                        : open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
        output->is_terminal = output->descriptor >= 0 && isatty(output->descriptor);
        return output->descriptor >= 0;
    }
    if (!open_unnamed(output) && !name_aside(output))
        return false;
    io_inherit_permissions(output->descriptor, path);
    return true;
}

io_output *io_output_open(const char *path, const char *const *inputs, int input_count,
                          io_error *error)
{
    if (!io_output_check(path, inputs, input_count, error))
        return NULL;
    io_output *output = calloc(1, sizeof *output);
    if (!output) {
        io_fail_memory(error);
        return NULL;
    }
    (void)signal(SIGPIPE, SIG_IGN);
    (void)signal(SIGXFSZ, SIG_IGN);
    output->descriptor = -1;
    (void)snprintf(output->name, sizeof output->name, "%s",
                   is_standard(path) ? "standard output" : path);
    if (open_descriptor(output, path))
        return output;
    io_fail_system(error, output->name, "write");
    io_output_abandon(output);
    return NULL;
}

static ssize_t write_from_stream(void *cookie, const char *data, size_t bytes)
{
    io_output *output = cookie;
    if (output->stream_errno == 0 &&
        !io_write_bytes(output->descriptor, IO_CURRENT_OFFSET, data, bytes))
        output->stream_errno = errno;
    return output->stream_errno == 0 ? (ssize_t)bytes : 0;
}

FILE *io_output_stream(io_output *output)
{
    if (!output->stream)
        output->stream =
            fopencookie(output, "w", (cookie_io_functions_t){.write = write_from_stream});
    return output->stream;
}

static bool flush_stream(io_output *output)
{
    if (output->stream)
        (void)fflush(output->stream);
    errno = output->stream_errno;
    return errno == 0;
}

bool io_output_rewrite(io_output *output, int64_t offset, const void *data, size_t bytes,
                       io_error *error)
{
    return (flush_stream(output) && io_write_bytes(output->descriptor, offset, data, bytes)) ||
           io_fail_system(error, output->name, "write");
}

static bool write_to_terminal(io_output *output, const void *data, size_t bytes, io_error *error)
{
    char *masked = malloc(bytes + 1);
    if (!masked)
        return io_fail_memory(error);
    io_mask_controls(memcpy(masked, data, bytes), bytes);
    bool done = io_output_rewrite(output, IO_CURRENT_OFFSET, masked, bytes, error);
    free(masked);
    return done;
}

bool io_output_write(io_output *output, const void *data, size_t bytes, io_error *error)
{
    if (output->is_terminal && bytes > 0)
        return write_to_terminal(output, data, bytes, error);
    if (!io_output_rewrite(output, IO_CURRENT_OFFSET, data, bytes, error))
        return false;
    output->written += (int64_t)bytes;
    if (output->target.is_replaced && output->written - output->sent >= WRITE_BEHIND_BYTES) {
        (void)sync_file_range(output->descriptor, output->sent, output->written - output->sent,
                              SYNC_FILE_RANGE_WRITE);
        output->sent = output->written;
    }
    return true;
}

bool io_output_can_rewrite(const io_output *output)
{
    return output->target.is_replaced;
}

bool io_output_is_terminal(const io_output *output)
{
    return output->is_terminal;
}

bool io_check_room(int descriptor, const char *name, int64_t bytes, io_error *error)
{
    struct stat file;
    struct statvfs disk;
    if (fstat(descriptor, &file) != 0 || !S_ISREG(file.st_mode) ||
        fstatvfs(descriptor, &disk) != 0 || disk.f_blocks == 0)
        return true;
    double free_bytes = (double)disk.f_bavail * (double)disk.f_frsize;
    return (double)bytes <= free_bytes ||
           io_fail(error, IO_FAULT_DATA,
                   "%s: the results need %.4g GB, and its disk has %.4g GB free", name,
                   (double)bytes / 1e9, free_bytes / 1e9);
}

bool io_output_expect(io_output *output, int64_t bytes, io_error *error)
{
    return io_check_room(output->descriptor, output->name, bytes, error);
}

/* Writing into blocks that are already allocated is also faster. Where they cannot be, the writes
 * find out for themselves. */
bool io_output_reserve(io_output *output, int64_t bytes, io_error *error)
{
    if (!io_output_expect(output, bytes, error))
        return false;
    if (output->target.is_replaced && bytes > 0)
        (void)fallocate(output->descriptor, FALLOC_FL_KEEP_SIZE, 0, bytes);
    return true;
}

/* A network file system may report a full disk only when the file is closed. */
static bool close_descriptor(io_output *output)
{
    int descriptor = output->descriptor;
    output->descriptor = -1;
    return close(descriptor) == 0 || errno == EINTR;
}

bool io_output_commit(io_output *output, io_error *error)
{
    bool is_aside = output->target.is_replaced;
    bool done = flush_stream(output) &&
                (!is_aside || (io_synchronise(output->descriptor) &&
                               (output->aside[0] || name_aside(output)))) &&
                close_descriptor(output) &&
                (!is_aside || io_rename_durably(output->aside, output->target.path));
    if (done) {
        io_forget_on_signal(output->aside);
        output->aside[0] = '\0';
    } else {
        io_fail_system(error, output->name, "write");
    }
    io_output_abandon(output);
    return done;
}

void io_output_abandon(io_output *output)
{
    if (!output)
        return;
    if (output->stream)
        (void)fclose(output->stream);
    if (output->descriptor >= 0)
        close(output->descriptor);
    if (output->aside[0])
        unlink(output->aside);
    io_forget_on_signal(output->aside);
    free(output);
}
