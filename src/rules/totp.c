#include "rules/totp.h"

#include <gnutls/crypto.h>
#include <stddef.h>

enum {
    DIGITS = 6,
    MODULUS = 1000000,
    SHA1_SIZE = 20,
    BASE32_BITS = 5,
};

/* Computes a code as in RFC 4226, section 5.3. Returns a negative number if hashing fails. */
static int32_t code_at(const uint8_t key[TOTP_KEY_SIZE], int64_t step)
{
    uint8_t counter[8], hash[SHA1_SIZE];
    for (size_t i = 0; i < sizeof counter; i++)
        counter[i] = (uint8_t)((uint64_t)step >> (56 - 8 * i));
    if (gnutls_hmac_fast(GNUTLS_MAC_SHA1, key, TOTP_KEY_SIZE, counter, sizeof counter, hash) != 0)
        return -1;
    const uint8_t *part = hash + (hash[SHA1_SIZE - 1] & 0x0F);
    return ((part[0] & 0x7F) << 24 | part[1] << 16 | part[2] << 8 | part[3]) % MODULUS;
}

int64_t totp_match(const uint8_t key[TOTP_KEY_SIZE], const char *code, int64_t now,
                   int64_t last_used)
{
    int32_t typed = 0, digits = 0;
    for (; *code; code++) {
        if (*code == ' ')
            continue;
        if (*code < '0' || *code > '9' || ++digits > DIGITS)
            return 0;
        typed = typed * 10 + (*code - '0');
    }
    for (int64_t step = now / TOTP_STEP_SECONDS - 1; step <= now / TOTP_STEP_SECONDS + 1; step++)
        if (digits == DIGITS && step > last_used && code_at(key, step) == typed)
            return step;
    return 0;
}

const char *totp_key_text(const uint8_t key[TOTP_KEY_SIZE], char text[TOTP_KEY_TEXT_SIZE])
{
    static const char alphabet[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZ234567";
    uint32_t bits = 0;
    size_t held = 0, length = 0;
    for (size_t i = 0; i < TOTP_KEY_SIZE; i++) {
        bits = bits << 8 | key[i];
        for (held += 8; held >= BASE32_BITS; held -= BASE32_BITS)
            text[length++] = alphabet[bits >> (held - BASE32_BITS) & 0x1F];
    }
    text[length] = '\0';
    return text;
}
