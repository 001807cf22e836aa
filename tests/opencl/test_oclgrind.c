/* Every kernel on Oclgrind, a simulated GPU with memory of its own. CMakeLists.txt sets its limits
 * and checks; whatever they find goes to the file OCLGRIND_LOG, which must stay empty. */
#include "core/engine.h"
#include "opencl/compare.h"
#include "opencl/session.h"

#include <horner/opencl.h>

#include <math.h>
#include <stdlib.h>

/* The check for uninitialised values forgets the rest of a buffer when the host writes part of it,
 * and takes a new buffer for the freed one before it. So it sees one job a context, and no kept
 * array. Each context reads the variable as it starts. */
static horner_context *open_simulator(const char *settings, bool checks_initialisation)
{
    setenv("OCLGRIND_UNINITIALIZED", checks_initialisation ? "1" : "0", 1);
    return open_context(HORNER_BACKEND_OPENCL, "Oclgrind", settings);
}

/* Each context opens the log afresh, so it is read before the next one starts. */
static void close_and_check_log(horner_context *context, const char *what)
{
    horner_destroy(context);
    const char *path = getenv("OCLGRIND_LOG");
    FILE *log = path == NULL ? NULL : fopen(path, "r");
    if (log == NULL) {
        CHECK(false, "%s: Oclgrind left no log", what);
        return;
    }
    char text[2000] = "";
    CHECK(fread(text, 1, sizeof text - 1, log) == 0, "%s: Oclgrind reports:\n%s", what, text);
    (void)fclose(log);
}

static void every_kernel_on_the_staged_path(void)
{
    kernel_tally tally = {{0}};
    test_random random = {1};
    for (const job *which = JOBS; which->name != NULL; which++) {
        if (which->adds_no_kernel)
            continue;
        horner_context *context = open_simulator("", true);
        for (int64_t i = 0; i < (which->is_costly ? 1 : test_effort(3)); i++)
            check_same_bits(context, which, random_shape(&random, which->is_costly ? 12 : 40));
        tally_kernels(&tally, context);
        close_and_check_log(context, which->name);
    }
    check_every_kernel_ran(&tally);
}

static void run_every_arrangement(const char *settings)
{
    horner_context *context = open_simulator(settings, false);
    for (arrangement how = PACKED; how < ARRANGEMENT_COUNT; how++) {
        job_shape shape = {.polynomials = 2, .points = 301, .degree = 2, .arrangement = how};
        check_same_bits(context, find_job("values"), shape);
        shape = (job_shape){20, 40, 2, HORNER_PAIR, .arrangement = how, .f32 = true, .seed = how};
        check_same_bits_kept(context, find_job("bounds"), shape);
    }
    /* Results of several columns, which a staged device keeps as planes. */
    check_same_bits_kept(context, find_job("two derivatives"),
                         (job_shape){1, 40, .degree = 3, .seed = 1});
    close_and_check_log(context, settings);
}

static void many_slices_in_flight_and_kept_arrays(void)
{
    run_every_arrangement("buffer=4K");
}

static void host_memory_used_in_place(void)
{
    run_every_arrangement("staging=0,lanes=4,chains=5,group=2");
}

/* Leading zeros send a row to the host, and so many rows are packed by a kernel. */
static void hard_rows_of_a_callers_buffer(void)
{
    enum {
        ROWS = 520
    };
    static double rows[ROWS][3], roots[ROWS][2];
    for (int i = 0; i < ROWS; i++)
        memcpy(rows[i], (double[]){-i, 1, 0}, sizeof rows[i]);
    horner_context *lender = open_simulator("", false);
    horner_context *context = open_on_queue_of(lender, "");
    check_same_bits(context, find_job("bounds"), (job_shape){2, 30, 2, .arrangement = INTERLEAVED});
    const session *device = engine_device(context)->state;
    cl_int code;
    cl_mem buffer =
        cl.CreateBuffer(device->device_context, CL_MEM_READ_WRITE, sizeof roots, NULL, &code);
    horner_root_sets results = {0};
    CU_ASSERT(horner_buffer_address(context, buffer, 0, &results.roots.data) == HORNER_OK);
    horner_polynomials lines = horner_rows(HORNER_F64, rows, ROWS, 2);
    horner_roots_options options = {.real_only = 1};
    CHECK(horner_roots(context, &lines, NULL, &options, &results) == HORNER_OK, "%s",
          horner_message(context));
    CU_ASSERT(cl.EnqueueReadBuffer(context->queue, buffer, CL_TRUE, 0, sizeof roots, roots, 0, NULL,
                                   NULL) == CL_SUCCESS);
    for (int i = 0; i < ROWS; i++)
        CU_ASSERT(roots[i][0] == i && isnan(roots[i][1]));
    release_buffer(&buffer);
    horner_destroy(context);
    close_and_check_log(lender, "a caller's buffer");
}

static void a_group_beyond_the_limit_is_refused(void)
{
    horner_context *context = open_simulator("group=9", false);
    workbench bench = workbench_open((job_shape){1, 1, .degree = 1}, context);
    CU_ASSERT(run_job(find_job("values"), &bench, 0, 0) == HORNER_ERROR_UNAVAILABLE);
    CHECK(strstr(bench.message, "the most is 8") != NULL, "%s", bench.message);
    workbench_close(&bench);
    close_and_check_log(context, "group=9");
}

int main(void)
{
    return RUN_TESTS(TEST(every_kernel_on_the_staged_path),
                     TEST(many_slices_in_flight_and_kept_arrays), TEST(host_memory_used_in_place),
                     TEST(hard_rows_of_a_callers_buffer),
                     TEST(a_group_beyond_the_limit_is_refused));
}
