#include "cli/frame/messages.h"

#include "io/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static verbosity current_verbosity = VERBOSITY_NORMAL;
static const char *command_name = NULL;
static char rank_prefix[32] = "";
static bool status_line_shown = false; /* guarded by the lock of stderr */

void set_verbosity(verbosity level)
{
    current_verbosity = level;
}

verbosity get_verbosity(void)
{
    return current_verbosity;
}

void set_command_name(const char *name)
{
    command_name = name;
}

void speak_as_rank(int rank)
{
    (void)snprintf(rank_prefix, sizeof rank_prefix, "rank %d: ", rank);
}

void show_status_line(const char *text)
{
    if (rank_prefix[0] != '\0')
        return;
    flockfile(stderr);
    if (text != NULL || status_line_shown)
        (void)fprintf(stderr, "\r%s\033[K", text != NULL ? text : "");
    status_line_shown = text != NULL;
    funlockfile(stderr);
}

__attribute__((format(printf, 2, 0))) static void say(const char *prefix, const char *format,
                                                      va_list arguments)
{
    char text[4096];
    (void)vsnprintf(text, sizeof text, format, arguments);
    io_mask_controls(text, strlen(text)); /* messages quote file names and input */
    flockfile(stderr);
    show_status_line(NULL);
    (void)fprintf(stderr, "horner: %s%s%s\n", rank_prefix, prefix, text);
    funlockfile(stderr);
}

void say_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
}

void say_usage_error(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
    if (command_name != NULL)
        (void)fprintf(stderr, "Try 'horner %s --help'.\n", command_name);
    else
        (void)fputs("Try 'horner --help'.\n", stderr);
}

void note(const char *format, ...)
{
    if (current_verbosity < (rank_prefix[0] != '\0' ? VERBOSITY_VERBOSE : VERBOSITY_NORMAL))
        return;
    va_list arguments;
    va_start(arguments, format);
    say("note: ", format, arguments);
    va_end(arguments);
}

void detail(const char *format, ...)
{
    if (current_verbosity < VERBOSITY_VERBOSE)
        return;
    va_list arguments;
    va_start(arguments, format);
    say("", format, arguments);
    va_end(arguments);
}
