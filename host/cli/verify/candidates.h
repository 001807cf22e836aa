/* The backends, instruction sets and devices that are checked. */
#ifndef HORNER_CLI_VERIFY_CANDIDATES_H
#define HORNER_CLI_VERIFY_CANDIDATES_H

#include "cli/frame/command.h"

#include <horner/context.h>

enum {
    MAX_CANDIDATE_DEVICES = 64,
    MAX_CANDIDATES = MAX_CANDIDATE_DEVICES + 8
};

/* `device` and `name` are as in `horner devices`. */
typedef struct candidate {
    horner_backend backend;
    char device[16], name[128];
    bool has_f64;
    horner_context *context;
} candidate;

typedef struct candidate_list {
    candidate items[MAX_CANDIDATES];
    int count;
} candidate_list;

/* All that --backend and --device allow. The list starts empty, and is to be closed even after a
 * failure. */
exit_status open_candidates(const running_settings *running, candidate_list *list);
void close_candidates(candidate_list *list);

#endif
