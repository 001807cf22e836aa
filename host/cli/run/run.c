/* One job from start to end.
 *
 * A job that several ranks share, or that can be resumed, runs in ROUNDS. A round is the next
 * stretch of rows, split evenly over the ranks. At its end they combine their summaries, learn of
 * each other's failures, and record a checkpoint. So the rows done are always a prefix of the job,
 * whatever the number of ranks. Any other job is a single round. */
#include "cli/run/run.h"

#include "cli/frame/running.h"
#include "cli/inputs/curve.h"
#include "cli/inputs/opening.h"
#include "cli/pipeline/team.h"
#include "cli/run/worker.h"
#include "cli/sinks/sink.h"
#include "io/output.h"
#include "io/threads.h"

#include <math.h>

/* A round lasts about half as long as the job so far, within these limits: an interruption loses
 * little, and waiting for the slowest rank or the disk is rare. */
static const double shortest_round_seconds = 0.1;
static const double longest_round_seconds = 10;
static const double fastest_growth = 16;

static const double cost_of_writing_a_row = 128; /* in multiply-adds */

typedef struct round_report {
    summary done;
    exit_status status;
    double seconds;
} round_report;

static void merge_reports(void *into, const void *other)
{
    round_report *total = into;
    const round_report *part = other;
    merge_summary(&total->done, &part->done);
    total->status = part->status > total->status ? part->status : total->status;
    total->seconds = fmax(total->seconds, part->seconds);
}

static bool runs_in_rounds(const invocation *call)
{
    return call->team != NULL || call->output.resume;
}

static assignment assign_rows(const team *ranks, int64_t first, int64_t count)
{
    int size = ranks != NULL ? ranks->size : 1;
    int rank = ranks != NULL ? ranks->rank : 0;
    int64_t each = count / size;
    int64_t left_over = count % size;
    int64_t own_first = first + rank * each + (rank < left_over ? rank : left_over);
    return (assignment){own_first, own_first + each + (rank < left_over), first, size};
}

/* A rank that has already failed still takes part, so that the others hear of it. */
static round_report run_round(worker *self, int64_t first, int64_t count, exit_status status)
{
    const team *ranks = self->given.call->team;
    assignment rows = assign_rows(ranks, first, count);
    double started = seconds_now();
    round_report report = {.status = status};
    if (status == EXIT_DONE)
        report.status = work_on(self, &rows, &report.done);
    status = self->output->settle != NULL ? self->output->settle(self->output) : EXIT_DONE;
    if (report.status == EXIT_DONE)
        report.status = status;
    report.seconds = seconds_now() - started;
    if (ranks != NULL)
        ranks->combine(&report, sizeof report, merge_reports);
    return report;
}

/* Every rank plans from the same combined reports, and so comes to the same rounds. */
static exit_status run_rounds(worker *self, summary *done)
{
    const team *ranks = self->given.call->team;
    int64_t total = row_count(&self->given);
    double planned = ceil((double)opening_pace(self, self->given.polynomials.degree) / 16) *
                     (ranks != NULL ? ranks->size : 1);
    double elapsed = 0;
    exit_status status = EXIT_DONE;
    while (done->rows < total) {
        int64_t left = total - done->rows;
        round_report report =
            run_round(self, done->rows, planned < (double)left ? (int64_t)planned : left, status);
        if (report.status != EXIT_DONE)
            return report.status;
        merge_summary(done, &report.done);
        if (self->output->record != NULL)
            status = self->output->record(self->output, done);
        elapsed += report.seconds;
        double wanted = fmin(fmax(elapsed / 2, shortest_round_seconds), longest_round_seconds);

        /* Rounds that are slow for their fixed costs must not shrink, so only long ones do. */
        double growth = fmin(wanted / report.seconds, fastest_growth);
        if (growth > 1 || report.seconds > longest_round_seconds)
            planned = fmax(planned * growth, ranks != NULL ? ranks->size : 1);
    }
    return agree_on(ranks, status);
}

static exit_status run_rows(worker *self, summary *done)
{
    const invocation *call = self->given.call;
    *done = self->output->resumed;
    self->meter =
        start_progress(done->rows, done->rows > 0 ? share_before(&self->given, done->rows) : 0);
    assignment everything = {0, INT64_MAX, 0, 1};
    exit_status status =
        runs_in_rounds(call) ? run_rounds(self, done) : work_on(self, &everything, done);
    stop_progress(self->meter);
    return status;
}

/* Rows can be dealt out or skipped only once their number is known. */
static exit_status prepare_for_rounds(inputs *given)
{
    if (given->call->team != NULL && (given->polynomials.is_pipe || given->points.is_pipe))
        return fail_usage("horner-mpi needs files that every rank can read, not pipes");
    exit_status status = source_keep(&given->polynomials);
    return status == EXIT_DONE ? measure_inputs(given) : status;
}

/* Where computing a row costs no more than writing it, the thread that writes needs a core of its
 * own: sharing one, it would hold up every parallel loop and wait behind their idle spinning. */
static void leave_core_for_writer(const worker *self, running_settings *running)
{
    const inputs *given = &self->given;
    const output_settings *output = &given->call->output;
    bool writes_array = io_has_extension(output->path, ".npy") && !output->statistics;
    if (running->threads == 0 && writes_array && output->verify != VERIFY_ALL &&
        given->origin == POINTS_GRID && running->backend != HORNER_BACKEND_REFERENCE &&
        row_cost(self->task, given->polynomials.degree) <= cost_of_writing_a_row &&
        io_thread_count(0) > 1)
        running->threads = io_thread_count(0) - 1;
}

static exit_status open_worker(worker *self, const invocation *call)
{
    exit_status status = check_sink_options(call, self->task);
    if (status == EXIT_DONE)
        status = open_inputs(call, &self->task->needs, &self->given);
    if (status == EXIT_DONE && runs_in_rounds(call))
        status = prepare_for_rounds(&self->given);
    if (status != EXIT_DONE)
        return status;

    char settings[512];
    running_settings running = call->running;
    share_machine(call->team, &running, settings, sizeof settings);
    leave_core_for_writer(self, &running);
    status = open_context(&running, &self->context);
    if (status == EXIT_DONE)
        status = prepare_job_curve(&self->given, self->context);
    if (status == EXIT_DONE && self->task->prepare != NULL)
        status = self->task->prepare(self->task, &self->given, self->context);
    return status == EXIT_DONE ? open_verification(&self->check, self->task, &self->given) : status;
}

static void close_worker(worker *self)
{
    close_verification(&self->check);
    horner_destroy(self->context);
    free_results(&self->found);
    close_inputs(&self->given);
}

/* Each rank plans the rounds for itself, so ranks whose files differ in size would fall out of
 * step. */
static exit_status check_same_job(const team *ranks, const inputs *given)
{
    int64_t own[] = {polynomial_count(given), point_count(given), given->polynomials.degree};
    int64_t leaders[] = {own[0], own[1], own[2]};
    ranks->broadcast(leaders, sizeof leaders);
    return agree_on(
        ranks,
        memcmp(own, leaders, sizeof own) == 0
            ? EXIT_DONE
            : fail("its input differs from that of rank 0; every rank must read the same files"));
}

static exit_status run_into_sink(worker *self, const team *ranks, summary *done)
{
    exit_status status = agree_on(ranks, open_sink(self->task, &self->given, &self->output));
    if (status == EXIT_DONE)
        status = run_rows(self, done);
    double closing = seconds_now();
    if (self->output != NULL)
        status = self->output->close(self->output, done, status);
    self->writing_seconds += seconds_now() - closing;
    return agree_on(ranks, status);
}

exit_status run_operation(const invocation *call, const operation *task)
{
    double started = seconds_now();
    worker self = {.task = task};
    summary done = {0};
    exit_status status = open_worker(&self, call);
    self.reading_seconds = seconds_now() - started;
    if (status == EXIT_DONE || !is_leader(call->team)) /* or else the others need never start */
        status = agree_on(call->team, status);
    if (status == EXIT_DONE && call->team != NULL)
        status = check_same_job(call->team, &self.given);
    if (status == EXIT_DONE)
        status = run_into_sink(&self, call->team, &done);
    if (status == EXIT_DONE || status == EXIT_MISMATCH) {
        report_context(self.context);
        detail("time: %.3f s, of which reading %.3f s, computing %.3f s, verifying %.3f s, writing "
               "%.3f s",
               seconds_now() - started, self.reading_seconds, self.computing_seconds,
               self.verifying_seconds, self.writing_seconds);
    }
    if (status == EXIT_DONE && is_leader(call->team) && task->remark != NULL)
        task->remark(task, &self.given, &done);
    if (status == EXIT_DONE && is_leader(call->team))
        status = conclude(&done, call->output.verify != VERIFY_NOTHING,
                          done.nearly_real_rows > 0 && allows_exact_roots(&self.given));
    close_worker(&self);
    return status;
}
