#include "cli/sinks/background.h"

#include <pthread.h>
#include <stdlib.h>

struct background {
    const array_format *format;
    store_function store;
    void *owner;
    buffer packed; /* the caller's */
    pthread_t thread;

    /* While `busy`, the thread owns the buffer and the rows. The lock guards the rest. */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool busy, stopped;
    exit_status status;
    buffer writing;
    int64_t first_row, row_count;
};

static void *keep_writing(void *argument)
{
    background *writer = argument;
    pthread_mutex_lock(&writer->lock);
    while (!writer->stopped) {
        if (!writer->busy) {
            pthread_cond_wait(&writer->changed, &writer->lock);
            continue;
        }
        pthread_mutex_unlock(&writer->lock);
        exit_status status = writer->store(writer->owner, writer->writing.data, writer->first_row,
                                           writer->row_count);
        pthread_mutex_lock(&writer->lock);
        writer->status = status;
        writer->busy = false;
        pthread_cond_signal(&writer->changed);
    }
    pthread_mutex_unlock(&writer->lock);
    return NULL;
}

exit_status start_background(const array_format *format, store_function store, void *owner,
                             background **started)
{
    background *writer = malloc(sizeof *writer);
    if (writer == NULL)
        return fail_memory();
    *writer = (background){.format = format,
                           .store = store,
                           .owner = owner,
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .changed = PTHREAD_COND_INITIALIZER};
    int error = pthread_create(&writer->thread, NULL, keep_writing, writer);
    if (error != 0) {
        free(writer);
        return fail("cannot start a thread: %s", strerror(error));
    }
    *started = writer;
    return EXIT_DONE;
}

exit_status wait_for_background(background *writer)
{
    pthread_mutex_lock(&writer->lock);
    while (writer->busy)
        pthread_cond_wait(&writer->changed, &writer->lock);
    exit_status status = writer->status;
    pthread_mutex_unlock(&writer->lock);
    return status;
}

exit_status write_in_background(background *writer, const batch *cut, results *found)
{
    exit_status status = pack_array(writer->format, found, &writer->packed);
    if (status == EXIT_DONE)
        status = wait_for_background(writer);
    if (status != EXIT_DONE)
        return status;
    pthread_mutex_lock(&writer->lock);
    buffer written = writer->writing;
    writer->writing = writer->packed;
    writer->packed = written;
    writer->first_row = cut->first_row;
    writer->row_count = cut->row_count;
    writer->busy = true;
    pthread_cond_signal(&writer->changed);
    pthread_mutex_unlock(&writer->lock);
    return EXIT_DONE;
}

exit_status stop_background(background *writer)
{
    if (writer == NULL)
        return EXIT_DONE;
    exit_status status = wait_for_background(writer);
    pthread_mutex_lock(&writer->lock);
    writer->stopped = true;
    pthread_cond_signal(&writer->changed);
    pthread_mutex_unlock(&writer->lock);
    pthread_join(writer->thread, NULL);
    buffer_free(&writer->packed);
    buffer_free(&writer->writing);
    free(writer);
    return status;
}
