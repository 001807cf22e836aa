/* A van der Waals gas, without its arrays leaving the device. One kernel of ours makes each cell's
 * cubic, horner solves it for the volume, and another kernel of ours reads that.
 *
 *     cc gas.c -lhorner -lOpenCL -o gas */
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>

#include <horner/horner.h>
#include <horner/opencl.h>

#include <stdio.h>
#include <stdlib.h>

enum {
    CELLS = 100000
};

/* In units of the critical point, (p + 3 / v^2) (3 v - 1) = 8 T. Above T = 1 it has one root. */
static const char *source = "#pragma OPENCL EXTENSION cl_khr_fp64 : enable\n"
                            "#define CELL get_global_id(0)\n"
                            "#define CELLS get_global_size(0)\n"
                            "#define T 1.5\n"
                            "#define P (1 + 4.0 * CELL / CELLS)\n"
                            "__kernel void make_cubics(__global double *planes) {\n"
                            "    planes[CELL] = -3;\n"
                            "    planes[CELL + CELLS] = 9;\n"
                            "    planes[CELL + 2 * CELLS] = -(P + 8 * T);\n"
                            "    planes[CELL + 3 * CELLS] = 3 * P;\n"
                            "}\n"
                            "__kernel void find_compressibility(__global double *volumes) {\n"
                            "    volumes[CELL] *= 3 * P / (8 * T);\n"
                            "}\n";

static void check_opencl(cl_int code)
{
    if (code != CL_SUCCESS) {
        (void)fprintf(stderr, "OpenCL error %d\n", code);
        exit(1);
    }
}

static void check_horner(const horner_context *context, horner_status status)
{
    if (status != HORNER_OK) {
        (void)fprintf(stderr, "%s\n", horner_message(context));
        exit(1);
    }
}

/* Enqueues a kernel, and does not wait for it. */
static void launch(cl_command_queue queue, cl_program program, const char *name, cl_mem buffer)
{
    const size_t cells = CELLS;
    cl_int code;
    cl_kernel kernel = clCreateKernel(program, name, &code);
    check_opencl(code);
    check_opencl(clSetKernelArg(kernel, 0, sizeof(cl_mem), &buffer));
    check_opencl(clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &cells, NULL, 0, NULL, NULL));
    clReleaseKernel(kernel);
}

static void solve_cubics(cl_command_queue queue, cl_mem cubics, cl_mem volumes)
{
    horner_context *context;
    horner_status status = horner_create_on_queue(NULL, queue, &context);
    check_horner(context, status);
    void *coefficients;
    horner_solutions results = {.size = sizeof results};
    check_horner(context, horner_buffer_address(context, cubics, 0, &coefficients));
    check_horner(context, horner_buffer_address(context, volumes, 0, &results.x.data));
    horner_polynomials planes = horner_planes(HORNER_F64, coefficients, CELLS, 3);
    check_horner(context, horner_solve(context, &planes, NULL, NULL, &results));
    horner_destroy(context); /* a simulation would keep it, and its programs, for the next step */
}

int main(void)
{
    cl_platform_id platform;
    cl_device_id device;
    cl_int code;
    check_opencl(clGetPlatformIDs(1, &platform, NULL));
    check_opencl(clGetDeviceIDs(platform, CL_DEVICE_TYPE_DEFAULT, 1, &device, NULL));
    cl_context opencl = clCreateContext(NULL, 1, &device, NULL, NULL, &code);
    check_opencl(code);
    cl_command_queue queue = clCreateCommandQueue(opencl, device, 0, &code);
    check_opencl(code);
    cl_program program = clCreateProgramWithSource(opencl, 1, &source, NULL, &code);
    check_opencl(code);
    check_opencl(clBuildProgram(program, 1, &device, "", NULL, NULL));
    const size_t plane = CELLS * sizeof(double);
    cl_mem cubics = clCreateBuffer(opencl, CL_MEM_READ_WRITE, 4 * plane, NULL, &code);
    check_opencl(code);
    cl_mem volumes = clCreateBuffer(opencl, CL_MEM_READ_WRITE, plane, NULL, &code);
    check_opencl(code);

    launch(queue, program, "make_cubics", cubics);
    solve_cubics(queue, cubics, volumes);
    launch(queue, program, "find_compressibility", volumes);

    double z;
    check_opencl(
        clEnqueueReadBuffer(queue, volumes, CL_TRUE, plane / 2, sizeof z, &z, 0, NULL, NULL));
    printf("At p = 3 and T = 1.5, Z = %.10f\n", z);
    clReleaseMemObject(volumes);
    clReleaseMemObject(cubics);
    clReleaseProgram(program);
    clReleaseCommandQueue(queue);
    clReleaseContext(opencl);
    return 0;
}
