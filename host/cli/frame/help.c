#include "cli/frame/help.h"

#include <string.h>

enum {
    PAGE_WIDTH = 80,
    HELP_COLUMN = 28
};

/* Continues a line that has reached `column`, wrapping to `indent`, until a newline in `text`. */
static const char *print_wrapped(const char *text, int column, int indent)
{
    while (*text != '\0' && *text != '\n') {
        int length = (int)strcspn(text, " \n");
        if (column > indent && column + 1 + length > PAGE_WIDTH) {
            putchar('\n');
            column = 0;
        }
        int gap = column > indent ? 1 : indent - column;
        column += printf("%*s%.*s", gap, "", length, text);
        text += length;
        text += strspn(text, " ");
    }
    putchar('\n');
    return text + (*text == '\n');
}

static void print_entry(const option_entry *entry)
{
    int column = entry->letter != '\0' ? printf("  -%c, ", entry->letter) : printf("      ");
    column += printf("--%s", entry->name);
    if (entry->implied != NULL)
        column += printf("[=%s]", entry->value);
    else if (entry->kind != OPTION_FLAG)
        column += printf(" %s", entry->value);
    if (column + 2 > HELP_COLUMN) {
        putchar('\n');
        column = 0;
    }
    print_wrapped(entry->help, column, HELP_COLUMN);
}

static const char *next_line(const char *text)
{
    text += strcspn(text, "\n");
    return text + (*text == '\n');
}

static void print_usage_and_examples(const command *subject)
{
    const char *line = subject->usage;
    do {
        printf("%s horner %s %.*s\n", line == subject->usage ? "Usage:" : "      ", subject->name,
               (int)strcspn(line, "\n"), line);
        line = next_line(line);
    } while (*line != '\0');
    printf("\nExamples:\n");
    for (line = subject->examples; *line != '\0'; line = next_line(line))
        printf("  %.*s\n", (int)strcspn(line, "\n"), line);
}

static bool is_usual(const command *subject, const option_group *group, const char *name)
{
    if (subject->usual_options != NULL)
        return is_among(name, subject->usual_options);
    return !group->shared || is_among(name, "polynomial at points grid output");
}

void print_short_help(const command *subject)
{
    print_usage_and_examples(subject);
    putchar('\n');
    print_wrapped(subject->description, 0, 0);
    const char *heading = "\nOptions:\n";
    const option_group *group = NULL;
    for (int i = 0; (group = command_group(subject, i)) != NULL; i++) {
        for (const option_entry *entry = group->entries; entry->name != NULL; entry++) {
            if (!is_usual(subject, group, entry->name))
                continue;
            printf("%s", heading);
            heading = "";
            print_entry(entry);
        }
    }
    printf("\n'horner %s --help-all' has the rest.\n", subject->name);
}

void print_whole_help(const command *subject)
{
    print_usage_and_examples(subject);
    for (const char *line = subject->description; *line != '\0';) {
        putchar('\n');
        line = print_wrapped(line, 0, 0);
    }
    const char *title = "";
    const option_group *group = NULL;
    for (int i = 0; (group = command_group(subject, i)) != NULL; i++) {
        if (strcmp(title, group->title) != 0)
            printf("\n%s:\n", group->title);
        title = group->title;
        for (const option_entry *entry = group->entries; entry->name != NULL; entry++) {
            if (!is_among(entry->name, subject->unlisted_options))
                print_entry(entry);
        }
    }
}

void print_overview(const command *const *commands, FILE *stream)
{
    (void)fputs("Usage: horner COMMAND [OPTIONS]\n\n"
                "Examples:\n"
                "  horner eval -p 2,-6,2,-1 --at 3\n"
                "  horner solve -p \"x^3 - 2x\" --equals 5 --in 0:10\n"
                "  horner roots -p 1,-9,27,-27\n"
                "  horner digits -p \"x^2 = 2\" --digits 50\n\n"
                "Evaluate and solve polynomials by Horner's method, with proved errors. Results\n"
                "go to standard output as CSV. 'horner COMMAND --help' describes a command.\n",
                stream);
    for (const command *const *each = commands; *each != NULL; each++) {
        if ((*each)->heading != NULL)
            (void)fprintf(stream, "\n%s:\n", (*each)->heading);
        (void)fprintf(stream, "  %-10s%s\n", (*each)->name, (*each)->summary);
    }
    (void)fputs("\nExit status:\n"
                "  0  done; every row is ok, no-root, out-of-range or clamped\n"
                "  1  bad data, or a failure of I/O or the device\n"
                "  2  bad usage\n"
                "  3  done, but some rows have another status\n"
                "  4  verification found a mismatch\n",
                stream);
}
