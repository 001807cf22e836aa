#include "cli/sinks/partial_file.h"

#include "cli/frame/files.h"
#include "cli/frame/hash.h"
#include "io/file.h"
#include "io/replacement.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Where the name would be too long for a file, its end gives way to a hash of the whole. */
static void add_suffix(char *result, size_t size, const char *path, const char *suffix)
{
    const int hash_digits = 16;
    int folder = io_folder_length(path);
    const char *name = path + folder;
    int room = NAME_MAX - (int)strlen(suffix);
    if ((int)strlen(name) <= room)
        (void)snprintf(result, size, "%s%s", path, suffix);
    else
        (void)snprintf(result, size, "%.*s%016" PRIx64 "%s", folder + room - hash_digits, path,
                       hash_bytes(EMPTY_HASH, name, strlen(name)), suffix);
}

exit_status name_partial_file(const char *output, bool resumable, partial_names *names)
{
    io_target target;
    if (!io_find_target(output, &target))
        return fail_system(output, "write");
    if (!target.is_replaced)
        return fail_usage("%s: --resume and horner-mpi need a regular file", output);
    memcpy(names->final, target.path, strlen(target.path) + 1);
    char own[32];
    (void)snprintf(own, sizeof own, ".%ld.partial", (long)getpid());
    add_suffix(names->partial, sizeof names->partial, names->final, resumable ? ".partial" : own);
    add_suffix(names->checkpoint, sizeof names->checkpoint, names->final, ".checkpoint");
    return EXIT_DONE;
}

int64_t file_size(const char *path)
{
    struct stat file;
    return stat(path, &file) == 0 ? (int64_t)file.st_size : -1;
}

exit_status prepare_partial_file(const partial_names *names, int64_t kept_bytes,
                                 int64_t total_bytes)
{
    int descriptor = open(names->partial, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (descriptor < 0)
        return fail_system(names->partial, "create");
    io_inherit_permissions(descriptor, names->final);
    exit_status status =
        ftruncate(descriptor, kept_bytes) == 0 ? EXIT_DONE : fail_system(names->partial, "write");
    io_error error;
    if (status == EXIT_DONE &&
        !io_check_room(descriptor, names->final, total_bytes - kept_bytes, &error))
        status = fail_io(&error);
    close(descriptor);
    return status;
}

exit_status publish_partial_file(const partial_names *names)
{
    int descriptor = open(names->partial, O_WRONLY | O_CLOEXEC | O_NOFOLLOW);
    if (descriptor >= 0) { /* again, since they may have changed in a long run */
        io_inherit_permissions(descriptor, names->final);
        close(descriptor);
    }
    return io_rename_durably(names->partial, names->final) ? EXIT_DONE
                                                           : fail_system(names->final, "write");
}

typedef struct own_file {
    shared_file base;
    const char *path;
    int descriptor;
} own_file;

static exit_status write_own(shared_file *base, int64_t offset, const void *data, size_t bytes)
{
    const own_file *file = (own_file *)base;
    if (!io_write_bytes(file->descriptor, offset, data, bytes))
        return fail_system(file->path, "write");

    /* Sets the disk to work now, so that the next sync has little left to wait for. */
    (void)sync_file_range(file->descriptor, offset, (int64_t)bytes, SYNC_FILE_RANGE_WRITE);
    return EXIT_DONE;
}

static exit_status sync_own(shared_file *base)
{
    const own_file *file = (own_file *)base;
    return io_synchronise(file->descriptor) ? EXIT_DONE : fail_system(file->path, "write");
}

static exit_status close_own(shared_file *base)
{
    own_file *file = (own_file *)base;
    exit_status status =
        close(file->descriptor) == 0 ? EXIT_DONE : fail_system(file->path, "write");
    free(file);
    return status;
}

exit_status open_own_file(const char *path, shared_file **file)
{
    own_file *own = malloc(sizeof *own);
    if (own == NULL)
        return fail_memory();
    *own = (own_file){{write_own, sync_own, close_own}, path, open(path, O_WRONLY | O_CLOEXEC)};
    if (own->descriptor < 0) {
        exit_status status = fail_system(path, "open");
        free(own);
        return status;
    }
    *file = &own->base;
    return EXIT_DONE;
}
