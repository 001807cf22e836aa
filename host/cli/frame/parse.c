#include "cli/frame/parse.h"

#include "cli/frame/files.h"
#include "cli/frame/suggest.h"

#include <ctype.h>
#include <getopt.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

enum {
    FIRST_LONG_CODE = 256 /* above every letter */
};

/* A command's tables, in the form that getopt_long takes. */
typedef struct parser {
    struct option long_options[MAX_GIVEN_OPTIONS + 1];
    char letters[2 * MAX_GIVEN_OPTIONS + 3];
    const option_entry *entries[MAX_GIVEN_OPTIONS];
    void *fields[MAX_GIVEN_OPTIONS];
    int count;
    bool takes_polynomials;
} parser;

static void add_entry(parser *tables, const option_entry *entry, char *base)
{
    int index = tables->count++;
    int argument = entry->implied != NULL ? optional_argument : required_argument;
    if (entry->kind == OPTION_FLAG)
        argument = no_argument;
    tables->entries[index] = entry;
    tables->fields[index] = base + entry->offset;
    tables->long_options[index] =
        (struct option){entry->name, argument, NULL, FIRST_LONG_CODE + index};
    if (entry->letter != '\0') {
        char *end = strchr(tables->letters, '\0');
        end[0] = entry->letter;
        end[1] = argument == required_argument ? ':' : '\0';
    }
}

static void build_parser(parser *tables, invocation *call)
{
    /* '+' leaves operands to us, and ':' the messages. */
    *tables = (parser){.letters = "+:"};
    const option_group *group = NULL;
    for (int i = 0; (group = command_group(call->command, i)) != NULL; i++) {
        tables->takes_polynomials |= group == &polynomial_options;
        for (const option_entry *entry = group->entries; entry->name != NULL; entry++)
            add_entry(tables, entry, group->shared ? (void *)call : call->settings);
    }
}

static int find_code(const parser *tables, int code)
{
    for (int i = 0; i < tables->count; i++) {
        if (code == FIRST_LONG_CODE + i || code == tables->entries[i]->letter)
            return i;
    }
    return -1;
}

/* Points and targets are given in the same ways under different names. */
static const char *counterpart(const char *name)
{
    static const char *const pairs[] = {"at", "equals", "points", "targets"};
    for (unsigned i = 0; i < sizeof pairs / sizeof *pairs; i++) {
        if (strcmp(name, pairs[i]) == 0)
            return pairs[i ^ 1U];
    }
    return name;
}

static exit_status refuse_unknown(const parser *tables, const invocation *call, const char *word)
{
    char name[64];
    const char *bare = word + strspn(word, "-");
    int length = (int)strcspn(word, "=");
    (void)snprintf(name, sizeof name, "%.*s", (int)strcspn(bare, "="), bare);

    suggestion best = start_suggestion(has_option(call->command, name) ? name : counterpart(name));
    for (int i = 0; i < tables->count; i++)
        consider_word(&best, tables->entries[i]->name, strlen(tables->entries[i]->name));
    char hint[96] = "";
    if (best.word != NULL)
        (void)snprintf(hint, sizeof hint, "; did you mean '--%s'?", best.word);
    const command *other =
        has_option(call->command, name) ? NULL : command_with_option(call->all_commands, name);
    if (other != NULL)
        return fail_usage("'%s' has no option '%.*s', though 'horner %s' has%s",
                          call->command->name, length, word, other->name, hint);
    return fail_usage("unknown option '%.*s'%s", length, word, hint);
}

/* getopt_long accepts any unambiguous prefix, but a script that relied on one would break when an
 * option is added. It would also read -points as -p oints. */
static bool is_misspelt(const parser *tables, const char *word)
{
    bool is_long = word[1] == '-';
    const char *name = word + (is_long ? 2 : 1);
    size_t length = strcspn(name, "=");
    for (int i = 0; i < tables->count; i++) {
        const char *known = tables->entries[i]->name;
        if (strlen(known) == length && strncmp(known, name, length) == 0)
            return !is_long && length > 1;
    }
    return is_long;
}

static exit_status accept_option(const parser *tables, int index, invocation *call)
{
    const option_entry *entry = tables->entries[index];
    if (!option_given(call, entry->name))
        call->given[call->given_count++] = entry;
    else if (entry->kind != OPTION_FLAG && entry->kind != OPTION_TEXTS)
        return fail_usage("--%s is given twice", entry->name);

    const char *text = optarg != NULL ? optarg : entry->implied;
    if (text != NULL && text[0] == '-' && text[1] == '-' && has_option(call->command, text + 2))
        return fail_usage("--%s needs a value: %s", entry->name, entry->value);
    return store_option(entry, text, tables->fields[index]);
}

static exit_status parse_option(const parser *tables, int argc, char **argv, invocation *call)
{
    const char *word = argv[optind];
    if (is_misspelt(tables, word))
        return refuse_unknown(tables, call, word);
    optarg = NULL;
    int code = getopt_long(argc, argv, tables->letters, tables->long_options, NULL);
    int index = find_code(tables, code == '?' || code == ':' ? optopt : code);
    if (index < 0 || (code == '?' && optopt == 0))
        return refuse_unknown(tables, call, word);
    const option_entry *entry = tables->entries[index];
    if (code == ':')
        return fail_usage("--%s needs a value: %s", entry->name, entry->value);
    if (code == '?')
        return fail_usage("--%s takes no value", entry->name);
    if (entry->implied != NULL && optarg == NULL && optind < argc &&
        find_choice(entry->value, argv[optind]) >= 0)
        return fail_usage("--%s takes its value after an equals sign: --%s=%s", entry->name,
                          entry->name, argv[optind]);
    return accept_option(tables, index, call);
}

/* A lone dash is standard input, and a negative number is no option. */
static bool is_operand(const char *word)
{
    return word[0] != '-' || word[1] == '\0' || word[1] == '.' || isdigit((unsigned char)word[1]);
}

/* The shell splits `--at 1 2 3` into three words, of which the option gets one. */
static exit_status refuse_operand(const invocation *call, const char *word)
{
    bool is_number = word[strspn(word, "0123456789.,+-eE")] == '\0';
    if (is_number && call->points.lists.count > 0)
        return fail_usage("unexpected argument '%s'; separate the numbers of a list with commas "
                          "and no spaces: %s 1,2,3",
                          word, option_given(call, "equals") ? "--equals" : "--at");
    if (call->polynomials.texts.count > 0)
        return fail_usage("unexpected argument '%s': -p already gives the polynomial (quote one "
                          "that has spaces, and separate the numbers of a list with commas)",
                          word);
    return fail_usage("unexpected argument '%s'", word);
}

static exit_status accept_operand(const parser *tables, const char *word, invocation *call)
{
    if (tables->takes_polynomials && call->polynomials.path == NULL)
        call->polynomials.path = word;
    else if (call->operands.count < call->command->max_operands)
        call->operands.items[call->operands.count++] = word;
    else
        return refuse_operand(call, word);
    return EXIT_DONE;
}

static exit_status check_polynomial_source(invocation *call)
{
    polynomial_settings *source = &call->polynomials;
    operand_list *operands = &call->operands;
    if (source->texts.count == 0 && source->path == NULL)
        return fail_usage("no polynomials: give -p POLY, a FILE, or - for standard input");
    if (source->texts.count == 0 || source->path == NULL)
        return EXIT_DONE;
    if (operands->count == call->command->max_operands)
        return refuse_operand(call, source->path);

    /* With -p, the first operand was the command's own. */
    for (int i = operands->count++; i > 0; i--)
        operands->items[i] = operands->items[i - 1];
    operands->items[0] = source->path;
    source->path = NULL;
    return EXIT_DONE;
}

/* A file in the place of numbers, or the reverse, would get a message about something else. */
static exit_status check_mistaken_sources(const invocation *call)
{
    const char *path = call->polynomials.path;
    if (path != NULL && is_mistaken_for_file(path))
        return fail_usage("there is no file '%s'; a polynomial follows -p: -p \"%s\"", path, path);
    path = call->points.path;
    if (path != NULL && is_mistaken_for_file(path))
        return fail_usage("there is no file '%s'; a list of numbers follows %s", path,
                          option_given(call, "targets") ? "--equals" : "--at");
    const char *text = call->polynomials.texts.items[0];
    if ((io_has_extension(text, ".csv") || io_has_extension(text, ".npy")) &&
        access(text, F_OK) == 0)
        return fail_usage("-p takes the polynomial itself; give the file %s without -p", text);
    return EXIT_DONE;
}

exit_status parse_arguments(int argc, char **argv, invocation *call)
{
    parser tables;
    build_parser(&tables, call);
    bool options_ended = false;
    for (optind = 1; optind < argc;) {
        exit_status status = EXIT_DONE;
        if (options_ended || is_operand(argv[optind])) {
            status = accept_operand(&tables, argv[optind++], call);
        } else if (strcmp(argv[optind], "--") == 0) {
            options_ended = true;
            optind++;
        } else {
            status = parse_option(&tables, argc, argv, call);
        }
        if (status != EXIT_DONE || call->running.help || call->running.help_all ||
            call->running.version)
            return status;
    }
    if (call->running.quiet && call->running.verbose)
        return fail_usage("--quiet cannot be used with --verbose");
    exit_status status = tables.takes_polynomials ? check_polynomial_source(call) : EXIT_DONE;
    return status == EXIT_DONE ? check_mistaken_sources(call) : status;
}
