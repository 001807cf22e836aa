#include "core/chunks.h"

#include "common/parallel.h"
#include "core/summary.h"

#include <math.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

enum {
    CACHE_LINE = 64,
    SCRATCH_BYTES_A_CHUNK = 64 << 20,
    /* Results larger than this would push themselves out of a typical last-level cache. */
    LARGE_RESULT_BYTES = 24 << 20,
    POINTS_A_PIECE = 1 << 14,
    /* The trial of streaming stores. Its first turn also wakes the threads, or builds a program.
     * Each takes one part of the job, up to so many rows. */
    TRIAL_TURNS = 5,
    TRIAL_PARTS = 32,
    MOST_TRIAL_ROWS = 1 << 22
};

/* The pace of a job that can be interrupted. */
static const double FIRST_CHUNK_OPERATIONS = 3e7;
static const double SECONDS_A_CHUNK = 0.2;
static const double MOST_CHUNK_GROWTH = 16;

/* In operations a row. Up to the first, memory sets the pace. Up to the second, a device could not
 * repay the transfers. */
static const double MEMORY_BOUND_COST = 24;
static const double TRANSFER_BOUND_COST = 260;
/* Streaming must take less than this share of the time, since the timings are rough. */
static const double STREAMING_WINS = 0.9;

typedef struct runner {
    horner_context *context;
    const job_plan *plan;
    task whole;
    bool revisits_results;
    bool converts_points;      /* from their storage, a chunk at a time */
    horner_points overwritten; /* the storage of points that are also the first result */
    int64_t chunk_rows;
    int64_t lent_rows, lent_row_bytes;
    void *lent[OPERAND_SLOTS]; /* scratch for needed results, and for points that are copied */
    void *kept;                /* the one of them that may stay on the device */
} runner;

static bool is_same_array(const task *work, const operand *a, const operand *b)
{
    return a->data != NULL && a->data == b->data && a->element_size == b->element_size &&
           (work->outer_count == 1 || a->outer_stride == b->outer_stride) &&
           (work->inner_count == 1 || a->inner_stride == b->inner_stride);
}

static bool works_in_place(const runner *self)
{
    const operand *operands = self->whole.operands;
    return is_same_array(&self->whole, &operands[POINTS], &operands[self->plan->first_result]);
}

static bool overwrites_storage(const task *work, int slot)
{
    const horner_points *points = work->grids[0].stored;
    return work->operands[slot].data == points->data ||
           (task_is_dense(work, slot) && spans_overlap(task_span(work, slot), stored_span(points)));
}

/* Arrays with gaps may interleave, so only what certainly collides is refused. */
static horner_status check_results(const runner *self)
{
    const task *work = &self->whole;
    int present[OPERAND_SLOTS];
    byte_span spans[OPERAND_SLOTS];
    int count = 0;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        if (work->operands[slot].data == NULL)
            continue;
        present[count++] = slot;
        spans[slot] = task_span(work, slot);
    }
    for (int i = 0; i < count; i++) {
        int slot = present[i];
        const operand *result = &work->operands[slot];
        if (result->access != OPERAND_OUT)
            continue;
        int64_t alignment =
            task_is_complex(work, slot) ? result->element_size / 2 : result->element_size;
        if ((uintptr_t)result->data % (uintptr_t)alignment != 0)
            return fail(self->context, HORNER_ERROR_ARGUMENT,
                        "a result is not aligned to its type");
        if (spans[slot].size < task_bytes(work, slot))
            return fail(self->context, HORNER_ERROR_ARGUMENT,
                        "a result's stride is shorter than its row");
        if (task_has_storage(work) && overwrites_storage(work, slot))
            return fail(self->context, HORNER_ERROR_ARGUMENT,
                        "a result overlaps points that have a storage");
        for (int j = 0; j < count; j++) {
            int other = present[j];
            if (other == slot || !spans_overlap(spans[slot], spans[other]) ||
                (other == POINTS && slot == self->plan->first_result && works_in_place(self)))
                continue;
            if (result->data == work->operands[other].data ||
                (task_is_dense(work, slot) && task_is_dense(work, other)))
                return fail(self->context, HORNER_ERROR_ARGUMENT,
                            "a result overlaps another array");
        }
    }
    return HORNER_OK;
}

horner_status check_job_results(const job *self, const job_plan *plan)
{
    return check_results(&(runner){.context = self->context, .plan = plan, .whole = self->task});
}

static int64_t lent_bytes_a_row(const runner *self, int slot)
{
    if (slot == POINTS && self->converts_points)
        return (int64_t)horner_type_size(self->whole.grids[0].stored->type);
    const operand *array = &self->whole.operands[slot];
    bool is_lent = array->data == NULL && array->access == OPERAND_OUT;
    return is_lent ? array->element_size * array->columns : 0;
}

static void stop_keeping(runner *self)
{
    if (self->kept != NULL)
        engine_release(self->context, self->kept);
    self->kept = NULL;
}

static void return_scratch(runner *self)
{
    stop_keeping(self);
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        if (self->lent[slot] != NULL)
            scratch_return(self->context, self->lent[slot]);
        self->lent[slot] = NULL;
    }
}

static horner_status lend_scratch(runner *self)
{
    self->lent_rows = self->chunk_rows;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        size_t bytes = (size_t)(self->lent_rows * lent_bytes_a_row(self, slot));
        if (bytes == 0)
            continue;
        self->lent[slot] = scratch_take(self->context, bytes);
        if (self->lent[slot] == NULL)
            return fail_memory(self->context);
        if (self->plan->statistics != NULL && slot == self->plan->summarised) {
            horner_status status = engine_keep(self->context, (byte_span){self->lent[slot], bytes});
            if (status != HORNER_OK)
                return status;
            self->kept = self->lent[slot];
        }
    }
    return HORNER_OK;
}

/* Comes before each chunk, since `auto` may move a job to a device that wants larger ones. */
static horner_status size_chunk(runner *self)
{
    int64_t rows = engine_chunk_rows(self->context, self->revisits_results);
    int64_t room = engine_scratch_bytes(self->context, SCRATCH_BYTES_A_CHUNK);
    if (self->lent_row_bytes > 0 && rows > room / self->lent_row_bytes)
        rows = self->lent_row_bytes < room ? room / self->lent_row_bytes : 1;
    self->chunk_rows = rows < task_rows(&self->whole) ? rows : task_rows(&self->whole);
    if (self->lent_row_bytes == 0 || self->chunk_rows <= self->lent_rows)
        return HORNER_OK;
    return_scratch(self);
    return lend_scratch(self);
}

/* Higher rungs, and a second try on the CPU, need the points after results have overwritten them.
 * So they are given a storage, from which each chunk or block gets a copy. */
static horner_status copy_points_as_needed(runner *self)
{
    task *whole = &self->whole;
    const operand given = whole->operands[POINTS];
    const bool is_complex = task_is_complex(whole, POINTS),
               is_f64 = whole->precision == PRECISION_F64;
    const horner_type complex_type = is_f64 ? HORNER_COMPLEX_F64 : HORNER_COMPLEX_F32;
    self->overwritten = horner_array(is_complex ? complex_type : real_type_of(whole->precision),
                                     given.data, task_rows(whole));
    self->overwritten.storage =
        (horner_storage){.number = is_f64 ? HORNER_NUMBER_F64 : HORNER_NUMBER_F32,
                         .axis_count = 2,
                         .lengths = {whole->outer_count, whole->inner_count},
                         .byte_strides = {given.outer_stride * given.element_size,
                                          given.inner_stride * given.element_size}};
    whole->operands[POINTS] = (operand){0};
    return place_points(self->context, &self->overwritten, (axis_steps){whole->inner_count, 1},
                        &whole->operands[POINTS], whole->grids);
}

/* Points that have a storage are converted a chunk at a time, so that any backend and any rung can
 * take them. But where one light kernel is all that reads them, the threads of `cpu` convert each
 * block just before they use it. That spares the points a journey through the outer caches. */
static void plan_memory(runner *self)
{
    const job_plan *plan = self->plan;
    for (int slot = 0; slot < OPERAND_SLOTS; slot++)
        self->lent_row_bytes += lent_bytes_a_row(self, slot);
    self->revisits_results =
        self->lent_row_bytes > 0 || plan->revisits_results || plan->statistics != NULL;
    if (!task_has_storage(&self->whole) ||
        (plan->is_one_kernel && !self->revisits_results &&
         self->whole.row_cost <= TRANSFER_BOUND_COST && engine_favours_host(self->context)))
        return;
    self->converts_points = self->revisits_results = true;
    self->lent_row_bytes += lent_bytes_a_row(self, POINTS);
}

typedef struct conversion {
    const task *chunk;
    char *room;
    int64_t point_size;
} conversion;

static void convert_range(void *shared, int64_t begin, int64_t end)
{
    const conversion *self = shared;
    task_convert_points(self->chunk, begin, end, self->room + begin * self->point_size);
}

static void convert_chunk(const runner *self, task *chunk)
{
    parallel_for(self->context->threads, task_rows(chunk), POINTS_A_PIECE, convert_range,
                 &(conversion){chunk, self->lent[POINTS], lent_bytes_a_row(self, POINTS)});
    task_adopt_points(chunk, self->lent[POINTS]);
}

static horner_status run_and_summarise(const runner *self, const task *chunk)
{
    horner_status status = self->plan->run(self->context, chunk, self->plan->settings);
    if (status == HORNER_OK && self->plan->statistics != NULL)
        status = summarise_chunk(self->context, chunk, self->plan->summarised, self->plan->classify,
                                 self->plan->settings, self->plan->statistics);
    return status;
}

static horner_status run_chunk(runner *self, task chunk)
{
    if (self->converts_points)
        convert_chunk(self, &chunk);
    for (int slot = 0; slot < OPERAND_SLOTS; slot++) {
        operand *array = &chunk.operands[slot];
        if (array->data == NULL && self->lent[slot] != NULL)
            *array = packed_operand(&chunk, self->lent[slot], OPERAND_OUT, array->element_size,
                                    array->columns);
    }
    horner_status status = run_and_summarise(self, &chunk);
    if (status == HORNER_ERROR_DEVICE && self->kept != NULL &&
        fall_back(self->context, status) == HORNER_OK) {
        /* The only copy of the values was lost with the device, but the inputs are intact. */
        stop_keeping(self);
        status = run_and_summarise(self, &chunk);
    }
    return status;
}

/* Vectors are stored fastest in whole cache lines, and stream only so. The rows before the first
 * boundary therefore go on their own. */
static horner_status run_to_boundary(runner *self, task_cursor *cursor)
{
    const operand *result = &self->whole.operands[self->plan->first_result];
    if (result->inner_stride != 1 || self->whole.outer_count != 1)
        return HORNER_OK;
    cursor->inner = (int64_t)(-(uintptr_t)result->data % CACHE_LINE) / result->element_size;
    return cursor->inner > 0 ? run_chunk(self, task_slice(&self->whole, 0, 1, 0, cursor->inner))
                             : HORNER_OK;
}

/* Whether nothing has yet been written to the page that holds an address. */
static bool is_fresh_page(const char *address)
{
    unsigned char state = 1;
    const char *page = address - (uintptr_t)address % (uintptr_t)sysconf(_SC_PAGESIZE);
    return mincore((void *)page, 1, &state) == 0 && (state & 1) == 0;
}

/* A streaming store spares the reading of its cache line. That is a gain on some processors and a
 * loss on others, so the job tries both kinds in turn; the bits are the same. Fresh pages need no
 * trial, since the system clears them in the cache. */
static horner_status try_streaming(runner *self, task_cursor *cursor)
{
    const byte_span result = task_span(&self->whole, self->plan->first_result);
    const int64_t rows =
        smaller(task_rows(&self->whole) / TRIAL_PARTS / CACHE_LINE * CACHE_LINE, MOST_TRIAL_ROWS);
    if (self->whole.row_cost > MEMORY_BOUND_COST || engine_filling_rows(self->context) > 0 ||
        self->chunk_rows < rows || is_fresh_page(result.begin + result.size / 2))
        return HORNER_OK;
    horner_status status = HORNER_OK;
    double least_seconds[2] = {HUGE_VAL, HUGE_VAL}; /* a row, without streaming and with */
    task chunk;
    for (int turn = 0;
         turn < TRIAL_TURNS && status == HORNER_OK && task_next(&self->whole, rows, cursor, &chunk);
         turn++) {
        chunk.streaming = turn % 2 != 0;
        double started = clock_seconds();
        status = run_chunk(self, chunk);
        double seconds = (clock_seconds() - started) / (double)task_rows(&chunk);
        least_seconds[turn % 2] = fmin(least_seconds[turn % 2], seconds);
    }
    self->whole.streaming = least_seconds[1] < STREAMING_WINS * least_seconds[0];
    return status;
}

/* Rows for a chunk of a job that can be interrupted, in whole cache lines of any result. */
static int64_t paced_rows(const runner *self, double wanted)
{
    int64_t step = (int64_t)CACHE_LINE * self->context->threads;
    wanted = fmax(wanted, (double)engine_filling_rows(self->context));
    int64_t rows =
        wanted < (double)self->chunk_rows ? ((int64_t)wanted / step + 1) * step : self->chunk_rows;
    return rows < self->chunk_rows ? rows : self->chunk_rows;
}

/* An interrupt is heard between chunks, so they must be short. A row's cost is only an estimate,
 * far too low for a row that climbs the ladder, so later chunks are sized by the clock. */
static horner_status run_chunks(runner *self, task_cursor cursor)
{
    double wanted = FIRST_CHUNK_OPERATIONS / (self->whole.row_cost + 1);
    bool is_paced = self->context->interrupt != NULL && task_rows(&self->whole) > 1;
    int64_t rows = is_paced ? paced_rows(self, wanted) : self->chunk_rows;
    for (task chunk; task_next(&self->whole, rows, &cursor, &chunk);) {
        double started = is_paced ? clock_seconds() : 0;
        horner_status status = run_chunk(self, chunk);
        if (status != HORNER_OK || cursor.outer == self->whole.outer_count)
            return status;
        if (is_interrupted(self->context))
            return fail_interrupted(self->context);
        status = size_chunk(self);
        if (status != HORNER_OK)
            return status;
        wanted =
            (double)rows * fmin(MOST_CHUNK_GROWTH, SECONDS_A_CHUNK / (clock_seconds() - started));
        rows = is_paced ? paced_rows(self, wanted) : self->chunk_rows;
    }
    return HORNER_OK;
}

horner_status job_run(const job *self, const job_plan *plan)
{
    if (task_rows(&self->task) == 0)
        return HORNER_OK;
    runner run = {.context = self->context, .plan = plan, .whole = self->task};
    horner_status status = engine_expect(run.context, &run.whole);
    if (status == HORNER_OK)
        status = check_results(&run);
    if (status == HORNER_OK && works_in_place(&run))
        status = copy_points_as_needed(&run);
    plan_memory(&run);
    if (status == HORNER_OK)
        status = size_chunk(&run);

    task_cursor cursor = {0};
    bool is_large =
        !run.revisits_results && task_bytes(&run.whole, plan->first_result) > LARGE_RESULT_BYTES;
    if (status == HORNER_OK && is_large)
        status = run_to_boundary(&run, &cursor);
    if (status == HORNER_OK && is_large)
        status = try_streaming(&run, &cursor);
    if (status == HORNER_OK)
        status = run_chunks(&run, cursor);
    return_scratch(&run);
    return status;
}
