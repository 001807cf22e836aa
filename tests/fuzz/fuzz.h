/* A fuzz target looks for crashes, and for two ways of reading one input that disagree. */
#ifndef HORNER_TESTS_FUZZ_H
#define HORNER_TESTS_FUZZ_H

#include "io/transcript.h"

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

/* Aborts unless both fail, or both give the same rows. Frees both. */
void require_agreement(transcript first, transcript second);

#endif
