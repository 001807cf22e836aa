target_sources(horner_internals PRIVATE absent.c)
