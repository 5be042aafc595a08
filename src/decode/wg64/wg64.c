/* Explains a 64-byte board's frames, from the codec's own table of layouts. */
#include "decode/wg64/wg64.h"

#include <inttypes.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "proto/wg64/layout.h"

enum {
    LOW_24_BITS = 0xFFFFFF,
    WIEGAND26_BITS = 24,
    LONG_REQUEST = 0x10,
    LONG_REPLY = 0x11,
};

GH_PRINTF(1, 2) static struct door_words words_of(const char *format, ...)
{
    struct door_words words;
    va_list args;
    va_start(args, format);
    text_vformat(words.text, sizeof words.text, format, args);
    va_end(args);
    return words;
}

struct door_words wg64_card_words(uint32_t number)
{
    bool wide = gh_wg64_card_of_number(number, WIEGAND26_BITS) > LOW_24_BITS;
    return words_of(wide ? "%010" PRIu32 : "%" PRIu32, number);
}

struct door_words wg64_period_words(gh_wg64_period period)
{
    return door_period_words(
        (gh_door_period){period.start * SECONDS_PER_MINUTE, period.end * SECONDS_PER_MINUTE});
}

struct door_words wg64_version_words(const uint8_t version[2])
{
    return words_of("%X.%02X", version[0], version[1]);
}

static bool is_long(const struct decoding *frame)
{
    return frame->size > 1 && frame->bytes[0] == GH_WG64_LONG_START &&
           (frame->bytes[1] == LONG_REQUEST || frame->bytes[1] == LONG_REPLY);
}

static bool claims(const struct decoding *frame)
{
    const uint8_t *bytes = frame->bytes;
    if (is_long(frame))
        return frame->size >= GH_WG64_LONG_REQUEST_SIZE;
    if (bytes[0] == (GH_WG64_START | WG64_ENCIPHERED))
        return frame->size == GH_WG64_FRAME_SIZE;
    return (bytes[0] == GH_WG64_START || bytes[0] == GH_WG64_OLD_START) &&
           frame->size >= WG64_SERIAL_AT && bytes[2] == 0 && bytes[3] == 0;
}

static bool is_zero(const uint8_t *bytes, size_t size)
{
    while (size > 0 && bytes[size - 1] == 0)
        size--;
    return size == 0;
}

/* The frames of a batch are explained one by one. Its spare slots count as the last one's end. */
static size_t measure(const struct decoding *frame)
{
    if (is_long(frame))
        return frame->bytes[1] == LONG_REQUEST ? GH_WG64_LONG_REQUEST_SIZE
                                               : GH_WG64_LONG_REPLY_SIZE;
    size_t size = GH_WG64_FRAME_SIZE;
    while (size < GH_WG64_BATCH_SIZE && size + GH_WG64_FRAME_SIZE <= frame->size &&
           is_zero(frame->bytes + size, GH_WG64_FRAME_SIZE))
        size += GH_WG64_FRAME_SIZE;
    return size;
}

/* The newest event of a status, or the one that was read. */
static const gh_wg64_event *event_of(const gh_wg64_message *message)
{
    return message->function == GH_WG64_STATUS ? &message->status.event : &message->event;
}

static struct door_words event_words(const gh_wg64_message *message)
{
    gh_wg64_meaning meaning = gh_wg64_event_meaning(message->serial, event_of(message));
    struct door_words words = {""};
    if (meaning.number)
        words = words_of("card %s ", wg64_card_words(meaning.number).text);
    text_append(words.text, sizeof words.text, "%s", gh_door_kind_name(meaning.kind));
    if (meaning.door)
        text_append(words.text, sizeof words.text, meaning.reader ? " at reader %u" : " at door %u",
                    meaning.reader ? meaning.reader : meaning.door);
    if (meaning.reason)
        text_append(words.text, sizeof words.text, " (%s)", meaning.reason);
    return words;
}

static struct door_words byte_words(const gh_wg64_message *message, const char *name,
                                    unsigned value)
{
    static const char *const modes[] = {NULL, "unlocked", "locked", "controlled"};
    static const char *const first_modes[] = {"controls", "unlocks", "locks", "only"};
    unsigned function = message->function;
    const char *meaning = NULL;
    if (text_equal(name, "reason") && gh_wg64_event_exists(event_of(message)))
        return words_of("%u, %s", value, event_words(message).text);
    if (text_equal(name, "result"))
        meaning = value == GH_WG64_DONE       ? "done"
                  : value == GH_WG64_UNSORTED ? "unsorted"
                                              : "failed";
    else if (text_equal(name, "task"))
        meaning = gh_wg64_task_name(value);
    else if (text_equal(name, "type") && value == GH_WG64_EVENT_OVERWRITTEN)
        meaning = "overwritten";
    else if (text_starts_with(name, "mode") && value < COUNT_OF(modes))
        meaning = function == GH_WG64_SET_FIRST_CARD ? first_modes[value]
                  : function == GH_WG64_SET_DOOR || function == GH_WG64_GET_DOOR ? modes[value]
                                                                                 : NULL;
    return meaning ? words_of("%u, %s", value, meaning) : words_of("%u", value);
}

static struct door_words number_words(const gh_wg64_message *message, const char *name,
                                      uint32_t number)
{
    if (text_equal(name, "PIN") || text_equal(name, "passcode"))
        return words_of("%s", number ? "a secret" : "none");
    if (!text_equal(name, "card"))
        return words_of("%" PRIu32, number);
    const gh_wg64_event *event = event_of(message);
    if (gh_wg64_event_exists(event) && !gh_wg64_event_meaning(message->serial, event).number)
        return words_of("%" PRIu32 ", not a card", number);
    if (number == 0 || number == GH_WG64_DELETED_CARD)
        return words_of("%s", number ? "deleted" : "none");
    return wg64_card_words(number);
}

static struct door_words value_words(const gh_wg64_message *message, const struct wg64_field *field)
{
    const void *member = (const char *)message + field->member;
    const gh_datetime *time = &message->status.clock;
    switch (field->type) {
    case WG64_U8:
        return byte_words(message, field->name, *(const uint8_t *)member);
    case WG64_U16:
        return words_of("%u", *(const uint16_t *)member);
    case WG64_U24:
    case WG64_U32:
        return number_words(message, field->name, *(const uint32_t *)member);
    case WG64_DATE:
    case WG64_SHORT_DATE:
        return door_day_words(*(const gh_date *)member);
    case WG64_CLOCK:
        return door_time_words(*(const gh_datetime *)member);
    case WG64_CLOCK_TIME:
        return words_of("%02u:%02u:%02u", time->hour, time->minute, time->second);
    case WG64_MINUTE:
        return door_time_of_day_words(*(const uint16_t *)member * SECONDS_PER_MINUTE);
    case WG64_WEEKDAYS:
        return door_weekday_words(*(const uint8_t *)member);
    case WG64_FOUR_FLAGS:
        return door_set_words(*(const uint8_t *)member);
    case WG64_IP:
        return door_ip_words(member);
    case WG64_MAC:
        return door_mac_words(member);
    case WG64_VERSION:
        return wg64_version_words(member);
    case WG64_KEY:
        break;
    }
    return words_of("guard");
}

/* A frame that the host could have sent is taken as a request, unless it follows a matching
 * request as a reply would. */
static enum sender guess_sender(const struct decoding *frame)
{
    gh_wg64_message message;
    uint8_t again[GH_WG64_FRAME_SIZE];
    const uint8_t *before = frame->request;
    if (gh_wg64_decode(GH_DOOR_FROM_HOST, frame->bytes, sizeof again, &message, NULL) != GH_OK ||
        gh_wg64_encode(GH_DOOR_FROM_HOST, &message, again, NULL) != GH_OK ||
        memcmp(again, frame->bytes, sizeof again) != 0)
        return SENDER_DEVICE;
    bool follows =
        before && frame->request_size >= sizeof again && memcmp(before, again, WG64_DATA_AT) == 0 &&
        memcmp(before + WG64_SEQUENCE_AT, again + WG64_SEQUENCE_AT, sizeof(uint32_t)) == 0;
    bool reads = message.function == GH_WG64_STATUS || message.function == GH_WG64_READ_EVENT;
    return follows && !reads ? SENDER_DEVICE : SENDER_HOST;
}

static void summarise(struct decoding *frame, const gh_wg64_message *message, const char *name)
{
    struct door_words about = {""};
    if (gh_wg64_event_exists(event_of(message)))
        about = words_of("; %s, %s", event_words(message).text,
                         door_time_words(event_of(message)->time).text);
    else if (message->card.number && message->card.number != GH_WG64_DELETED_CARD)
        about = words_of("; card %s", wg64_card_words(message->card.number).text);
    else if (message->door)
        about = words_of("; door %u", message->door);
    if (!name)
        decoding_summary(frame, "unknown function %02X, board %" PRIu32, message->function,
                         message->serial);
    else if (message->serial == GH_WG64_ANY_SERIAL)
        decoding_summary(frame, "%s, every board", name);
    else
        decoding_summary(frame, "%s, board %" PRIu32 "%s", name, message->serial, about.text);
}

static void explain_fields(struct decoding *frame, const gh_wg64_message *message,
                           const struct wg64_field *field)
{
    for (; field && field->name && field->at < WG64_SEQUENCE_AT; field++)
        decoding_field(frame, field->at, wg64_type_size(field->type), field->name, "%s",
                       value_words(message, field).text);
    decoding_field(frame, WG64_SEQUENCE_AT, sizeof message->sequence, "sequence", "%" PRIu32,
                   message->sequence);
    for (; field && field->name; field++)
        decoding_field(frame, field->at, wg64_type_size(field->type), field->name, "%s",
                       value_words(message, field).text);
}

static gh_status explain_long(struct decoding *frame, gh_error *err)
{
    gh_wg64_long_message message;
    bool request = frame->bytes[1] == LONG_REQUEST;
    frame->from = request ? SENDER_HOST : SENDER_DEVICE;
    gh_status status = gh_wg64_long_decode(request ? GH_DOOR_FROM_HOST : GH_DOOR_FROM_BOARD,
                                           frame->bytes, frame->size, &message, err);
    decoding_summary(frame, "read parameters, board %" PRIu32, message.serial);
    decoding_field(frame, 0, 2, "start", "64-byte door board");
    decoding_field(frame, 2, 2, "checksum", "%s", status == GH_OK ? "right" : "of a bad frame");
    decoding_field(frame, 4, 4, "sequence", "%" PRIu32, message.id);
    decoding_field(frame, request ? 12 : 8, 4, "serial", "%" PRIu32, message.serial);
    decoding_field(frame, GH_WG64_LONG_REQUEST_SIZE, frame->size, "parameters", "not shown");
    return status;
}

static gh_status explain(struct decoding *frame, gh_error *err)
{
    if (is_long(frame))
        return explain_long(frame, err);
    size_t size = MIN(frame->size, (size_t)GH_WG64_FRAME_SIZE);
    if (measure(frame) < frame->size)
        size = frame->size;
    if (frame->from == SENDER_UNKNOWN && size == GH_WG64_FRAME_SIZE)
        frame->from = guess_sender(frame);
    bool request = frame->from == SENDER_HOST;
    gh_wg64_message message;
    gh_status status = gh_wg64_decode(request ? GH_DOOR_FROM_HOST : GH_DOOR_FROM_BOARD,
                                      frame->bytes, size, &message, err);
    if (status == GH_PROTOCOL && message.function == 0)
        return status;

    const struct wg64_command *command = wg64_command_for(message.function);
    summarise(frame, &message, command ? command->name : NULL);
    decoding_field(frame, 0, 1, "start", "64-byte door board");
    decoding_field(frame, WG64_FUNCTION_AT, 1, "function", "%02X, %s", message.function,
                   command ? command->name : "not known");
    decoding_field(frame, WG64_SERIAL_AT, sizeof message.serial, "serial", "%" PRIu32,
                   message.serial);
    explain_fields(frame, &message, !command ? NULL : request ? command->request : command->reply);
    return status == GH_UNSUPPORTED ? GH_OK : status;
}

const struct decoder wg64_decoder = {"wg64", claims, measure, explain};
