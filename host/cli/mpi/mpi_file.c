#include "cli/mpi/mpi_file.h"

#include <mpi.h>

enum {
    LARGEST_WRITE = 1 << 30 /* counts are ints */
};

/* A job has one output, and a rank that could not allocate would leave the others waiting. */
static struct {
    shared_file base;
    const char *path;
    MPI_File handle;
} output;

static exit_status check(int result, const char *action)
{
    if (result == MPI_SUCCESS)
        return EXIT_DONE;
    char cause[MPI_MAX_ERROR_STRING];
    int length = 0;
    MPI_Error_string(result, cause, &length);
    return fail("%s: cannot %s: %s", output.path, action, cause);
}

static exit_status write_at(shared_file *file, int64_t offset, const void *data, size_t bytes)
{
    (void)file;
    for (size_t done = 0; done < bytes;) {
        int count = bytes - done < LARGEST_WRITE ? (int)(bytes - done) : LARGEST_WRITE;
        int written = 0;
        MPI_Status outcome;
        exit_status status =
            check(MPI_File_write_at(output.handle, offset + (MPI_Offset)done,
                                    (const char *)data + done, count, MPI_BYTE, &outcome),
                  "write");
        if (status != EXIT_DONE)
            return status;

        /* Open MPI reports a full disk as a success that wrote less. */
        MPI_Get_count(&outcome, MPI_BYTE, &written);
        if (written != count)
            return fail("%s: cannot write: the disk is full, or a limit was reached", output.path);
        done += (size_t)count;
    }
    return EXIT_DONE;
}

static exit_status sync_file(shared_file *file)
{
    (void)file;
    return check(MPI_File_sync(output.handle), "write");
}

static exit_status close_file(shared_file *file)
{
    (void)file;
    return check(MPI_File_close(&output.handle), "write");
}

exit_status open_mpi_file(const char *path, shared_file **file)
{
    output.base = (shared_file){write_at, sync_file, close_file};
    output.path = path;
    exit_status status =
        check(MPI_File_open(MPI_COMM_WORLD, path, MPI_MODE_WRONLY, MPI_INFO_NULL, &output.handle),
              "open");
    int failed = status != EXIT_DONE;
    MPI_Allreduce(MPI_IN_PLACE, &failed, 1, MPI_INT, MPI_LOR, MPI_COMM_WORLD);

    /* Closing is collective, so a file that only some ranks could open has to stay open. */
    if (failed)
        return EXIT_FAILED;
    *file = &output.base;
    return EXIT_DONE;
}
