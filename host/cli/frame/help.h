/* The text of --help and --help-all, made from the tables. The man page and the shell completion
 * are made from this text, so its layout is an interface: a heading ends with a colon and starts in
 * column 0; a command starts with two spaces; an option starts with "  -x, --name" or " --name". */
#ifndef HORNER_CLI_HELP_H
#define HORNER_CLI_HELP_H

#include "cli/frame/command.h"

#include <stdio.h>

void print_overview(const command *const *commands, FILE *stream);

/* --help fits a screen: the examples, the first paragraph and the usual options. --help-all, from
 * which the man page is made, has every paragraph and option. */
void print_short_help(const command *subject);
void print_whole_help(const command *subject);

#endif
