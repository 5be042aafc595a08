/* Requests from a camera of this make. */
#include "fuzz.h"

void fuzz_one(const uint8_t *bytes, size_t size)
{
    fuzz_camera("hikvision", bytes, size);
}
