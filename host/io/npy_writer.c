#include "io/npy_writer.h"

#include "io/file.h"

#include <stdlib.h>
#include <unistd.h>

struct io_npy_writer {
    io_output *output;
    io_array array;
    int open_axis; /* -1 if the shape is known */
    int spool;     /* where the elements wait for their header; or -1 */
    bool has_header;
    int64_t written;
};

size_t io_npy_header(const io_array *array, char header[IO_NPY_HEADER_SIZE])
{
    static const char *const codes[] = {[HORNER_F64] = "f8",
                                        [HORNER_F32] = "f4",
                                        [HORNER_COMPLEX_F64] = "c16",
                                        [HORNER_COMPLEX_F32] = "c8"};
    static const char magic_and_version[] = {'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0};
    /* Room for the fixed text, and for 19 digits and a separator an extent. */
    size_t length = (70 + 21 * (size_t)array->rank + 63) / 64 * 64;
    memcpy(header, magic_and_version, sizeof magic_and_version);
    header[8] = (char)((length - 10) % 256);
    header[9] = (char)((length - 10) / 256);
    size_t used = 10;
    used += (size_t)snprintf(
        header + used, length - used, "{'descr': '%c%s', 'fortran_order': False, 'shape': (",
        __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? '>' : '<', codes[array->type]);
    for (int axis = 0; axis < array->rank; axis++)
        used += (size_t)snprintf(header + used, length - used, "%s%lld", axis > 0 ? ", " : "",
                                 (long long)array->shape[axis]);
    used += (size_t)snprintf(header + used, length - used, "%s), }", array->rank == 1 ? "," : "");
    memset(header + used, ' ', length - used);
    header[length - 1] = '\n';
    return length;
}

io_npy_writer *io_npy_open(io_output *output, const io_array *array, io_error *error)
{
    io_npy_writer *writer = malloc(sizeof *writer);
    if (!writer) {
        io_fail_memory(error);
        return NULL;
    }
    *writer = (io_npy_writer){.output = output, .array = *array, .open_axis = -1, .spool = -1};
    for (int axis = 0; axis < array->rank; axis++)
        if (array->shape[axis] < 0)
            writer->open_axis = axis;
    if (writer->open_axis < 0 || io_output_can_rewrite(output))
        return writer;
    writer->spool = io_open_scratch_file();
    if (writer->spool >= 0)
        return writer;
    io_fail_system(error, "a temporary file", "create");
    io_npy_free(writer);
    return NULL;
}

static bool write_header_once(io_npy_writer *writer, io_error *error)
{
    char header[IO_NPY_HEADER_SIZE];
    bool has_header = writer->has_header;
    writer->has_header = true;
    return has_header ||
           io_output_write(writer->output, header, io_npy_header(&writer->array, header), error);
}

bool io_npy_write(io_npy_writer *writer, const void *elements, int64_t count, io_error *error)
{
    size_t bytes = (size_t)count * horner_type_size(writer->array.type);
    writer->written += count;
    if (writer->spool >= 0)
        return io_write_bytes(writer->spool, IO_CURRENT_OFFSET, elements, bytes) ||
               io_fail_system(error, "a temporary file", "write");
    return write_header_once(writer, error) &&
           io_output_write(writer->output, elements, bytes, error);
}

static bool copy_spool(io_npy_writer *writer, io_error *error)
{
    char piece[1 << 16];
    for (int64_t offset = 0;;) {
        int64_t count = io_read_bytes(writer->spool, offset, piece, sizeof piece);
        if (count <= 0)
            return count == 0 || io_fail_system(error, "a temporary file", "read");
        if (!io_output_write(writer->output, piece, (size_t)count, error))
            return false;
        offset += count;
    }
}

bool io_npy_finish(io_npy_writer *writer, io_error *error)
{
    io_array *array = &writer->array;
    int64_t size = 1;
    for (int axis = 0; axis < array->rank; axis++)
        if (axis != writer->open_axis && __builtin_mul_overflow(size, array->shape[axis], &size))
            size = INT64_MAX;
    if (writer->open_axis >= 0) {
        array->shape[writer->open_axis] = size > 0 ? writer->written / size : 0;
        size *= array->shape[writer->open_axis];
    }
    if (size != writer->written)
        return io_fail(error, IO_FAULT_DATA, "%lld results do not fill the shape of the array",
                       (long long)writer->written);
    char header[IO_NPY_HEADER_SIZE];
    if (writer->has_header && writer->open_axis >= 0)
        return io_output_rewrite(writer->output, 0, header, io_npy_header(array, header), error);
    return write_header_once(writer, error) && (writer->spool < 0 || copy_spool(writer, error));
}

void io_npy_free(io_npy_writer *writer)
{
    if (writer && writer->spool >= 0)
        close(writer->spool);
    free(writer);
}
