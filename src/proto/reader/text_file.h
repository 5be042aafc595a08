/* The lines of a small text file in memory, however it was saved: UTF-8 or UTF-16, any line end. */
#ifndef PROTO_READER_TEXT_FILE_H
#define PROTO_READER_TEXT_FILE_H

#include "base/cursor.h"

struct text_file {
    struct reader in;
    enum {
        TEXT_BYTES,
        TEXT_UTF16_LE,
        TEXT_UTF16_BE
    } encoding;
    const char *breaks; /* Characters that end a piece of a line, or NULL. */
    unsigned line;      /* Of the last piece, from 1. */
    bool mid_line;
};

enum {
    TEXT_PIECE_SIZE = 200
};

/* False if the file is not text. */
bool text_file_open(struct text_file *file, const uint8_t *bytes, size_t size);

/*
 * The next piece that is neither blank nor a comment: trimmed, cut to fit, with '~' for whatever is
 * not ASCII. False at the end.
 */
bool text_file_next(struct text_file *file, char piece[TEXT_PIECE_SIZE]);

/*
 * Reads `count` (at most 16) bytes of hex, and sets a bit of *known for each that is not "--" or
 * "??". Returns what follows them, or NULL if they are not there.
 */
const char *text_hex_bytes(const char *text, uint8_t *bytes, size_t count, uint16_t *known);

#endif
