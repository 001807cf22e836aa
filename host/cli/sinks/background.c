#include "cli/sinks/background.h"

#include <pthread.h>
#include <stdlib.h>

enum {
    /* With batches in hand, neither thread has to wait for the other to wake. */
    QUEUE_LENGTH = 4
};

typedef struct queued_batch {
    buffer elements;
    int64_t first_row, row_count;
} queued_batch;

struct background {
    const array_format *format;
    store_function store;
    void *owner;
    pthread_t thread;

    /* Batch n is queue[n % QUEUE_LENGTH]. The thread owns those from `written` up to `queued`, and
     * the caller the others. The lock guards the rest. */
    queued_batch queue[QUEUE_LENGTH];
    pthread_mutex_t lock;
    pthread_cond_t changed;
    int64_t queued, written;
    bool stopped;
    exit_status status; /* after a failure, batches are dropped */
};

static void *keep_writing(void *argument)
{
    background *writer = argument;
    exit_status status = EXIT_DONE;
    pthread_mutex_lock(&writer->lock);
    while (!writer->stopped) {
        if (writer->written == writer->queued) {
            pthread_cond_wait(&writer->changed, &writer->lock);
            continue;
        }
        const queued_batch *next = &writer->queue[writer->written % QUEUE_LENGTH];
        pthread_mutex_unlock(&writer->lock);
        if (status == EXIT_DONE)
            status =
                writer->store(writer->owner, next->elements.data, next->first_row, next->row_count);
        pthread_mutex_lock(&writer->lock);
        writer->status = status;
        writer->written++;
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

static exit_status wait_until_left(background *writer, int64_t most_batches)
{
    pthread_mutex_lock(&writer->lock);
    while (writer->queued - writer->written > most_batches)
        pthread_cond_wait(&writer->changed, &writer->lock);
    exit_status status = writer->status;
    pthread_mutex_unlock(&writer->lock);
    return status;
}

exit_status wait_for_background(background *writer)
{
    return wait_until_left(writer, 0);
}

exit_status write_in_background(background *writer, const batch *cut, results *found)
{
    queued_batch *next = &writer->queue[writer->queued % QUEUE_LENGTH];
    exit_status status = wait_until_left(writer, QUEUE_LENGTH - 1);
    if (status == EXIT_DONE)
        status = pack_array(writer->format, found, &next->elements);
    if (status != EXIT_DONE)
        return status;
    next->first_row = cut->first_row;
    next->row_count = cut->row_count;
    pthread_mutex_lock(&writer->lock);
    writer->queued++;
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
    for (int i = 0; i < QUEUE_LENGTH; i++)
        buffer_free(&writer->queue[i].elements);
    free(writer);
    return status;
}
