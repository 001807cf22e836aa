/* horner verify: every backend and device against the reference and exact arithmetic. */
#include "cli/frame/running.h"
#include "cli/pipeline/progress.h"
#include "cli/verify/checks.h"
#include "cli/verify/score.h"
#include "io/text.h"

#include <inttypes.h>
#include <stdlib.h>

typedef struct verify_settings {
    bool quick;
    text_list checks;
} verify_settings;

typedef struct verification_run {
    const invocation *call;
    horner_type precisions[2];
    int precision_count;
    candidate_list candidates;
    score *scores;
    int score_count;
} verification_run;

static const option_entry entries[] = {
    {"quick", OPTION_FLAG, offsetof(verify_settings, quick),
     .help = "try a few hundred cases, of one degree"},
    {"check", OPTION_TEXTS, offsetof(verify_settings, checks), "NAME",
     .help = "run only this check of the table; may be repeated"},
    {0}};
static const option_group own_options = {"Cases", entries, false};

static const option_entry choice_entries[] = {
    {"backend", OPTION_CHOICE, offsetof(invocation, running.backend), "auto|opencl|cpu|reference",
     .help = "check only this backend (default auto: all of them)"},
    {"device", OPTION_TEXT, offsetof(invocation, running.device), "NUMBER|NAME",
     .help = "check only this OpenCL device of 'horner devices'"},
    {"precision", OPTION_CHOICE, offsetof(invocation, running.precision), "f64|f32",
     .help = "check only this precision (default: both)"},
    {0}};
static const option_group choice_options = {"Running", choice_entries, true};

static bool starts_check(const recipe *how)
{
    return how == all_recipes || strcmp(how[-1].check, how->check) != 0;
}

static bool is_chosen(const verify_settings *settings, const recipe *how)
{
    for (int i = 0; i < settings->checks.count; i++)
        if (strcmp(settings->checks.items[i], how->check) == 0)
            return true;
    return settings->checks.count == 0;
}

static exit_status check_name(const char *name)
{
    io_buffer known = {0};
    bool found = false;
    for (const recipe *how = all_recipes; how->check != NULL; how++) {
        found = found || strcmp(name, how->check) == 0;
        if (starts_check(how))
            io_buffer_print(&known, "%s%s", how == all_recipes ? "" : ", ", how->check);
    }
    exit_status status =
        found ? EXIT_DONE
              : fail_usage("there is no check '%s'; there are %s", name, io_buffer_string(&known));
    io_buffer_free(&known);
    return status;
}

/* In the order of the table: by candidate, then precision, then check. */
static exit_status list_scores(verification_run *self)
{
    io_buffer list = {0};
    for (int i = 0; i < self->candidates.count * self->precision_count; i++) {
        score next = {.of = &self->candidates.items[i / self->precision_count],
                      .precision = self->precisions[i % self->precision_count]};
        next.skipped = next.precision == HORNER_F64 && !next.of->has_f64;
        if (next.skipped)
            note("%s has no f64, so that is skipped", next.of->name);
        for (const recipe *how = all_recipes; how->check != NULL; how++) {
            next.check = how->check;
            if (starts_check(how) && is_chosen(self->call->settings, how))
                io_buffer_append(&list, &next, sizeof next);
        }
    }
    self->scores = (void *)list.data;
    self->score_count = (int)(list.length / sizeof *self->scores);
    return list.failed ? fail_memory() : EXIT_DONE;
}

static int64_t rows_checked(const verification_run *self)
{
    int64_t rows = 0;
    for (int i = 0; i < self->score_count; i++)
        rows += self->scores[i].rows;
    return rows;
}

static exit_status run_recipes(const verification_run *self, examiner *judge)
{
    const verify_settings *settings = self->call->settings;
    int total = 0, done = 0;
    for (const recipe *how = all_recipes; how->check != NULL; how++)
        total += is_chosen(settings, how) ? self->precision_count : 0;
    progress *meter = start_progress(0, 0);
    exit_status status = EXIT_DONE;
    for (const recipe *how = all_recipes; how->check != NULL; how++) {
        for (int i = 0; i < self->precision_count && status == EXIT_DONE; i++) {
            if (!is_chosen(settings, how))
                continue;
            status = examine(judge, how, self->precisions[i], self->scores, self->score_count);
            update_progress(meter, rows_checked(self), (double)++done / total);
        }
    }
    stop_progress(meter);
    return status;
}

static exit_status fill_scores(const verification_run *self)
{
    const verify_settings *settings = self->call->settings;
    examiner judge = {.quick = settings->quick};
    running_settings running = {HORNER_BACKEND_REFERENCE, .threads = self->call->running.threads};
    exit_status status = open_context(&running, &judge.reference);
    running.backend = HORNER_BACKEND_CPU;
    if (status == EXIT_DONE)
        status = open_context(&running, &judge.cpu);
    if (status == EXIT_DONE)
        status = run_recipes(self, &judge);
    horner_destroy(judge.reference);
    horner_destroy(judge.cpu);
    for (int i = 0; i < self->candidates.count && status == EXIT_DONE; i++)
        report_context(self->candidates.items[i].context);
    return status;
}

static exit_status sum_up(const verification_run *self)
{
    int ran = 0, mismatched = 0, failed = 0;
    for (int i = 0; i < self->score_count; i++) {
        ran += !self->scores[i].skipped;
        mismatched += self->scores[i].mismatches > 0;
        failed += self->scores[i].failed;
    }
    if (mismatched > 0) {
        say_error("verification found a mismatch in %d of %d checks", mismatched, ran);
        return EXIT_MISMATCH;
    }
    if (failed > 0)
        return fail("%d of %d checks could not run", failed, ran);
    if (ran == 0)
        return fail("nothing was checked");
    note("no mismatch in %d check%s of %" PRId64 " rows", ran, ran == 1 ? "" : "s",
         rows_checked(self));
    return EXIT_DONE;
}

static exit_status run(const invocation *call)
{
    const verify_settings *settings = call->settings;
    verification_run self = {.call = call,
                             .precisions = {real_type(&call->running), HORNER_F32},
                             .precision_count = option_given(call, "precision") ? 1 : 2};
    exit_status status = EXIT_DONE;
    for (int i = 0; i < settings->checks.count && status == EXIT_DONE; i++)
        status = check_name(settings->checks.items[i]);
    if (status == EXIT_DONE)
        status = open_candidates(&call->running, &self.candidates);
    if (status == EXIT_DONE)
        status = list_scores(&self);
    if (status == EXIT_DONE)
        status = fill_scores(&self);
    if (status == EXIT_DONE)
        status = write_scores(call, self.scores, self.score_count);
    /* A reader that leaves early must not turn a mismatch into a success. */
    if (status == EXIT_DONE || status == EXIT_CLOSED_PIPE)
        status = sum_up(&self);
    close_candidates(&self.candidates);
    free(self.scores);
    return status;
}

const command verify_command = {
    .name = "verify",
    .summary = "check every backend against exact arithmetic",
    .usage = "[--quick] [OPTIONS]",
    .description =
        "Run built-in cases on every OpenCL device, every instruction set of the cpu backend, and "
        "the reference, in both precisions. Values are held to ball arithmetic, and the "
        "solvers to exact counts of roots. In f64, values must have the bits of the "
        "reference, and roots those of the cpu backend.\n"
        "The table has a row for each check. difference is the largest from the reference, and "
        "bound_used the largest true error as a share of its bound. status is ok, mismatch, failed "
        "(the device could not run it) or skipped (it has no f64). A mismatch is described on "
        "standard error, and the exit status is 4.\n"
        "The first run on a device builds the kernels that the checks use, which may take minutes.",
    .examples = "horner verify --quick\n"
                "horner verify --device 0\n"
                "horner verify --backend cpu --precision f32 --check solve",
    .groups = (const option_group *const[]){&own_options, &choice_options, NULL},
    .settings_size = sizeof(verify_settings),
    .run = run};
