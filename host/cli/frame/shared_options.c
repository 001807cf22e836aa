#include "cli/frame/shared_options.h"

#define FIELD(member) offsetof(invocation, member)

static const option_entry polynomial_entries[] = {
    {"polynomial", OPTION_TEXTS, FIELD(polynomials.texts), "POLY",
     "a polynomial in place of FILE: coefficients, highest power first (2,-6,2,-1), or text "
     "(\"2x^3 - 6x^2 + 2x = 1\")",
     .letter = 'p'},
    {"columns", OPTION_TEXT, FIELD(polynomials.columns), "A,B,C",
     .help = "the columns of FILE that hold coefficients, where its header does not say"},
    {"order", OPTION_TEXT, FIELD(polynomials.order), "asc|desc",
     .help = "whether the coefficients start with the constant (asc) or the highest power (desc)"},
    {"axis", OPTION_TEXT, FIELD(polynomials.axis), "N",
     .help = "the axis that holds the coefficients (default: the last); 0 reads a CSV file with "
             "one polynomial a column"},
    {"where", OPTION_TEXTS, FIELD(polynomials.where), "NAME=VALUE",
     .help = "keep the rows of FILE whose column NAME holds VALUE; may be repeated"},
    {0}};
const option_group polynomial_options = {"Polynomials", polynomial_entries, true};

static const option_entry dialect_entries[] = {
    {"delimiter", OPTION_TEXT, FIELD(polynomials.dialect.delimiter), "CHARACTER",
     .help = "what separates the cells: a character, or comma, semicolon, tab or space"},
    {"decimal", OPTION_TEXT, FIELD(polynomials.dialect.decimal), "point|comma",
     .help = "the decimal mark"},
    {"encoding", OPTION_TEXT, FIELD(polynomials.dialect.encoding), "NAME",
     .help = "the encoding, by any name that iconv knows"},
    {"header", OPTION_TEXT, FIELD(polynomials.dialect.header), "yes|no",
     .help = "whether the first row names the columns"},
    {"skip", OPTION_TEXT, FIELD(polynomials.dialect.skip), "N",
     .help = "pass over the first N lines"},
    {0}};
const option_group dialect_options = {"CSV input (detected unless given)", dialect_entries, true};

static const option_entry point_dialect_entries[] = {
    {"points-delimiter", OPTION_TEXT, FIELD(points.dialect.delimiter), "CHARACTER",
     .help = "--delimiter for the file of points or targets"},
    {"points-decimal", OPTION_TEXT, FIELD(points.dialect.decimal), "point|comma",
     .help = "--decimal for that file"},
    {"points-encoding", OPTION_TEXT, FIELD(points.dialect.encoding), "NAME",
     .help = "--encoding for that file"},
    {"points-header", OPTION_TEXT, FIELD(points.dialect.header), "yes|no",
     .help = "--header for that file"},
    {"points-skip", OPTION_TEXT, FIELD(points.dialect.skip), "N", .help = "--skip for that file"},
    {0}};
const option_group point_dialect_options = {"CSV input (detected unless given)",
                                            point_dialect_entries, true};

static const option_entry complex_entries[] = {
    {"complex", OPTION_FLAG, FIELD(points.is_complex),
     .help = "read the input as complex, even if its first megabyte is all real"},
    {0}};
const option_group complex_options = {"CSV input (detected unless given)", complex_entries, true};

static const option_entry mapping_entries[] = {
    {"offset", OPTION_REAL, FIELD(mapping.offset), "A",
     .help = "apply the polynomial to (x - A) / B (default 0); in eval, solve, roots and plot, "
             "the name of a column gives each row its own",
     .takes_columns = true},
    {"scale", OPTION_REAL, FIELD(mapping.scale), "B", .help = "the B of --offset (default 1)",
     .takes_columns = true},
    {0}};
const option_group mapping_options = {"Polynomials", mapping_entries, true};

static const option_entry series_entries[] = {
    {"basis", OPTION_CHOICE, FIELD(mapping.basis), "monomial|chebyshev|legendre",
     .help = "what the coefficients multiply; c0 goes with T0 at full weight, and a bare list "
             "needs --order"},
    {"domain", OPTION_INTERVAL, FIELD(mapping.domain), "LO:HI",
     .help =
         "map this interval onto -1:1, in place of --offset and --scale; an end may name a column",
     .takes_columns = true},
    {"lowest-power", OPTION_TEXT, FIELD(mapping.lowest_power), "K",
     .help = "the coefficients start at x^K, where K may be negative"},
    {0}};
const option_group series_options = {"Polynomials", series_entries, true};

static const option_entry variable_entries[] = {
    {"variables", OPTION_TEXT, FIELD(mapping.variables), "X,Y,...",
     .help = "the polynomials have these 2 to 4 variables; a point, --offset and --scale then have "
             "a number for each, and --grid is given for each"},
    {"terms", OPTION_TEXT, FIELD(mapping.terms), "1,X,Y,...",
     .help = "the term of each coefficient, where a header does not name them"},
    {0}};
const option_group variable_options = {"Polynomials", variable_entries, true};

static const option_entry key_entries[] = {
    {"key", OPTION_TEXT, FIELD(mapping.key), "NAME",
     .help = "match each point or target with the polynomial, or piecewise function, whose column "
             "NAME holds the same text as its own"},
    {0}};
const option_group key_options = {"Polynomials", key_entries, true};

static const option_entry piecewise_entries[] = {
    {"piecewise", OPTION_TEXT, FIELD(mapping.piecewise), "LOW,HIGH",
     .help = "rows that share their labels are one function, each row holding between its columns "
             "LOW and HIGH"},
    {"extrapolate", OPTION_FLAG, FIELD(mapping.extrapolate),
     .help = "the outer pieces go on beyond their ends"},
    {0}};
const option_group piecewise_options = {"Polynomials", piecewise_entries, true};

static const option_entry point_entries[] = {
    {"at", OPTION_TEXTS, FIELD(points.lists), "X,...", .help = "a list of points"},
    {"points", OPTION_TEXT, FIELD(points.path), "FILE",
     .help = "points from a CSV or .npy file, or - for standard input"},
    {"column", OPTION_TEXT, FIELD(points.column), "NAME",
     .help = "the column that holds the points; the others are labels"},
    {"grid", OPTION_TEXTS, FIELD(points.grids), "LO:HI:N",
     .help = "N evenly spaced points with both ends; N may be written 1e9"},
    {"pair", OPTION_FLAG, FIELD(points.pair),
     .help = "match polynomial i with point i, repeating over a stack of frames, instead of every "
             "polynomial with every point"},
    {0}};
const option_group point_options = {"Points", point_entries, true};

static const option_entry target_entries[] = {
    {"equals", OPTION_TEXTS, FIELD(points.lists), "Y,...", .help = "a list of targets (default 0)"},
    {"targets", OPTION_TEXT, FIELD(points.path), "FILE",
     .help = "targets from a CSV or .npy file, or - for standard input"},
    {"column", OPTION_TEXT, FIELD(points.column), "NAME",
     .help = "the column that holds the targets; the others are labels"},
    {"grid", OPTION_TEXTS, FIELD(points.grids), "LO:HI:N",
     .help = "N evenly spaced targets with both ends; N may be written 1e9"},
    {"pair", OPTION_FLAG, FIELD(points.pair),
     .help = "match polynomial i with target i, repeating over a stack of frames, instead of every "
             "polynomial with every target"},
    {0}};
const option_group target_options = {"Targets", target_entries, true};

static const option_entry output_entries[] = {
    {"output", OPTION_TEXT, FIELD(output.path), "FILE",
     "write to FILE, which appears whole or not at all", .letter = 'o'},
    {"raw-labels", OPTION_FLAG, FIELD(output.raw_labels),
     .help = "copy labels as they are, even those that a spreadsheet would run as formulas"},
    {0}};
const option_group output_options = {"Output", output_entries, true};

#define VERIFY_OPTION                                                                              \
    {                                                                                              \
        "verify", OPTION_CHOICE, FIELD(output.verify), "sample|all",                               \
            "recompute a spread sample, or everything, on the reference backend and report the "   \
            "largest difference",                                                                  \
            .minimum = VERIFY_SAMPLE, .implied = "sample"                                          \
    }

static const option_entry verify_entries[] = {VERIFY_OPTION, {0}};
const option_group verify_options = {"Output", verify_entries, true};

static const option_entry batch_entries[] = {
    {"stats", OPTION_FLAG, FIELD(output.statistics),
     .help = "write one row, count,min,max,mean,failed, in place of the values"},
    VERIFY_OPTION,
    {"resume", OPTION_FLAG, FIELD(output.resume),
     .help = "keep the partial .npy file of a grid run if it is interrupted, and continue it"},
    {0}};
const option_group batch_options = {"Output", batch_entries, true};

static const option_entry heat_map_entries[] = {
    {"scale-colours", OPTION_CHOICE, FIELD(output.colours), "linear|log",
     "the scale of a heat map (default: log for the complex plane, linear for --surface)",
     .minimum = COLOURS_LINEAR},
    {0}};
const option_group heat_map_options = {"Output", heat_map_entries, true};

static const option_entry running_entries[] = {
    {"backend", OPTION_CHOICE, FIELD(running.backend), "auto|opencl|cpu|reference",
     .help = "where to compute (default auto)"},
    {"device", OPTION_TEXT, FIELD(running.device), "NUMBER|NAME",
     .help = "an OpenCL device of 'horner devices', by its number or part of its name"},
    {"precision", OPTION_CHOICE, FIELD(running.precision), "f64|f32",
     .help = "the floating-point type to compute in (default f64)"},
    {0}};
const option_group running_options = {"Running", running_entries, true};

static const option_entry general_entries[] = {
    {"threads", OPTION_INTEGER, FIELD(running.threads), "N",
     "use N threads (default: OMP_NUM_THREADS, or else every core)", .minimum = 1, .maximum = 1024},
    {"verbose", OPTION_FLAG, FIELD(running.verbose),
     .help = "say which backend ran, why, and where the time went", .letter = 'v'},
    {"quiet", OPTION_FLAG, FIELD(running.quiet), .help = "show no notes and no progress",
     .letter = 'q'},
    {"help", OPTION_FLAG, FIELD(running.help), .help = "show the examples and the usual options",
     .letter = 'h'},
    {"help-all", OPTION_FLAG, FIELD(running.help_all), .help = "show the whole help"},
    {"version", OPTION_FLAG, FIELD(running.version), .help = "show the version"},
    {0}};
const option_group general_options = {"Running", general_entries, true};
