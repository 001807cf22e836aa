#include "opencl/build_plan.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A file with an include guard is left out where the compiler must have read it already: that is,
 * until the end of the branch of an #if in which it was written. Guards do not count as branches,
 * since a compiler that skips one has read all that is inside it before. */
typedef struct program_writer {
    FILE *stream;
    int depth; /* 1, plus the branches that are open */
    size_t file_count;
    int *known_depths; /* the depth at which each embedded file was written, or 0 */
} program_writer;

static const char INCLUDE[] = "#include ";
static const char GUARD[] = "#ifndef HORNER_KERNELS_";

static bool line_starts(const char *line, const char *start)
{
    return strncmp(line, start, strlen(start)) == 0;
}

static const embedded_file *find_file(const char *path, size_t length)
{
    for (const embedded_file *file = embedded_files; file->path != NULL; file++)
        if (strlen(file->path) == length && memcmp(file->path, path, length) == 0)
            return file;
    return NULL;
}

static void leave_branch(program_writer *writer)
{
    for (size_t i = 0; i < writer->file_count; i++)
        if (writer->known_depths[i] == writer->depth)
            writer->known_depths[i] = 0;
}

/* `file_depth` is the depth at the start of the file, at which an #endif is its guard's. */
static void follow_directive(program_writer *writer, const embedded_file *file, int file_depth,
                             const char *line)
{
    if (line_starts(line, GUARD)) {
        writer->known_depths[file - embedded_files] = writer->depth;
    } else if (line_starts(line, "#if")) {
        writer->depth++;
    } else if (line_starts(line, "#el")) {
        leave_branch(writer);
    } else if (line_starts(line, "#endif") && writer->depth > file_depth) {
        leave_branch(writer);
        writer->depth--;
    }
}

/* A missing file is an error only where the compiler reaches it. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the number of files */
static void write_file(program_writer *writer, const char *path, size_t length)
{
    const embedded_file *file = find_file(path, length);
    if (file == NULL) {
        (void)fprintf(writer->stream, "#error \"%.*s is not embedded\"\n", (int)length, path);
        return;
    }
    if (writer->known_depths[file - embedded_files] != 0)
        return;
    (void)fprintf(writer->stream, "#line 1 \"%s\"\n", file->path);
    int file_depth = writer->depth;
    const char *unwritten = file->text;
    int number = 1;
    for (const char *line = file->text, *next; *line != '\0'; line = next, number++) {
        next = strchrnul(line, '\n');
        next += *next == '\n';
        if (*line != '#')
            continue;
        follow_directive(writer, file, file_depth, line);
        if (line_starts(line, INCLUDE)) {
            (void)fwrite(unwritten, 1, (size_t)(line - unwritten), writer->stream);
            unwritten = next;
            const char *name = line + strlen(INCLUDE) + 1;
            write_file(writer, name, strcspn(name, "\">\n"));
            (void)fprintf(writer->stream, "#line %d \"%s\"\n", number + 1, file->path);
        }
    }
    (void)fputs(unwritten, writer->stream);
    (void)fputc('\n', writer->stream);
}

char *program_source(const char *kernel_path)
{
    static const char entry_path[] = "kernels/opencl/entry.h";
    program_writer writer = {.depth = 1};
    while (embedded_files[writer.file_count].path != NULL)
        writer.file_count++;
    char *text = NULL;
    size_t size = 0;
    writer.known_depths = calloc(writer.file_count + 1, sizeof *writer.known_depths);
    writer.stream = writer.known_depths == NULL ? NULL : open_memstream(&text, &size);
    bool failed = writer.stream == NULL;
    if (!failed) {
        write_file(&writer, kernel_path, strlen(kernel_path));
        write_file(&writer, entry_path, strlen(entry_path));
        failed = ferror(writer.stream) != 0;
        failed = fclose(writer.stream) != 0 || failed;
    }
    free(writer.known_depths);
    if (failed) {
        free(text);
        return NULL;
    }
    return text;
}
