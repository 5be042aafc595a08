/* What the libFuzzer targets share. docs/testing.md says how to run them. */
#ifndef FUZZ_FUZZ_H
#define FUZZ_FUZZ_H

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"
#include "util/zone.h"

/* Each file in targets/ defines this, and is given one input. */
void fuzz_one(const uint8_t *bytes, size_t size);

/* A property that must hold for every input. */
#define REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(__FILE__, __LINE__, #condition))
_Noreturn void fuzz_fail(const char *file, int line, const char *condition);

/* Whether the call succeeded. A failure must have left one line of UTF-8 that says why. */
bool fuzz_ok(gh_status status, const gh_error *err);
bool fuzz_is_utf8(const char *text);

/* Calls `check` with the input as a string, in a block of exactly its size. */
void fuzz_text(const uint8_t *bytes, size_t size, void (*check)(const char *text));

/* A zone with summer time. */
const struct zone *fuzz_zone(void);

/*
 * For the frame decoders. An input is a byte of flags, a request's length, the request, and then
 * the frame. This has the family's decoder explain both, and returns them.
 */
struct fuzz_exchange {
    uint8_t flags; /* The low two are the sender; the rest are the target's own. */
    const uint8_t *request, *frame;
    size_t request_size, size;
};

struct fuzz_exchange fuzz_exchange_of(const uint8_t *bytes, size_t size);
void fuzz_explain(const char *family, const char *layout, struct fuzz_exchange exchange);

enum {
    FUZZ_FROM_DEVICE = 1 << 0,
    FUZZ_FROM_UNKNOWN = 1 << 1,
    FUZZ_VARIANT = 1 << 2, /* The other layout, dialect or firmware. */
    FUZZ_MEND = 1 << 3, /* Put the frame's check right, so that what lies behind it is reached. */
};

/* Reads a file as the roster import does, and checks every cell. */
void fuzz_table(const uint8_t *bytes, size_t size);
/* Likewise, after the text that marks a format, so that every input reaches its reader. */
void fuzz_table_after(const char *start, const uint8_t *bytes, size_t size);

/* For a make of camera. An input is a line with the content type, and then the body. */
void fuzz_camera(const char *name, const uint8_t *bytes, size_t size);

#endif
