#include "cli/sinks/checkpoint.h"

#include "cli/sinks/fingerprint.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

#define MAGIC "horner-checkpoint "

enum {
    VERSION = 1,
    RECORD_BYTES = 512,
    STATUS_COUNT = HORNER_ROW_INVALID + 1
};

/* Twelve lines of at most 36 characters, padded with spaces. */
static void format_record(const checkpoint *record, const summary *done,
                          char text[RECORD_BYTES + 1])
{
    char *next = text;
    const char *end = text + RECORD_BYTES;
    next += snprintf(next, (size_t)(end - next),
                     MAGIC "%d\njob %016" PRIx64 "\ntotal %" PRId64 "\ndone %" PRId64 "\n", VERSION,
                     record->job, record->total_rows, done->rows);
    for (int i = 0; i < STATUS_COUNT; i++)
        next += snprintf(next, (size_t)(end - next), "%s %" PRId64 "\n",
                         horner_row_status_name((horner_row_status)i), done->status_counts[i]);
    next +=
        snprintf(next, (size_t)(end - next), "nearly-real %" PRId64 "\n", done->nearly_real_rows);
    next += snprintf(next, (size_t)(end - next), "hash %016" PRIx64 "\n",
                     hash_bytes(EMPTY_HASH, text, (size_t)(next - text)));
    memset(next, ' ', (size_t)(end - next));
    text[RECORD_BYTES - 1] = '\n';
}

static uint64_t read_field(const char *text, const char *name, int base)
{
    char key[32];
    int length = snprintf(key, sizeof key, "\n%s ", name);
    const char *line = strstr(text, key);
    return line != NULL ? strtoull(line + length, NULL, base) : 0;
}

/* A record is sound if writing what it says gives it back. */
static bool parse_record(const char *text, checkpoint *stored, summary *done)
{
    stored->job = read_field(text, "job", 16);
    stored->total_rows = (int64_t)read_field(text, "total", 10);
    done->rows = (int64_t)read_field(text, "done", 10);
    for (int i = 0; i < STATUS_COUNT; i++)
        done->status_counts[i] =
            (int64_t)read_field(text, horner_row_status_name((horner_row_status)i), 10);
    done->nearly_real_rows = (int64_t)read_field(text, "nearly-real", 10);
    char again[RECORD_BYTES + 1];
    format_record(stored, done, again);
    return memcmp(text, again, RECORD_BYTES) == 0 && done->rows >= 0 &&
           done->rows <= stored->total_rows;
}

static exit_status read_record(const checkpoint *record, summary *done)
{
    char text[RECORD_BYTES + 1] = {0};
    ssize_t length = pread(record->descriptor, text, RECORD_BYTES, 0);
    if (length < 0)
        return fail("%s: cannot read: %s", record->path, strerror(errno));
    if (length == 0)
        return EXIT_DONE;

    bool has_magic = strncmp(text, MAGIC, strlen(MAGIC)) == 0;
    long version = has_magic ? strtol(text + strlen(MAGIC), NULL, 10) : 0;
    checkpoint stored = {0};
    if (version > VERSION)
        return fail("%s: this checkpoint has version %ld, which needs a later horner", record->path,
                    version);
    if (!parse_record(text, &stored, done))
        return fail("%s: this checkpoint is damaged; remove it to start again", record->path);
    if (stored.job != record->job || stored.total_rows != record->total_rows)
        return fail("%s: this checkpoint belongs to a different job; run that job's command to "
                    "finish it, or remove the checkpoint to start this one",
                    record->path);
    return EXIT_DONE;
}

exit_status open_checkpoint(checkpoint *record, summary *done)
{
    record->descriptor = open(record->path, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
    if (record->descriptor < 0)
        return fail("%s: cannot open: %s", record->path, strerror(errno));

    /* Some cluster file systems have no locks; there the run goes on without one. */
    bool in_use = flock(record->descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK;
    exit_status status = in_use ? fail("%s: another run is using this checkpoint", record->path)
                                : read_record(record, done);
    if (status != EXIT_DONE)
        close_checkpoint(record);
    return status;
}

exit_status save_checkpoint(const checkpoint *record, const summary *done)
{
    char text[RECORD_BYTES + 1];
    format_record(record, done, text);
    if (pwrite(record->descriptor, text, RECORD_BYTES, 0) != RECORD_BYTES ||
        fdatasync(record->descriptor) != 0)
        return fail("%s: cannot write: %s", record->path, strerror(errno));
    return EXIT_DONE;
}

void close_checkpoint(checkpoint *record)
{
    if (record->descriptor >= 0)
        close(record->descriptor);
    record->descriptor = -1;
}
