#include "cli/inputs/opening.h"

#include "cli/frame/files.h"
#include "cli/frame/running.h"
#include "cli/inputs/grid.h"
#include "cli/inputs/shape.h"
#include "io/csv/several_variables.h"
#include "io/output.h"

#include <math.h>
#include <stdlib.h>

/* Options such as --offset and --in, where a column's name may stand for a number. */

/* NULL unless an option names a column for it. */
static const char *name_of_extra(const inputs *given, int extra)
{
    const mapping_settings *mapping = &given->call->mapping;
    const interval_option *interval = given->needs.interval;
    const char *names[EXTRA_COUNT] = {
        [EXTRA_GUESS] = given->needs.guess_column,
        [EXTRA_OFFSET] = mapping->offset.column,
        [EXTRA_SCALE] = mapping->scale.column,
        [EXTRA_DOMAIN_LOW] = mapping->domain.low_column,
        [EXTRA_DOMAIN_HIGH] = mapping->domain.high_column,
        [EXTRA_INTERVAL_LOW] = interval != NULL ? interval->low_column : NULL,
        [EXTRA_INTERVAL_HIGH] = interval != NULL ? interval->high_column : NULL,
        [EXTRA_NEAREST] = given->needs.nearest_column};
    return variable_count(given) == 0 && names[extra] != NULL && names[extra][0] != '\0'
               ? names[extra]
               : NULL;
}

/* Each is read as the option's own number is, in f64, so that either gives the same results. */
/* Asks a reader for each such column, in case its file is the one that has it. */
static void ask_for_named_columns(const inputs *given, io_options *options)
{
    for (int extra = 0; extra < EXTRA_COUNT; extra++) {
        const char *name = name_of_extra(given, extra);
        if (name != NULL)
            options->extras[extra] = (io_extra){name, .always_f64 = true, .may_share = true};
    }
}

static exit_status check_named(const inputs *given, int extra, bool beside_polynomials,
                               bool beside_points)
{
    const char *name = name_of_extra(given, extra), *option = option_of_extra(extra);
    const char *polynomials = source_info(&given->polynomials)->name;
    bool has_file = given->call->polynomials.path != NULL,
         has_points = given->call->points.path != NULL;
    const char *points = has_points ? source_info(&given->points)->name : "";
    if (beside_polynomials && beside_points)
        return fail_usage("%s: both %s and %s have a column '%s'; rename one of them", option,
                          polynomials, points, name);
    if (!beside_polynomials && !beside_points)
        return fail_usage("%s: '%s' is not a number%s%s%s%s", option, name,
                          has_file || has_points ? ", nor a column of " : "",
                          has_file ? polynomials : "", has_file && has_points ? " or " : "",
                          points);
    if (given->needs.exact)
        return fail_usage("%s: in exact arithmetic it takes a number, not the column '%s'", option,
                          name);
    if (beside_points && given->is_piecewise && is_mapping(extra))
        return fail_usage(
            "%s: with --piecewise the column '%s' must stand beside the pieces, not in %s", option,
            name, points);
    return EXIT_DONE;
}

/* Once both inputs are open, fills given->sides. Refuses a name that both have, or neither. */
static exit_status locate_named_columns(inputs *given)
{
    for (int extra = 0; extra < EXTRA_COUNT; extra++) {
        if (!is_mapping(extra) && !chooses_root(extra))
            continue;
        bool beside_polynomials = source_info(&given->polynomials)->has_extra[extra];
        bool beside_points =
            given->origin == POINTS_READ && source_info(&given->points)->has_extra[extra];
        exit_status status = name_of_extra(given, extra) != NULL
                                 ? check_named(given, extra, beside_polynomials, beside_points)
                                 : EXIT_DONE;
        if (status != EXIT_DONE)
            return status;
        given->sides[extra] = beside_polynomials ? SIDE_POLYNOMIALS
                              : beside_points    ? SIDE_POINTS
                                                 : SIDE_NEITHER;
    }
    return EXIT_DONE;
}

enum {
    POLYNOMIAL_BLOCK_ROWS = 1 << 16,
    POINT_BLOCK_ROWS = 1 << 18,
    /* With this many points each, a pass that counts the polynomials costs next to nothing. */
    POINTS_THAT_REPAY_COUNTING = 1024
};

static bool is_standard_input(const char *path)
{
    return path != NULL && strcmp(path, "-") == 0;
}

static exit_status choose_origin(inputs *given)
{
    const point_settings *points = &given->call->points;
    const char *ways =
        given->needs.needs_points ? "--at, --points and --grid" : "--equals, --targets and --grid";
    bool is_read = points->lists.count > 0 || points->path != NULL;
    if ((points->lists.count > 0) + (points->path != NULL) + (points->grids.count > 0) > 1)
        return fail_usage("give only one of %s", ways);
    bool has_one = variable_count(given) == 0;
    if (has_one && points->grids.count > 1 && !given->needs.allows_plane)
        return fail_usage("--grid may be given only once: a plane is for 'horner eval' in floating "
                          "point");
    if (has_one && points->grids.count > 2)
        return fail_usage("--grid may be given once, or twice for a plane");
    if (points->grids.count >= 2 && points->pair)
        return fail_usage("--pair cannot be used with --grid twice");
    if (given->needs.surface && points->grids.count != 2)
        return fail_usage("--surface needs --grid twice: for x, then for y");
    if (is_standard_input(points->path) && is_standard_input(given->call->polynomials.path))
        return fail_usage("the polynomials and the points cannot both come from standard input");
    if (is_read)
        given->origin = POINTS_READ;
    else if (points->grids.count > 0)
        given->origin = POINTS_GRID;
    if (points->path != NULL)
        return EXIT_DONE;
    return refuse_options(given->call,
                          "column points-delimiter points-decimal points-encoding points-header "
                          "points-skip",
                          "no file of points or targets (--columns names coefficients)");
}

static exit_status check_mapping(const invocation *call)
{
    const real_option *scale = &call->mapping.scale;
    const interval_option *domain = &call->mapping.domain;
    if (scale->text != NULL && scale->column == NULL && scale->value == 0)
        return fail_usage("--scale must not be 0");
    if (domain->text == NULL)
        return EXIT_DONE;
    if (domain->low == domain->high || (isinf(domain->low) && domain->low_column[0] == '\0') ||
        (isinf(domain->high) && domain->high_column[0] == '\0'))
        return fail_usage("--domain needs finite ends with LO below HI, not '%s'", domain->text);
    return refuse_options(call, "offset scale", "--domain");
}

static exit_status check_polynomial_options(const inputs *given)
{
    const invocation *call = given->call;
    exit_status status = check_mapping(call);
    if (status == EXIT_DONE && given->needs.exact)
        status = refuse_options(call, "basis domain lowest-power key", "exact arithmetic");
    if (status != EXIT_DONE)
        return status;
    if (call->mapping.extrapolate && !given->is_piecewise)
        return fail_usage("--extrapolate needs --piecewise");
    if (given->needs.surface)
        return refuse_options(
            call, "piecewise offset scale complex axis basis domain lowest-power key", "--surface");
    if (given->is_keyed && (call->polynomials.path == NULL || call->points.path == NULL))
        return fail_usage("--key needs two CSV files with that column: FILE, and one for %s",
                          given->needs.needs_points ? "--points" : "--targets");
    if (given->is_keyed && call->points.pair)
        return refuse_options(call, "pair", "--key");
    if (!given->is_piecewise)
        return EXIT_DONE;
    if (call->polynomials.path == NULL)
        return fail_usage("--piecewise needs a CSV file of pieces, not -p");
    if (call->points.grids.count > 1)
        return fail_usage("--piecewise needs real points, not a plane");
    return refuse_options(call, "complex", "--piecewise");
}

static exit_status ask_for_ranges(inputs *given, io_options *options)
{
    char *low = given->range_names = strdup(given->call->mapping.piecewise);
    if (low == NULL)
        return fail_memory();
    char *comma = strchr(low, ',');
    if (comma == NULL || comma == low || comma[1] == '\0' || strchr(comma + 1, ',') != NULL)
        return fail_usage("--piecewise takes two column names, such as t_min,t_max");
    *comma = '\0';
    options->extras[EXTRA_LOW] =
        (io_extra){.name = low, .required_by = "--piecewise", .always_f64 = !options->exact};
    options->extras[EXTRA_HIGH] =
        (io_extra){.name = comma + 1, .required_by = "--piecewise", .always_f64 = !options->exact};
    return EXIT_DONE;
}

/* The table holds no texts, so exact pieces stay in the reader's one block. */
static exit_status open_functions(inputs *given, io_options *options)
{
    source *input = &given->polynomials;
    exit_status status = given->is_piecewise ? ask_for_ranges(given, options) : EXIT_DONE;
    if (status == EXIT_DONE)
        status = source_open(input, options, options->exact ? INT64_MAX : POLYNOMIAL_BLOCK_ROWS);
    if (status == EXIT_DONE && given->call->output.resume) /* for the fingerprint */
        status = source_keep(input);
    return status == EXIT_DONE ? read_functions(input, &given->table) : status;
}

static exit_status open_matrix(inputs *given, io_options *options)
{
    const char *order = options->order;
    if (order != NULL && strcmp(order, "asc") != 0 && strcmp(order, "desc") != 0)
        return fail_usage("--order takes asc or desc, not '%s'", order);
    options->content = IO_MATRIX;
    options->order = NULL;
    return source_open(&given->polynomials, options, INT64_MAX);
}

/* `roots` takes no targets from the polynomials' file, where y is as likely a pixel's coordinate.
 */
static void note_unused_targets(const inputs *given, const io_info *info)
{
    const char *name = given->needs.point_name;
    if (name != NULL && !given->needs.own_points && given->origin == POINTS_ZERO &&
        strcmp(name, "y") == 0 && find_label(info, name) >= 0)
        note("%s: the column y is a label, and these are the roots of p(x) = 0; for p(x) = y, "
             "add --targets FILE --column y --pair",
             info->name);
}

static exit_status open_map(inputs *given, const io_options *options)
{
    if (variable_count(given) != 2)
        return fail_usage("solve inverts a map in two variables, not %d", variable_count(given));
    exit_status status = source_open(&given->polynomials, options, POLYNOMIAL_BLOCK_ROWS);
    if (status == EXIT_DONE && given->needs.has_denominator && given->polynomials.count != 3)
        return fail_usage("--rational takes exactly three polynomials, of which the last is the "
                          "denominator: give -p three times, or a FILE of three");
    if (status == EXIT_DONE && !given->needs.has_denominator && given->polynomials.count != 2)
        return fail_usage("a map is exactly two polynomials: give -p twice, or a FILE of two "
                          "(--where picks them from more; --rational divides them by a third)");
    return status;
}

/* A name of one of a map's polynomials: a label of its row, or what precedes the = of its text. */
static io_text name_of_part(const source *parts, int part, int label)
{
    int label_count = source_info(parts)->label_count;
    if (label < label_count)
        return parts->current->labels[part * label_count + label];
    io_text text = io_text_of(parts->options.path == NULL ? parts->options.arguments[part] : "");
    io_text name = io_take_until(&text, '=');
    return text.data != NULL ? io_trim(io_take_until(&name, '(')) : io_text_of("");
}

/* The polynomials go with a target's numbers by position. Both may be in the same unusual order. */
static void note_reversed_map(const inputs *given)
{
    const io_variables *variables = &given->variables.named;
    const io_info *info = source_info(&given->polynomials);
    const char *const *own =
        given->origin == POINTS_READ ? source_info(&given->points)->coordinate_names : NULL;
    if (own != NULL && own[0] != NULL && own[1] != NULL &&
        csv_looks_reversed(variables, io_text_of(own[0]), io_text_of(own[1])))
        return;
    for (int label = 0; label <= info->label_count; label++) {
        io_text first = name_of_part(&given->polynomials, 0, label);
        io_text second = name_of_part(&given->polynomials, 1, label);
        if (csv_looks_reversed(variables, first, second)) {
            note("%s: the order of the polynomials, '%s' and then '%s', looks reversed: the first "
                 "goes with the first number of each target; exchange them if that is not meant",
                 info->name, io_excerpt_of(first).string, io_excerpt_of(second).string);
            return;
        }
    }
}

/* A row's own point needs a column for every variable, which is not a coefficient's. */
static bool has_own_point(const inputs *given, const io_info *info)
{
    bool has_all = info->has_extra[EXTRA_POINT];
    for (int v = 0; v < variable_count(given); v++)
        has_all &= info->has_extra[extra_of_coordinate(v)];
    return has_all;
}

static exit_status open_polynomials(inputs *given)
{
    const input_needs *needs = &given->needs;
    io_options options = polynomial_reading(given->call);
    options.exact = needs->exact;
    options.variables = given->variables.named;
    options.terms = given->call->mapping.terms;
    if (needs->surface)
        return open_matrix(given, &options);
    if (needs->map)
        return open_map(given, &options);
    options.allow_complex = needs->allows_complex && !given->is_piecewise;
    options.allow_negative_powers =
        !needs->exact && has_option(given->call->command, "lowest-power");
    if (needs->own_guesses && !given->is_piecewise)
        options.extras[EXTRA_GUESS].name = "guess";
    ask_for_named_columns(given, &options);
    if (has_table(given))
        return open_functions(given, &options);

    options.allow_sections = !given->call->output.resume; /* a fingerprint has one list of terms */
    if (needs->own_points && given->origin == POINTS_ZERO) {
        options.extras[EXTRA_POINT].name = needs->point_name;
        for (int v = 0; v < variable_count(given); v++)
            options.extras[extra_of_coordinate(v)].name = options.variables.names[v];
    }
    /* A spool holds no texts, so exact input that may be needed again is read whole. */
    bool is_whole = needs->exact && (given->call->points.pair ||
                                     io_has_extension(given->call->output.path, ".npy"));
    exit_status status =
        source_open(&given->polynomials, &options, is_whole ? INT64_MAX : POLYNOMIAL_BLOCK_ROWS);
    if (status != EXIT_DONE)
        return status;
    const io_info *info = source_info(&given->polynomials);
    note_unused_targets(given, info);
    if (has_own_point(given, info)) {
        given->origin = POINTS_OWN;
        given->point_type = info->extra_types[EXTRA_POINT];
    }
    return EXIT_DONE;
}

static exit_status open_grids(inputs *given)
{
    const text_list *grids = &given->call->points.grids;
    if (variable_count(given) > 0)
        return read_variable_grids(given->call, given->point_type, &given->variables, &given->grid);
    if (grids->count == 2 && !given->needs.surface)
        given->point_type = io_complex_type(given->point_type);
    return parse_grids(grids, given->point_type, &given->grid);
}

static exit_status open_points(inputs *given)
{
    io_options options = point_reading(given->call);
    options.allow_complex = given->needs.allows_complex && !given->is_piecewise;
    options.exact = given->needs.exact;
    bool is_whole = options.exact && (polynomial_count(given) != 1 ||
                                      io_has_extension(given->call->output.path, ".npy"));
    options.variables = given->needs.map ? (io_variables){2, {"u", "v"}} : given->variables.named;
    for (int v = 0; v < 2 && given->needs.guess_columns[v] != NULL; v++)
        options.extras[EXTRA_GUESSES + v] =
            (io_extra){given->needs.guess_columns[v], .required_by = "--guess", .may_share = true};
    bool targets_are_named_guess =
        options.columns != NULL && io_text_equals_any_case(io_text_of(options.columns), "guess");
    bool has_guesses = source_info(&given->polynomials)->has_extra[EXTRA_GUESS];
    if (given->needs.own_guesses && !has_guesses && !targets_are_named_guess)
        options.extras[EXTRA_GUESS].name = "guess";
    ask_for_named_columns(given, &options);
    for (int extra = EXTRA_OFFSET; given->is_piecewise && is_mapping(extra); extra++) {
        if (source_info(&given->polynomials)->has_extra[extra]) /* it cannot be the points' */
            options.extras[extra].name = NULL;
    }
    exit_status status =
        source_open(&given->points, &options, is_whole ? INT64_MAX : POINT_BLOCK_ROWS);
    if (status != EXIT_DONE)
        return status;
    given->point_type = source_info(&given->points)->type;
    return EXIT_DONE;
}

static exit_status check_size(const inputs *given)
{
    int64_t points = point_count(given);
    if (!given->paired && !given->is_keyed && points > 0 &&
        polynomial_count(given) > INT64_MAX / 2 / points)
        return fail_usage("the job has more than 2^62 rows");
    return given->paired ? check_pairing(given) : EXIT_DONE;
}

/* A curve is real, and holds its own mappings. */
static bool suits_curve(const inputs *given)
{
    for (int extra = EXTRA_OFFSET; is_mapping(extra); extra++) {
        if (given->sides[extra] == SIDE_POINTS)
            return false;
    }
    return given->needs.prefers_curve && !io_is_complex(polynomial_type(given)) &&
           !io_is_complex(given->point_type);
}

/* Decides how the rows meet, and so which input is read more than once. */
static exit_status arrange(inputs *given)
{
    bool has_points = given->origin == POINTS_GRID || given->origin == POINTS_READ;
    if (given->origin == POINTS_ZERO && variable_count(given) > 0)
        return fail_usage(given->needs.map
                              ? "no targets: give --equals \"U,V\", --targets or --grid"
                              : "no points: give --at, --points or --grid");
    if (given->needs.guess_columns[0] != NULL && given->call->points.path == NULL)
        return fail_usage("--guess takes two numbers, or two columns of the file of --targets");
    if (given->origin == POINTS_ZERO && given->needs.needs_points)
        return fail_usage("no points: give --at, --points or --grid, or a column x beside the "
                          "coefficients");
    given->uses_curve = given->is_piecewise || (given->is_keyed && suits_curve(given));
    if (given->is_keyed)
        return EXIT_DONE;
    given->paired = given->call->points.pair && has_points && polynomial_count(given) != 1;

    exit_status status = EXIT_DONE;
    if (given->paired && is_stack(given))
        status = source_measure(&given->polynomials);
    else if (!given->paired && given->origin == POINTS_READ && polynomial_count(given) != 1)
        status = source_keep(&given->points);
    if (status != EXIT_DONE)
        return status;
    if (given->paired && is_stack(given) && point_count(given) != polynomial_count(given))
        status = source_keep(&given->polynomials);
    else if (!given->paired && point_count(given) >= POINTS_THAT_REPAY_COUNTING &&
             !given->polynomials.is_pipe)
        status = source_measure(&given->polynomials);
    return status == EXIT_DONE ? check_size(given) : status;
}

exit_status open_inputs(const invocation *call, const input_needs *needs, inputs *given)
{
    *given = (inputs){.call = call,
                      .needs = *needs,
                      .is_piecewise = call->mapping.piecewise != NULL,
                      .is_keyed = call->mapping.key != NULL,
                      .point_type = real_type(&call->running)};
    exit_status status = read_variables(call, &given->variables);
    if (status == EXIT_DONE)
        status = choose_origin(given);
    if (status == EXIT_DONE)
        status = check_polynomial_options(given);
    if (status == EXIT_DONE && given->origin == POINTS_GRID)
        status = open_grids(given);
    if (status == EXIT_DONE)
        status = open_polynomials(given);
    if (status == EXIT_DONE && given->origin == POINTS_READ)
        status = open_points(given);
    if (status == EXIT_DONE)
        status = locate_named_columns(given);
    if (status == EXIT_DONE && needs->map)
        note_reversed_map(given);
    return status == EXIT_DONE ? arrange(given) : status;
}

void close_inputs(inputs *given)
{
    horner_curve_destroy(given->curve);
    free_functions(&given->table);
    free_matches(&given->matches);
    source_close(&given->polynomials);
    source_close(&given->points);
    free(given->range_names);
    free_variables(&given->variables);
    for (int extra = 0; extra < EXTRA_COUNT; extra++)
        buffer_free(&given->columns[extra]);
}

exit_status measure_inputs(inputs *given)
{
    exit_status status = source_measure(&given->polynomials);
    if (status == EXIT_DONE && given->origin == POINTS_READ)
        status = source_measure(&given->points);
    return status == EXIT_DONE ? check_size(given) : status;
}
