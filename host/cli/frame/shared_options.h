/* The groups of options that several commands share, and the settings that they fill. */
#ifndef HORNER_CLI_SHARED_OPTIONS_H
#define HORNER_CLI_SHARED_OPTIONS_H

#include "cli/frame/options.h"
#include "io/reader.h"

/* Exactly one of `texts` and `path` is set when a command with polynomial_options runs. */
typedef struct polynomial_settings {
    text_list texts;  /* -p */
    const char *path; /* the first operand */
    const char *columns, *order, *axis;
    text_list where;
    io_dialect dialect;
} polynomial_settings;

typedef struct mapping_settings {
    real_option offset, scale;
    const char *piecewise;
} mapping_settings;

/* Points or targets. */
typedef struct point_settings {
    text_list lists;  /* --at or --equals */
    const char *path; /* --points or --targets */
    const char *column;
    text_list grids;
    bool pair, is_complex;
    io_dialect dialect;
} point_settings;

enum {
    VERIFY_NOTHING,
    VERIFY_SAMPLE,
    VERIFY_ALL
};

enum {
    COLOURS_UNSTATED,
    COLOURS_LINEAR,
    COLOURS_LOGARITHMIC
};

typedef struct output_settings {
    const char *path; /* NULL for standard output */
    bool raw_labels;
    bool statistics, resume;
    int verify, colours;
} output_settings;

enum {
    PRECISION_F64,
    PRECISION_F32
};

typedef struct running_settings {
    int backend; /* a horner_backend */
    const char *device;
    int precision;
    int64_t threads; /* 0 unless given */
    bool verbose, quiet, help, version;
} running_settings;

/* The entry of --status, for a command's own table. */
#define STATUS_OPTION(field_offset)                                                                \
    {                                                                                              \
        "status", OPTION_FLAG, (field_offset), .help = "add a column with each row's status"       \
    }

extern const option_group polynomial_options;    /* FILE, -p, --columns, --order, --axis, --where */
extern const option_group dialect_options;       /* --delimiter, --decimal, --encoding, ... */
extern const option_group point_dialect_options; /* --points-delimiter, ... */
extern const option_group complex_options;       /* --complex */
extern const option_group mapping_options;       /* --offset, --scale */
extern const option_group piecewise_options;     /* --piecewise */
extern const option_group point_options;         /* --at, --points, --column, --grid, --pair */
extern const option_group target_options;        /* --equals, --targets, --column, --grid, --pair */
extern const option_group output_options;        /* -o, --raw-labels */
extern const option_group verify_options;        /* --verify alone */
extern const option_group batch_options;         /* --stats, --verify, --resume */
extern const option_group heat_map_options;      /* --scale-colours */
extern const option_group running_options;       /* --backend, --device, --precision */
extern const option_group general_options; /* --threads, --verbose, --quiet, --help, --version */

#endif
