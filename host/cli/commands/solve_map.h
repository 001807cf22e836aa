/* horner solve --variables: the inverse of a map of the plane. */
#ifndef HORNER_CLI_COMMANDS_SOLVE_MAP_H
#define HORNER_CLI_COMMANDS_SOLVE_MAP_H

#include "cli/frame/command.h"

/* The options of solve that bear on a map; a text is NULL unless it was given. */
typedef struct map_settings {
    const char *guess, *centre;
    double tolerance;
    int64_t max_iterations;
    bool anywhere, rational;
} map_settings;

exit_status run_solve_map(const invocation *call, const map_settings *settings);

#endif
