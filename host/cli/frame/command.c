#include "cli/frame/command.h"

#include <string.h>

const option_group *command_group(const command *subject, int index)
{
    int count = 0;
    for (; subject->groups != NULL && subject->groups[count] != NULL; count++) {
        if (count == index)
            return subject->groups[count];
    }
    return index == count ? &general_options : NULL;
}

bool has_option(const command *subject, const char *name)
{
    const option_group *group = NULL;
    for (int i = 0; (group = command_group(subject, i)) != NULL; i++) {
        for (const option_entry *entry = group->entries; entry->name != NULL; entry++) {
            if (strcmp(entry->name, name) == 0)
                return true;
        }
    }
    return false;
}

const command *command_with_option(const command *const *commands, const char *name)
{
    const command *const *each = commands;
    while (*each != NULL && !has_option(*each, name))
        each++;
    return *each;
}

bool is_among(const char *name, const char *names)
{
    while (names != NULL && *names != '\0') {
        size_t length = strcspn(names, " ");
        if (strlen(name) == length && strncmp(name, names, length) == 0)
            return true;
        names += length + (names[length] == ' ');
    }
    return false;
}

bool option_given(const invocation *call, const char *name)
{
    for (int i = 0; i < call->given_count; i++) {
        if (strcmp(call->given[i]->name, name) == 0)
            return true;
    }
    return false;
}

exit_status refuse_options(const invocation *call, const char *names, const char *other)
{
    for (int i = 0; i < call->given_count; i++) {
        if (is_among(call->given[i]->name, names))
            return fail_usage("--%s cannot be used with %s", call->given[i]->name, other);
    }
    return EXIT_DONE;
}
