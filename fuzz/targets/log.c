/* Pasted hex, and logs as `gatehouse decode` reads them. Every byte is explained or passed over. */
#include "decode/transcript.h"
#include "fuzz.h"

static gh_status count_frame(void *count, json_t *explained, gh_error *err)
{
    (void)err;
    *(size_t *)count += json_string_length(json_object_get(explained, "hex")) / 2;
    return GH_OK;
}

static void count_noise(void *count, const uint8_t *bytes, size_t size)
{
    (void)bytes;
    *(size_t *)count += size;
}

static void check_hex(const char *text)
{
    uint8_t bytes[64], again[sizeof bytes];
    char hex[2 * sizeof bytes + 1];
    size_t count, recount;
    gh_error err = {0};
    if (!fuzz_ok(hex_parse(text, bytes, sizeof bytes, &count, &err), &err) || count == 0)
        return;
    hex_format(bytes, count, hex, sizeof hex);
    REQUIRE(hex_parse(hex, again, sizeof again, &recount, NULL) == GH_OK);
    REQUIRE(recount == count && memcmp(bytes, again, count) == 0);
}

static void check_log(const char *text)
{
    size_t marked = 0, given = 0, taken = 0;
    struct transcript transcript = {.frame = count_frame, count_noise, &taken};
    struct pasted line;
    gh_error err = {0};
    char *copy = strdup(text);
    REQUIRE(copy);
    for (char *rest = copy;
         rest && fuzz_ok(pasted_read_line(strsep(&rest, "\n"), &line, &err), &err);) {
        given += line.size;
        marked += line.from == SENDER_UNKNOWN ? 0 : line.size; /* The others may be prose. */
        REQUIRE(transcript_add(&transcript, &line, NULL) == GH_OK);
    }
    REQUIRE(transcript_end(&transcript, NULL) == GH_OK);
    REQUIRE(taken >= marked && taken <= given);
    free(copy);
}

void fuzz_one(const uint8_t *bytes, size_t size)
{
    fuzz_text(bytes, size, check_hex);
    fuzz_text(bytes, size, check_log);
}
