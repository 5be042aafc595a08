#include "decode/decoder.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "util/json.h"
#include "util/message_json.h"

void decoding_summary(struct decoding *frame, const char *format, ...)
{
    va_list args;
    va_start(args, format);
    text_vformat(frame->summary, sizeof frame->summary, format, args);
    va_end(args);
}

void decoding_field(struct decoding *frame, size_t offset, size_t size, const char *name,
                    const char *format, ...)
{
    if (offset >= frame->size)
        return;
    char hex[2 * DECODE_MAX_FRAME + 1], value[1024];
    hex_format(frame->bytes + offset, MIN(size, frame->size - offset), hex, sizeof hex);
    va_list args;
    va_start(args, format);
    text_vformat(value, sizeof value, format, args);
    va_end(args);
    json_t *field = json_pack("{sI ss ss ss}", "offset", (json_int_t)offset, "hex", hex, "name",
                              name, "value", value);
    frame->out_of_memory |= json_array_append_new(frame->fields, field) != 0;
}

const struct decoder *decoder_for(const char *family)
{
    const struct decoder *const *decoder = decoders;
    while (*decoder && !text_equal((*decoder)->family, family))
        decoder++;
    return *decoder;
}

/* Prepares a frame for a decoder. The previous request is passed on only if it was of the same
 * family. */
static struct decoding begin(const struct conversation *talk, const struct decoder *decoder,
                             const uint8_t *bytes, size_t size, enum sender from)
{
    bool follows = talk->last_decoder == decoder, answers = follows && talk->request_size > 0;
    return (struct decoding){
        .bytes = bytes,
        .size = size,
        .from = from,
        .request = answers ? talk->request : NULL,
        .request_size = answers ? talk->request_size : 0,
        .follows = follows,
        .layout = talk->layout ? talk->layout : talk->learnt_layout,
    };
}

static bool is_claimed(const struct conversation *talk, const struct decoder *decoder,
                       const uint8_t *bytes, size_t size, enum sender from)
{
    struct decoding frame = begin(talk, decoder, bytes, size, from);
    return decoder && size > 0 && decoder->claims(&frame);
}

static const struct decoder *claimant(const struct conversation *talk, const uint8_t *bytes,
                                      size_t size, enum sender from)
{
    const struct decoder *likeliest = talk->decoder ? talk->decoder : talk->last_decoder;
    if (is_claimed(talk, likeliest, bytes, size, from))
        return likeliest;
    for (const struct decoder *const *decoder = decoders; *decoder && !talk->decoder; decoder++)
        if (is_claimed(talk, *decoder, bytes, size, from))
            return *decoder;
    return NULL;
}

bool conversation_claims(const struct conversation *talk, const uint8_t *bytes, size_t size,
                         enum sender from)
{
    return claimant(talk, bytes, size, from) != NULL;
}

size_t conversation_measure(const struct conversation *talk, const uint8_t *bytes, size_t size,
                            enum sender from)
{
    const struct decoder *decoder = claimant(talk, bytes, size, from);
    struct decoding frame = begin(talk, decoder, bytes, size, from);
    return decoder ? decoder->measure(&frame) : 0;
}

static void remember(struct conversation *talk, const struct decoder *decoder,
                     const struct decoding *frame)
{
    talk->learnt_layout = frame->layout;
    talk->last_decoder = decoder;
    talk->request_size = frame->from == SENDER_DEVICE ? 0 : MIN(frame->size, sizeof talk->request);
    memcpy(talk->request, frame->bytes, talk->request_size);
}

json_t *conversation_explain(struct conversation *talk, const uint8_t *bytes, size_t size,
                             enum sender from)
{
    static const char *const senders[] = {[SENDER_HOST] = "host", [SENDER_DEVICE] = "device"};
    const struct decoder *decoder =
        talk->decoder ? talk->decoder : claimant(talk, bytes, size, from);
    struct decoding frame = begin(talk, decoder, bytes, size, from);
    frame.fields = json_array();

    gh_error why;
    gh_status status =
        decoder ? decoder->explain(&frame, &why)
                : FAIL(&why, GH_PROTOCOL,
                       "no family's frames start with %02X: name one with --family", bytes[0]);
    remember(talk, decoder, &frame);

    char hex[2 * DECODE_MAX_FRAME + 1];
    json_t *explained =
        json_pack("{ss? ss? ss sb so ss so}", "family", decoder ? decoder->family : NULL, "from",
                  senders[frame.from], "hex", hex_format(bytes, size, hex, sizeof hex), "ok",
                  status == GH_OK, "error", message_of_error(status == GH_OK ? NULL : &why),
                  "summary", frame.summary, "fields", frame.fields);
    if (!frame.out_of_memory)
        return explained;
    json_decref(explained);
    return NULL;
}

/* Rewrites the "hex" of a frame or a field. False when out of memory. */
static bool hide_hex(json_t *object, const bool *hidden, bool *any)
{
    char hex[2 * DECODE_MAX_FRAME + 1];
    text_copy(hex, sizeof hex, member_text(object, "hex"));
    *any = false;
    for (size_t i = 0; hex[i]; i++) {
        hex[i] = hidden[i / 2] ? 'X' : hex[i];
        *any |= hidden[i / 2];
    }
    return json_object_set_new(object, "hex", json_string(hex)) == 0;
}

bool explanation_hide(json_t *explained, const bool *hidden)
{
    bool any, made = hide_hex(explained, hidden, &any);
    if (!made || !any)
        return made;
    size_t index;
    json_t *field;
    json_array_foreach (json_object_get(explained, "fields"), index, field) {
        made &=
            hide_hex(field, hidden + json_integer_value(json_object_get(field, "offset")), &any);
        if (any)
            made &= json_object_set_new(field, "value", json_string("hidden")) == 0;
    }
    json_t *verdict = json_pack("{sb sn sb}", "ok", true, "error", "masked", true);
    return json_object_update_new(explained, verdict) == 0 && made;
}
