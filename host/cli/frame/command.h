/* What a command is, and what it is given to run with. Each lives in cli/commands/. */
#ifndef HORNER_CLI_COMMAND_H
#define HORNER_CLI_COMMAND_H

#include "cli/frame/shared_options.h"

#define MAX_GIVEN_OPTIONS 128

typedef struct invocation invocation;

typedef struct command {
    const char *name;
    const char *summary;     /* one short line for `horner --help` */
    const char *usage;       /* what follows "horner NAME"; one form a line */
    const char *description; /* paragraphs, one a line, which --help wraps */
    const char *examples;    /* printed as they are, indented */
    /* Ends with NULL. general_options is always added. */
    const option_group *const *groups;
    /* The size of the struct that receives the groups that are not shared. */
    size_t settings_size;
    /* Operands allowed besides the polynomial FILE, which polynomial_options brings with it. */
    int max_operands;
    exit_status (*run)(const invocation *call);
} command;

typedef struct operand_list {
    const char **items; /* with room for every argument */
    int count;
} operand_list;

/* A parsed command line. Strings point into argv. */
struct invocation {
    const command *command;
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
};

/* Every command, in the order of `horner --help`; ends with NULL. */
extern const command *const all_commands[];

/* The index-th group of a command, general_options last; then NULL. */
const option_group *command_group(const command *subject, int index);

/* Whether a command takes --name; and the first that does, or NULL. */
bool has_option(const command *subject, const char *name);
const command *command_with_option(const char *name);

/* Whether --name was on the command line. */
bool option_given(const invocation *call, const char *name);

/* A usage error, "--NAME cannot be used with `other`", if any of `names` (which are separated by
 * spaces) was given. */
exit_status refuse_options(const invocation *call, const char *names, const char *other);

#endif
