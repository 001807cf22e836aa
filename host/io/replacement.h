/* The steps of replacing a file by one that was written beside it. A failure leaves its cause in
 * errno. */
#ifndef HORNER_IO_REPLACEMENT_H
#define HORNER_IO_REPLACEMENT_H

#include <limits.h>
#include <stdbool.h>

/* The length of the folder part of a path, with its slash. */
int io_folder_length(const char *path);

/* Replaces the last part of `path` by `name`, or all of it if `name` is absolute. */
bool io_join_path(char result[PATH_MAX], const char *path, const char *name);

/* What writing to a path comes to. */
typedef struct io_target {
    /* The file to replace. Unlike realpath, this follows a symbolic link to one that does not exist
     * yet. */
    char path[PATH_MAX];
    /* What /dev/stdout or /dev/fd/3 stands for, or -1. Behind it may be a file that the shell
     * opened, which must be neither replaced nor truncated. */
    int descriptor;
    bool is_replaced; /* false for such a descriptor, a pipe or a device */
} io_target;

/* Fails for a file that is protected against writing, since renaming would get round that. */
bool io_find_target(const char *path, io_target *target);

/* A path that leads to whatever a descriptor has open, where /proc is mounted. */
typedef struct io_descriptor_path {
    char string[32];
} io_descriptor_path;
io_descriptor_path io_path_of(int descriptor);

/* Gives an open file the owner, group and permissions of `replaced`, if that exists, as far as this
 * user may. */
void io_inherit_permissions(int descriptor, const char *replaced);

/* Waits until a file's contents, or a folder's names, are on the disk. Succeeds on a file system
 * that has no such operation. */
bool io_synchronise(int descriptor);

/* Renames, and waits until the new name is on the disk. The contents must be there already, or a
 * power failure could leave that name on an empty file. */
bool io_rename_durably(const char *from, const char *to);

/* Temporary files that must not outlast a signal that ends the process. */

/* To be called before OpenCL is first used. Signals that are ignored or handled by then are left
 * alone. A driver that takes them later, as PoCL's compiler does, passes them on to this handler.
 */
void io_catch_fatal_signals(void);

/* `path` must stay valid until it is forgotten. */
void io_remove_on_signal(const char *path);
void io_forget_on_signal(const char *path);

#endif
