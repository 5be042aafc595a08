#include "decode/transcript.h"

#include <string.h>

#include "base/base.h"

enum {
    /* Fewer bytes than this pass for a frame by chance too often to be picked out of others. */
    SHORTEST_CONVINCING_FRAME = 5,
};

/* How many bytes the frame at `at` has, or would have if it were all there. */
static size_t frame_size(const struct conversation *talk, const struct pasted *hex, size_t at)
{
    size_t rest = hex->size - at;
    size_t size = conversation_measure(talk, hex->bytes + at, rest, hex->from);
    return MIN(size ? size : rest, DECODE_MAX_FRAME);
}

static bool is_claimed(const struct conversation *talk, const struct pasted *hex, size_t at)
{
    return conversation_claims(talk, hex->bytes + at, hex->size - at, hex->from);
}

static bool is_good_frame(const struct conversation *talk, const struct pasted *hex, size_t at)
{
    size_t size = frame_size(talk, hex, at);
    if (!is_claimed(talk, hex, at) || size > hex->size - at)
        return false;
    struct conversation trial = *talk;
    json_t *explained = conversation_explain(&trial, hex->bytes + at, size, hex->from);
    bool good = explained && explanation_hide(explained, hex->hidden + at) &&
                json_is_true(json_object_get(explained, "ok"));
    json_decref(explained);
    return good;
}

/* Where the first good frame starts; or the end. */
static size_t first_good_frame(const struct conversation *talk, const struct pasted *hex)
{
    for (size_t at = 0; at < hex->size; at++)
        if ((at == 0 || frame_size(talk, hex, at) >= SHORTEST_CONVINCING_FRAME) &&
            is_good_frame(talk, hex, at))
            return at;
    return hex->size;
}

static void drop(struct pasted *hex, size_t size)
{
    hex->size -= size;
    memmove(hex->bytes, hex->bytes + size, hex->size);
    memmove(hex->hidden, hex->hidden + size, hex->size * sizeof *hex->hidden);
}

static gh_status explain(struct transcript *transcript, size_t size, gh_error *err)
{
    struct pasted *hex = &transcript->waiting;
    json_t *explained = conversation_explain(&transcript->talk, hex->bytes, size, hex->from);
    gh_status status = explained && explanation_hide(explained, hex->hidden)
                           ? transcript->frame(transcript->context, explained, err)
                           : FAIL_MEMORY(err);
    json_decref(explained);
    drop(hex, size);
    return status;
}

static gh_status explain_waiting(struct transcript *transcript, bool more_may_come, gh_error *err)
{
    const struct conversation *talk = &transcript->talk;
    struct pasted *hex = &transcript->waiting;
    for (bool after_frame = false; hex->size > 0; after_frame = true) {
        size_t good = first_good_frame(talk, hex), size = frame_size(talk, hex, 0);
        if (!is_claimed(talk, hex, 0) && (after_frame || good < hex->size)) {
            transcript->noise(transcript->context, hex->bytes, good);
            drop(hex, good);
        } else if (more_may_come && good == hex->size && size > hex->size) {
            break;
        } else {
            TRY(explain(transcript, good == 0 ? size : MIN(size, good), err));
        }
    }
    return GH_OK;
}

static bool continues_frame(const struct transcript *transcript, const struct pasted *line)
{
    const struct pasted *waiting = &transcript->waiting;
    return waiting->size > 0 && waiting->size + line->size <= PASTED_MAX_BYTES &&
           (line->from == SENDER_UNKNOWN || line->from == waiting->from) &&
           !(line->size >= SHORTEST_CONVINCING_FRAME && is_good_frame(&transcript->talk, line, 0));
}

gh_status transcript_add(struct transcript *transcript, const struct pasted *line, gh_error *err)
{
    struct pasted *waiting = &transcript->waiting;
    if (line->size == 0)
        return GH_OK;
    if (!continues_frame(transcript, line)) {
        TRY(transcript_end(transcript, err));
        /* So few bytes are probably just a number or two in a line of text. */
        if (line->from == SENDER_UNKNOWN && line->size < SHORTEST_CONVINCING_FRAME &&
            !is_claimed(&transcript->talk, line, 0))
            return GH_OK;
        waiting->from = line->from;
    }
    memcpy(waiting->bytes + waiting->size, line->bytes, line->size);
    memcpy(waiting->hidden + waiting->size, line->hidden, line->size * sizeof *line->hidden);
    waiting->size += line->size;
    return explain_waiting(transcript, true, err);
}

gh_status transcript_end(struct transcript *transcript, gh_error *err)
{
    return explain_waiting(transcript, false, err);
}
