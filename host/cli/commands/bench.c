/* horner bench: how fast each backend and device is on this machine. The work is in cli/bench/.
 *
 * It is no part of the harness in bench/, which races horner against numpy, Numba and GSL from a
 * source tree: this one ships in the package, and must run where there is no Python or compiler. */
#include "cli/bench/report.h"
#include "cli/bench/section.h"
#include "cli/frame/files.h"

#include <stdlib.h>
#include <unistd.h>

/* With start-up, and the building of kernels in a first run, this makes about half a minute. */
static const double USUAL_SECONDS = 25;
static const double MOST_SECONDS = 86400;
/* What --tune times unless told: one kernel that is bound by memory or by arithmetic, according to
 * the degree, and one that needs many registers. */
static const char *const TUNED_JOBS = "points,solve";
static const char *const TUNED_DEGREES = "8,64";

typedef struct bench_settings {
    const char *jobs, *degrees;
    real_option seconds;
    int64_t megabytes;
    bool tune;
    const char *path, *csv_path, *svg_path;
} bench_settings;

#define FIELD(name) offsetof(bench_settings, name)
static const option_entry job_entries[] = {
    {"only", OPTION_TEXT, FIELD(jobs), "JOB,...",
     .help = "time only these of points, rows, planes, every, grid, series, pieces, running, "
             "afresh, solve and "
             "roots"},
    {"degrees", OPTION_TEXT, FIELD(degrees), "N,...",
     .help = "time each job at these degrees, from 1 to 1000, in place of its usual ones"},
    {"seconds", OPTION_REAL, FIELD(seconds), "S",
     .help = "spend about S seconds in all, besides start-up (default 25)"},
    {"memory", OPTION_INTEGER, FIELD(megabytes), "MB",
     "use this much for input and results (default: 8 times the cache, from 256 to 1024)",
     .minimum = 1, .maximum = 1000000},
    {"tune", OPTION_FLAG, FIELD(tune),
     .help = "search for each OpenCL device's best tile and work-group size, and print the "
             "setting to use"},
    {0}};
static const option_entry output_entries[] = {
    {"output", OPTION_TEXT, FIELD(path), "FILE", "write to FILE what would go to standard output",
     .letter = 'o'},
    {"csv", OPTION_TEXT, FIELD(csv_path), "FILE",
     "write CSV in place of the table or, given a FILE, as well", .implied = "-"},
    {"svg", OPTION_TEXT, FIELD(svg_path), "FILE", .help = "also draw a chart"},
    {0}};
static const option_group job_options = {"Jobs", job_entries, false};
static const option_group report_options = {"Output", output_entries, false};

enum {
    TABLE,
    CSV,
    SVG,
    OUTPUT_COUNT
};

typedef struct benchmark {
    double seconds;
    case_list cases;
    subject_list subjects;
    workspace space;
    io_output *outputs[OUTPUT_COUNT]; /* NULL if not wanted */
    FILE *table;                      /* likewise */
    section *sections;
    int section_count;
} benchmark;

/* Sets each wanted output's path, which is "-" for standard output. */
static exit_status choose_paths(const invocation *call, const char *paths[OUTPUT_COUNT])
{
    const bench_settings *settings = call->settings;
    paths[TABLE] = settings->path != NULL ? settings->path : "-";
    paths[CSV] = settings->csv_path;
    paths[SVG] = settings->svg_path;
    bool bare_csv = paths[CSV] != NULL && strcmp(paths[CSV], "-") == 0;
    if (call->operands.count > 0) { /* an optional value is not attached in --csv FILE */
        if (!bare_csv)
            return fail_usage("unexpected argument '%s'", call->operands.items[0]);
        paths[CSV] = call->operands.items[0];
    }
    if (paths[CSV] != NULL && strcmp(paths[CSV], "-") == 0) {
        paths[CSV] = paths[TABLE];
        paths[TABLE] = NULL;
    }
    for (int i = 0; i < OUTPUT_COUNT; i++)
        for (int k = 0; k < i; k++)
            if (paths[i] != NULL && paths[k] != NULL && strcmp(paths[i], paths[k]) == 0)
                return fail_usage("two of the table, the CSV and the chart would go to '%s'",
                                  paths[i]);
    if (settings->path != NULL && io_has_extension(settings->path, ".svg"))
        return fail_usage("-o takes the table; for the chart, use --svg %s", settings->path);
    if (paths[TABLE] != NULL && io_has_extension(paths[TABLE], ".csv"))
        return fail_usage("-o takes the table; for CSV, use --csv=%s", paths[TABLE]);
    return EXIT_DONE;
}

static exit_status open_outputs(const char *const paths[OUTPUT_COUNT], benchmark *self)
{
    for (int i = 0; i < OUTPUT_COUNT; i++) {
        io_error error;
        if (paths[i] != NULL &&
            (self->outputs[i] = io_output_open(paths[i], NULL, 0, &error)) == NULL)
            return fail_io(&error);
    }
    if (self->outputs[TABLE] != NULL &&
        (self->table = io_output_stream(self->outputs[TABLE])) == NULL)
        return fail_memory();
    return EXIT_DONE;
}

static exit_status read_settings(const invocation *call, benchmark *self)
{
    const bench_settings *settings = call->settings;
    self->seconds = settings->seconds.text != NULL ? settings->seconds.value : USUAL_SECONDS;
    if (!(self->seconds > 0 && self->seconds <= MOST_SECONDS))
        return fail_usage("--seconds must be above 0 and at most %.0f", MOST_SECONDS);
    if (!settings->tune)
        return choose_cases(settings->jobs, settings->degrees, &self->cases);
    if (call->running.backend > HORNER_BACKEND_OPENCL)
        return fail_usage("--tune is for OpenCL devices; --backend %s has no settings",
                          horner_backend_name((horner_backend)call->running.backend));
    exit_status status = refuse_options(call, "csv svg", "--tune");
    if (status != EXIT_DONE)
        return status;
    bool usual = settings->jobs == NULL;
    return choose_cases(usual ? TUNED_JOBS : settings->jobs,
                        usual && settings->degrees == NULL ? TUNED_DEGREES : settings->degrees,
                        &self->cases);
}

/* There is no point in going on once the table cannot be written. */
static bool has_reader(const benchmark *self)
{
    return self->table == NULL || (fflush(self->table) == 0 && !ferror(self->table));
}

static exit_status measure_subject(benchmark *self, const subject *what, schedule *plan)
{
    test_stand stand = {.space = &self->space};
    exit_status status = open_subject(what, NULL, &stand.timed);
    if (status == EXIT_DONE)
        status = open_judge(what, &stand.judge);
    for (int i = 0; i < what->type_count && stand.judge != NULL && has_reader(self); i++) {
        section *results = &self->sections[self->section_count];
        stand.type = what->types[i];
        status = worse_of(status, measure_section(what, &stand, &self->cases, plan, results));
        self->section_count += results->count > 0;
        if (self->table != NULL && results->count > 0)
            print_section(self->table, results);
    }
    horner_destroy(stand.timed);
    horner_destroy(stand.judge);
    return status;
}

/* A device that fails does not keep the others from being measured. */
static exit_status measure_all(benchmark *self)
{
    schedule plan = {.seconds = self->seconds, .seconds_left = self->seconds};
    for (int i = 0; i < self->subjects.count; i++)
        plan.case_count += self->subjects.items[i].type_count * timings_a_section(&self->cases);
    plan.cases_left = plan.case_count;
    self->sections = calloc((size_t)2 * MAX_SUBJECTS, sizeof *self->sections);
    if (self->sections == NULL)
        return fail_memory();
    if (self->table != NULL)
        print_key(self->table, &self->cases, &self->subjects);
    exit_status status = EXIT_DONE;
    for (int i = 0; i < self->subjects.count; i++)
        status = worse_of(status, measure_subject(self, &self->subjects.items[i], &plan));
    return status;
}

static exit_status tune_all(benchmark *self)
{
    exit_status status = EXIT_DONE;
    for (int i = 0; i < self->subjects.count && has_reader(self); i++) {
        if (i > 0)
            (void)fputc('\n', self->table);
        status = worse_of(status, tune_device(self->table, &self->subjects.items[i], &self->cases,
                                              &self->space, self->seconds / self->subjects.count));
    }
    return status;
}

/* Whatever was measured is kept, even if something else failed. */
static exit_status finish_outputs(benchmark *self, exit_status status)
{
    bool has_results = self->section_count > 0 || status != EXIT_FAILED;
    exit_status written = close_output(self->outputs[TABLE], has_results ? EXIT_DONE : status);
    if (self->outputs[CSV] != NULL && written == EXIT_DONE)
        written = write_bench_csv(self->outputs[CSV], self->sections, self->section_count);
    written = close_output(self->outputs[CSV], written);
    if (self->outputs[SVG] != NULL && written == EXIT_DONE) {
        FILE *stream = io_output_stream(self->outputs[SVG]);
        if (stream != NULL)
            draw_bench_chart(stream, self->sections, self->section_count);
        written = stream != NULL ? EXIT_DONE : fail_memory();
    }
    written = close_output(self->outputs[SVG], written);
    return status != EXIT_DONE ? status : written;
}

static void note_other_work(void)
{
    double load = 0;
    if (getloadavg(&load, 1) == 1 && load > 0.5 + (double)sysconf(_SC_NPROCESSORS_ONLN) / 4)
        note("the load average is %.1f; other work on the machine will disturb the figures", load);
}

static exit_status run(const invocation *call)
{
    const bench_settings *settings = call->settings;
    benchmark self = {0};
    const char *paths[OUTPUT_COUNT];
    exit_status status = read_settings(call, &self);
    if (status == EXIT_DONE)
        status = choose_paths(call, paths);
    if (status == EXIT_DONE)
        status = choose_subjects(call, settings->tune, &self.subjects);
    if (status != EXIT_DONE)
        return status;
    status = open_outputs(paths, &self);
    if (status == EXIT_DONE)
        status = open_workspace(settings->megabytes, &self.space);
    if (status == EXIT_DONE) {
        note_other_work();
        status = settings->tune ? tune_all(&self) : measure_all(&self);
    }
    status = finish_outputs(&self, status);
    close_workspace(&self.space);
    free(self.sections);
    return status;
}

const command bench_command = {
    .name = "bench",
    .summary = "measure the speed of every backend and device",
    .usage = "[OPTIONS]",
    .description =
        "Time evaluation in each shape, solve and roots, by degree, in both precisions, on each "
        "OpenCL device, cpu and reference, in about half a minute. --backend, --device and "
        "--precision narrow that. Rates are medians, set beside the device's own measured FMA peak "
        "and bandwidth, with start-up, transfer and kernel time apart. Evaluation term by term is "
        "timed too, to show what Horner's rule saves.\n"
        "Every timed result is verified. A wrong one gets no figures, and the exit status is 4. "
        "Run this on an idle machine. The first run on a device is longer, since it builds the "
        "kernels, and so is --tune, which builds them for each setting.",
    .examples = "horner bench\n"
                "horner bench --csv=speed.csv --svg speed.svg\n"
                "horner bench --only solve,roots --degrees 3,4 --precision f32 --seconds 5\n"
                "horner bench --tune --device 0",
    .groups = (const option_group *const[]){&job_options, &report_options, &running_options, NULL},
    .settings_size = sizeof(bench_settings),
    .max_operands = 1,
    .run = run};
