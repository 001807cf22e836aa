#include "opencl/source.h"

#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The files being written, innermost first. */
typedef struct inclusion {
    const embedded_file *file;
    const struct inclusion *parent;
} inclusion;

static const char DIRECTIVE[] = "#include ";

static const embedded_file *find_file(const char *path, size_t length)
{
    for (const embedded_file *file = embedded_files; file->path != NULL; file++)
        if (strlen(file->path) == length && memcmp(file->path, path, length) == 0)
            return file;
    return NULL;
}

static bool is_being_written(const inclusion *chain, const embedded_file *file)
{
    while (chain != NULL && chain->file != file)
        chain = chain->parent;
    return chain != NULL;
}

/* A file is written each time that it is named, since an earlier time may have been under a false
 * #if; its guard does the rest. A missing one is an error only where the compiler reaches it. */
/* NOLINTNEXTLINE(misc-no-recursion): no deeper than the number of files */
static void write_file(FILE *stream, const char *path, size_t length, const inclusion *parent)
{
    inclusion self = {find_file(path, length), parent};
    if (self.file == NULL) {
        (void)fprintf(stream, "#error \"%.*s is not embedded\"\n", (int)length, path);
        return;
    }
    if (is_being_written(parent, self.file))
        return;
    (void)fprintf(stream, "#line 1 \"%s\"\n", self.file->path);
    int number = 1;
    for (const char *line = self.file->text; *line != '\0'; number++) {
        size_t line_length = strcspn(line, "\n");
        if (strncmp(line, DIRECTIVE, strlen(DIRECTIVE)) == 0) {
            const char *name = line + strlen(DIRECTIVE) + 1;
            write_file(stream, name, strcspn(name, "\">\n"), &self);
            (void)fprintf(stream, "#line %d \"%s\"\n", number + 1, self.file->path);
        } else {
            (void)fprintf(stream, "%.*s\n", (int)line_length, line);
        }
        line += line_length + (line[line_length] == '\n');
    }
}

char *program_source(const char *kernel_path)
{
    static const char entry_path[] = "kernels/opencl/entry.h";
    char *text = NULL;
    size_t size = 0;
    FILE *stream = open_memstream(&text, &size);
    if (stream == NULL)
        return NULL;
    write_file(stream, kernel_path, strlen(kernel_path), NULL);
    write_file(stream, entry_path, strlen(entry_path), NULL);
    bool failed = ferror(stream) != 0;
    if (fclose(stream) != 0 || failed) {
        free(text);
        return NULL;
    }
    return text;
}
