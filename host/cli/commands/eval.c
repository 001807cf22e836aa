/* horner eval: values, derivatives and error bounds. */
#include "cli/commands/eval.h"

#include <horner/evaluate.h>

#define FIELD(member) offsetof(eval_settings, member)

static const option_entry entries[] = {
    {"derivatives", OPTION_INTEGER, FIELD(derivatives), "K",
     "add the first K derivatives, as the columns d1..dK", .maximum = HORNER_MAX_DERIVATIVES},
    {"bound", OPTION_FLAG, FIELD(bound), .help = "add a proved bound on the error of each value"},
    {"accuracy", OPTION_CHOICE, FIELD(accuracy), "fast|compensated|rounded",
     "plain Horner (the default), as if in twice the precision, or correctly rounded",
     .minimum = HORNER_ACCURACY_FAST},
    {"split", OPTION_INTEGER, FIELD(split), "K",
     "run K interleaved chains in x^K: for a very high degree at few points", .minimum = 1,
     .maximum = HORNER_MAX_DEGREE},
    {"surface", OPTION_FLAG, FIELD(surface),
     .help = "FILE is a matrix c[i][j] for the sum of c[i][j] x^i y^j; give --grid for x, then y"},
    {"exact", OPTION_FLAG, FIELD(exact),
     .help = "take the numbers as typed and compute without rounding"},
    {"steps", OPTION_FLAG, FIELD(steps), .help = "show the rows of synthetic division"},
    {0}};
static const option_group own_options = {"Evaluation", entries, false};

static exit_status run(const invocation *call)
{
    const eval_settings *settings = call->settings;
    if (settings->exact || settings->steps)
        return run_exact_eval(call, settings);
    return fail("not written yet");
}

const command eval_command = {
    .name = "eval",
    .summary = "values, derivatives and error bounds",
    .usage = "(-p POLY | FILE) [--at X,... | --points FILE | --grid LO:HI:N]",
    .description =
        "Evaluate every polynomial at every point. FILE is CSV or .npy with one polynomial a row, "
        "or - for standard input. With no points given, its column x gives each row its own.\n"
        "The columns are the labels, poly (the row of FILE), x and value. -o FILE.npy writes an "
        "array in the shape of the job. --grid given twice is the complex plane or, with "
        "--surface, the (x, y) plane; -o FILE.png draws it as a heat map.",
    .examples = "horner eval -p 2,-6,2,-1 --at 3\n"
                "horner eval -p \"x^3 - 2x - 5\" --grid 0:3:7 --derivatives 2 --bound\n"
                "horner eval curves.csv --points log.csv --column volts -o result.csv\n"
                "horner eval cube.npy --axis 0 --order asc --points frames.npy --pair -o out.npy\n"
                "horner eval -p \"x^5 - 1\" --grid -2:2:800 --grid -2:2:800 -o modulus.png",
    .groups =
        (const option_group *const[]){&polynomial_options, &piecewise_options, &mapping_options,
                                      &point_options, &own_options, &output_options, &batch_options,
                                      &dialect_options, &point_dialect_options, &complex_options,
                                      &running_options, NULL},
    .settings_size = sizeof(eval_settings),
    .run = run};
