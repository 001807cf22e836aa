#include "io/replacement.h"

#include "io/text.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static int named_descriptor(const char *path)
{
    if (strcmp(path, "/dev/stdout") == 0)
        return STDOUT_FILENO;
    if (strcmp(path, "/dev/stderr") == 0)
        return STDERR_FILENO;
    io_text rest = io_text_of(path);
    if (!io_take_prefix(&rest, "/dev/fd/") && !io_take_prefix(&rest, "/proc/self/fd/"))
        return -1;
    bool is_number = rest.length > 0 && rest.length < 8 && io_count_digits(rest) == rest.length;
    return is_number ? (int)strtol(rest.data, NULL, 10) : -1;
}

int io_folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (int)(slash - path) + 1 : 0;
}

bool io_join_path(char result[PATH_MAX], const char *path, const char *name)
{
    char joined[PATH_MAX];
    int length = snprintf(joined, PATH_MAX, "%.*s%s", name[0] == '/' ? 0 : io_folder_length(path),
                          path, name);
    errno = ENAMETOOLONG;
    if (length < 0 || length >= PATH_MAX)
        return false;
    memcpy(result, joined, (size_t)length + 1);
    return true;
}

static bool follow_links(char path[PATH_MAX])
{
    for (int hops = 0; hops < 40; hops++) {
        char link[PATH_MAX];
        ssize_t length = named_descriptor(path) < 0 ? readlink(path, link, sizeof link - 1) : -1;
        if (length < 0)
            return true;
        link[length] = '\0';
        if (!io_join_path(path, path, link))
            return false;
    }
    errno = ELOOP;
    return false;
}

bool io_find_target(const char *path, io_target *target)
{
    if (!io_join_path(target->path, "", path) || !follow_links(target->path))
        return false;
    target->descriptor = named_descriptor(target->path);
    struct stat old;
    bool exists = target->descriptor < 0 && stat(path, &old) == 0;
    target->is_replaced = target->descriptor < 0 && (!exists || S_ISREG(old.st_mode));
    return !target->is_replaced || (exists ? access(path, W_OK) == 0 : errno == ENOENT && *path);
}

io_descriptor_path io_path_of(int descriptor)
{
    io_descriptor_path path;
    (void)snprintf(path.string, sizeof path.string, "/proc/self/fd/%d", descriptor);
    return path;
}

void io_inherit_permissions(int descriptor, const char *replaced)
{
    struct stat old;
    if (stat(replaced, &old) != 0)
        return;
    mode_t mode = old.st_mode & 0777;
    /* What the old group was allowed must not pass to another group. */
    if (fchown(descriptor, old.st_uid, old.st_gid) != 0 &&
        fchown(descriptor, (uid_t)-1, old.st_gid) != 0)
        mode &= ~(mode_t)070 | (mode & 07) << 3;
    fchmod(descriptor, mode);
}

bool io_synchronise(int descriptor)
{
    return fsync(descriptor) == 0 || errno == EINVAL || errno == ENOSYS || errno == ENOTSUP;
}

bool io_rename_durably(const char *from, const char *to)
{
    char folder[PATH_MAX];
    if (!io_join_path(folder, to, ".") || rename(from, to) != 0)
        return false;
    int descriptor = open(folder, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (descriptor < 0) /* a folder may allow writing and not reading */
        return true;
    bool done = io_synchronise(descriptor);
    int cause = errno;
    close(descriptor);
    errno = cause;
    return done;
}

/* A command has one output, and seldom a second. */
enum {
    SLOT_COUNT = 8
};
static _Atomic(const char *) paths[SLOT_COUNT];

static void remove_and_die(int number)
{
    for (int i = 0; i < SLOT_COUNT; i++) {
        const char *path = atomic_load(&paths[i]);
        if (path)
            unlink(path);
    }
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}

void io_catch_fatal_signals(void)
{
    static const int numbers[] = {SIGHUP,  SIGINT,  SIGQUIT, SIGTERM, SIGXCPU,
                                  SIGALRM, SIGABRT, SIGBUS,  SIGUSR1, SIGUSR2};
    for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) {
        struct sigaction action;
        if (sigaction(numbers[i], NULL, &action) == 0 && action.sa_handler == SIG_DFL) {
            action.sa_handler = remove_and_die;
            action.sa_flags = 0;
            sigaction(numbers[i], &action, NULL);
        }
    }
}

static void replace_path(const char *old, const char *path)
{
    for (int i = 0; i < SLOT_COUNT; i++) {
        const char *expected = old;
        if (atomic_compare_exchange_strong(&paths[i], &expected, path))
            return;
    }
}

void io_remove_on_signal(const char *path)
{
    replace_path(NULL, path);
}

void io_forget_on_signal(const char *path)
{
    replace_path(path, NULL);
}
