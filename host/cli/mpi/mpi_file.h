/* A shared_file on MPI-IO. */
#ifndef HORNER_CLI_MPI_FILE_H
#define HORNER_CLI_MPI_FILE_H

#include "cli/pipeline/team.h"

exit_status open_mpi_file(const char *path, shared_file **file);

#endif
