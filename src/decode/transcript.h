/* Cuts pasted bytes into frames, which may share a line or run over several, and explains each. */
#ifndef DECODE_TRANSCRIPT_H
#define DECODE_TRANSCRIPT_H

#include "decode/pasted.h"

/* Zero it, and set the first four members. */
struct transcript {
    struct conversation talk;
    /* Borrows what conversation_explain gives. */
    gh_status (*frame)(void *context, json_t *explained, gh_error *err);
    /* Bytes beside a good frame that are no frame themselves. */
    void (*noise)(void *context, const uint8_t *bytes, size_t size);
    void *context;

    struct pasted waiting; /* The start of a frame that the next line may finish. */
};

gh_status transcript_add(struct transcript *transcript, const struct pasted *line, gh_error *err);
/* Explains what is still waiting, as a frame that was cut short. */
gh_status transcript_end(struct transcript *transcript, gh_error *err);

#endif
