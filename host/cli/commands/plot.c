/* horner plot: curves, roots in the complex plane, and Newton's basins. */
#include "cli/frame/files.h"
#include "cli/frame/running.h"
#include "cli/plot/picture.h"

#include <horner/basins.h>

#include <inttypes.h>
#include <math.h>

enum {
    SMALLEST_CHART = 240, /* leaves a frame inside the labels */
    LARGEST_SIDE = 8192,
    MAX_CURVES = 200,
    MAX_ROOT_SETS = 100000,
    MAX_ROOTS = 1000000
};

#define FIELD(member) offsetof(plot_settings, member)

static const option_entry entries[] = {
    {"roots", OPTION_FLAG, FIELD(roots), .help = "draw the roots in the complex plane"},
    {"basins", OPTION_FLAG, FIELD(basins),
     .help = "colour each start in the complex plane by the root that Newton-Horner reaches"},
    {"in", OPTION_INTERVAL, FIELD(horizontal), "LO:HI",
     .help = "the range of x, or of the real part; chosen from the roots by default"},
    {"vertical", OPTION_INTERVAL, FIELD(vertical), "LO:HI",
     .help = "the range of the values, or of the imaginary part"},
    {"size", OPTION_TEXT, FIELD(size), "WxH", .help = "the width and height in pixels"},
    {"title", OPTION_TEXT, FIELD(title), "TEXT", .help = "the heading of an SVG picture"},
    {"max-iterations", OPTION_INTEGER, FIELD(max_iterations), "N",
     "with --basins, the steps after which a start is left black", .minimum = 1,
     .maximum = HORNER_BASINS_MAX_ITERATIONS},
    {0}};
static const option_group own_options = {"Picture", entries, false};

static const option_entry output_entries[] = {
    {"output", OPTION_TEXT, offsetof(invocation, output.path), "FILE",
     "write FILE.svg, or with --basins FILE.png, instead of standard output", .letter = 'o'},
    {0}};
static const option_group picture_output_options = {"Output", output_entries, true};

static exit_status check_range(const char *name, const interval_option *given)
{
    if (given->text == NULL ||
        (isfinite(given->low) && isfinite(given->high) && given->low < given->high))
        return EXIT_DONE;
    return fail_usage("--%s needs finite ends with LO below HI, not '%s'", name, given->text);
}

static exit_status check_options(const invocation *call, const plot_settings *settings)
{
    const char *path = call->output.path;
    if (settings->basins && io_has_extension(path, ".svg"))
        return fail_usage("--basins writes PNG: give -o FILE.png");
    if (!settings->basins && io_has_extension(path, ".png"))
        return fail_usage("curves and roots are written as SVG: give -o FILE.svg. PNG is for "
                          "--basins, and for 'horner eval' with --grid twice");
    if (io_has_extension(path, ".csv") || io_has_extension(path, ".npy") ||
        io_has_extension(path, ".pdf") || io_has_extension(path, ".jpg"))
        return fail_usage("a picture is SVG or PNG, so it cannot be named %s", path);
    exit_status status = check_range("in", &settings->horizontal);
    if (status == EXIT_DONE)
        status = check_range("vertical", &settings->vertical);
    if (status != EXIT_DONE)
        return status;
    if (settings->basins)
        return refuse_options(call, "roots title piecewise basis", "--basins");
    if (option_given(call, "max-iterations"))
        return fail_usage("--max-iterations needs --basins");
    return settings->roots ? refuse_options(call, "piecewise", "--roots") : EXIT_DONE;
}

static exit_status choose_size(plot *picture)
{
    const plot_settings *settings = picture->settings;
    int64_t width = settings->basins ? 800 : settings->roots ? 640 : 760;
    int64_t height = settings->basins ? 800 : settings->roots ? 600 : 440;
    if (settings->size != NULL) {
        const char *text = settings->size, *cross = strpbrk(text, "xX");
        int smallest = settings->basins ? 1 : SMALLEST_CHART;
        io_error error;
        if (cross == NULL ||
            !io_parse_integer(io_text_between(text, cross), smallest, LARGEST_SIDE, &width,
                              &error) ||
            !io_parse_integer(io_text_of(cross + 1), smallest, LARGEST_SIDE, &height, &error))
            return fail_usage("--size takes WxH, each from %d to %d, not '%s'", smallest,
                              LARGEST_SIDE, text);
    }
    picture->width = (int)width;
    picture->height = (int)height;
    return EXIT_DONE;
}

static exit_status check_subjects(const plot *picture)
{
    bool in_plane = picture->settings->roots || picture->settings->basins;
    int64_t roots = 0;
    for (int64_t i = 0; i < picture->subject_count; i++) {
        const horner_polynomials *each = &picture->subjects[i].polynomial;
        if (!in_plane && io_is_complex(each->type))
            return fail_usage(
                "a curve needs real coefficients; --roots and --basins take complex ones");
        if (picture->settings->basins && each->lowest_power < 0)
            return fail_usage("--basins takes no negative powers");
        if (in_plane && each->degree > MAX_ROOTED_DEGREE)
            return fail("the degree is %" PRId64 ", and roots are drawn up to degree %d",
                        each->degree, MAX_ROOTED_DEGREE);
        roots += each->degree;
    }
    if (in_plane && roots > MAX_ROOTS)
        return fail("there are %" PRId64 " roots, and a picture shows at most %d", roots,
                    MAX_ROOTS);
    return EXIT_DONE;
}

static exit_status draw(plot *picture, io_output *output)
{
    const plot_settings *settings = picture->settings;
    if (io_output_is_terminal(output))
        return fail_usage("a terminal cannot show this picture: give -o FILE.%s, or a pipe",
                          settings->basins ? "png" : "svg");
    exit_status status = read_subjects(picture, settings->basins  ? 1
                                                : settings->roots ? MAX_ROOT_SETS
                                                                  : MAX_CURVES);
    if (status == EXIT_DONE)
        status = check_subjects(picture);
    if (status != EXIT_DONE)
        return status;
    if (settings->basins)
        return draw_basins(picture, output);
    FILE *out = io_output_stream(output);
    if (out == NULL)
        return fail_memory();
    return settings->roots ? draw_roots(picture, out) : draw_curves(picture, out);
}

static exit_status run(const invocation *call)
{
    plot picture = {.call = call, .settings = call->settings};
    io_output *output = NULL;
    exit_status status = check_options(call, picture.settings);
    if (status == EXIT_DONE)
        status = choose_size(&picture);
    if (status == EXIT_DONE)
        status = open_context(&call->running, &picture.context);
    if (status == EXIT_DONE)
        status = open_output(call, &output);
    if (status == EXIT_DONE)
        status = draw(&picture, output);
    if (status == EXIT_DONE && picture.lacks_functions)
        status = EXIT_ROWS_FAILED;
    if (status == EXIT_DONE || status == EXIT_ROWS_FAILED)
        report_context(picture.context);
    free_subjects(&picture);
    horner_destroy(picture.context);
    return close_output(output, status);
}

const command plot_command = {
    .name = "plot",
    .heading = "Other commands",
    .summary = "draw a polynomial, its roots or Newton's basins",
    .usage = "(-p POLY | FILE) [--in LO:HI] [-o FILE.svg]\n"
             "(-p POLY | FILE) --roots [-o FILE.svg]\n"
             "(-p POLY | FILE) --basins -o FILE.png",
    .description =
        "Draw polynomials as curves, with their real roots marked; a filled mark is a multiple "
        "root. Without --in, the range holds every real root and turning point. Repeat -p, or give "
        "a FILE, for several curves with a legend.\n"
        "--roots draws all roots in the complex plane. --basins colours each starting point by the "
        "root that Newton-Horner reaches: darker for more steps, and black for none.\n"
        "For a heat map of the values over a plane, see 'horner eval --help'.",
    .examples = "horner plot -p \"x^3 - 2x - 5\" -o cubic.svg\n"
                "horner plot -p \"2x^2 - 1\" -p \"4x^3 - 3x\" --in -1:1 -o two.svg\n"
                "horner plot -p \"x^7 + 2x^2 - 1\" --roots -o roots.svg\n"
                "horner plot -p \"x^5 - 1\" --basins --size 1200x800 -o basins.png",
    .groups =
        (const option_group *const[]){&polynomial_options, &piecewise_options, &series_options,
                                      &mapping_options, &own_options, &picture_output_options,
                                      &dialect_options, &complex_options, &running_options, NULL},
    .settings_size = sizeof(plot_settings),
    .run = run};
