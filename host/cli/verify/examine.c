#include "cli/verify/score.h"

#include "cli/frame/running.h"
#include "cli/verify/checks.h"

#include <stdio.h>

/* Periods are prime and row counts odd, so that neither falls in step with lanes or tiles. The
 * counts run from less than one vector to several work-groups. Each list ends with zeros. */
static const trial_size quick_sizes[] = {{6, 7, 211}, {0}};
static const trial_size evaluation_sizes[] = {
    {0, 13, 97},   {1, 31, 389},  {2, 3, 3},     {3, 61, 1543}, {6, 61, 211},
    {8, 61, 4099}, {16, 61, 769}, {33, 31, 193}, {64, 13, 577}, {0}};
static const trial_size solver_sizes[] = {{1, 13, 97},  {2, 31, 389}, {3, 61, 1543},
                                          {4, 3, 3},    {6, 31, 211}, {10, 31, 131},
                                          {20, 13, 67}, {36, 5, 11},  {0}};

/* Runs the trial on the next of the standard's backends, and judges its cases for all candidates.
 */
static exit_status add_standard(horner_context *context, standard *against)
{
    const trial *subject = against->subject;
    int earlier = against->count++;
    outcome *result = &against->outcomes[earlier];
    exit_status status = prepare_outcome(subject, result);
    if (status == EXIT_DONE)
        status = check_call(context, subject->recipe->operation->run(context, subject, result));
    for (int64_t row = 0; row < subject->row_count && status == EXIT_DONE; row++)
        (void)verdict_on_row(subject, result, row, against->outcomes, earlier);
    return status;
}

static exit_status try_candidate(examiner *self, const standard *against, score *total)
{
    horner_context *context = total->of->context;
    outcome result = {0};
    exit_status status = prepare_outcome(against->subject, &result);
    if (status == EXIT_DONE &&
        against->subject->recipe->operation->run(context, against->subject, &result) == HORNER_OK) {
        mark_outcome(against, &result, total);
    } else if (status == EXIT_DONE) {
        total->failed = true;
        if (strncmp(self->failure, horner_message(context), sizeof self->failure - 1) != 0)
            say_error("%s: %s", name_of_score(total).string, horner_message(context));
        (void)snprintf(self->failure, sizeof self->failure, "%s", horner_message(context));
    }
    free_outcome(&result);
    return status;
}

static exit_status hold_trial(examiner *self, const trial *subject, score *scores, int score_count)
{
    standard against = {.subject = subject};
    exit_status status = add_standard(self->reference, &against);
    if (status == EXIT_DONE && subject->recipe->operation->is_solver)
        status = add_standard(self->cpu, &against);
    for (int i = 0; i < score_count && status == EXIT_DONE; i++) {
        score *total = &scores[i];
        if (total->precision == subject->precision && !total->skipped && !total->failed &&
            strcmp(total->check, subject->recipe->check) == 0)
            status = try_candidate(self, &against, total);
    }
    for (int i = 0; i < against.count; i++)
        free_outcome(&against.outcomes[i]);
    return status;
}

exit_status examine(examiner *self, const recipe *how, horner_type precision, score *scores,
                    int score_count)
{
    const trial_size *size = self->quick                 ? quick_sizes
                             : how->operation->is_solver ? solver_sizes
                                                         : evaluation_sizes;
    exit_status status = EXIT_DONE;
    for (; size->row_count > 0 && status == EXIT_DONE; size++) {
        trial subject;
        status = make_trial(self->reference, how, precision, *size, (uint32_t)(how - all_recipes),
                            &subject);
        if (status == EXIT_DONE)
            status = hold_trial(self, &subject, scores, score_count);
        free_trial(&subject);
    }
    return status;
}
