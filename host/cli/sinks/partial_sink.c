/* Results as a .npy array that several ranks write, or that outlives an interrupted run.
 *
 * The header is written last, so until the array is whole no program takes it for one. The leader
 * alone creates, renames and removes files, and keeps the checkpoint. */
#include "cli/sinks/sink.h"

#include "cli/frame/files.h"
#include "cli/sinks/background.h"
#include "cli/sinks/checkpoint.h"
#include "cli/sinks/partial_file.h"
#include "io/replacement.h"

#include <inttypes.h>
#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct partial_sink {
    sink base;
    const team *ranks;
    bool resumable;
    bool owns_files; /* the leader, once it may remove what it has made */
    array_format format;
    char header[IO_NPY_HEADER_SIZE];
    int64_t header_bytes;
    partial_names names;
    checkpoint record;
    int64_t recorded_rows;
    shared_file *file;
    background *writer;
} partial_sink;

static int64_t offset_of_row(const partial_sink *self, int64_t row)
{
    return self->header_bytes + array_bytes(&self->format, row);
}

static exit_status store_rows(void *owner, const void *elements, int64_t first_row,
                              int64_t row_count)
{
    partial_sink *self = owner;
    return self->file->write(self->file, offset_of_row(self, first_row), elements,
                             (size_t)array_bytes(&self->format, row_count));
}

static exit_status write_batch(sink *base, const batch *cut, results *found)
{
    return write_in_background(((partial_sink *)base)->writer, cut, found);
}

static exit_status settle(sink *base)
{
    partial_sink *self = (partial_sink *)base;
    exit_status written = wait_for_background(self->writer);
    exit_status synced = self->resumable ? self->file->sync(self->file) : EXIT_DONE;
    return written != EXIT_DONE ? written : synced;
}

static exit_status record(sink *base, const summary *done)
{
    partial_sink *self = (partial_sink *)base;
    if (!self->resumable || !self->owns_files)
        return EXIT_DONE;
    self->recorded_rows = done->rows;
    return save_checkpoint(&self->record, done);
}

static exit_status close_file(partial_sink *self, exit_status status)
{
    exit_status written = stop_background(self->writer);
    status = agree_on(self->ranks, status != EXIT_DONE ? status : written);
    if (self->file == NULL)
        return status;
    if (status == EXIT_DONE) {
        if (self->owns_files)
            status = self->file->write(self->file, 0, self->header, (size_t)self->header_bytes);
        exit_status synced = self->file->sync(self->file);
        status = status != EXIT_DONE ? status : synced;
    }
    exit_status closed = self->file->close(self->file);
    return agree_on(self->ranks, status != EXIT_DONE ? status : closed);
}

static exit_status close_sink(sink *base, const summary *done, exit_status status)
{
    (void)done;
    partial_sink *self = (partial_sink *)base;
    status = close_file(self, status);
    if (self->owns_files && status == EXIT_DONE)
        status = publish_partial_file(&self->names);
    if (self->owns_files && status != EXIT_DONE && self->recorded_rows > 0) {
        note("%" PRId64 " rows are kept in %s; the same command continues from there",
             self->recorded_rows, self->names.partial);
    } else if (self->owns_files) {
        unlink(self->names.partial);
        if (self->resumable)
            unlink(self->names.checkpoint);
    }
    io_forget_on_signal(self->names.partial);
    close_checkpoint(&self->record);
    free(self);
    return status;
}

/* Settles how many rows of the partial file can be believed. */
static exit_status recover(partial_sink *self, inputs *given)
{
    summary *done = &self->base.resumed;
    self->record.path = self->names.checkpoint;
    self->record.total_rows = row_count(given);
    exit_status status =
        fingerprint_job(given, self->header, (size_t)self->header_bytes, &self->record.job);
    if (status == EXIT_DONE)
        status = open_checkpoint(&self->record, done);
    if (status != EXIT_DONE)
        return status;
    if (done->rows > 0 && file_size(self->names.partial) < offset_of_row(self, done->rows)) {
        note("%s is missing or shorter than its checkpoint says; starting again",
             self->names.partial);
        *done = (summary){0};
    } else if (done->rows > 0) {
        note("resuming at row %" PRId64 " of %" PRId64, done->rows, row_count(given));
    }
    self->owns_files = true;
    return record(&self->base, done);
}

static exit_status prepare_files(partial_sink *self, inputs *given)
{
    const invocation *call = given->call;
    exit_status status = check_output(call);
    if (status == EXIT_DONE)
        status = name_partial_file(call->output.path, self->resumable, &self->names);
    if (status == EXIT_DONE && self->resumable)
        status = recover(self, given);
    if (status != EXIT_DONE)
        return status;
    self->owns_files = true;
    if (!self->resumable)
        io_remove_on_signal(self->names.partial);
    int64_t kept = self->base.resumed.rows > 0 ? offset_of_row(self, self->base.resumed.rows) : 0;
    return prepare_partial_file(&self->names, kept, offset_of_row(self, row_count(given)));
}

static exit_status open_file(partial_sink *self)
{
    if (self->ranks == NULL)
        return open_own_file(self->names.partial, &self->file);
    self->ranks->broadcast(&self->names, sizeof self->names);
    self->ranks->broadcast(&self->base.resumed, sizeof self->base.resumed);

    /* When one rank is killed, the launcher sends the others a signal; any of them can tidy up. */
    if (!self->resumable && !self->owns_files)
        io_remove_on_signal(self->names.partial);
    return self->ranks->open_file(self->names.partial, &self->file);
}

exit_status open_partial_sink(const operation *task, inputs *given, sink **opened)
{
    const team *ranks = given->call->team;
    partial_sink *self = malloc(sizeof *self);
    exit_status status = agree_on(ranks, self != NULL ? EXIT_DONE : fail_memory());
    if (status != EXIT_DONE || self == NULL) {
        free(self);
        return status;
    }
    *self = (partial_sink){.base = {write_batch, settle, record, .close = close_sink},
                           .ranks = ranks,
                           .resumable = given->call->output.resume,
                           .record.descriptor = -1};
    *opened = &self->base;
    (void)signal(SIGXFSZ, SIG_IGN); /* so that a limit on the size of files arrives as an error */
    status = describe_array(task, given, &self->format);
    self->header_bytes = (int64_t)io_npy_header(&self->format.array, self->header);
    if (status == EXIT_DONE && is_leader(ranks))
        status = prepare_files(self, given);
    status = agree_on(ranks, status);
    if (status == EXIT_DONE)
        status = open_file(self);
    return status == EXIT_DONE ? start_background(&self->format, store_rows, self, &self->writer)
                               : status;
}
