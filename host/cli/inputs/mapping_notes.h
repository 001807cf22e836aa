/* Notes on pieces that seem to be written in another variable than x itself. */
#ifndef HORNER_CLI_INPUTS_MAPPING_NOTES_H
#define HORNER_CLI_INPUTS_MAPPING_NOTES_H

#include "cli/inputs/inputs.h"

/* `meets_if_shifted` is that of the curve's summary. */
void note_missing_mapping(const inputs *given, bool meets_if_shifted);

#endif
