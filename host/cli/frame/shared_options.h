/* The groups of options that several commands share. */
#ifndef HORNER_CLI_SHARED_OPTIONS_H
#define HORNER_CLI_SHARED_OPTIONS_H

#include "cli/frame/invocation.h"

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
extern const option_group series_options;        /* --basis, --domain, --lowest-power */
extern const option_group variable_options;      /* --variables, --terms */
extern const option_group key_options;           /* --key */
extern const option_group piecewise_options;     /* --piecewise, --extrapolate */
extern const option_group point_options;         /* --at, --points, --column, --grid, --pair */
extern const option_group target_options;        /* --equals, --targets, --column, --grid, --pair */
extern const option_group output_options;        /* -o, --raw-labels */
extern const option_group verify_options;        /* --verify alone */
extern const option_group batch_options;         /* --stats, --verify, --resume */
extern const option_group heat_map_options;      /* --scale-colours */
extern const option_group running_options;       /* --backend, --device, --precision */
extern const option_group general_options;       /* --threads, --verbose, --quiet, --help, ... */

#endif
