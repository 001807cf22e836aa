/* Files of many windows and slices. */
#include "io/expect.h"

#include <unistd.h>

typedef struct table {
    io_buffer file, rows;
    int64_t line_count;
} table;

static void free_table(table *made)
{
    io_buffer_free(&made->file);
    io_buffer_free(&made->rows);
}

/* Some labels hold lines that look like rows, so that a cut inside them would go unnoticed. */
static table make_table(int64_t row_count, const char *line_end)
{
    test_random random = {5};
    table made = {.line_count = 1};
    io_buffer_print(&made.file, "name,c1,c0%s", line_end);
    for (int64_t row = 0; row < row_count; row++) {
        long long a = random_between(&random, 1, 999999), b = random_between(&random, -99, 99);
        int64_t kind = random_between(&random, 0, 99);
        const char *label = kind == 0 ? "a,1,2\nb,3,4\nc,5,6\nd" : kind == 1 ? "\u00e9" : "plain";
        io_buffer_print(&made.file, kind == 0 ? "\"%s\",%lld.5,%lld%s" : "%s,%lld.5,%lld%s", label,
                        a, b, line_end);
        if (kind == 2)
            io_buffer_print(&made.file, "# it's \"open%s%s", line_end, line_end);
        made.line_count += kind == 0 ? 4 : kind == 2 ? 3 : 1;
        io_buffer_print(&made.rows, "%s[%s] %lld %lld.5", row > 0 ? "; " : "", label, b, a);
    }
    return made;
}

static io_text file_of(const table *made)
{
    return (io_text){made->file.data, made->file.length};
}

static void rows_come_in_order_whatever_the_threads_and_blocks(void)
{
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    for (int i = 0; i < 3; i++) {
        table made = make_table(220000, line_ends[i]);
        io_options options = {.threads = 1 + i};
        const char *rows = io_buffer_string(&made.rows);
        expect_rows_in(transcribe_bytes(options, file_of(&made), i == 0 ? 777 : INT64_MAX), "file",
                       rows, "");
        if (i == 1)
            expect_rows_in(transcribe_pipe(options, file_of(&made), 65536), "pipe", rows, "");
        char place[64];
        (void)snprintf(place, sizeof place, "line %lld, column 3 (c0)",
                       (long long)made.line_count + 1);
        io_buffer_print(&made.file, "last,1,oops\nlater,worse,1\n");
        expect_failure_in(transcribe_bytes(options, file_of(&made), 65536), "file", IO_FAULT_DATA,
                          place);
        free_table(&made);
    }
}

static void repeat(io_buffer *buffer, const char *text, int64_t count)
{
    for (int64_t i = 0; i < count; i++)
        io_buffer_append(buffer, text, strlen(text));
}

static void utf16_is_decoded_across_windows(void)
{
    table made = {0};
    io_buffer_append(&made.file,
                     "\xff\xfen\0,\0c\0"
                     "0\0\n\0",
                     12);
    for (int row = 0; row < 200000; row++) /* a character of two units, then ",1" */
        io_buffer_append(&made.file,
                         "\x3d\xd8\x00\xde,\0"
                         "1\0\n\0",
                         10);
    repeat(&made.rows, "; [\U0001f600] 1", 200000);
    expect_rows_in(transcribe_bytes(DEFAULTS, file_of(&made), 9999), "UTF-16",
                   io_buffer_string(&made.rows) + 2, "");
    made.file.length -= 7;
    expect_failure_in(transcribe_bytes(DEFAULTS, file_of(&made), 9999), "UTF-16", IO_FAULT_DATA,
                      "not valid UTF-16");
    free_table(&made);
}

static void one_long_row_does_not_pad_the_others(void)
{
    table made = {0};
    repeat(&made.file, "1,2\n", 20000);
    repeat(&made.file, "3,", 1500000);
    repeat(&made.file, "4\n", 20001);
    transcript result = transcribe_bytes(OPTIONS(.order = "asc"), file_of(&made), INT64_MAX);
    CU_ASSERT_EQUAL(result.row_count, 40001);
    CU_ASSERT_EQUAL(result.block_count, 3);
    CU_ASSERT_EQUAL(result.largest_block_bytes, INT64_C(1500001) * 8);
    free_transcript(&result);
    free_table(&made);
}

static void short_rows_under_a_wide_header_stay_within_memory(void)
{
    table made = {0};
    for (int power = 0; power < 2000; power++)
        io_buffer_print(&made.file, "c%d%c", power, power < 1999 ? ',' : '\n');
    repeat(&made.file, "7\n", 3000);
    repeat(&made.rows, "; 7", 3000);
    transcript result = transcribe_bytes(DEFAULTS, file_of(&made), INT64_MAX);
    CU_ASSERT(result.largest_block_bytes < 17 << 20);
    expect_rows_in(result, "wide", io_buffer_string(&made.rows) + 2, "");
    free_table(&made);
}

static void a_quoted_cell_may_be_longer_than_a_window(void)
{
    table made = {0};
    repeat(&made.file, "n,c0\na,1\n\"", 1);
    repeat(&made.rows, "[a] 1; [", 1);
    repeat(&made.file, "b,2\n", 1200000);
    repeat(&made.rows, "b,2\n", 1200000);
    expect_failure_in(transcribe_bytes(DEFAULTS, file_of(&made), 9), "open", IO_FAULT_DATA,
                      "line 3|never closed");
    repeat(&made.file, "\",3\n", 1);
    repeat(&made.rows, "] 3", 1);
    expect_rows_in(transcribe_bytes(DEFAULTS, file_of(&made), 9), "closed",
                   io_buffer_string(&made.rows), "");
    free_table(&made);
}

static void late_surprises_are_refused_or_read_rightly(void)
{
    table made = {0};
    repeat(&made.file, "c0;c1\n", 1);
    repeat(&made.file, "100000000;200000000\n", 60000);
    size_t length = made.file.length;
    io_options options = {.allow_complex = true};
    repeat(&made.file, "1;2i\n", 1);
    expect_failure_in(transcribe_bytes(options, file_of(&made), 9999), "", IO_FAULT_DATA,
                      "line 60002|--complex");
    made.file.length = length;
    repeat(&made.file, "1,234;2\n", 1);
    expect_failure_in(transcribe_bytes(options, file_of(&made), 9999), "", IO_FAULT_DATA,
                      "line 60002|ambiguous");
    made.file.length = length;
    repeat(&made.file, "1,5;2\n", 1);
    repeat(&made.rows, "100000000 200000000; ", 60000);
    repeat(&made.rows, "1.5 2", 1);
    expect_rows_in(transcribe_bytes(options, file_of(&made), 9999), "",
                   io_buffer_string(&made.rows), "");
    free_table(&made);
}

static void lines_beyond_the_limits_are_refused(void)
{
    table made = {0};
    repeat(&made.file, "1;2\n", 1);
    char *cells = io_buffer_extend(&made.file, 2 * (IO_MAX_DEGREE + (size_t)5000));
    for (size_t i = 0; i < made.file.length - 4; i++)
        cells[i] = i % 2 ? ';' : '1';
    expect_failure_in(transcribe_bytes(DEFAULTS, file_of(&made), 9), "wide", IO_FAULT_DATA,
                      "line 2|degree|10000000");
    expect_failure_in(transcribe_pipe(DEFAULTS, file_of(&made), 9), "wide", IO_FAULT_DATA,
                      "line 2|degree|10000000");
    /* The rest of this line is a hole in the file. */
    memory_file file = open_memory_file((io_text){made.file.data, 8192});
    CU_ASSERT_EQUAL(ftruncate(file.descriptor, IO_MAX_LINE_BYTES + 8), 0);
    expect_failure_in(transcribe(OPTIONS(.path = file.path), 9), "long", IO_FAULT_DATA,
                      "line 2|256 MiB");
    close(file.descriptor);
    free_table(&made);
}

static void blocks_can_be_exact_in_size_and_outlast_the_reader(void)
{
    table made = {0};
    for (int row = 0; row < 300000; row++)
        io_buffer_print(&made.file, "r%d,%d%s\n", row, row, row == 299999 ? ",7,8" : "");
    memory_file file = open_memory_file(file_of(&made));
    io_error error;
    io_reader *reader = io_open(&OPTIONS(.path = file.path, .order = "asc"), &error);
    io_block first = {0}, rest = {0};
    if (CHECK(reader && io_seek(reader, 5, &error) && io_read_fully(reader, 200000, &first, &error),
              "%s", error.message)) {
        CU_ASSERT(io_progress(reader) > 0.5);
        CU_ASSERT(io_read_fully(reader, INT64_MAX, &rest, &error));
        CU_ASSERT(!io_seek(reader, 0, &error));
        CU_ASSERT_EQUAL(io_progress(reader), 1);
        io_close(reader);
        CU_ASSERT(first.first == 5 && first.count == 200000 && ((double *)first.values)[0] == 5);
        CU_ASSERT(rest.count == 99995 && rest.degree == 2 &&
                  io_text_equals(rest.labels[1], "r200006"));
        const double *values = rest.values;
        CU_ASSERT(values[3] == 200006 && values[4] == 0 && values[3 * 99995 - 1] == 8);
    }
    io_free_block(&first);
    io_free_block(&rest);
    close(file.descriptor);
    free_table(&made);
}

int main(void)
{
    return RUN_TESTS(
        TEST(rows_come_in_order_whatever_the_threads_and_blocks),
        TEST(utf16_is_decoded_across_windows), TEST(one_long_row_does_not_pad_the_others),
        TEST(short_rows_under_a_wide_header_stay_within_memory),
        TEST(a_quoted_cell_may_be_longer_than_a_window),
        TEST(late_surprises_are_refused_or_read_rightly), TEST(lines_beyond_the_limits_are_refused),
        TEST(blocks_can_be_exact_in_size_and_outlast_the_reader));
}
