/* horner radix: exact conversion between bases. */
#include "cli/exact/table.h"
#include "cli/frame/running.h"

#include <errno.h>
#include <stdlib.h>

typedef struct radix_settings {
    int64_t from, to, digits;
    bool steps;
} radix_settings;

typedef struct radix_run {
    horner_context *context;
    horner_radix_options options;
    answer_table table;
} radix_run;

#define FIELD(member) offsetof(radix_settings, member)

static const option_entry entries[] = {
    {"from", OPTION_INTEGER, FIELD(from), "B",
     "the base that the numbers are written in: 2 to 36, or 60 (default 10)", .minimum = 2,
     .maximum = 60},
    {"to", OPTION_INTEGER, FIELD(to), "B", "the base to write them in (default 10)", .minimum = 2,
     .maximum = 60},
    {"digits", OPTION_INTEGER, FIELD(digits), "N",
     "the most places to write (default 10000); a number that needs more ends in ...",
     .maximum = HORNER_EXACT_MAX_DIGITS},
    {"steps", OPTION_FLAG, FIELD(steps), .help = "show the working"},
    {0}};
static const option_group own_options = {"Options", entries, false};

static exit_status convert(radix_run *self, const char *const *numbers, int64_t count)
{
    horner_answers *answers = NULL;
    exit_status status = check_options(
        self->context, horner_radix(self->context, numbers, count, &self->options, &answers));
    if (status == EXIT_DONE)
        status = require_answers(answers);
    if (status == EXIT_DONE && self->options.steps)
        status = print_steps(answers);
    self->table.columns[0] = (io_column){.cell = IO_CELL_STRING, .data = numbers};
    if (status == EXIT_DONE)
        status = write_answers(&self->table, answers);
    horner_free_answers(answers);
    return status;
}

/* A line at a time, so that it can serve a pipe or a person. */
static exit_status convert_lines(radix_run *self)
{
    char *line = NULL;
    size_t capacity = 0;
    exit_status status = EXIT_DONE;
    for (ssize_t length; status == EXIT_DONE && (length = getline(&line, &capacity, stdin)) >= 0;) {
        if (strlen(line) != (size_t)length) {
            status = fail("standard input holds a zero byte; it must be plain text");
            break;
        }
        io_text number = io_trim(io_text_of(line));
        line[number.data + number.length - line] = '\0';
        if (number.length > 0)
            status = convert(self, &number.data, 1);
    }
    if (status == EXIT_DONE && !feof(stdin))
        status = fail("cannot read standard input: %s", strerror(errno));
    free(line);
    return status;
}

static exit_status run(const invocation *call)
{
    static const char *const leading[] = {"number"};
    static const answer_column columns[] = {{"result", HORNER_FIELD_DIGITS, .first = 0},
                                            {"exact", HORNER_FIELD_EXACT, .first = 0},
                                            {0}};
    const radix_settings *settings = call->settings;
    const text_list *numbers = &call->operands;
    if (numbers->count == 0)
        return fail_usage("no numbers: give some, or - to read one a line from standard input");
    radix_run self = {.options = {sizeof self.options, (int32_t)settings->from,
                                  (int32_t)settings->to, settings->digits, settings->steps}};
    if (settings->digits == 0 && option_given(call, "digits"))
        self.options.places = HORNER_NO_PLACES;
    exit_status status = open_context(&call->running, &self.context);
    if (status == EXIT_DONE)
        status = open_table(&self.table, call, &(table_layout){leading, 1, 0, columns, false});
    if (status == EXIT_DONE)
        status = numbers->count == 1 && strcmp(numbers->items[0], "-") == 0
                     ? convert_lines(&self)
                     : convert(&self, numbers->items, numbers->count);
    horner_destroy(self.context);
    return close_table(&self.table, status);
}

const command radix_command = {
    .name = "radix",
    .summary = "exact conversion between bases",
    .usage = "(NUMBER... | -) [--from B] [--to B]",
    .description =
        "Convert numbers exactly. A number may have a point, a repeating part in brackets, or be a "
        "fraction: ff.8, 0.1(6), 1/7. Base 60 is written 1,24;51,10. Put -- before a negative "
        "number that starts with a letter. With -, the numbers are the lines of standard input.\n"
        "The columns are number, result, and exact: the number in base ten, as an integer or p/q.",
    .examples = "horner radix 0.1 --to 2\n"
                "horner radix ff.8 --from 16\n"
                "horner radix 1/7 22/7 --to 60\n"
                "horner radix 1011.101 --from 2 --to 3 --steps",
    .groups = (const option_group *const[]){&own_options, &output_options, NULL},
    .settings_size = sizeof(radix_settings),
    .max_operands = MAX_REPEATS,
    .run = run};
