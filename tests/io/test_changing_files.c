/* Files that another program changes while they are read. */
#include "io/expect.h"
#include "io/file.h"

#include <unistd.h>

enum {
    LINE_COUNT = 400000 /* several windows */
};

typedef void change_function(int descriptor, int64_t size);

static void cut_a_number_short(int descriptor, int64_t size)
{
    CU_ASSERT_EQUAL(ftruncate(descriptor, size - 3), 0);
}

static void cut_in_half(int descriptor, int64_t size)
{
    CU_ASSERT_EQUAL(ftruncate(descriptor, size / 2), 0);
}

static void append_a_line(int descriptor, int64_t size)
{
    CU_ASSERT(io_write_bytes(descriptor, size, "1\n", 2));
}

static void write_anew_and_longer(int descriptor, int64_t size)
{
    io_buffer other = {0};
    while ((int64_t)other.length <= size)
        io_buffer_append(&other, "7654321\n", 8);
    CU_ASSERT(io_write_bytes(descriptor, 0, other.data, other.length));
    io_buffer_free(&other);
}

/* Reads one row, changes the file, and reads on. Returns the number of rows, or -1 after the
 * failure that says that the file changed. */
static int64_t read_through(const io_buffer *bytes, change_function *change)
{
    memory_file file = open_memory_file((io_text){bytes->data, bytes->length});
    io_error error = {0};
    io_block block = {0};
    io_reader *reader =
        io_open(&OPTIONS(.content = IO_POINTS, .path = file.path, .threads = 2), &error);
    bool done = reader && io_read(reader, 1, &block, &error);
    CHECK(done, "%s", error.message);
    change(file.descriptor, (int64_t)bytes->length);
    done = done && io_read_fully(reader, INT64_MAX, &block, &error);
    CHECK(done || strstr(error.message, "the file changed"), "%s", error.message);
    int64_t count = done ? 1 + block.count : -1;
    io_free_block(&block);
    io_close(reader);
    close(file.descriptor);
    return count;
}

static void text(void)
{
    io_buffer file = {0};
    for (int i = 0; i < LINE_COUNT; i++)
        io_buffer_append(&file, "1234567\n", 8);
    CU_ASSERT_EQUAL(read_through(&file, cut_a_number_short), -1);
    CU_ASSERT_EQUAL(read_through(&file, cut_in_half), -1);
    CU_ASSERT_EQUAL(read_through(&file, write_anew_and_longer), -1);
    CU_ASSERT_EQUAL(read_through(&file, append_a_line), LINE_COUNT + 1);
    io_buffer_free(&file);
}

/* An array in Fortran order is mapped, and one in C order is read. */
static void arrays(void)
{
    for (int is_fortran = 0; is_fortran < 2; is_fortran++) {
        io_buffer file = {0};
        io_buffer_append(&file, "\x93NUMPY\1\0\x46\0", 10);
        io_buffer_print(&file, "%-69s\n",
                        is_fortran
                            ? "{'descr': '<f8', 'fortran_order': True, 'shape': (300, 300)}"
                            : "{'descr': '<f8', 'fortran_order': False, 'shape': (300, 300)}");
        io_buffer_append_zeros(&file, sizeof(double[300][300]));
        CU_ASSERT_EQUAL(read_through(&file, cut_a_number_short), -1);
        CU_ASSERT_EQUAL(read_through(&file, cut_in_half), -1);
        CU_ASSERT_EQUAL(read_through(&file, append_a_line), 90000);
        io_buffer_free(&file);
    }
}

int main(void)
{
    return RUN_TESTS(TEST(text), TEST(arrays));
}
