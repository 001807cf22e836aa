#include "cli/bench/report.h"

#include <inttypes.h>
#include <math.h>

typedef struct cell {
    char text[32];
} cell;

/* Three digits with no exponent, as far as `most_places` allows; a dash for 0. */
static cell rounded(double value, int most_places)
{
    cell result = {"-"};
    if (value > 0) {
        int places = (int)fmin(fmax(2 - floor(log10(value)), 0), most_places);
        (void)snprintf(result.text, sizeof result.text, "%.*f", places, value);
    }
    return result;
}

static cell figure(double value)
{
    return rounded(value, 7);
}

/* The clock is not trusted below ten microseconds. */
static cell milliseconds(double seconds)
{
    return rounded(seconds < 1e-5 ? 0 : 1e3 * seconds, 2);
}

static cell percentage(double part, double whole)
{
    cell result = {"-"};
    if (part > 0 && whole > 0)
        (void)snprintf(result.text, sizeof result.text, "%.0f%%", 100 * part / whole);
    return result;
}

static cell counted(int64_t count)
{
    static const char *const letters[] = {"k", "M", "G", "T"};
    cell result;
    int thousands = (int)log10((double)count) / 3;
    if (thousands == 0)
        (void)snprintf(result.text, sizeof result.text, "%" PRId64, count);
    else
        (void)snprintf(result.text, sizeof result.text, "%.20s%s",
                       figure((double)count / pow(1e3, thousands)).text, letters[thousands - 1]);
    return result;
}

void print_key(FILE *out, const case_list *cases, const subject_list *subjects)
{
    (void)fprintf(out, "horner %s\n\n", horner_version());
    for (int i = 0; i < cases->count; i++) {
        bench_job job = cases->items[i].job;
        if (i == 0 || job != cases->items[i - 1].job)
            (void)fprintf(out, "%-9s%s\n", job_name(job), job_title(job));
    }
    (void)fputs(
        "\nM rows/s is the median for a whole call, from host memory to host memory, and the\n"
        "spread is half the distance between its quartiles. GFLOP/s and GB/s are for the kernels\n"
        "alone, beside the device's own limits; a job that fits a cache can pass 100%. Start-up\n"
        "is paid once, transfer and kernel time for each call. Every timed result is verified.\n",
        out);
    if (subjects->discovery_seconds > 0)
        (void)fprintf(out, "Loading the OpenCL drivers took %.0f ms.\n",
                      1e3 * subjects->discovery_seconds);
}

static void print_result(FILE *out, const section *results, const measurement *result)
{
    cell degree = rounded(is_limit(result->what.job) ? 0 : (double)result->what.degree, 0);
    (void)fprintf(out, "%-8s%6s %6s", job_name(result->what.job), degree.text,
                  counted(result->rows).text);
    if (result->is_wrong) {
        (void)fprintf(out, "  WRONG: %s\n", result->problem);
        return;
    }
    double operations = operations_a_second(result);
    double bytes = bytes_a_second(result);
    (void)fprintf(out, " %9s %5.0f%% %8s %7s %7s %8s %9s %8s %7s\n",
                  figure(rows_a_second(result) / 1e6).text, 100 * spread_of(result),
                  rounded(operations / 1e9, 3).text, percentage(operations, results->peak).text,
                  rounded(bytes / 1e9, 3).text, percentage(bytes, results->bandwidth).text,
                  milliseconds(result->startup < 5e-4 ? 0 : result->startup).text,
                  milliseconds(result->transfer).text, milliseconds(result->kernel).text);
}

static void print_savings(FILE *out, const section *results)
{
    bool has_heading = false;
    for (int i = 0; i < results->count; i++) {
        const measurement *horner = &results->results[i];
        int64_t degree = horner->what.degree;
        if (horner->what.job != JOB_POINTS || horner->is_wrong ||
            (find_result(results, JOB_RUNNING, degree) == NULL &&
             find_result(results, JOB_AFRESH, degree) == NULL))
            continue;
        if (!has_heading)
            (void)fputs(
                "\nWhat Horner's rule saves       multiplications a row     time / Horner's\n"
                "        degree  additions   Horner  running   afresh    running   afresh\n",
                out);
        has_heading = true;
        (void)fprintf(
            out, "%14" PRId64 " %10" PRId64 " %8" PRId64 " %8" PRId64 " %8" PRId64 " %10s %8s\n",
            degree, degree, multiplications(horner->what),
            multiplications((bench_case){JOB_RUNNING, degree}),
            multiplications((bench_case){JOB_AFRESH, degree}),
            figure(time_beside_horner(results, JOB_RUNNING, degree)).text,
            figure(time_beside_horner(results, JOB_AFRESH, degree)).text);
    }
}

void print_section(FILE *out, const section *results)
{
    char description[256];
    describe_subject(results->subject, description, sizeof description);
    (void)fprintf(out, "\n== %s; %s ==\nFMA peak %s GFLOP/s, bandwidth %s GB/s%s\n\n", description,
                  precision_name(results->type), figure(results->peak / 1e9).text,
                  figure(results->bandwidth / 1e9).text,
                  borrows_limits(results) ? " (the processor's, probed on cpu)" : "");
    (void)fprintf(out, "%80s %8s %7s\n", "start-up", "transfer", "kernel");
    (void)fprintf(out, "%-8s%6s %6s %9s %6s %8s %7s %7s %8s %9s %8s %7s\n", "job", "degree", "rows",
                  "M rows/s", "spread", "GFLOP/s", "of peak", "GB/s", "of limit", "ms", "ms", "ms");
    for (int i = 0; i < results->count; i++)
        if (is_own_result(results, &results->results[i]))
            print_result(out, results, &results->results[i]);
    print_savings(out, results);
}
