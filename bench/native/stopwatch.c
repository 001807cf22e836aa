/* stopwatch REPORT COMMAND...: runs the command, and writes its seconds and peak resident bytes to
 * the file REPORT. A child inherits the peak of the process that starts it, so that process must be
 * as small as this one. */
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

enum {
    CANNOT_RUN = 127
};

static double seconds_now(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

int main(int count, char **words)
{
    if (count < 3) {
        (void)fputs("usage: stopwatch REPORT COMMAND...\n", stderr);
        return CANNOT_RUN;
    }
    double started = seconds_now();
    pid_t child;
    int error = posix_spawnp(&child, words[2], NULL, NULL, words + 2, environ);
    if (error != 0) {
        (void)fprintf(stderr, "cannot run %s: %s\n", words[2], strerror(error));
        return CANNOT_RUN;
    }
    int status;
    struct rusage usage;
    if (wait4(child, &status, 0, &usage) != child)
        return CANNOT_RUN;
    double seconds = seconds_now() - started;

    FILE *report = fopen(words[1], "w");
    if (report == NULL)
        return CANNOT_RUN;
    int written = fprintf(report, "%.9f %ld\n", seconds, usage.ru_maxrss * 1024);
    if (fclose(report) != 0 || written < 0)
        return CANNOT_RUN;
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}
