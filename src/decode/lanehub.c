/* Explains a lane hub's frames. Where the two firmwares read the same bytes differently, both
 * readings are given. */
#include <gatehouse/gb2312.h>
#include <gatehouse/lanehub_proto.h>

#include "base/base.h"
#include "base/cursor.h"
#include "base/text.h"
#include "decode/decoder.h"
#include "proto/lanehub/codes.h"

enum {
    LENGTH_AT = 1,
    ADDRESS_AT = 5,
    DATA_AT = 6,
    ENDING = 2, /* The sum and the tail. */
};

static bool claims(const struct decoding *frame)
{
    return frame->bytes[0] == LANEHUB_HEAD;
}

static size_t measure(const struct decoding *frame)
{
    return gh_lanehub_frame_size(frame->bytes, frame->size);
}

static void explain_network(struct decoding *frame, const gh_lanehub_network *network)
{
    const struct {
        const char *name;
        const uint8_t *ip;
    } addresses[] = {{"ip", network->ip}, {"gateway", network->gateway}, {"mask", network->mask}};
    size_t at = DATA_AT;
    for (size_t i = 0; i < COUNT_OF(addresses); i++, at += sizeof network->ip) {
        const uint8_t *ip = addresses[i].ip;
        decoding_field(frame, at, sizeof network->ip, addresses[i].name, "%u.%u.%u.%u", ip[0],
                       ip[1], ip[2], ip[3]);
    }
    const uint8_t *mac = network->mac;
    decoding_field(frame, at, sizeof network->port, "port", "%u", network->port);
    decoding_field(frame, at + sizeof network->port, sizeof network->mac, "mac",
                   "%02X:%02X:%02X:%02X:%02X:%02X", mac[0], mac[1], mac[2], mac[3], mac[4], mac[5]);
}

static size_t explain_number(struct decoding *frame, size_t at, size_t width, const char *name,
                             int number)
{
    if (number == GH_LANEHUB_BLANK)
        decoding_field(frame, at, width, name, "blank");
    else
        decoding_field(frame, at, width, name, "%d", number);
    return at + width;
}

static void explain_digits(struct decoding *frame, const gh_lanehub_digits *digits)
{
    size_t at = explain_number(frame, DATA_AT, 2, "minutes", digits->minutes);
    at = explain_number(frame, at, 3, "hours", digits->hours);
    explain_number(frame, at, 3, "fee", digits->fee);
}

static void explain_speech(struct decoding *frame, const gh_lanehub_speech *speech)
{
    for (size_t i = 0; i < speech->count; i++) {
        const char *words = gh_lanehub_clip_words(speech->clips[i]);
        decoding_field(frame, DATA_AT + 2 * i, 2, "clip", "0x%04X: %s", speech->clips[i],
                       words ? words : "not in the voice table");
    }
}

static void explain_text(struct decoding *frame, const gh_lanehub_text *shown)
{
    char text[GH_GB2312_TEXT_SIZE(GH_LANEHUB_MAX_TEXT)];
    size_t end = DATA_AT + 2 + shown->size;
    decoding_field(frame, DATA_AT, 2, "start", "%s%s", shown->idle ? "idle text" : "text",
                   shown->second_display ? ", on the second display" : "");
    decoding_field(frame, DATA_AT + 2, shown->size, "text", "%s",
                   gh_gb2312_decode(shown->bytes, shown->size, text, sizeof text));
    if (shown->idle)
        decoding_field(frame, end, 1, "clock", "%s", shown->with_clock ? "shown" : "not shown");
    else
        decoding_field(frame, end, 1, "times", "%u", shown->times);
    decoding_field(frame, end + 1, 2, "end", "end of text");
}

static void explain_input(struct decoding *frame, const gh_lanehub_message *message,
                          const gh_lanehub_message *of_2014)
{
    static const char *const states[] = {"clear", "present"};
    if (message->input == GH_LANEHUB_BARRIER)
        decoding_field(frame, DATA_AT, 1, "state", "not documented");
    else if (message->present == of_2014->present && !of_2014->car_on_loop)
        decoding_field(frame, DATA_AT, 1, "state", "%s", states[message->present]);
    else
        decoding_field(frame, DATA_AT, 1, "state", "%s (2014 firmware: %s%s)",
                       states[message->present], states[of_2014->present],
                       of_2014->car_on_loop ? ", with a car on the loop" : "");
}

static void explain_status(struct decoding *frame, unsigned flags)
{
    char names[160] = "";
    for (unsigned flag = 1; flag <= flags; flag <<= 1) {
        const char *name = gh_lanehub_dispenser_flag_name(flag);
        if (flags & flag)
            text_append(names, sizeof names, "%s%s", names[0] ? ", " : "", name ? name : "unknown");
    }
    decoding_field(frame, DATA_AT + LANEHUB_STATUS_AT, LANEHUB_STATUS_DIGITS, "status", "%s",
                   flags ? names : "ready");
}

static void explain_data(struct decoding *frame, const gh_lanehub_message *message,
                         const gh_lanehub_message *of_2014)
{
    char clock[GH_DATETIME_TEXT_SIZE];
    size_t size = message->data_size;
    unsigned flags;
    if (message->kind == GH_LANEHUB_SET_TIME || message->kind == GH_LANEHUB_SET_LANE_CLOCK)
        decoding_field(frame, DATA_AT, size, "clock", "%s",
                       gh_datetime_format(message->clock, clock));
    else if (message->kind == GH_LANEHUB_SET_NETWORK)
        explain_network(frame, &message->network);
    else if (message->kind == GH_LANEHUB_SHOW_DIGITS)
        explain_digits(frame, &message->digits);
    else if (message->kind == GH_LANEHUB_SPEAK)
        explain_speech(frame, &message->speech);
    else if (message->kind == GH_LANEHUB_SHOW)
        explain_text(frame, &message->text);
    else if (message->kind == GH_LANEHUB_CARD)
        decoding_field(frame, DATA_AT, size, "card", "%u (2014 firmware: %u%s)",
                       (unsigned)message->card, (unsigned)of_2014->card,
                       of_2014->car_on_loop ? ", with a car on the loop" : "");
    else if (message->kind == GH_LANEHUB_CHANGE || message->kind == GH_LANEHUB_ANSWER)
        explain_input(frame, message, of_2014);
    else if (gh_lanehub_dispenser_flags(message, &flags))
        explain_status(frame, flags);
    else if (message->kind == GH_LANEHUB_COMMUNICATION_FAILED)
        decoding_field(frame, DATA_AT, size, "result", "failed");
    else if (size > 0)
        decoding_field(frame, DATA_AT, size, "data", "%s",
                       message->silent ? "the dispenser is silent" : "not documented");
}

static gh_status read_as(const struct decoding *frame, gh_lanehub_firmware firmware,
                         enum sender from, gh_lanehub_message *message, gh_error *err)
{
    return gh_lanehub_decode(firmware,
                             from == SENDER_HOST ? GH_LANEHUB_FROM_HOST : GH_LANEHUB_FROM_HUB,
                             frame->bytes, frame->size, message, err);
}

static bool could_be_from(const struct decoding *frame, enum sender from)
{
    gh_lanehub_message message;
    return read_as(frame, GH_LANEHUB_DRAFT, from, &message, NULL) == GH_OK &&
           message.kind != GH_LANEHUB_UNKNOWN;
}

/* A handshake reads the same both ways; and a dispenser's reply without data is not known. */
static void guess_sender(struct decoding *frame)
{
    bool host = could_be_from(frame, SENDER_HOST), hub = could_be_from(frame, SENDER_DEVICE);
    if (host && (!hub || frame->size == DATA_AT + ENDING))
        frame->from = SENDER_HOST;
    else if (hub && !host)
        frame->from = SENDER_DEVICE;
}

static void explain_header(struct decoding *frame, const gh_lanehub_message *message, size_t length)
{
    const char *part = message->action ? gh_lanehub_action_name(message->action)
                                       : gh_lanehub_input_name(message->input);
    char what[64], where[16] = "the hub";
    text_format(what, sizeof what, "%s%s%s", gh_lanehub_kind_name(message->kind), part ? " " : "",
                part ? part : "");
    if (message->lane != GH_LANEHUB_ADDRESS)
        text_format(where, sizeof where, "lane %u", message->lane);
    decoding_summary(frame, "%s, %s", what, where);
    decoding_field(frame, 0, 1, "head", "lane hub");
    decoding_field(frame, LENGTH_AT, 2, "length", "%zu", length);
    decoding_field(frame, LANEHUB_CODE_AT, sizeof message->code, "command", "%s", what);
    decoding_field(frame, ADDRESS_AT, 1, "address", "%s", where);
}

static gh_status explain(struct decoding *frame, gh_error *err)
{
    if (frame->from == SENDER_UNKNOWN)
        guess_sender(frame);
    gh_lanehub_message message, of_2014;
    TRY(read_as(frame, GH_LANEHUB_DRAFT, frame->from, &message, err));
    TRY(read_as(frame, GH_LANEHUB_2014, frame->from, &of_2014, err));
    struct reader in = reader_of(frame->bytes + LENGTH_AT, frame->size - LENGTH_AT);
    size_t stated = read_le16(&in), length = frame->size - LANEHUB_OVERHEAD;
    explain_header(frame, &message, stated);
    explain_data(frame, &message, &of_2014);

    size_t sum_at = frame->size - ENDING;
    uint8_t sum = lanehub_sum(frame->bytes + LANEHUB_CODE_AT, length);
    decoding_field(frame, sum_at, 1, "sum", "%s", frame->bytes[sum_at] == sum ? "right" : "wrong");
    decoding_field(frame, sum_at + 1, 1, "tail", "end of frame");
    if (stated != length)
        return FAIL(err, GH_PROTOCOL, "the length says %zu, but code, address and data make %zu",
                    stated, length);
    if (message.bad_check)
        return FAIL(err, GH_PROTOCOL, "the check is %02X, but the bytes sum to %02X",
                    frame->bytes[sum_at], sum);
    return GH_OK;
}

const struct decoder lanehub_decoder = {"lanehub", claims, measure, explain};
