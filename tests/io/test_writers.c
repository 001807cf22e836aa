/* The text of results. test_output.py has what happens to the files. */
#include "io/csv_writer.h"
#include "io/expect.h"
#include "io/file.h"
#include "io/npy_writer.h"

#include <math.h>
#include <stdlib.h>
#include <unistd.h>

static void expect_contents(memory_file file, io_text expected)
{
    char *text = calloc(expected.length + 101, 1);
    int64_t length = text ? io_read_bytes(file.descriptor, 0, text, expected.length + 100) : -1;
    CHECK(text && length == (int64_t)expected.length &&
              memcmp(text, expected.data, expected.length) == 0,
          "wrote <<%.300s>>", text ? text : "");
    free(text);
    close(file.descriptor);
}

static void expect_csv(io_csv_options options, const io_column *columns, int64_t row_count,
                       const char *expected)
{
    memory_file file = open_memory_file(BYTES(""));
    io_error error;
    io_output *output = io_output_open(file.path, NULL, 0, &error);
    io_csv_writer *writer = output ? io_csv_open(output, &options, &error) : NULL;
    CHECK(writer && io_csv_write(writer, columns, row_count, &error) &&
              io_csv_finish(writer, &error) && io_output_commit(output, &error),
          "%s", error.message);
    io_csv_free(writer);
    expect_contents(file, io_text_of(expected));
}

#define NAMES(...)                                                                                 \
    .names = (const char *const[]){__VA_ARGS__},                                                   \
    .column_count = sizeof((const char *[]){__VA_ARGS__}) / sizeof(char *)

static void writes_every_kind_of_cell(void)
{
    const io_column columns[] = {
        {.cell = IO_CELL_COUNTER, .start = 7},
        {.data = (double[]){17, NAN}, .nan_is_empty = true},
        {.type = HORNER_COMPLEX_F32, .data = (float[]){0.1F, -2, NAN, 0}},
        {.cell = IO_CELL_NUMBERS,
         .data = (double[]){1, 2, 0, 0, 0, 0} + 2,
         .stride = 3,
         .list_length = 3,
         .list_stride = -1,
         .trim_list = true},
        {.cell = IO_CELL_INT32, .data = (int32_t[]){-3, 4}, .empty = (uint8_t[]){0, 1}},
        {.cell = IO_CELL_INT64, .data = (int64_t[]){5, 6}, .index = (int64_t[]){1, 1}},
        {.cell = IO_CELL_NAME,
         .data = (uint8_t[]){1, 0},
         .names = (const char *[]){"ok", "no-root"}},
        {.cell = IO_CELL_STRING, .data = (const char *[]){"-1/3", NULL}}};
    expect_csv((io_csv_options){NAMES("a", "b", "c", "d", "e", "f", "g", "h")}, columns, 2,
               "a,b,c,d,e,f,g,h\n7,17,0.1-2j,2 1,-3,6,no-root,-1/3\n8,,nan+0j,0,,6,ok,\n");
    expect_csv((io_csv_options){NAMES("b")}, columns + 1, 2, "b\n17\n\"\"\n");
    expect_csv((io_csv_options){NAMES("b")}, columns + 1, 0, "b\n");
}

static void labels_are_quoted_and_safe(void)
{
    static const char *const cases[][2] = {
        {"plain", "plain"},        {"1,1-Y", "\"1,1-Y\""},  {"a \"b\"\nc", "\"a \"\"b\"\"\nc\""},
        {" a", "\" a\""},          {"#1", "\"#1\""},        {"=1+1", "'=1+1"},
        {"@SUM(A1)", "'@SUM(A1)"}, {"-2+3", "'-2+3"},       {"+A1", "'+A1"},
        {" =A1", "\"' =A1\""},     {"\t=A1", "\"'\t=A1\""}, {"-5", "-5"},
        {"+1.5e-3", "+1.5e-3"},    {"-0,5", "\"-0,5\""},    {"-", "-"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        io_text label = io_text_of(cases[i][0]);
        char expected[64];
        (void)snprintf(expected, sizeof expected, "%s\n%s\n", cases[i][1], cases[i][1]);
        expect_csv((io_csv_options){NAMES(cases[i][0]), .label_count = 1},
                   &(io_column){.cell = IO_CELL_LABEL, .data = &label}, 1, expected);
    }
    expect_csv((io_csv_options){NAMES("=n"), .label_count = 1, .raw_labels = true},
               &(io_column){.cell = IO_CELL_LABEL, .data = &BYTES("=1+1")}, 1, "=n\n=1+1\n");
    expect_csv((io_csv_options){NAMES("n", "x", "n", "x"), .label_count = 3}, NULL, 0,
               "n,input_x,n_2,x\n");
}

static void rows_stay_in_order_on_any_number_of_threads(void)
{
    const io_column columns[] = {{.cell = IO_CELL_COUNTER, .phase = 2, .repeat = 3},
                                 {.data = (double[]){0.5, 1.5, 2.5}, .phase = 2, .period = 3}};
    io_buffer expected = {0};
    io_buffer_print(&expected, "poly,x\n");
    for (int row = 2; row < 150002; row++)
        io_buffer_print(&expected, "%d,%d.5\n", row / 3, row % 3);
    for (int threads = 1; threads <= 3; threads++)
        expect_csv((io_csv_options){NAMES("poly", "x"), .threads = threads}, columns, 150000,
                   io_buffer_string(&expected));
    io_buffer_free(&expected);
}

static void an_open_extent_is_filled_in_at_the_end(void)
{
    memory_file file = open_memory_file(BYTES(""));
    const float elements[6] = {1, 2, 3, 4, 5, 6};
    io_error error;
    io_output *output = io_output_open(file.path, NULL, 0, &error);
    io_npy_writer *writer =
        output ? io_npy_open(output, &(io_array){HORNER_F32, 2, {-1, 2}}, &error) : NULL;
    CU_ASSERT(writer && io_npy_write(writer, elements, 5, &error) &&
              !io_npy_finish(writer, &error));
    CU_ASSERT(writer && io_npy_write(writer, elements + 5, 1, &error) &&
              io_npy_finish(writer, &error) && io_output_commit(output, &error));
    io_npy_free(writer);
    char expected[IO_NPY_HEADER_SIZE + sizeof elements];
    size_t length = io_npy_header(&(io_array){HORNER_F32, 2, {3, 2}}, expected);
    memcpy(expected + length, elements, sizeof elements);
    expect_contents(file, (io_text){expected, length + sizeof elements});
}

static void the_longest_header_fits(void)
{
    io_array array = {.type = HORNER_COMPLEX_F64};
    for (; array.rank <= 2 * IO_MAX_RANK; array.shape[array.rank++] = INT64_MAX) {
        char header[IO_NPY_HEADER_SIZE];
        size_t length = io_npy_header(&array, header);
        CU_ASSERT(length % 64 == 0 && length <= sizeof header && memmem(header, length, "), }", 4));
    }
}

int main(void)
{
    return RUN_TESTS(TEST(writes_every_kind_of_cell), TEST(labels_are_quoted_and_safe),
                     TEST(rows_stay_in_order_on_any_number_of_threads),
                     TEST(an_open_extent_is_filled_in_at_the_end), TEST(the_longest_header_fits));
}
