/* The FNV-1a hash, which tells frames apart. It is not cryptographic. */
#ifndef BASE_HASH_H
#define BASE_HASH_H

#include <stddef.h>
#include <stdint.h>

#define FNV_OFFSET UINT64_C(0xCBF29CE484222325)
#define FNV_PRIME  UINT64_C(0x100000001B3)

static inline uint64_t fingerprint(const uint8_t *bytes, size_t size)
{
    uint64_t hash = FNV_OFFSET;

    for (size_t i = 0; i < size; i++)
        hash = (hash ^ bytes[i]) * FNV_PRIME;
    return hash;
}

#endif
