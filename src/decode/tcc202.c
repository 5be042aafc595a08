/* Explains a TCC202's frames. A reply names no command, so it is read by the request before it. */
#include <gatehouse/gb2312.h>

#include "base/base.h"
#include "base/text.h"
#include "decode/decoder.h"
#include "proto/tcc202/fields.h"
#include "util/clock.h"

enum {
    TWICE = 2,
    STAMP_SIZE = 5,
    TEXT_SIZE = GH_GB2312_TEXT_SIZE(GH_TCC202_MAX_TEXT),
};

/* Fields follow one another, so each says only how long it is. */
struct walk {
    struct decoding *frame;
    size_t at;
};

GH_PRINTF(4, 5)
static void field(struct walk *walk, size_t size, const char *name, const char *format, ...)
{
    char value[TEXT_SIZE];
    va_list args;
    va_start(args, format);
    text_vformat(value, sizeof value, format, args);
    va_end(args);
    decoding_field(walk->frame, walk->at, size, name, "%s", value);
    walk->at += size;
}

static void check(struct walk *walk, size_t size)
{
    struct reader in = reader_of(walk->frame->bytes, walk->frame->size);
    read_skip(&in, walk->at);
    field(walk, TCC202_CHECK_SIZE, "check", "%s",
          tcc202_read_check(&in, size, NULL) == GH_OK ? "right" : "wrong");
}

static void named(struct walk *walk, const char *name, const gh_tcc202_name *table, unsigned code)
{
    const char *meaning = gh_tcc202_name_of(table, code);
    field(walk, TWICE, name, "%s", meaning ? meaning : "not documented");
}

static void moment(struct walk *walk, size_t size, const char *name, gh_datetime time)
{
    char text[GH_DATETIME_TEXT_SIZE];
    field(walk, size, name, "%s",
          gh_datetime_valid(time) ? gh_datetime_format(time, text) : "none");
}

static void day(struct walk *walk, const char *name, gh_date date)
{
    char text[GH_DATE_TEXT_SIZE];
    field(walk, TCC202_DATE_SIZE, name, "%s",
          gh_date_valid(date) ? gh_date_format(date, text) : "none");
}

static void card_type(struct walk *walk, size_t size, uint8_t type)
{
    field(walk, size, "card type", "%s",
          gh_tcc202_name_of(gh_tcc202_classes, gh_tcc202_class_of(type)));
}

static void card_number(struct walk *walk, uint64_t number)
{
    char text[GH_TCC202_CARD_TEXT_SIZE];
    field(walk, TCC202_NUMBER_SIZE, "card", "%s",
          number >= GH_TCC202_MARK_LOAD_END    ? "marker: every card is loaded"
          : number >= GH_TCC202_MARK_BATCH_END ? "marker: the batch has ended"
          : number >= GH_TCC202_MARK_PERIOD    ? "marker: a period of validity"
                                               : gh_tcc202_card_format(number, text));
}

static void card_block(struct walk *walk, const gh_tcc202_card *card)
{
    card_number(walk, card->number);
    day(walk, "from", card->from);
    day(walk, "to", card->to);
    field(walk, 2, "spare", "unused");
    check(walk, TCC202_CARD_SIZE);
}

static void clock_block(struct walk *walk, gh_datetime clock)
{
    moment(walk, TCC202_CLOCK_SIZE, "clock", clock);
    check(walk, TCC202_CLOCK_SIZE);
}

static void tariff_block(struct walk *walk, const gh_tcc202_tariff *tariff)
{
    char totals[TEXT_SIZE] = "";
    for (size_t i = 0; i < GH_TCC202_TARIFF_HOURS; i++)
        text_append(totals, sizeof totals, "%s%u", i ? " " : "", tariff->totals[i]);
    if (walk->at < walk->frame->size && walk->frame->bytes[walk->at] != TCC202_TARIFF_BY_HOURS) {
        field(walk, TCC202_TARIFF_SIZE, "tariff kind", "not documented");
        check(walk, TCC202_TARIFF_SIZE);
        return;
    }
    field(walk, 1, "tariff kind", "totals by the hour");
    field(walk, 1, "free minutes", "%X (%u if binary)", tariff->free_minutes, tariff->free_minutes);
    field(walk, GH_TCC202_TARIFF_HOURS, "totals", "%s", totals);
    field(walk, 1, "daily cap", "%u", tariff->daily_cap);
    field(walk, 5, "spare", "unused");
    check(walk, TCC202_TARIFF_SIZE);
}

static void flags_block(struct walk *walk, uint32_t flags)
{
    const char *scheme = gh_tcc202_name_of(gh_tcc202_schemes, flags & GH_TCC202_SCHEME_MASK);
    char names[TEXT_SIZE] = "";
    for (const gh_tcc202_name *flag = gh_tcc202_flags; flag->name; flag++)
        if (flags & flag->code)
            text_append(names, sizeof names, "%s, ", flag->name);
    field(walk, TCC202_FLAGS_SIZE, "flags", "%sscheme %s", names, scheme ? scheme : "other");
    check(walk, TCC202_FLAGS_SIZE);
}

static const char *way_of(const gh_tcc202_record *record)
{
    gh_tcc202_way by_times = gh_tcc202_way_of(record);
    if (by_times == GH_TCC202_WAY_EXIT && !record->exit)
        return "exit by its times; the one-way firmware has no direction byte";
    if (by_times == GH_TCC202_WAY_ENTRY && record->exit)
        return "entry by its times; the one-way firmware has no direction byte";
    return record->exit ? "exit" : "entry";
}

static void record_block(struct walk *walk, const uint8_t *bytes)
{
    gh_tcc202_record record;
    char plate[GH_TCC202_PLATE_TEXT_SIZE];
    gh_tcc202_decode_record(bytes, gh_datetime_from_seconds(clock_now()), &record);
    gh_tcc202_plate_format(record.plate, plate);
    card_number(walk, record.card);
    card_type(walk, 1, record.type);
    moment(walk, STAMP_SIZE, "entered", record.entered);
    moment(walk, STAMP_SIZE, "left", record.left);
    if (record.balance < 0)
        field(walk, 2, "balance", "not BCD");
    else
        field(walk, 2, "balance", "%d", (int)record.balance);
    field(walk, 2, "fee", "%u", record.fee);
    field(walk, GH_TCC202_PLATE_SIZE, "plate", "%s", *plate ? plate : "none");
    field(walk, 1, "way", "%s", way_of(&record));
    field(walk, 1, "spare", "unused");
    check(walk, GH_TCC202_RECORD_SIZE);
}

static void state_block(struct walk *walk, const gh_tcc202_state *state)
{
    field(walk, TCC202_STATE_SIZE, "status", "%s, barrier %s, dispenser signals %d%d%d%s%s%s%s%s",
          state->car_on_loop ? "car on the loop" : "loop clear",
          state->barrier_up == state->barrier_down ? "between its ends"
          : state->barrier_up                      ? "up"
                                                   : "down",
          state->dispenser[0], state->dispenser[1], state->dispenser[2],
          state->extra_a ? ", output A" : "", state->extra_b ? ", output B" : "",
          state->collector_full ? ", collector full" : "",
          state->close_timed_out ? ", closing timed out" : "",
          state->memory_fault ? ", memory fault" : "");
    check(walk, TCC202_STATE_SIZE);
}

static void text_block(struct walk *walk, const gh_tcc202_request *request)
{
    char text[TEXT_SIZE];
    const gh_tcc202_text *shown = &request->text;
    bool message = request->command == GH_TCC202_SET_MESSAGE;
    size_t notice_size = !message && shown->size > 0;
    field(walk, message ? 1 : TWICE, "length", "%zu", shown->size);
    if (notice_size) {
        const char *notice = gh_tcc202_name_of(gh_tcc202_notices, shown->bytes[0]);
        field(walk, notice_size, "notice", "%s", notice ? notice : "not documented");
    }
    if (shown->size > notice_size)
        field(walk, shown->size - notice_size, "text", "%s",
              gh_gb2312_decode(shown->bytes + notice_size, shown->size - notice_size, text,
                               sizeof text));
    if (message) {
        check(walk, shown->size);
        day(walk, "from", request->from);
        day(walk, "to", request->to);
        check(walk, TCC202_DATE_SIZE + TCC202_DATE_SIZE);
    }
}

static void request_data(struct walk *walk, const gh_tcc202_request *request)
{
    switch (request->command) {
    case GH_TCC202_SET_TIME:
        clock_block(walk, request->clock);
        break;
    case GH_TCC202_SET_MODE:
        named(walk, "mode", gh_tcc202_modes, request->mode);
        break;
    case GH_TCC202_OUTPUT:
        named(walk, "output", gh_tcc202_output_names(), request->output);
        field(walk, TWICE, "pulse", "%u half seconds", request->pulse);
        break;
    case GH_TCC202_SET_TARIFF:
    case GH_TCC202_GET_TARIFF: /* Its frame ends before the block, which then adds nothing. */
        card_type(walk, TWICE, request->type);
        tariff_block(walk, &request->tariff);
        break;
    case GH_TCC202_PUT_CARD:
    case GH_TCC202_DELETE_CARD:
    case GH_TCC202_GET_CARD:
        card_block(walk, &request->card);
        break;
    case GH_TCC202_DISPLAY:
    case GH_TCC202_EXIT_DISPLAY:
    case GH_TCC202_SET_MESSAGE:
        text_block(walk, request);
        break;
    case GH_TCC202_SET_ADDRESS:
        field(walk, TWICE, "new address", "%u", request->address);
        break;
    case GH_TCC202_SET_FLAGS:
        flags_block(walk, request->flags);
        break;
    case GH_TCC202_ACKNOWLEDGE:
        field(walk, TWICE, "record", "acknowledge");
        break;
    default:
        break;
    }
}

static void reply_data(struct walk *walk, gh_tcc202_command command, const gh_tcc202_reply *reply)
{
    switch (command) {
    case GH_TCC202_GET_TIME:
        clock_block(walk, reply->clock);
        break;
    case GH_TCC202_COUNT_RECORDS:
        field(walk, TWICE + TWICE, "records", "%u", reply->records);
        break;
    case GH_TCC202_GET_TARIFF:
        tariff_block(walk, &reply->tariff);
        break;
    case GH_TCC202_GET_CARD:
        card_block(walk, &reply->card);
        break;
    case GH_TCC202_READ_CARD:
        card_number(walk, reply->card.number);
        check(walk, TCC202_NUMBER_SIZE);
        break;
    case GH_TCC202_GET_FLAGS:
        flags_block(walk, reply->flags);
        break;
    case GH_TCC202_POLL:
        if (reply->result == GH_TCC202_DONE)
            record_block(walk, reply->polled.record);
        if (reply->result != GH_TCC202_DONE || reply->polled.has_record)
            state_block(walk, &reply->polled.state);
        break;
    default:
        break;
    }
}

/* Free minutes are read as binary, since any byte is valid binary, and are shown both ways. */
static gh_tcc202_dialect dialect_of(const uint8_t *head)
{
    gh_tcc202_dialect alternate = {true, true};
    alternate.alternate_heads = gh_tcc202_request_size(alternate, head, 1) > 0 ||
                                gh_tcc202_reply_size(alternate, GH_TCC202_POLL, head, 1) > 0;
    return alternate;
}

static bool is_request(const struct decoding *frame)
{
    return gh_tcc202_request_size(dialect_of(frame->bytes), frame->bytes, 1) > 0;
}

/* 0 if no request came before. */
static gh_tcc202_command command_before(const struct decoding *frame)
{
    gh_tcc202_request request = {0};
    if (frame->request && gh_tcc202_decode_request(dialect_of(frame->request), frame->request,
                                                   frame->request_size, &request, NULL) != GH_OK)
        return 0;
    return request.command;
}

/* Each command's reply with data has a size of its own. 0 if none has this one. */
static gh_tcc202_command command_by_size(const struct decoding *frame)
{
    gh_tcc202_dialect dialect = dialect_of(frame->bytes);
    size_t bare = gh_tcc202_reply_size(dialect, GH_TCC202_OUTPUT, frame->bytes, frame->size);
    for (const gh_tcc202_name *name = gh_tcc202_commands; name->name && frame->size != bare; name++)
        if (gh_tcc202_reply_size(dialect, name->code, frame->bytes, frame->size) == frame->size)
            return name->code;
    return 0;
}

/* A host acknowledges a reply with the bare address. Only its position tells that byte from
 * noise. */
static bool is_bare_address(const struct decoding *frame)
{
    return frame->follows && !frame->request && frame->from == SENDER_HOST &&
           frame->bytes[0] < GH_TCC202_MAX_ADDRESS &&
           (frame->size == 1 ||
            gh_tcc202_request_size(dialect_of(frame->bytes + 1), frame->bytes + 1, 1) > 0);
}

static bool claims(const struct decoding *frame)
{
    return is_request(frame) || is_bare_address(frame) ||
           gh_tcc202_reply_size(dialect_of(frame->bytes), GH_TCC202_GET_CARD, frame->bytes, 1) > 0;
}

static size_t measure(const struct decoding *frame)
{
    gh_tcc202_dialect dialect = dialect_of(frame->bytes);
    if (is_bare_address(frame))
        return 1;
    if (is_request(frame))
        return gh_tcc202_request_size(dialect, frame->bytes, frame->size);
    gh_tcc202_command command = command_before(frame);
    return command ? gh_tcc202_reply_size(dialect, command, frame->bytes, frame->size) : 0;
}

static gh_status explain_request(struct decoding *frame, gh_error *err)
{
    gh_tcc202_request request;
    gh_tcc202_dialect dialect = dialect_of(frame->bytes);
    gh_status status = gh_tcc202_decode_request(dialect, frame->bytes, frame->size, &request, err);
    const char *name = gh_tcc202_name_of(gh_tcc202_command_names(), request.command);
    struct walk walk = {frame};
    field(&walk, 1, "head", "TCC202 request");
    if (!name)
        return status;
    char whom[32] = "every controller";
    if (request.command != GH_TCC202_SET_ADDRESS)
        text_format(whom, sizeof whom, "controller %u", request.address);
    decoding_summary(frame, "%s, %s", name, whom);
    field(&walk, TWICE, "address", "%s", whom);
    field(&walk, TWICE, "command", "%s", name);
    if (gh_tcc202_request_size(dialect, frame->bytes, frame->size) == frame->size)
        request_data(&walk, &request);
    return status;
}

static gh_status explain_reply(struct decoding *frame, gh_error *err)
{
    gh_tcc202_command command =
        command_before(frame) ? command_before(frame) : command_by_size(frame);
    gh_tcc202_dialect dialect = dialect_of(frame->bytes);
    gh_tcc202_reply reply;
    gh_status status =
        gh_tcc202_decode_reply(dialect, command, frame->bytes, frame->size, &reply, err);
    const char *result = gh_tcc202_name_of(gh_tcc202_results, reply.result);
    if (!result)
        return status;
    if (command)
        decoding_summary(frame, "%s: %s", gh_tcc202_name_of(gh_tcc202_command_names(), command),
                         result);
    else
        decoding_summary(frame, "%s", result);
    struct walk walk = {frame};
    field(&walk, 1, "head", "TCC202 reply");
    field(&walk, TWICE, "result", "%s", result);
    if (gh_tcc202_reply_size(dialect, command, frame->bytes, frame->size) == frame->size)
        reply_data(&walk, command, &reply);
    else if (!command)
        return FAIL(err, GH_PROTOCOL, "no reply of a TCC202 has %zu bytes", frame->size);
    return status;
}

static void explain_bare_address(struct decoding *frame)
{
    unsigned address = frame->bytes[0] ? frame->bytes[0] : GH_TCC202_MAX_ADDRESS;
    decoding_summary(frame, "acknowledge, controller %u", address);
    decoding_field(frame, 0, 1, "address", "controller %u", address);
}

static gh_status explain(struct decoding *frame, gh_error *err)
{
    if (frame->size == 1 && is_bare_address(frame)) {
        explain_bare_address(frame);
        return GH_OK;
    }
    if (frame->from == SENDER_UNKNOWN)
        frame->from = is_request(frame) ? SENDER_HOST : SENDER_DEVICE;
    return frame->from == SENDER_HOST ? explain_request(frame, err) : explain_reply(frame, err);
}

const struct decoder tcc202_decoder = {"tcc202", claims, measure, explain};
