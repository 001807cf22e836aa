/* Finds the word that a mistyped one was most likely meant to be. */
#ifndef HORNER_CLI_SUGGEST_H
#define HORNER_CLI_SUGGEST_H

#include <stddef.h>

typedef struct suggestion {
    const char *typed;
    const char *word; /* the best so far, of `length` bytes; NULL while none is near enough */
    size_t length;
    size_t distance;
} suggestion;

suggestion start_suggestion(const char *typed);
void consider_word(suggestion *best, const char *word, size_t length);

#endif
