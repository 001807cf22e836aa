/* A parsed command line, and the settings that the shared options fill. */
#ifndef HORNER_CLI_FRAME_INVOCATION_H
#define HORNER_CLI_FRAME_INVOCATION_H

#include "cli/frame/options.h"
#include "io/reader.h"

#define MAX_GIVEN_OPTIONS 128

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
    interval_option domain;
    int basis; /* a horner_basis */
    const char *lowest_power, *piecewise, *key, *variables, *terms;
    bool extrapolate;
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
    const char *opencl_settings; /* NULL takes HORNER_OPENCL */
    int precision;
    int64_t threads; /* 0 unless given */
    bool verbose, quiet, help, help_all, version;
} running_settings;

typedef struct operand_list {
    const char **items; /* with room for every argument */
    int count;
} operand_list;

/* Strings point into argv. */
typedef struct invocation {
    const struct command *command;
    const struct command *const *all_commands; /* ends with NULL */
    polynomial_settings polynomials;
    mapping_settings mapping;
    point_settings points;
    output_settings output;
    running_settings running;
    void *settings; /* the command's own */
    operand_list operands;
    const option_entry *given[MAX_GIVEN_OPTIONS];
    int given_count;
    /* The processes that share the job; NULL for one alone. See cli/pipeline/team.h. */
    const struct team *team;
} invocation;

#endif
