#include "cli/commands/dispatch.h"

#include "cli/commands/list.h"
#include "cli/frame/help.h"
#include "cli/frame/parse.h"
#include "cli/frame/running.h"
#include "cli/frame/suggest.h"
#include "io/replacement.h"

#include <horner/context.h>

#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static exit_status find_command(const char *name, const command **found)
{
    suggestion best = start_suggestion(name);
    for (const command *const *each = all_commands; *each != NULL; each++) {
        *found = *each;
        if (strcmp((*each)->name, name) == 0)
            return EXIT_DONE;
        consider_word(&best, (*each)->name, strlen((*each)->name));
    }
    consider_word(&best, "--help", strlen("--help"));
    consider_word(&best, "--version", strlen("--version"));
    bool is_option =
        strncmp(name, "--", 2) == 0 && command_with_option(all_commands, name + 2) != NULL;
    if (best.word != NULL && !is_option)
        return fail_usage("unknown command '%s'; did you mean '%s'?", name, best.word);
    if (name[0] == '-')
        return fail_usage("a command must come before '%s', as in 'horner eval %s ...'", name,
                          name);
    return fail_usage("unknown command '%s'", name);
}

static exit_status print_version(void)
{
    printf("horner %s\n", HORNER_VERSION);
    return EXIT_DONE;
}

static exit_status run_invocation(const invocation *call)
{
    if (call->running.help || call->running.help_all) {
        (call->running.help_all ? print_whole_help : print_short_help)(call->command);
        return EXIT_DONE;
    }
    if (call->running.version)
        return print_version();
    if (call->running.quiet)
        set_verbosity(VERBOSITY_QUIET);
    if (call->running.verbose)
        set_verbosity(VERBOSITY_VERBOSE);
    return call->command->run(call);
}

static exit_status run_command(int argc, char **argv, const struct team *team)
{
    invocation call = {.all_commands = all_commands, .team = team};
    exit_status status = find_command(argv[0], &call.command);
    if (status != EXIT_DONE)
        return status;
    set_command_name(call.command->name);
    call.settings = calloc(1, call.command->settings_size + 1);
    call.operands.items = calloc((size_t)argc, sizeof *call.operands.items);
    status = call.settings != NULL && call.operands.items != NULL
                 ? parse_arguments(argc, argv, &call)
                 : fail_memory();
    if (status == EXIT_DONE)
        status = run_invocation(&call);
    free(call.settings);
    free((void *)call.operands.items);
    return status;
}

static exit_status run_help(const char *topic, bool is_whole)
{
    if (topic == NULL || strcmp(topic, "help") == 0) {
        print_overview(all_commands, stdout);
        return EXIT_DONE;
    }
    const command *subject = NULL;
    exit_status status = find_command(topic, &subject);
    if (status == EXIT_DONE)
        (is_whole ? print_whole_help : print_short_help)(subject);
    return status;
}

/* A file must not get the number of a closed standard stream, and with it our messages. Each such
 * stream is opened the wrong way round, so that using it still fails. */
static void occupy_closed_streams(void)
{
    for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++) {
        if (fcntl(stream, F_GETFD) < 0)
            (void)open("/dev/null", stream == STDIN_FILENO ? O_WRONLY : O_RDONLY);
    }
}

exit_status dispatch(int argc, char **argv, const struct team *team)
{
    occupy_closed_streams();
    adopt_default_threads();
    io_catch_fatal_signals();
    if (argc < 2) {
        print_overview(all_commands, stderr);
        return EXIT_USAGE;
    }
    const char *first = argv[1];
    exit_status status = EXIT_DONE;
    if (is_among(first, "--help -h help --help-all"))
        status = run_help(argv[2], strcmp(first, "--help-all") == 0);
    else if (strcmp(first, "--version") == 0 || strcmp(first, "-V") == 0)
        status = print_version();
    else
        status = run_command(argc - 1, argv + 1, team);

    if (status == EXIT_CLOSED_PIPE)
        return EXIT_DONE;

    /* Whatever was printed through stdio is checked here, once. A closed pipe is no failure. */
    if ((fflush(stdout) != 0 || ferror(stdout)) && errno != EPIPE)
        return fail("cannot write to standard output: %s", strerror(errno));
    return status;
}
