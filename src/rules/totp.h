/* Time-based one-time codes (RFC 6238) as authenticator apps make them: SHA-1, six digits, 30 s. */
#ifndef RULES_TOTP_H
#define RULES_TOTP_H

#include <stdint.h>

enum {
    TOTP_STEP_SECONDS = 30,
    TOTP_KEY_SIZE = 20,
    TOTP_KEY_TEXT_SIZE = TOTP_KEY_SIZE * 8 / 5 + 1,
};

/*
 * Returns the time step whose code was typed, or 0. One step on either side of `now` is accepted,
 * but only if it is later than `last_used`. Spaces in the code are ignored.
 */
int64_t totp_match(const uint8_t key[TOTP_KEY_SIZE], const char *code, int64_t now,
                   int64_t last_used);

/* The key in base 32, as apps take it. Returns `text`. */
const char *totp_key_text(const uint8_t key[TOTP_KEY_SIZE], char text[TOTP_KEY_TEXT_SIZE]);

#endif
