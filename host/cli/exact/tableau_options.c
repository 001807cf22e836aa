#include "cli/exact/tableau_options.h"

#include "cli/exact/texts.h"
#include "cli/frame/running.h"
#include "cli/pipeline/results.h"

#define FIELD(member) offsetof(tableau_settings, member)

static const option_entry entries[] = {
    {"exact", OPTION_FLAG, FIELD(exact),
     .help = "take the numbers as typed and compute without rounding"},
    {"steps", OPTION_FLAG, FIELD(steps), .help = "show the tableau, which is worked exactly"},
    AS_DECIMAL_OPTION(FIELD(as_decimal)),
    STATUS_OPTION(FIELD(status)),
    {0}};
const option_group tableau_options = {"Options", entries, false};

static bool is_zero(const io_block *polynomial)
{
    for (int64_t k = 0; k <= polynomial->degree; k++) {
        int64_t index = k * polynomial->power_stride;
        const char *text = polynomial->texts != NULL ? polynomial->texts[index] : NULL;
        if (text != NULL ? strspn(text, "+-0.") < strcspn(text, "e/")
                         : get_number(polynomial->type, polynomial->values, index).real != 0)
            return false;
    }
    return true;
}

exit_status run_tableau_command(const invocation *call, io_content content, host_operation task)
{
    const tableau_settings *settings = call->settings;
    if (settings->by == NULL)
        return fail_usage("'%s' needs --by", call->command->name);
    bool is_exact = settings->exact || settings->steps || settings->as_decimal;
    tableau_job job = {.exact_options = {
                           .steps = settings->steps,
                           .decimal = settings->as_decimal || !settings->exact,
                       }};
    io_options reading = {.content = content,
                          .arguments = &settings->by,
                          .argument_count = 1,
                          .option = "--by",
                          .precision = real_type(&call->running),
                          .exact = is_exact};
    /* A list in --by runs the same way as one in -p. */
    if (content == IO_POLYNOMIALS && call->polynomials.path == NULL)
        reading.order = call->polynomials.order;
    io_reader *reader = NULL;
    exit_status status = read_whole(&reading, &reader, &job.by);
    if (status == EXIT_DONE && job.by.count != 1)
        status = fail_usage("--by takes one number");
    if (status == EXIT_DONE && content == IO_POLYNOMIALS && is_zero(&job.by))
        status = fail("--by: the divisor is zero");
    else if (status == EXIT_DONE && content == IO_POLYNOMIALS && job.by.degree == 0)
        note("dividing by a constant; to take out a root r, write --by \"x - r\"");
    task.options = &job;
    task.shows_steps = settings->steps;
    task.shows_status = settings->status;
    if (is_exact)
        task.compute_floats = NULL;
    if (status == EXIT_DONE)
        status = run_on_host(call, &task);
    io_free_block(&job.by);
    io_close(reader);
    return status;
}
