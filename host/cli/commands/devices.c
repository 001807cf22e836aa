/* horner devices: where a job can run. */
#include "cli/frame/running.h"
#include "cli/sinks/csv_table.h"
#include "io/threads.h"

#include <inttypes.h>

enum {
    MAX_DEVICES = 64,
    COLUMN_COUNT = 9
};

static const char *const column_names[COLUMN_COUNT] = {
    "backend", "device", "name", "type", "precisions", "units", "memory", "platform", "driver"};

static exit_status write_line(const csv_table *table, const char *const cells[COLUMN_COUNT])
{
    for (int i = 0; i < COLUMN_COUNT; i++)
        table->columns[i] = (io_column){.cell = IO_CELL_STRING, .data = (const void *)&cells[i]};
    return write_csv_lines(table, 1);
}

static exit_status write_device(const csv_table *table, const horner_device *device, int index)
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
    return write_line(table, cells);
}

static exit_status write_host(const csv_table *table, const running_settings *running)
{
    char threads[24];
    (void)snprintf(threads, sizeof threads, "%d", io_thread_count((int)running->threads));
    const char *cpu[COLUMN_COUNT] = {"cpu", NULL,      horner_instruction_set(0),
                                     "cpu", "f64 f32", threads};
    const char *reference[COLUMN_COUNT] = {"reference", NULL, "plain C", "cpu", "f64 f32", threads};
    exit_status status = write_line(table, cpu);
    return status == EXIT_DONE ? write_line(table, reference) : status;
}

static exit_status write_table(const invocation *call, const horner_device *devices, int count)
{
    csv_table table = {0};
    for (int i = 0; i < COLUMN_COUNT; i++)
        add_csv_column(&table, column_names[i]);
    exit_status status = open_csv_table(&table, call);
    for (int i = 0; i < count && i < MAX_DEVICES && status == EXIT_DONE; i++)
        status = write_device(&table, &devices[i], i);
    if (status == EXIT_DONE)
        status = write_host(&table, &call->running);
    return close_csv_table(&table, status);
}

static exit_status run(const invocation *call)
{
    horner_device devices[MAX_DEVICES] = {{.size = sizeof *devices}};
    int32_t count = 0;
    horner_context *context = NULL;
    exit_status status = open_context(&call->running, &context);
    if (status == EXIT_DONE)
        status = check_call(context, horner_list_devices(context, devices, MAX_DEVICES, &count));
    if (status == EXIT_DONE && count == 0)
        note("no OpenCL device, so jobs run on the CPU: %s", horner_message(context));
    horner_destroy(context);
    return status == EXIT_DONE ? write_table(call, devices, count) : status;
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
