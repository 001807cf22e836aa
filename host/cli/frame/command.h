/* What a command is, and what it is given to run with. Each lives in cli/commands/. */
#ifndef HORNER_CLI_COMMAND_H
#define HORNER_CLI_COMMAND_H

#include "cli/frame/shared_options.h"

typedef struct command {
    const char *name;
    const char *heading;     /* if not NULL, it starts a new list of commands in `horner --help` */
    const char *summary;     /* one short line for `horner --help` */
    const char *usage;       /* what follows "horner NAME"; one form a line */
    const char *description; /* paragraphs, one a line, which --help wraps */
    const char *examples;    /* printed as they are, indented */
    /* Ends with NULL. general_options is always added. */
    const option_group *const *groups;
    /* The options that most jobs need, which --help shows. With NULL, they are the command's own
     * and those that give the polynomials, the points and the output. */
    const char *usual_options;
    /* Options of a shared group that this command has no use for, and that no help shows. */
    const char *unlisted_options;
    /* The size of the struct that receives the groups that are not shared. */
    size_t settings_size;
    /* Operands allowed besides the polynomial FILE, which polynomial_options brings with it. */
    int max_operands;
    exit_status (*run)(const invocation *call);
} command;

/* The index-th group of a command, general_options last; then NULL. */
const option_group *command_group(const command *subject, int index);

/* Whether a command takes --name; and the first of a list that does, or NULL. */
bool has_option(const command *subject, const char *name);
const command *command_with_option(const command *const *commands, const char *name);

/* Whether `name` is among `names`, which are separated by spaces. NULL holds none. */
bool is_among(const char *name, const char *names);

/* Whether --name was on the command line. */
bool option_given(const invocation *call, const char *name);

/* A usage error, "--NAME cannot be used with `other`", if any of `names` (which are separated by
 * spaces) was given. */
exit_status refuse_options(const invocation *call, const char *names, const char *other);

#endif
