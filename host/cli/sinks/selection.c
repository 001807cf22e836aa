#include "cli/sinks/sink.h"

#include "cli/frame/files.h"
#include "io/output.h"

exit_status check_sink_options(const invocation *call, const operation *task)
{
    const output_settings *output = &call->output;
    bool is_array = io_has_extension(output->path, ".npy");
    if (task->answer_columns !=
        NULL) /* always CSV, whose table refuses the name of another format */
        return EXIT_DONE;
    if (output->resume && (!is_array || call->points.grids.count == 0 || output->statistics))
        return fail_usage("--resume is for a run over a --grid whose values go to -o FILE.npy");
    if (call->team != NULL && !is_array && !output->statistics)
        return fail_usage(
            "horner-mpi writes -o FILE.npy or --stats; for CSV and pictures, use horner");
    if (!writes_picture(output))
        return refuse_options(call, "scale-colours", "an output that is not FILE.png or FILE.svg");
    if (!task->needs.allows_plane || call->points.grids.count != 2)
        return fail_usage(
            "a heat map needs 'horner eval' with --grid twice; 'horner plot' draws curves");
    return refuse_options(call, "stats derivatives gradient bound", "a heat map");
}

exit_status open_sink(const operation *task, inputs *given, sink **opened)
{
    const invocation *call = given->call;
    if (task->answer_columns != NULL)
        return open_answer_sink(task, given, opened);
    if (call->output.statistics)
        return open_statistics_sink(given, opened);
    if (call->output.resume || call->team != NULL)
        return open_partial_sink(task, given, opened);
    if (io_has_extension(call->output.path, ".npy"))
        return open_array_sink(task, given, opened);
    if (writes_picture(&call->output))
        return open_picture_sink(task, given, opened);
    return open_csv_sink(task, given, opened);
}
