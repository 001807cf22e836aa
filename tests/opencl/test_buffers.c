/* The caller's queue and buffers, and what crosses the bus when arrays stay on the device. The shim
 * presents PoCL as a GPU with memory of its own, and counts. */
#include "opencl/compare.h"
#include "opencl/shim/wrapping.h"

#include <horner/opencl.h>

#include <inttypes.h>
#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <time.h>

enum {
    ROWS = 20000,
    /* For what does not grow with the job: a polynomial, a curve's tables, a note's sample. */
    SMALL_CHANGE = 8192
};

static struct {
    cl_context context;
    cl_command_queue queue;
    cl_mem buffers[8];
    int buffer_count;
} user;

static horner_context *open_on_queue(cl_command_queue_properties properties)
{
    shim_start((shim_orders){.is_gpu = true});
    cl_platform_id platform;
    cl_device_id device;
    cl_uint count;
    cl_int code;
    if (load_opencl() != NULL || cl.GetPlatformIDs(1, &platform, &count) != CL_SUCCESS ||
        cl.GetDeviceIDs(platform, CL_DEVICE_TYPE_ALL, 1, &device, &count) != CL_SUCCESS)
        abort();
    user.context = cl.CreateContext(NULL, 1, &device, NULL, NULL, &code);
    user.queue = cl.CreateCommandQueue(user.context, device, properties, &code);
    horner_context *context;
    horner_context_options options = {.opencl_settings = SMALL_TILE};
    CU_ASSERT(horner_create_on_queue(&options, user.queue, &context) == HORNER_OK);
    return context;
}

static void close_all(horner_context *context)
{
    horner_destroy(context);
    while (user.buffer_count > 0)
        (void)cl.ReleaseMemObject(user.buffers[--user.buffer_count]);
    (void)cl.ReleaseCommandQueue(user.queue);
    (void)cl.ReleaseContext(user.context);
    CU_ASSERT(shim_seen.live_objects == 0);
}

static cl_mem new_buffer(cl_mem_flags flags, size_t size, void *contents)
{
    cl_int code;
    flags |= contents != NULL ? CL_MEM_COPY_HOST_PTR : 0;
    return user.buffers[user.buffer_count++] =
               cl.CreateBuffer(user.context, flags, size, contents, &code);
}

static void *address_of(horner_context *context, cl_mem buffer)
{
    void *address = NULL;
    CHECK(horner_buffer_address(context, buffer, 0, &address) == HORNER_OK, "%s",
          horner_message(context));
    return address;
}

static void read_buffer(cl_mem buffer, size_t size, void *to)
{
    CU_ASSERT(DRIVER(clEnqueueReadBuffer)(user.queue, buffer, CL_TRUE, 0, size, to, 0, NULL,
                                          NULL) == CL_SUCCESS);
}

static void check_traffic(int64_t most, const char *what)
{
    CHECK(shim_seen.bytes_sent + shim_seen.bytes_fetched <= most,
          "%s: %" PRId64 " bytes sent and %" PRId64 " fetched; %" PRId64 " are allowed", what,
          shim_seen.bytes_sent, shim_seen.bytes_fetched, most);
}

/* Row i is (x - 1)(x - 2)(x - 4 - i), or (x - 3)^3 if it is one of the hard ones. */
typedef struct cubics {
    double coefficients[ROWS][4], roots[ROWS][3][2];
    int32_t multiplicities[ROWS][3];
    uint8_t statuses[ROWS];
} cubics;

static bool is_hard(int row, int period)
{
    return row % period == period / 2;
}

static void fill_cubics(cubics *family, int period)
{
    for (int i = 0; i < ROWS; i++) {
        double far = 4 + i;
        const double easy[] = {-2 * far, 2 + 3 * far, -3 - far, 1}, hard[] = {-27, 27, -9, 1};
        memcpy(family->coefficients[i], is_hard(i, period) ? hard : easy, sizeof easy);
    }
}

static horner_status solve_cubics(horner_context *context, cubics *family, int64_t rows)
{
    horner_polynomials polynomials = horner_rows(HORNER_F64, family->coefficients, rows, 3);
    horner_root_sets results = {.roots.data = family->roots,
                                .multiplicities.data = family->multiplicities,
                                .statuses.data = family->statuses};
    return horner_roots(context, &polynomials, NULL, NULL, &results);
}

static bool cubics_are_solved(const cubics *family, int rows, int period)
{
    bool is_right = true;
    for (int i = 0; i < rows; i++) {
        const double(*roots)[2] = family->roots[i];
        is_right &= family->statuses[i] == HORNER_ROW_OK &&
                    (is_hard(i, period) ? roots[0][0] == 3 && family->multiplicities[i][0] == 3
                                        : fabs(roots[2][0] / (4 + i) - 1) <= 1e-12 &&
                                              family->multiplicities[i][2] == 1);
    }
    return is_right;
}

/* Its coefficients are looked at and then gathered, and each list of rows holds its number. */
static int64_t bytes_of_hard_rows(int period)
{
    return ROWS / period *
           (int64_t)(sizeof(cubics) / ROWS + 4 * sizeof(double) + 3 * sizeof(int64_t));
}

static cubics family;

static void a_hard_row_of_a_buffer_moves_only_itself(void)
{
    static const int periods[] = {ROWS, 100};
    for (int i = 0; i < 2; i++) {
        horner_context *context = open_on_queue(0);
        fill_cubics(&family, periods[i]);
        cl_mem buffer = new_buffer(CL_MEM_READ_WRITE, sizeof family, &family);
        CU_ASSERT(solve_cubics(context, address_of(context, buffer), ROWS) == HORNER_OK);
        check_traffic(ROWS + bytes_of_hard_rows(periods[i]) + SMALL_CHANGE, "cubics");
        CU_ASSERT(shim_seen.builds == 1 && report_of(context).backend == HORNER_BACKEND_OPENCL);
        read_buffer(buffer, sizeof family, &family);
        CU_ASSERT(cubics_are_solved(&family, ROWS, periods[i]));
        close_all(context);
    }
}

/* Kept results are in planes, so 200 rows of them take the kernel that packs rows. */
static void a_hard_row_of_a_kept_range_moves_only_itself(void)
{
    static const int periods[] = {ROWS, 100};
    for (int i = 0; i < 2; i++) {
        shim_start((shim_orders){.is_gpu = true});
        horner_context *context =
            open_context(HORNER_BACKEND_OPENCL, NULL, SMALL_TILE ",host_rows=256");
        memset(&family, 0, sizeof family);
        fill_cubics(&family, periods[i]);
        CU_ASSERT(horner_keep(context, &family, sizeof family) == HORNER_OK);
        CU_ASSERT(solve_cubics(context, &family, ROWS) == HORNER_OK);
        check_traffic((int64_t)sizeof family.coefficients + ROWS + bytes_of_hard_rows(periods[i]) +
                          SMALL_CHANGE,
                      "kept cubics");
        CU_ASSERT(shim_seen.builds == 1 + i);
        CU_ASSERT(horner_release(context, &family) == HORNER_OK);
        CU_ASSERT(cubics_are_solved(&family, ROWS, periods[i]));
        horner_destroy(context);
    }
}

/* Without a pick, a note's sample of rows comes to the host too. */
static void solve_moves_only_statuses_however_a_root_is_chosen(void)
{
    const horner_solve_options choices[] = {{.pick = HORNER_PICK_LARGEST},
                                            {.has_interval = 1, .low = 2.5, .high = HUGE_VAL}};
    fill_cubics(&family, ROWS);
    horner_context *context = open_on_queue(0);
    cl_mem buffer = new_buffer(CL_MEM_READ_WRITE, sizeof family, &family);
    cubics *there = address_of(context, buffer);
    horner_polynomials polynomials = horner_rows(HORNER_F64, there->coefficients, ROWS, 3);
    for (int i = 0; i < 2; i++) {
        shim_start((shim_orders){.is_gpu = true});
        horner_solutions results = {.x.data = there->roots};
        CU_ASSERT(horner_solve(context, &polynomials, NULL, &choices[i], &results) == HORNER_OK);
        check_traffic(ROWS + bytes_of_hard_rows(ROWS) + SMALL_CHANGE, "solve");
        read_buffer(buffer, sizeof family, &family);
        const double *x = (const void *)family.roots;
        for (int row = 0; row < ROWS; row++)
            CU_ASSERT(fabs(x[row] / (is_hard(row, ROWS) ? 3 : 4 + row) - 1) <= 1e-12);
    }
    close_all(context);
}

static horner_status there_and_back(horner_context *context, double (*arrays)[ROWS])
{
    static const double pieces[] = {0.1, 1, 0.2, 0.03, 0.1, 1, 0.2, 0.03};
    horner_polynomials cubic = horner_rows(HORNER_F64, pieces, 2, 3);
    cubic.ranges = (const double[]){-1, 0.25, 0.25, 1};
    horner_points x = horner_array(HORNER_F64, arrays[0], ROWS);
    horner_points y = horner_array(HORNER_F64, arrays[1], ROWS);
    horner_curve *curve = NULL;
    horner_status status = horner_curve_create(context, &cubic, NULL, &curve);
    if (status == HORNER_OK)
        status = horner_curve_evaluate(context, curve, &x, NULL, NULL,
                                       &(horner_evaluation){.values.data = arrays[1]});
    if (status == HORNER_OK)
        status = horner_curve_solve(context, curve, &y, NULL, NULL,
                                    &(horner_solutions){.x.data = arrays[2]});
    horner_curve_destroy(curve);
    return status;
}

static void a_curve_and_its_inverse_move_only_statuses(void)
{
    static double expected[3][ROWS], found[3][ROWS];
    for (int i = 0; i < ROWS; i++)
        expected[0][i] = -1 + i * (2.0 / ROWS);
    horner_context *context = open_on_queue(0);
    cl_mem buffer = new_buffer(CL_MEM_READ_WRITE, sizeof expected, expected);
    void *address = address_of(context, buffer);
    CU_ASSERT(there_and_back(context, address) == HORNER_OK);
    check_traffic(ROWS * (int64_t)sizeof(double) / 2, "a curve");
    read_buffer(buffer, sizeof found, found);
    close_all(context);
    context = open_context(HORNER_BACKEND_CPU, NULL, "");
    CU_ASSERT(there_and_back(context, expected) == HORNER_OK);
    CU_ASSERT(memcmp((char *)expected, (char *)found, sizeof found) == 0);
    horner_destroy(context);
}

static void jobs_in_a_buffer_give_the_bits_of_the_cpu(void)
{
    static const char *const names[] = {"values", "bounds", "solve", "quadratics"};
    horner_context *context = open_on_queue(0);
    test_random random = {1};
    for (int i = 0; i < 40; i++)
        check_same_bits(context, find_job(names[i % 4]), random_shape(&random, 1500));
    close_all(context);
}

static const double doubling[] = {0, 2};

static horner_status evaluate_doubling(horner_context *context, const double *x, int64_t count,
                                       int64_t stride, double *values)
{
    horner_polynomials line = horner_rows(HORNER_F64, doubling, 1, 1);
    horner_points points = horner_array(HORNER_F64, x, count);
    points.stride = stride;
    return horner_evaluate(context, &line, &points, NULL,
                           &(horner_evaluation){.values.data = values});
}

static void *complete_later(void *event)
{
    nanosleep(&(struct timespec){.tv_nsec = 50000000}, NULL);
    (void)DRIVER(clSetUserEventStatus)(event, CL_COMPLETE);
    return NULL;
}

static void a_call_follows_what_is_in_the_queue(void)
{
    horner_context *context = open_on_queue(CL_QUEUE_OUT_OF_ORDER_EXEC_MODE_ENABLE);
    double x[] = {1, 2};
    cl_mem buffer = new_buffer(CL_MEM_READ_WRITE, sizeof x, x);
    double *address = address_of(context, buffer);
    CU_ASSERT(evaluate_doubling(context, address, 2, 1, address) == HORNER_OK);

    cl_event gate = DRIVER(clCreateUserEvent)(user.context, NULL);
    const double late = 7;
    CU_ASSERT(DRIVER(clEnqueueWriteBuffer)(user.queue, buffer, CL_FALSE, 0, sizeof late, &late, 1,
                                           &gate, NULL) == CL_SUCCESS);
    pthread_t thread;
    CU_ASSERT_FATAL(pthread_create(&thread, NULL, complete_later, gate) == 0);
    CU_ASSERT(evaluate_doubling(context, address + 1, 2, -1, x) == HORNER_OK);
    CU_ASSERT(x[0] == 8 && x[1] == 14);
    pthread_join(thread, NULL);
    (void)DRIVER(clReleaseEvent)(gate);
    close_all(context);
}

static void check_refusal(horner_context *context, horner_status status, const char *cause)
{
    CHECK(status == HORNER_ERROR_ARGUMENT && strstr(horner_message(context), cause) != NULL,
          "expected '%s', and got '%s'", cause, horner_message(context));
}

static void an_array_must_lie_within_its_buffer(void)
{
    horner_context *context = open_on_queue(0);
    double x[8] = {1, 2, 3, 4, 5, 6, 7, 8}, y[8];
    cl_mem buffer = new_buffer(CL_MEM_READ_WRITE, sizeof x, x);
    double *at = address_of(context, buffer);
    check_refusal(context, evaluate_doubling(context, at, 5, 2, y),
                  "too small: it has 64 bytes, and an array in it runs from byte 0 to byte 72");
    check_refusal(context, evaluate_doubling(context, at, 2, -1, y), "from byte -8");
    check_refusal(context, evaluate_doubling(context, x, 8, 1, at + 1), "too small");
    check_refusal(context, evaluate_doubling(context, at + 100000, 1, 1, y), "too small");
    horner_polynomials too_long = horner_rows(HORNER_F64, at, 1, 100000);
    horner_points target = horner_array(HORNER_F64, x, 1);
    check_refusal(context,
                  horner_solve(context, &too_long, &target, NULL, &(horner_solutions){.x.data = y}),
                  "too small");
    void *address;
    check_refusal(context, horner_buffer_address(context, buffer, 65, &address), "too small");
    CU_ASSERT(horner_buffer_address(context, buffer, 16, &address) == HORNER_OK &&
              address == at + 2);
    check_refusal(context, horner_changed(context, at, 8), "stands for an OpenCL buffer");
    check_refusal(context, horner_release(context, at), "horner_release_buffer");
    const char *const texts[] = {"-2", "1"};
    horner_exact_polynomials typed = horner_exact_rows(texts, 1, 1);
    check_refusal(
        context,
        horner_exact_roots(context, &typed, NULL, NULL, &(horner_root_sets){.roots.data = at}),
        "takes host memory");
    read_buffer(buffer, sizeof y, y);
    CU_ASSERT(y[0] == 1 && y[7] == 8);
    CU_ASSERT(horner_release_buffer(context, buffer) == HORNER_OK);
    check_refusal(context, horner_release_buffer(context, buffer), "has no address");
    close_all(context);
}

static void unfit_buffers_are_refused(void)
{
    horner_context *context = open_on_queue(0);
    void *address;
    double x[1024] = {1};
    cl_mem constant = new_buffer(CL_MEM_READ_ONLY, sizeof x, x);
    CU_ASSERT(evaluate_doubling(context, address_of(context, constant), 1, 1, x) == HORNER_OK);
    check_refusal(context, evaluate_doubling(context, x, 1, 1, address_of(context, constant)),
                  "read-only");
    check_refusal(
        context,
        horner_buffer_address(context, new_buffer(CL_MEM_WRITE_ONLY, 8, NULL), 0, &address),
        "CL_MEM_WRITE_ONLY");
    check_refusal(
        context,
        horner_buffer_address(context, new_buffer(CL_MEM_HOST_NO_ACCESS, 8, NULL), 0, &address),
        "forbids reading");
    check_refusal(context, horner_buffer_address(context, NULL, 0, &address), "NULL");

    cl_mem part = DRIVER(clCreateSubBuffer)(constant, 0, CL_BUFFER_CREATE_TYPE_REGION,
                                            &(cl_buffer_region){4096, 64}, NULL);
    check_refusal(context, horner_buffer_address(context, part, 0, &address), "overlaps");
    (void)DRIVER(clReleaseMemObject)(part);

    cl_device_id device = driver_device();
    cl_context other = DRIVER(clCreateContext)(NULL, 1, &device, NULL, NULL, NULL);
    cl_mem foreign = DRIVER(clCreateBuffer)(other, CL_MEM_READ_WRITE, 8, NULL, NULL);
    check_refusal(context, horner_buffer_address(context, foreign, 0, &address),
                  "another OpenCL context");
    (void)DRIVER(clReleaseMemObject)(foreign);
    (void)DRIVER(clReleaseContext)(other);

    horner_context *unfit = open_context(HORNER_BACKEND_CPU, NULL, "");
    check_refusal(unfit, horner_buffer_address(unfit, constant, 0, &address),
                  "horner_create_on_queue");
    horner_destroy(unfit);
    horner_status status =
        horner_create_on_queue(&(horner_context_options){.device = "0"}, user.queue, &unfit);
    check_refusal(unfit, status, "the queue chooses the device");
    horner_destroy(unfit);
    close_all(context);
}

/* Each OpenCL call fails in turn. A job that succeeds all the same has the right answers. */
static void a_fault_is_an_error_and_never_a_wrong_answer(void)
{
    enum {
        FEW = 40
    };
    static cubics found;
    memset(&family, 0, sizeof family);
    fill_cubics(&family, FEW);
    for (fault_kind fault = SHORTAGE; fault < FAULT_KIND_COUNT; fault++) {
        horner_context *context = open_on_queue(0);
        cl_mem buffer = new_buffer(CL_MEM_READ_WRITE, sizeof family, NULL);
        void *address = address_of(context, buffer);
        bool has_struck = true;
        for (int64_t call = 0; has_struck; call++) {
            (void)DRIVER(clEnqueueWriteBuffer)(user.queue, buffer, CL_TRUE, 0, sizeof family,
                                               &family, 0, NULL, NULL);
            shim_start((shim_orders){.is_gpu = true, .failing_call = call, .fault = fault});
            horner_status status = solve_cubics(context, address, FEW);
            has_struck = call == 0 || shim_seen.failed_call != NULL;
            read_buffer(buffer, sizeof found, &found);
            CHECK(status == HORNER_OK
                      ? cubics_are_solved(&found, FEW, FEW)
                      : has_struck && strstr(horner_message(context), "GPU: ") != NULL,
                  "fault %d in call %" PRId64 ": %s", fault, call, horner_message(context));
        }
        close_all(context);
    }
}

int main(void)
{
    return RUN_TESTS(TEST(a_hard_row_of_a_buffer_moves_only_itself),
                     TEST(a_hard_row_of_a_kept_range_moves_only_itself),
                     TEST(solve_moves_only_statuses_however_a_root_is_chosen),
                     TEST(a_curve_and_its_inverse_move_only_statuses),
                     TEST(jobs_in_a_buffer_give_the_bits_of_the_cpu),
                     TEST(a_call_follows_what_is_in_the_queue),
                     TEST(an_array_must_lie_within_its_buffer), TEST(unfit_buffers_are_refused),
                     TEST(a_fault_is_an_error_and_never_a_wrong_answer));
}
