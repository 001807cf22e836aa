/* On a terminal, a job that takes more than a second shows its share done, rate and time left. */
#ifndef HORNER_CLI_PROGRESS_H
#define HORNER_CLI_PROGRESS_H

#include <stdint.h>

typedef struct progress progress;

/* Starts the clock at `rows` done, which are `share` of the job. NULL, which the other functions
 * take too, if nothing is to be shown. */
progress *start_progress(int64_t rows, double share);
void stop_progress(progress *meter);

/* A negative share is unknown. */
void update_progress(progress *meter, int64_t rows, double share);

/* Keeps the line out of the way while results are written to the same terminal. */
void hide_progress(progress *meter);
void reveal_progress(progress *meter);

#endif
