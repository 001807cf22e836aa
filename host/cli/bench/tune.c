/* Searches for the tile and work-group size with which an OpenCL device runs some jobs fastest.
 *
 * One setting at a time, keeping the best so far: every trial builds its own programs, so the whole
 * product of the choices would take an hour. */
#include "cli/bench/section.h"

#include <math.h>
#include <stdlib.h>

enum {
    DIMENSIONS = 3,
    MOST_CHOICES = 8,
    REMATCHES = 3,
    SETTING_SIZE = 512
};

/* A smaller gain is within the noise of a quiet machine. */
static const double LEAST_GAIN = 1.03;

static const char *const keys[DIMENSIONS] = {"lanes", "chains", "group"};

/* Each list ends with 0. */
static const int gpu_choices[DIMENSIONS][MOST_CHOICES] = {
    {1, 2, 4}, {1, 2, 4, 8, 12, 16}, {32, 64, 128, 256, 512}};
static const int cpu_choices[DIMENSIONS][MOST_CHOICES] = {
    {2, 4, 8, 16}, {4, 6, 7, 8, 12, 14, 16}, {1, 8, 64}};

/* 0 leaves a value as it is without tuning. */
typedef struct setting {
    int values[DIMENSIONS];
} setting;

typedef struct search {
    FILE *out;
    const subject *device;
    const case_list *cases;
    test_stand stand;
    const char *base; /* HORNER_OPENCL, whose other keys stay in force */
    double seconds_a_case;
    int64_t lengths[MAX_CASES]; /* the first trial chooses them for all */
    exit_status status;
} search;

static bool is_replaced(const char *item, setting tried)
{
    for (int i = 0; i < DIMENSIONS; i++)
        if (tried.values[i] != 0 && strncmp(item, keys[i], strlen(keys[i])) == 0)
            return true;
    return false;
}

static void append(char text[SETTING_SIZE], const char *item, size_t length)
{
    size_t used = strlen(text);
    (void)snprintf(text + used, SETTING_SIZE - used, "%s%.*s", used > 0 ? "," : "", (int)length,
                   item);
}

static void write_setting(const search *self, setting tried, char text[SETTING_SIZE])
{
    text[0] = '\0';
    for (const char *item = self->base; *(item += strspn(item, ", ")) != '\0';) {
        size_t length = strcspn(item, ",");
        if (!is_replaced(item, tried))
            append(text, item, length);
        item += length;
    }
    for (int i = 0; i < DIMENSIONS; i++) {
        char item[32];
        if (tried.values[i] != 0)
            append(text, item,
                   (size_t)snprintf(item, sizeof item, "%s=%d", keys[i], tried.values[i]));
    }
}

/* The geometric mean of the kernels' best rates, which other work on the machine disturbs least.
 * It is 0, with the cause in `latest`, for a setting that fails or gives wrong results. */
static double score(search *self, const char *text, measurement *latest)
{
    *latest = (measurement){.problem = "the setting is refused"};
    show_activity(*text != '\0' ? text : "the defaults");
    bool works = open_subject(self->device, text, &self->stand.timed) == EXIT_DONE;
    double logarithms = 0;
    for (int i = FIRST_OWN_JOB; i < self->cases->count && works; i++) {
        works = measure_case(&self->stand, self->cases->items[i], self->lengths[i],
                             self->seconds_a_case, latest) == HORNER_OK &&
                !latest->is_wrong;
        if (works)
            self->lengths[i] = latest->length;
        double seconds = latest->fastest_kernel > 0 ? latest->fastest_kernel : latest->fastest;
        logarithms += works ? log((double)latest->rows / seconds) : 0;
    }
    horner_destroy(self->stand.timed);
    show_activity(NULL);
    if (latest->is_wrong) {
        say_error("%s with '%s', %s: verification failed: %s", self->device->label, text,
                  job_name(latest->what.job), latest->problem);
        self->status = EXIT_MISMATCH;
    }
    return works ? exp(logarithms / (self->cases->count - FIRST_OWN_JOB)) : 0;
}

static double try_setting(search *self, setting tried, double untuned)
{
    char text[SETTING_SIZE];
    measurement latest;
    write_setting(self, tried, text);
    double rate = score(self, text, &latest);
    (void)fprintf(self->out, "%-36s", *text != '\0' ? text : "(the defaults)");
    if (rate > 0)
        (void)fprintf(self->out, " %9.4g %6.2f\n", rate / 1e6, untuned > 0 ? rate / untuned : 1);
    else
        (void)fprintf(self->out, " %s: %s\n", latest.is_wrong ? "WRONG" : "cannot run",
                      latest.problem);
    (void)fflush(self->out);
    return rate;
}

static const int *choices_for(const subject *device, int dimension)
{
    return device->facts.is_gpu ? gpu_choices[dimension] : cpu_choices[dimension];
}

static setting descend(search *self, double untuned)
{
    setting best = {0};
    double best_rate = untuned;
    for (int dimension = 0; dimension < DIMENSIONS; dimension++) {
        setting tried = best;
        double needed = best_rate * LEAST_GAIN;
        for (const int *choice = choices_for(self->device, dimension);
             *choice != 0 && !ferror(self->out); choice++) {
            tried.values[dimension] = *choice;
            double rate = try_setting(self, tried, untuned);
            if (rate > needed) {
                best = tried;
                needed = best_rate = rate;
            }
        }
    }
    return best;
}

/* The best of many noisy trials flatters itself, so it meets the start again, turn about. Returns
 * its least gain. */
static double rematch(search *self, const char *winner)
{
    double gain = HUGE_VAL;
    for (int i = 0; i < REMATCHES; i++) {
        measurement latest;
        double untuned = score(self, self->base, &latest);
        double tuned = score(self, winner, &latest);
        gain = fmin(gain, untuned > 0 ? tuned / untuned : 0);
    }
    return gain;
}

static void conclude(search *self, setting best)
{
    const char *precision = precision_name(self->stand.type);
    bool differs = best.values[0] != 0 || best.values[1] != 0 || best.values[2] != 0;
    char text[SETTING_SIZE];
    write_setting(self, best, text);
    double gain = differs ? rematch(self, text) : 1;
    if (self->status == EXIT_MISMATCH)
        (void)fputs("\nThis device gave wrong results, so no setting is advised.\n", self->out);
    else if (gain > LEAST_GAIN)
        (void)fprintf(
            self->out,
            "\nMeasured again, the best is at least %.2f times as fast in %s. To use it:\n\n"
            "    export HORNER_OPENCL=%s\n",
            gain, precision, text);
    else
        (void)fprintf(self->out, "\nNothing is clearly faster in %s. Leave HORNER_OPENCL %s.\n",
                      precision, *self->base != '\0' ? "as it is" : "unset");
}

static int count_trials(const subject *device)
{
    int trials = 1 + 2 * REMATCHES;
    for (int dimension = 0; dimension < DIMENSIONS; dimension++)
        for (const int *choice = choices_for(device, dimension); *choice != 0; choice++)
            trials++;
    return trials;
}

exit_status tune_device(FILE *out, const subject *device, const case_list *cases, workspace *space,
                        double seconds)
{
    const char *base = getenv("HORNER_OPENCL");
    search self = {.out = out,
                   .device = device,
                   .cases = cases,
                   .stand = {.space = space, .type = device->types[0]},
                   .base = base != NULL ? base : "",
                   .seconds_a_case =
                       seconds / count_trials(device) / (cases->count - FIRST_OWN_JOB)};
    exit_status status = open_judge(device, &self.stand.judge);
    if (status != EXIT_DONE)
        return status;
    char description[256];
    describe_subject(device, description, sizeof description);
    (void)fprintf(
        out,
        "== %s; %s ==\nEach rate is the geometric mean over the jobs, in the kernels alone.\n\n",
        description, precision_name(self.stand.type));
    (void)fprintf(out, "%-36s %9s %6s\n", "HORNER_OPENCL", "M rows/s", "ratio");
    double untuned = try_setting(&self, (setting){0}, 0);
    if (untuned > 0)
        conclude(&self, descend(&self, untuned));
    else if (self.status == EXIT_DONE)
        self.status = fail("%s cannot run the jobs, so it cannot be tuned", device->label);
    horner_destroy(self.stand.judge);
    return self.status;
}
