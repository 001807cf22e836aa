#ifndef HORNER_IO_THREADS_H
#define HORNER_IO_THREADS_H

/* How many threads to read or write with, given the option, for which 0 means every core. */
int io_thread_count(int requested);

#endif
