/* Finds the bytes in one line of a log, a hex dump or a trace. */
#ifndef DECODE_PASTED_H
#define DECODE_PASTED_H

#include "decode/decoder.h"

enum {
    PASTED_MAX_BYTES = 4 * DECODE_MAX_FRAME
};

struct pasted {
    uint8_t bytes[PASTED_MAX_BYTES];
    bool hidden[PASTED_MAX_BYTES]; /* Written as XX. The byte is then zero. */
    size_t size;
    enum sender from;
};

/*
 * Takes the line's longest run of hex, leaving out time stamps and a dump's offsets, and its sender
 * from a word or an arrow before it. A line that starts with # has none. GH_LIMIT if it is too
 * long.
 */
gh_status pasted_read_line(const char *line, struct pasted *pasted, gh_error *err);

#endif
