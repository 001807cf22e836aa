#include "cli/run/worker.h"

#include "cli/frame/running.h"
#include "cli/pipeline/root_sets.h"
#include "io/threads.h"

enum {
    /* The results of one batch: enough to repay a launch, few enough to stay in the cache. */
    BYTES_A_THREAD = 9 << 18,
    /* The inputs and results of a batch that is to fill a GPU. */
    GPU_BATCH_BYTES = 512 << 20,
    MOST_THREADS_COUNTED = 16,
    FEWEST_ROWS = 64
};

/* Batches grow while they take less than this, so that cheap rows go to a device in large windows
 * and costly ones still show progress. No result depends on where a batch ends. */
static const double brisk_seconds = 0.1;

double row_cost(const operation *task, int64_t degree)
{
    double terms = (double)(degree + 1);
    return task->cost * terms * (task->finds_root_sets ? terms : 1);
}

static int threads_of(const worker *self)
{
    int threads = io_thread_count((int)self->given.call->running.threads);
    return threads < MOST_THREADS_COUNTED ? threads : MOST_THREADS_COUNTED;
}

int64_t opening_pace(const worker *self, int64_t degree)
{
    const operation *task = self->task;
    /* Nothing tells beforehand how long an exact answer is, or how long it takes. */
    if (task->answer_columns != NULL)
        return task->shows_steps ? MOST_ROWS_WITH_STEPS : threads_of(self);
    int64_t rows = (int64_t)(0x1p27 / row_cost(task, degree));
    /* Vector lanes hold rows; but at a high degree they hold the roots of one row. */
    int64_t fewest = task->finds_root_sets ? threads_of(self) : FEWEST_ROWS;
    return rows > fewest ? rows : fewest;
}

/* With --stats alone, the library reduces the values where they are computed. */
static bool keeps_values(const worker *self)
{
    return self->output->write != NULL || self->check.reference != NULL ||
           self->task->finds_root_sets || (self->given.is_keyed && !self->given.uses_curve);
}

static size_t batch_bytes(const worker *self)
{
    int threads = threads_of(self);
    return (size_t)(threads > 2 ? threads : 2) * BYTES_A_THREAD;
}

static size_t result_bytes_a_row(const worker *self, int64_t degree)
{
    layout parts = self->task->lay_out(self->task, &self->given, degree);
    size_t bytes = bytes_per_row(&parts) + self->output->text_bytes;
    if (self->task->finds_root_sets) /* as packed or listed */
        bytes += (size_t)roots_a_row(&self->given, degree) * horner_type_size(HORNER_COMPLEX_F64);
    return bytes;
}

/* A GPU wants far more rows than fit a CPU's cache, from the inputs too. *rows is 0 without one. */
static exit_status size_for_gpu(worker *self, int64_t degree, int64_t *rows)
{
    *rows = 0;
    if (self->task->answer_columns != NULL)
        return EXIT_DONE;
    exit_status status = check_call(self->context, horner_preferred_rows(self->context, rows));
    size_t input_bytes = horner_type_size(HORNER_COMPLEX_F64) *
                         (self->given.polynomials.is_whole ? 1 : (size_t)degree + 2);
    int64_t fitting = (int64_t)(GPU_BATCH_BYTES / (result_bytes_a_row(self, degree) + input_bytes));
    if (*rows > fitting)
        *rows = fitting / FEWEST_ROWS * FEWEST_ROWS;
    self->given.polynomials.gpu_block_rows = self->given.points.gpu_block_rows = *rows;
    return status;
}

/* Whether a batch needs memory for each row, even if its points are a grid. */
static bool has_inputs_for_each_row(const inputs *given)
{
    bool has_any = given->uses_curve && polynomial_count(given) > 1;
    for (int extra = 0; extra < EXTRA_COUNT; extra++)
        has_any |= chooses_root(extra) && given->sides[extra] != SIDE_NEITHER;
    return has_any;
}

static exit_status next_batch(worker *self, int64_t row, int64_t limit, batch *cut)
{
    int64_t degree = self->given.polynomials.degree;
    exit_status status = degree == UNKNOWN ? degree_at(&self->given, row, &degree) : EXIT_DONE;
    if (status != EXIT_DONE)
        return status;
    if (self->pace == 0)
        self->pace = opening_pace(self, degree);
    int64_t rows = self->pace;
    if (keeps_values(self) || has_inputs_for_each_row(&self->given)) {
        int64_t fitting = (int64_t)(batch_bytes(self) / result_bytes_a_row(self, degree));
        fitting = fitting > FEWEST_ROWS ? fitting / FEWEST_ROWS * FEWEST_ROWS
                                        : fitting + threads_of(self);
        rows = rows < fitting ? rows : fitting;
    }
    int64_t gpu_rows;
    status = size_for_gpu(self, degree, &gpu_rows);
    rows = rows > gpu_rows ? rows : gpu_rows;
    return status == EXIT_DONE ? cut_batch(&self->given, row, rows < limit ? rows : limit, cut)
                               : status;
}

/* Empties a batch that must be cut again, with more slots for its roots. */
static exit_status compute(worker *self, batch *cut, summary *done)
{
    const operation *task = self->task;
    results *found = &self->found;
    bool summarises = self->given.call->output.statistics;
    layout parts = task->lay_out(task, &self->given, cut->polynomials.degree);
    exit_status status = fit_results(found, &parts, keeps_values(self) ? cut->row_count : 0);
    if (status != EXIT_DONE)
        return status;

    horner_statistics statistics = {0};
    found->statistics = summarises ? &statistics : NULL;
    status = check_call(self->context, compute_batch(task, self->context, cut, found));
    found->statistics = NULL;
    if (status != EXIT_DONE)
        return status;

    int64_t slots = task->finds_root_sets && cut->curve != NULL ? root_slots_needed(found) : 0;
    if (slots > self->given.root_slots) {
        self->given.root_slots = slots + slots / 4;
        cut->row_count = 0;
        return EXIT_DONE;
    }
    settle_statuses(found, done->status_counts);
    for (int i = 0; i < HORNER_ROW_STATUS_SLOTS && !keeps_values(self); i++)
        done->status_counts[i] += statistics.status_counts[i];
    if (summarises && task->finds_root_sets)
        summarise_roots(found, &statistics);
    if (summarises)
        horner_statistics_merge(&done->statistics, &statistics);
    done->nearly_real_rows += found->nearly_real_rows;
    done->near_end_rows += found->near_end_rows;
    done->flat_rows += found->flat_rows;
    done->rows += cut->row_count;
    return EXIT_DONE;
}

static exit_status write_batch(worker *self, const batch *cut)
{
    if (self->output->write == NULL)
        return EXIT_DONE;
    progress *in_the_way = self->output->is_on_terminal ? self->meter : NULL;
    hide_progress(in_the_way);
    exit_status status = self->output->write(self->output, cut, &self->found);
    reveal_progress(in_the_way);
    return status;
}

/* Adds the time since *mark to *total, moves the mark, and returns that time. */
static double lap(double *mark, double *total)
{
    double seconds = seconds_now() - *mark;
    *mark += seconds;
    *total += seconds;
    return seconds;
}

static exit_status process(worker *self, batch *cut, double *mark, summary *done)
{
    exit_status status = compute(self, cut, done);
    double seconds = lap(mark, &self->computing_seconds);
    if (cut->row_count == 0)
        return status;
    if (seconds < brisk_seconds && cut->row_count > self->pace / 2)
        self->pace = cut->row_count * (seconds < brisk_seconds / 8 ? 8 : 2);
    if (status == EXIT_DONE)
        status = verify_batch(&self->check, cut, &self->found, done);
    lap(mark, &self->verifying_seconds);
    if (status == EXIT_DONE)
        status = write_batch(self, cut);
    lap(mark, &self->writing_seconds);
    return status;
}

exit_status work_on(worker *self, const assignment *rows, summary *done)
{
    double mark = seconds_now();
    for (int64_t row = rows->first; row < rows->end && row != row_count(&self->given);) {
        batch cut;
        exit_status status = next_batch(self, row, rows->end - row, &cut);
        lap(&mark, &self->reading_seconds);
        if (status != EXIT_DONE || cut.row_count == 0)
            return status;
        status = process(self, &cut, &mark, done);
        if (status != EXIT_DONE)
            return status;
        row += cut.row_count;
        int64_t by_all = rows->rows_before + (row - rows->first) * rows->rank_count;
        if (self->meter != NULL)
            update_progress(self->meter, by_all, share_before(&self->given, by_all));
    }
    return EXIT_DONE;
}
