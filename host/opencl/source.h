/* The text of kernels/, embedded in the library. */
#ifndef HORNER_OPENCL_SOURCE_H
#define HORNER_OPENCL_SOURCE_H

typedef struct embedded_file {
    const char *path; /* as in an #include line: "kernels/..." */
    const char *text;
} embedded_file;

extern const embedded_file embedded_files[]; /* ends with a NULL path */

/* The whole program for one kernel file, with no #include left. The caller frees it; NULL if
 * memory runs out. */
char *program_source(const char *kernel_path);

#endif
