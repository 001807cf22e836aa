/* See ../list.h. */
