/*
 * No port number tells a family, since device servers use any. So each decoder is tried on the
 * start of a flow, once with each end as the host, and the reading that explains the most bytes
 * wins.
 */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "decode/capture/flow.h"
#include "util/json.h"

enum {
    SAMPLE_SIZE = 4096,
    SAMPLE_TURNS = 32,
    MOST_STRAY_BYTES = 4,  /* Before a frame. */
    SHORTEST_EVIDENCE = 3, /* A shorter frame passes its checks by chance too often. */
    /* The same limit, for a frame that has only a valid head and length. */
    SHORTEST_BAD_FRAME = 16,
    GOOD_SHARE = 4, /* A quarter of the bytes are enough: the line may be noisy. */
    SAME_TURN_US = 250000,
    VOTES_FOR_A_FRAME = 2, /* Having spoken first is worth one vote. */
    UNKNOWN_HOST = 2,
};

struct score {
    size_t seen, good, bad;
    int64_t first_is_host; /* The votes of frames that tell their own sender. */
};

static bool goes_on(const struct capture_piece *piece, const struct capture_piece *next)
{
    return next && piece->flow->transport != CAPTURE_UDP && next->side == piece->side &&
           !next->after_gap && next->stamp.microseconds - piece->stamp.microseconds < SAME_TURN_US;
}

const struct capture_piece *capture_gather(const struct capture_piece *piece, size_t *offset,
                                           struct pasted *bytes)
{
    for (bytes->size = 0;; piece = piece->next, *offset = 0) {
        size_t size = MIN(piece->size - *offset, DECODE_MAX_FRAME * 3 - bytes->size);
        memcpy(bytes->bytes + bytes->size, piece->bytes + *offset, size);
        bytes->size += size;
        *offset += size;
        if (!goes_on(piece, piece->next) || bytes->size + piece->next->size > DECODE_MAX_FRAME * 3)
            return piece;
    }
}

/* Returns the frame's size if it is good, and otherwise 0. */
static size_t score_frame(struct conversation *talk, const struct pasted *turn, size_t at,
                          unsigned side, struct score *score)
{
    size_t rest = turn->size - at;
    size_t measured = conversation_measure(talk, turn->bytes + at, rest, turn->from);
    size_t size = measured ? measured : rest;
    if (size > MIN(rest, DECODE_MAX_FRAME))
        return 0;
    json_t *frame = conversation_explain(talk, turn->bytes + at, size, turn->from);
    bool good = json_is_true(json_object_get(frame, "ok"));
    const char *from = member_text(frame, "from");
    if (good && size >= SHORTEST_EVIDENCE)
        score->good += size;
    if (good && from)
        score->first_is_host += text_equal(from, "host") == (side == 0) ? 1 : -1;
    if (!good && measured >= SHORTEST_BAD_FRAME)
        score->bad += size;
    json_decref(frame);
    return good ? size : 0;
}

static void score_turn(struct conversation *talk, const struct pasted *turn, unsigned side,
                       struct score *score)
{
    size_t strays = 0, size = 1;
    for (size_t at = 0; at < turn->size && size > 0 && strays <= MOST_STRAY_BYTES; at += size) {
        bool claimed = conversation_claims(talk, turn->bytes + at, turn->size - at, turn->from);
        size = claimed ? score_frame(talk, turn, at, side, score) : 1;
        strays += !claimed;
    }
    score->seen += turn->size;
}

static struct score score_reading(const struct capture_flow *flow, struct conversation talk,
                                  unsigned host_side)
{
    struct score score = {0};
    struct pasted turn;
    const struct capture_piece *piece = flow->first;
    for (int turns = 0; piece && turns < SAMPLE_TURNS && score.seen < SAMPLE_SIZE; turns++) {
        unsigned side = piece->side;
        turn.from = host_side == UNKNOWN_HOST ? SENDER_UNKNOWN
                    : host_side == side       ? SENDER_HOST
                                              : SENDER_DEVICE;
        piece = capture_gather(piece, &(size_t){0}, &turn)->next;
        score_turn(&talk, &turn, side, &score);
    }
    return score;
}

/* Returns 0 for an unconvincing reading. A reading with only bad frames ranks below one with any
 * good frame. */
static size_t merit_of(struct score score)
{
    if (score.good > 0 && score.good * GOOD_SHARE >= score.seen)
        return score.good;
    return score.bad > 0 && score.bad == score.seen;
}

void capture_judge(struct capture_flow *flow, const struct conversation *wanted)
{
    size_t best = 0;
    flow->judged = true;
    for (const struct decoder *const *decoder = decoders; *decoder; decoder++) {
        if (wanted->decoder && !text_equal(wanted->decoder->family, (*decoder)->family))
            continue;
        struct conversation talk = {*decoder, wanted->layout};
        size_t as_host = merit_of(score_reading(flow, talk, 0));
        size_t as_device = merit_of(score_reading(flow, talk, 1));
        if (MAX(as_host, as_device) <= best)
            continue;
        best = MAX(as_host, as_device);
        flow->decoder = *decoder;
        flow->first_is_host = COMPARE(as_host, as_device);
    }
    if (!flow->decoder)
        return;
    struct conversation talk = {flow->decoder, wanted->layout};
    int64_t votes = 1 + VOTES_FOR_A_FRAME * score_reading(flow, talk, UNKNOWN_HOST).first_is_host;
    flow->ends[0]->device_votes -= votes;
    flow->ends[1]->device_votes += votes;
    if (flow->transport != CAPTURE_USB)
        flow->ends[!capture_host_side(flow, (struct capture_options){0})]->decoder = flow->decoder;
}

/* A known device's traffic is shown even when it cannot be decoded, since that is when it
 * matters most. */
bool capture_flow_is_wanted(const struct capture_flow *flow, struct capture_options options)
{
    return !flow->foreign &&
           (options.port || flow->decoder || flow->ends[0]->decoder || flow->ends[1]->decoder);
}

unsigned capture_host_side(const struct capture_flow *flow, struct capture_options options)
{
    const struct capture_end *first = flow->ends[0], *second = flow->ends[1];
    if (flow->transport == CAPTURE_USB)
        return !text_equal(first->name, CAPTURE_USB_HOST);
    if (options.first != SENDER_UNKNOWN)
        return options.first == SENDER_DEVICE;
    if (options.port && first->port != second->port)
        return first->port == options.port;
    if (flow->first_is_host != 0)
        return flow->first_is_host < 0;
    return first->device_votes > second->device_votes;
}
