/* `horner bench` must pass right results, and notice one wrong number wherever it lies. */
#include "cli/bench/workload.h"
#include "support/harness.h"

#include <horner/horner.h>

#include <stdlib.h>

enum {
    LENGTH = 2 * PERIOD + 77,
    DEGREE = 3,
    MEGABYTES = 2
};

static horner_context *cpu, *reference;
static workspace space;

static workload finished_workload(bench_job job, horner_type type)
{
    workload work =
        make_workload(&space, (bench_case){job, is_limit(job) ? 0 : DEGREE}, type, LENGTH);
    spoil_results(&work);
    CHECK(run_workload(cpu, &work) == HORNER_OK, "%s", horner_message(cpu));
    return work;
}

/* Turning the second bit from the top of a row's first number makes it tiny or huge. */
static void turn_bit(const workload *work, result_kind kind, int64_t row)
{
    size_t top = kind == RESULT_STATUSES ? 0 : horner_type_size(work->type) - 1;
    work->results[kind][(size_t)row * result_bytes_a_row(work, kind) + top] ^= 0x40;
}

static void check_job(bench_job job, horner_type type)
{
    workload work = finished_workload(job, type);
    workload expected = first_period(&work);
    CU_ASSERT_EQUAL(run_workload(reference, &expected), HORNER_OK);
    CHECK(first_wrong_row(&work, &expected) == -1, "%s is right", job_name(job));

    const int64_t rows[] = {0, PERIOD - 1, PERIOD, LENGTH - 1, workload_rows(&work) - 1};
    const result_kind kinds[] = {RESULT_VALUES, RESULT_STATUSES};
    for (size_t k = 0; k < 2 && work.results[kinds[k]] != NULL; k++) {
        for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
            turn_bit(&work, kinds[k], rows[i]);
            CHECK(first_wrong_row(&work, &expected) == rows[i], "%s: row %d is wrong",
                  job_name(job), (int)rows[i]);
            turn_bit(&work, kinds[k], rows[i]);
        }
    }
    spoil_results(&work);
    CHECK(first_wrong_row(&work, &expected) == 0, "%s has not run", job_name(job));
    free(expected.results[RESULT_VALUES]);
}

static void a_wrong_row_is_found(void)
{
    for (bench_job job = 0; job < JOB_COUNT; job++) {
        if (job != JOB_GRID) {
            check_job(job, HORNER_F64);
            check_job(job, HORNER_F32);
        }
    }
}

static void the_last_bit_counts_in_f64(void)
{
    workload work = finished_workload(JOB_POINTS, HORNER_F64);
    workload expected = first_period(&work);
    CU_ASSERT_EQUAL(run_workload(reference, &expected), HORNER_OK);
    expected.results[RESULT_VALUES][5 * sizeof(double)] ^= 1;
    CU_ASSERT_EQUAL(first_wrong_row(&work, &expected), 5);
    free(expected.results[RESULT_VALUES]);
}

static void wrong_statistics_are_found(void)
{
    for (horner_type type = HORNER_F64; type <= HORNER_F32; type++) {
        const workload right = finished_workload(JOB_GRID, type);
        CU_ASSERT(statistics_are_right(&right));

        workload wrong = right;
        wrong.statistics.min *= 1.001;
        CU_ASSERT_FALSE(statistics_are_right(&wrong));

        /* A point that is added twice shows in the count, and also in the mean. */
        wrong = right;
        horner_statistics_add(&wrong.statistics, HORNER_F64, &right.statistics.max, NULL, 1);
        CU_ASSERT_FALSE(statistics_are_right(&wrong));
        wrong.statistics.count--;
        CU_ASSERT_FALSE(statistics_are_right(&wrong));
    }
}

static void the_longest_workloads_fit(void)
{
    for (bench_job job = 0; job < JOB_COUNT; job++) {
        for (int64_t degree = 1; degree <= BENCH_MAX_DEGREE && job != JOB_GRID; degree *= 10) {
            bench_case what = {job, degree};
            int64_t length = longest_workload(&space, what, HORNER_F64);
            workload work = make_workload(&space, what, HORNER_F64, length);
            CU_ASSERT(length >= 2 && space.filled_bytes <= space.bytes);
            for (result_kind kind = 0; kind < RESULT_KINDS; kind++) {
                size_t bytes = result_bytes_a_row(&work, kind) * (size_t)workload_rows(&work);
                CU_ASSERT(bytes == 0 || work.results[kind] + bytes <= space.output + space.bytes);
            }
        }
    }
}

int main(void)
{
    int status = 1;
    if (horner_create(&(horner_context_options){.backend = HORNER_BACKEND_CPU}, &cpu) ==
            HORNER_OK &&
        horner_create(&(horner_context_options){.backend = HORNER_BACKEND_REFERENCE}, &reference) ==
            HORNER_OK &&
        open_workspace(MEGABYTES, &space) == EXIT_DONE)
        status = RUN_TESTS(TEST(a_wrong_row_is_found), TEST(the_last_bit_counts_in_f64),
                           TEST(wrong_statistics_are_found), TEST(the_longest_workloads_fit));
    close_workspace(&space);
    horner_destroy(cpu);
    horner_destroy(reference);
    return status;
}
