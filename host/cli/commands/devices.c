/* horner devices: where a job can run. */
#include "cli/frame/files.h"
#include "cli/frame/running.h"
#include "io/csv_writer.h"
#include "io/threads.h"

#include <inttypes.h>

enum {
    MAX_DEVICES = 64,
    COLUMN_COUNT = 9
};

static const char *const column_names[COLUMN_COUNT] = {
    "backend", "device", "name", "type", "precisions", "units", "memory", "platform", "driver"};

static bool write_line(io_csv_writer *writer, const char *const cells[COLUMN_COUNT],
                       io_error *error)
{
    io_column columns[COLUMN_COUNT];
    for (int i = 0; i < COLUMN_COUNT; i++)
        columns[i] = (io_column){.cell = IO_CELL_STRING, .data = (const void *)&cells[i]};
    return io_csv_write(writer, columns, 1, error);
}

static bool write_device(io_csv_writer *writer, const horner_device *device, int index,
                         io_error *error)
{
    char number[16];
    char units[16];
    char memory[24];
    (void)snprintf(number, sizeof number, "%d", index);
    (void)snprintf(units, sizeof units, "%d", device->compute_units);
    (void)snprintf(memory, sizeof memory, "%" PRId64, device->memory_bytes);
    const char *cells[COLUMN_COUNT] = {"opencl",
                                       number,
                                       device->name,
                                       device->is_gpu ? "gpu" : "cpu",
                                       device->has_f64 ? "f64 f32" : "f32",
                                       units,
                                       memory,
                                       device->platform,
                                       device->driver};
    return write_line(writer, cells, error);
}

static bool write_host(io_csv_writer *writer, const running_settings *running, io_error *error)
{
    char threads[24];
    (void)snprintf(threads, sizeof threads, "%d", io_thread_count((int)running->threads));
    const char *cpu[COLUMN_COUNT] = {"cpu", NULL,      horner_instruction_set(0),
                                     "cpu", "f64 f32", threads};
    const char *reference[COLUMN_COUNT] = {"reference", NULL, "plain C", "cpu", "f64 f32", threads};
    return write_line(writer, cpu, error) && write_line(writer, reference, error);
}

static exit_status write_table(const invocation *call, io_output *output,
                               const horner_device *devices, int count)
{
    io_error error;
    io_csv_options options = {column_names, COLUMN_COUNT, .threads = 1};
    io_csv_writer *writer = io_csv_open(output, &options, &error);
    bool written = writer != NULL;
    for (int i = 0; i < count && i < MAX_DEVICES && written; i++)
        written = write_device(writer, &devices[i], i, &error);
    written =
        written && write_host(writer, &call->running, &error) && io_csv_finish(writer, &error);
    io_csv_free(writer);
    return written ? EXIT_DONE : fail_io(&error);
}

static exit_status run(const invocation *call)
{
    horner_device devices[MAX_DEVICES] = {{.size = sizeof *devices}};
    int32_t count = 0;
    horner_context *context = NULL;
    io_output *output = NULL;
    exit_status status = open_context(&call->running, &context);
    if (status == EXIT_DONE)
        status = check_call(context, horner_list_devices(context, devices, MAX_DEVICES, &count));
    if (status == EXIT_DONE && count == 0)
        note("no OpenCL device, so jobs run on the CPU: %s", horner_message(context));
    horner_destroy(context);
    if (status == EXIT_DONE)
        status = open_output(call, &output);
    if (status == EXIT_DONE)
        status = write_table(call, output, devices, count);
    return close_output(output, status);
}

const command devices_command = {
    .name = "devices",
    .summary = "list the backends and OpenCL devices",
    .usage = "",
    .description = "List every OpenCL device, then the cpu backend with its instruction set, then "
                   "the reference backend. --device takes the column device, or part of the name. "
                   "units counts compute units or threads, and memory is in bytes.",
    .examples = "horner devices\n"
                "horner eval -p 2,-6,2,-1 --at 3 --backend opencl --device 0 --verbose",
    .run = run};
