/* The door codec, against bytes from the vendor's documents and from captures of real boards. */
#include <string.h>

#include <gatehouse/door_proto.h>

#include "base/text.h"
#include "support/check.h"

#define ZEROS_20 "0000000000000000000000000000000000000000"

static gh_door_message decode(gh_door_layout layout, gh_door_sender from, const char *hex)
{
    uint8_t bytes[GH_DOOR_FRAME_SIZE];
    gh_door_message message;
    assert_ok(
        gh_door_decode(layout, from, bytes, from_hex(hex, bytes, sizeof bytes), &message, &why));
    return message;
}

/* `hex` is the function and the data, without the zeros that fill it up. */
static void check_request(gh_door_layout layout, gh_door_message request, const char *hex)
{
    uint8_t wanted[2 + GH_DOOR_DATA_SIZE] = {0};
    gh_door_frame frame;
    request.serial = 40000;
    from_hex(hex, wanted, sizeof wanted);
    assert_ok(gh_door_encode(layout, GH_DOOR_FROM_HOST, &request, &frame, &why));
    assert_hex(frame.bytes, 3, "7E 40 9C");
    assert_memory_equal(frame.bytes + 3, wanted, sizeof wanted);
}

static void check_time(gh_datetime time, const char *wanted)
{
    char text[GH_DATETIME_TEXT_SIZE];
    assert_string_equal(gh_datetime_format(time, text), wanted);
}

static gh_door_record unpack(gh_door_layout layout, const char *hex)
{
    uint8_t bytes[GH_DOOR_V80_RECORD_SIZE];
    from_hex(hex, bytes, sizeof bytes);
    return gh_door_record_unpack(layout, bytes);
}

static void captured_requests_are_made_byte_for_byte(void **state)
{
    (void)state;
    static const struct {
        gh_door_message request;
        const char *hex;
    } captures[] = {
        {{12957, GH_DOOR_STATUS, 0x21}, "7e9d32 8110 210000000000" ZEROS_20 "8101 0d"},
        {{12957, GH_DOOR_SET_CONTROL, 0, 1, 3, 30}, "7e9d32 8f10 01031e000000" ZEROS_20 "9001 0d"},
        {{12957, GH_DOOR_OPEN, 0, 1, 1}, "7e9d32 9d10 010100000000" ZEROS_20 "7e01 0d"},
    };
    for (size_t i = 0; i < COUNT_OF(captures); i++) {
        gh_door_frame frame;
        assert_ok(
            gh_door_encode(GH_DOOR_AUTO, GH_DOOR_FROM_HOST, &captures[i].request, &frame, &why));
        assert_hex(frame.bytes, frame.size, captures[i].hex);
    }
}

static void the_documents_requests_are_made(void **state)
{
    (void)state;
    gh_door_permission entry = {0x0148449C, 1, .last_day = {2099, 12, 31}, {1}, 123456};
    check_request(GH_DOOR_V80,
                  (gh_door_message){0, GH_DOOR_APPEND_PERMISSION, 1, .permission = entry},
                  "9B1001009C44480100009FC70140E20101000000");
    check_request(GH_DOOR_V80,
                  (gh_door_message){0, GH_DOOR_DELETE_PERMISSION, .permission = {0x0148449C, 1}},
                  "0811 0000 9C444801 0000 0000 01");
    check_request(GH_DOOR_AUTO,
                  (gh_door_message){0, GH_DOOR_SET_TIME, .time = {{2007, 8, 3}, 14, 20, 43}},
                  "8B10 07080305142043");
    check_request(GH_DOOR_AUTO, (gh_door_message){0, GH_DOOR_WRITE_PARAMETER, 0xB8, .value = 3},
                  "F410B80003");
    check_request(GH_DOOR_AUTO,
                  (gh_door_message){0, GH_DOOR_WRITE_TASK, 0, .task = {8 * 3600, 0x7F, 0x9B, 0x13}},
                  "F510000100000600407F9B1300");
    check_request(
        GH_DOOR_AUTO,
        (gh_door_message){0, GH_DOOR_WRITE_TASK, 1, .task = {18 * 3600 + 1800, 0x7F, 0x9B, 0x14}},
        "F5100001060006C0937F9B1400");
    check_request(GH_DOOR_AUTO, (gh_door_message){0, GH_DOOR_READ_PAGE, 0x0804},
                  "F810 0408 0408 55AA55AA");
    check_request(GH_DOOR_AUTO,
                  (gh_door_message){0, GH_DOOR_DELETE_RECORDS, 1, .addresses = {{0x1F8, 0x803}}},
                  "8E10 01000000 F8010308");
}

static void captured_statuses_are_read(void **state)
{
    (void)state;
    gh_door_status status =
        decode(GH_DOOR_AUTO, GH_DOOR_FROM_BOARD,
               "7E9D32 8110 16040704170539 8A0000 0500 8C4312008720B388 01FF00000000 2C06 0D")
            .status;
    assert_int_equal(status.layout, GH_DOOR_CLASSIC);
    check_time(status.clock, "2016-04-07T17:05:39");
    assert_int_equal(status.records, 138);
    assert_int_equal(status.permissions, 5);
    assert_int_equal(status.record.card, 0x12438C);
    check_time(status.record.time, "2016-04-07T17:05:38");
    assert_int_equal(status.relays, 1);

    status = decode(GH_DOOR_AUTO, GH_DOOR_FROM_BOARD,
                    "7e9d32 8110 16040502174510 200000 0500 ffffffffffffffff ff0000000000 090b 0d")
                 .status;
    assert_int_equal(status.layout, GH_DOOR_CLASSIC);
    assert_int_equal(status.record.raw_size, 0);
    assert_false(status.relays_known);
}

static void a_records_time_has_its_odd_second(void **state)
{
    (void)state;
    check_time(unpack(GH_DOOR_CLASSIC, "0652 71 01 b302 0d5d").time, "2001-05-19T11:40:26");
    check_time(unpack(GH_DOOR_CLASSIC, "0652 71 01 b382 0d5d").time, "2001-05-19T11:40:27");
    check_time(unpack(GH_DOOR_V80, "F126FE00 b302 0d5d 01 0C").time, "2001-05-19T11:40:27");
    char card[GH_DOOR_CARD_TEXT_SIZE];
    assert_string_equal(
        gh_door_card_format(unpack(GH_DOOR_V80, "F126FE00 b302 0d5d 01 04").card, card),
        "25409969");
}

static void check_meaning(unsigned serial, uint32_t card, unsigned status, const char *wanted)
{
    gh_door_event event = gh_door_record_meaning(serial, &(gh_door_record){card, (uint8_t)status});
    const char *reason = gh_door_reason_name(event.reason);
    char text[64];
    text_format(text, sizeof text, "%s %u %u", reason ? reason : gh_door_kind_name(event.kind),
                event.reader, event.door);
    assert_string_equal(text, wanted);
}

static void every_status_of_a_card_has_the_documents_meaning(void **state)
{
    (void)state;
    static const char *const meanings[256] = {
        [0x00] = "granted",       [0x80] = "unexplained", [0x90] = "no_permission",
        [0xA0] = "wrong_pin",     [0xB0] = "board_fault", [0xC0] = "restricted",
        [0xC4] = "anti_passback", [0xC8] = "multi_card",  [0xCC] = "first_card",
        [0xD0] = "always_locked", [0xD4] = "interlock",   [0xE0] = "out_of_time",
    };
    for (unsigned status = 0; status < COUNT_OF(meanings); status++) {
        unsigned reader = status % 4 + 1;
        const char *meaning = meanings[status - status % 4];
        char four_doors[64] = "unknown 0 0", two_doors[64] = "unknown 0 0";
        if (meaning) {
            text_format(four_doors, sizeof four_doors, "%s %u %u", meaning, reader, reader);
            text_format(two_doors, sizeof two_doors, "%s %u %u", meaning, reader, (reader + 1) / 2);
        }
        check_meaning(41000, 101, status, four_doors);
        check_meaning(21000, 101, status, two_doors);
    }
}

static void records_without_a_card_have_the_documents_meanings(void **state)
{
    (void)state;
    static const struct {
        uint8_t number, status;
        const char *meaning;
    } rows[] = {
        {0, 0x00, "button 0 1"},         {3, 0x00, "button 0 4"},
        {2, 0x03, "remote_open 0 3"},    {5, 0x00, "super_password 1 1"},
        {5, 0x03, "super_password 4 4"}, {8, 0x00, "door_opened 0 1"},
        {11, 0x00, "door_opened 0 4"},   {12, 0x00, "door_closed 0 1"},
        {15, 0x00, "door_closed 0 4"},   {1, 0x81, "duress 2 2"},
        {2, 0x82, "held_open 0 3"},      {3, 0x84, "forced 0 4"},
        {4, 0xA0, "fire 0 0"},           {6, 0xA0, "locked_down 0 0"},
        {7, 0x00, "unknown 0 0"},        {100, 0x00, "unknown 0 0"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        check_meaning(41000, rows[i].number, rows[i].status, rows[i].meaning);
}

static void a_serial_number_tells_doors_and_speed(void **state)
{
    (void)state;
    static const unsigned rows[][3] = {{10999, 1, 38400}, {11000, 1, 9600},  {21000, 2, 9600},
                                       {39999, 2, 9600},  {40000, 4, 38400}, {50123, 1, 9600},
                                       {64999, 4, 9600}};
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        assert_int_equal(gh_door_count_doors(rows[i][0]), rows[i][1]);
        assert_int_equal(gh_door_usual_baud(rows[i][0]), rows[i][2]);
    }
}

static void named_parameters_lie_at_the_documents_addresses(void **state)
{
    (void)state;
    static const struct {
        const char *name, *value;
        unsigned address;
        const char *hex;
    } rows[] = {
        {"delay.4", "25.6", 0x18, "00 01"},
        {"interlock", "1+2+3", 0x1E, "71 72 74 00"},
        {"keypad.3", "on", 0x28, "01"},
        {"anti-passback", "in1-out23", 0xB0, "7E"},
        {"duress-pin", "889988", 0x5A, "84 94"},
        {"duress-pin", "889988", 0xB3, "0D"},
        {"super-password.16", "258", 0x7A, "02 01"},
        {"multi-card-group.32", "2", 0xDB, "02"},
        {"output-delay.4", "10.0", 0xAE, "64 00"},
        {"output-events.2", "duress,held-open,forced,fire", 0xA0, "27"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        uint8_t image[GH_DOOR_PARAMETER_SPACE] = {0};
        char text[GH_DOOR_VALUE_TEXT_SIZE];
        gh_door_setting setting;
        uint32_t value;
        assert_ok(gh_door_setting_find(rows[i].name, &setting, &why));
        assert_ok(gh_door_value_parse(setting.parameter, rows[i].value, &value, &why));
        gh_door_setting_put(setting, value, image);
        assert_hex(image + rows[i].address, (strlen(rows[i].hex) + 1) / 3, rows[i].hex);
        assert_string_equal(
            gh_door_value_format(setting.parameter, gh_door_setting_get(setting, image), text),
            rows[i].value);
    }
}

static void no_wrong_bit_passes(void **state)
{
    (void)state;
    gh_door_frame frame;
    assert_ok(gh_door_encode(GH_DOOR_AUTO, GH_DOOR_FROM_HOST,
                             &(gh_door_message){12957, GH_DOOR_STATUS}, &frame, &why));
    for (size_t bit = 0; bit < 8 * frame.size; bit++) {
        gh_door_frame damaged = frame;
        damaged.bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
        assert_fails(gh_door_check_frame(damaged.bytes, damaged.size, &why), GH_PROTOCOL, "");
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(captured_requests_are_made_byte_for_byte),
        cmocka_unit_test(the_documents_requests_are_made),
        cmocka_unit_test(captured_statuses_are_read),
        cmocka_unit_test(a_records_time_has_its_odd_second),
        cmocka_unit_test(every_status_of_a_card_has_the_documents_meaning),
        cmocka_unit_test(records_without_a_card_have_the_documents_meanings),
        cmocka_unit_test(a_serial_number_tells_doors_and_speed),
        cmocka_unit_test(named_parameters_lie_at_the_documents_addresses),
        cmocka_unit_test(no_wrong_bit_passes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
