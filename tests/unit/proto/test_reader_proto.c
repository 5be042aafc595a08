/* The bridge's frames and the card's formats, against the documents' bytes and libfreefare. */
#include "support/check.h"

#include <string.h>

#include <freefare.h>
#include <gatehouse/reader_proto.h>

#include "util/buffer.h"
#include "util/rng.h"

#define UID .uid = {0x01, 0xA0, 0x62, 0xBD}

static void requests_are_the_vendors_bytes(void **state)
{
    static const struct {
        gh_reader_request request;
        const char *hex;
    } cases[] = {
        {{GH_READER_RESET}, "7F00F7"},
        {{GH_READER_ANTENNA_ON}, "7F01F7"},
        {{GH_READER_ANTENNA_OFF}, "7F02F7"},
        {{GH_READER_REQUEST}, "7F0326F7"},
        {{GH_READER_REQUEST, .halted_too = true}, "7F0352F7"},
        {{GH_READER_ANTICOLLISION}, "7F04F7"},
        {{GH_READER_SELECT, UID}, "7F0501A062BDF7"},
        {{GH_READER_AUTHENTICATE, UID, .key = {GH_MIFARE_KEY_B, {1, 2, 3, 4, 5, 6}}, .block = 9},
         "7F06610901020304050601A062BDF7"},
        {{GH_READER_READ, .block = 0xF7}, "7F07F7F7"},
        {{GH_READER_WRITE, .block = 4, .data = {0x7F, 0xF7, 0x55}},
         "7F08047FF75500000000000000000000000000F7"},
        {{GH_READER_VALUE, .block = 5, .amount = 0x1234}, "7F09C00534120000F7"},
        {{GH_READER_VALUE, .block = 5, .increment = true, .amount = 1}, "7F09C10501000000F7"},
        {{GH_READER_COPY, .block = 5, .target = 6}, "7F0A0506F7"},
        {{GH_READER_HALT}, "7F0BF7"},
    };
    gh_reader_frame frame, again;
    gh_reader_request decoded;

    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_ok(gh_reader_encode_request(&cases[i].request, &frame, &why));
        assert_hex(frame.bytes, frame.size, cases[i].hex);
        assert_ok(gh_reader_decode_request(frame.bytes, frame.size, &decoded, &why));
        assert_ok(gh_reader_encode_request(&decoded, &again, &why));
        assert_hex(again.bytes, again.size, cases[i].hex);
        assert_fails(gh_reader_decode_request(frame.bytes, frame.size - 1, &decoded, &why),
                     GH_PROTOCOL, "request");
    }
}

static gh_status decode_reply(gh_reader_function function, const char *hex, gh_reader_reply *reply)
{
    uint8_t bytes[GH_READER_MAX_FRAME];

    return gh_reader_decode_reply(function, bytes, from_hex(hex, bytes, sizeof bytes), reply, &why);
}

static void replies_are_parsed_by_length(void **state)
{
    gh_reader_reply reply;

    (void)state;
    assert_ok(decode_reply(GH_READER_REQUEST, "7F0400F7", &reply));
    assert_int_equal(reply.type, GH_MIFARE_S50);
    assert_ok(decode_reply(GH_READER_ANTICOLLISION, "7F55F77F55F7", &reply));
    assert_true(reply.done);
    assert_hex(reply.uid, sizeof reply.uid, "55F77F55");
    assert_ok(decode_reply(GH_READER_ANTICOLLISION, "7F55", &reply));
    assert_false(reply.done);
    assert_ok(decode_reply(GH_READER_ANTICOLLISION, "7FF700000055", &reply));
    assert_false(reply.done);
    assert_fails(decode_reply(GH_READER_READ, "7FF7", &reply), GH_PROTOCOL, "18 bytes");
    assert_fails(decode_reply(GH_READER_WRITE, "7F00", &reply), GH_PROTOCOL, "F7 or 55");
}

static void a_value_block_checks_every_bit(void **state)
{
    uint8_t block[GH_MIFARE_BLOCK_SIZE];
    int32_t value;

    (void)state;
    gh_mifare_encode_value(1234567, 17, block);
    assert_hex(block, sizeof block, "87D612007829EDFF87D6120011EE11EE");
    for (unsigned bit = 0; bit < 8 * sizeof block; bit++) {
        block[bit / 8] ^= (uint8_t)(1U << bit % 8);
        assert_false(gh_mifare_decode_value(block, &value));
        block[bit / 8] ^= (uint8_t)(1U << bit % 8);
    }
    gh_mifare_encode_value(INT32_MIN, 0, block);
    assert_true(gh_mifare_decode_value(block, &value));
    assert_int_equal(value, INT32_MIN);
}

static void sectors_agree_with_libfreefare(void **state)
{
    (void)state;
    for (unsigned block = 0; block < GH_MIFARE_MAX_BLOCKS; block++) {
        uint8_t sector = (uint8_t)gh_mifare_sector_of(block);
        assert_int_equal(sector, mifare_classic_block_sector((uint8_t)block));
        assert_int_equal(gh_mifare_first_block(sector), mifare_classic_sector_first_block(sector));
        assert_int_equal(gh_mifare_is_trailer(block),
                         block == mifare_classic_sector_last_block(sector));
    }
    assert_int_equal(gh_mifare_group_of(132), 0);
    assert_int_equal(gh_mifare_group_of(133), 1);
    assert_int_equal(gh_mifare_group_of(142), 2);
}

/* libfreefare numbers a condition C3 C2 C1. */
static uint8_t reversed(unsigned condition)
{
    return (uint8_t)(condition >> 2 | (condition & 2) | (condition & 1) << 2);
}

static void every_trailer_agrees_with_libfreefare(void **state)
{
    gh_mifare_trailer ours = {{1, 2, 3, 4, 5, 6}, .spare = 0x69, .key_b = {7, 8, 9, 10, 11, 12}};
    MifareClassicBlock theirs;
    uint8_t block[GH_MIFARE_BLOCK_SIZE];

    (void)state;
    for (unsigned all = 0; all < 8 * 8 * 8 * 8; all++) {
        gh_mifare_access access = {{all & 7, all >> 3 & 7, all >> 6 & 7, all >> 9 & 7}}, decoded;
        const uint8_t *is = access.conditions;
        mifare_classic_trailer_block(&theirs, ours.key_a, reversed(is[0]), reversed(is[1]),
                                     reversed(is[2]), reversed(is[3]), ours.spare, ours.key_b);
        gh_mifare_encode_access(access, ours.access);
        gh_mifare_encode_trailer(&ours, block);
        assert_memory_equal(block, theirs, sizeof block);
        assert_true(gh_mifare_decode_access(ours.access, &decoded));
        assert_memory_equal(&decoded, &access, sizeof access);

        block[6 + all % 3] ^= (uint8_t)(1U << all % 8);
        assert_fails(gh_mifare_check_write(7, block, ~0U, &why), GH_INVALID, "inconsistent");
    }
}

static void assert_rights(const char *hex, unsigned group, const char *words)
{
    char text[GH_MIFARE_RIGHTS_TEXT_SIZE];
    uint8_t bytes[GH_MIFARE_ACCESS_SIZE];
    gh_mifare_access access;

    from_hex(hex, bytes, sizeof bytes);
    assert_true(gh_mifare_decode_access(bytes, &access));
    assert_string_equal(gh_mifare_format_rights(access, group, text), words);
}

static void rights_are_the_data_sheets(void **state)
{
    (void)state;
    assert_rights("08778F", 0, "read: A or B; write: B; increment: B; decrement: A or B");
    assert_rights("787788", 2, "read: A or B; write: B; increment: never; decrement: never");
    assert_rights("7F0788", 3,
                  "write key A: B; read access: A or B; write access: B; read key B: never; "
                  "write key B: B");
    /* The factory's key B can be read, and so is good for nothing. */
    assert_rights("FF0780", 1, "read: A; write: A; increment: A; decrement: A");
}

static void only_three_trailer_conditions_can_be_undone(void **state)
{
    gh_mifare_trailer trailer = gh_mifare_factory_trailer;
    uint8_t block[GH_MIFARE_BLOCK_SIZE];

    (void)state;
    for (uint8_t condition = 0; condition < 8; condition++) {
        gh_mifare_encode_access((gh_mifare_access){{0, 0, 0, condition}}, trailer.access);
        gh_mifare_encode_trailer(&trailer, block);
        assert_int_equal(gh_mifare_check_write(255, block, 0, &why),
                         condition == 1 || condition == 3 || condition == 5 ? GH_OK : GH_CONFLICT);
        assert_ok(gh_mifare_check_write(255, block, GH_MIFARE_PERMANENT, &why));
    }
}

static gh_mifare_dump random_dump(unsigned blocks)
{
    gh_mifare_dump dump = {blocks};
    struct rng rng = {blocks};

    for (unsigned block = 0; block < blocks; block++) {
        dump.known[block] = GH_MIFARE_KNOWN_ALL;
        for (size_t i = 0; i < GH_MIFARE_BLOCK_SIZE; i++)
            dump.data[block][i] = (uint8_t)rng_next(&rng);
    }
    return dump;
}

static void dumps_come_back_from_every_format(void **state)
{
    uint8_t file[GH_MIFARE_DUMP_FILE_SIZE];
    gh_mifare_dump parsed;

    (void)state;
    for (unsigned blocks = 64; blocks <= 256; blocks *= 4) {
        gh_mifare_dump dump = random_dump(blocks);
        for (unsigned format = GH_MIFARE_DUMP_RAW; format <= GH_MIFARE_DUMP_JSON; format++) {
            size_t size = gh_mifare_format_dump(&dump, format, file);
            assert_ok(gh_mifare_parse_dump(file, size, &parsed, &why));
            assert_memory_equal(&parsed, &dump, sizeof dump);
            assert_int_equal(gh_mifare_parse_dump(file, size / 2 + 1, &parsed, &why), GH_INVALID);
        }
    }
}

static void a_padded_raw_dump_is_an_s50(void **state)
{
    gh_mifare_dump dump = random_dump(64), parsed;

    (void)state;
    assert_ok(gh_mifare_parse_dump(&dump.data[0][0], sizeof dump.data, &parsed, &why));
    assert_int_equal(parsed.blocks, 64);
}

/* An S50's dump in some tool's text. With `between`, each block has its number. */
static gh_status parse_text(const char *head, const char *before, const char *between,
                            const char *after, bool utf16, gh_mifare_dump *parsed)
{
    struct buffer text = {0}, wide = {0};

    buffer_append_text(&text, head);
    for (unsigned block = 0; block < 64; block++) {
        if (between)
            buffer_printf(&text, "%s%u%s", before, block, between);
        buffer_printf(&text, "%02x0102030405060708090a0b0c0d--ff%s", block, after);
    }
    buffer_append(&wide, "\xFF\xFE", 2);
    for (size_t i = 0; i < text.size; i++)
        buffer_append(&wide, (char[]){text.bytes[i], 0}, 2);
    const struct buffer *file = utf16 ? &wide : &text;
    gh_status status = gh_mifare_parse_dump((const uint8_t *)file->bytes, file->size, parsed, &why);
    buffer_free(&text);
    buffer_free(&wide);
    return status;
}

static void text_dumps_read_however_they_were_saved(void **state)
{
    static const struct {
        const char *head, *before, *between, *after;
        bool utf16;
    } cases[] = {
        {"", .after = "\n"},
        {"\xEF\xBB\xBF# mine\r\n", .after = " \r\n\r\n"},
        {"", .after = "\r", .utf16 = true},
        {"Filetype: Flipper NFC device\nUID: 01 02\n", "Block ", ": ", "\n"},
        {"{\"FileType\": \"mfc v2\", \"SectorKeys\": {\n \"0\": {\n \"KeyA\": \"FF\",\n"
         " \"AccessConditionsText\": {\"block0\": \"read AB; write B\"}}},\"blocks\":{",
         "\"", "\":\"", "\","},
    };
    gh_mifare_dump dump;

    (void)state;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_ok(parse_text(cases[i].head, cases[i].before, cases[i].between, cases[i].after,
                             cases[i].utf16, &dump));
        assert_int_equal(dump.blocks, 64);
        assert_hex(dump.data[63], GH_MIFARE_BLOCK_SIZE, "3F0102030405060708090A0B0C0D00FF");
        assert_int_equal(dump.known[63], 0xBFFF);
    }
    assert_fails(parse_text("\nMy card\n", NULL, NULL, "\n", false, &dump), GH_INVALID, "line 2");
    assert_fails(parse_text("", NULL, NULL, "0\n", false, &dump), GH_INVALID, "line 1");
}

static void a_dump_may_leave_out_named_sectors(void **state)
{
    static const char text[] = "+Sector: 2\n000102030405060708090A0B0C0D0E0F\n";
    gh_mifare_dump dump;

    (void)state;
    assert_ok(gh_mifare_parse_dump((const uint8_t *)text, strlen(text), &dump, &why));
    assert_int_equal(dump.known[7], 0);
    assert_int_equal(dump.known[8], GH_MIFARE_KNOWN_ALL);
}

static void keys_come_from_lists_and_key_files(void **state)
{
    static const char list[] = "# keys\nA0A1A2A3A4A5\na0a1a2a3a4a5 # again\nB0B1B2B3B4B5\nSECRET\n";
    static gh_mifare_keyring ring;
    uint8_t binary[192] = {[96 + 6] = 9};

    (void)state;
    assert_fails(gh_mifare_parse_keys((const uint8_t *)list, strlen(list), &ring, &why), GH_INVALID,
                 "line 5");
    assert_int_equal(ring.count, 2);
    ring.count = 0;
    assert_ok(gh_mifare_parse_keys(binary, sizeof binary, &ring, &why));
    assert_int_equal(ring.count, 17);
    assert_int_equal(ring.keys[16].sector, 1);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(requests_are_the_vendors_bytes),
        cmocka_unit_test(replies_are_parsed_by_length),
        cmocka_unit_test(a_value_block_checks_every_bit),
        cmocka_unit_test(sectors_agree_with_libfreefare),
        cmocka_unit_test(every_trailer_agrees_with_libfreefare),
        cmocka_unit_test(rights_are_the_data_sheets),
        cmocka_unit_test(only_three_trailer_conditions_can_be_undone),
        cmocka_unit_test(dumps_come_back_from_every_format),
        cmocka_unit_test(a_padded_raw_dump_is_an_s50),
        cmocka_unit_test(text_dumps_read_however_they_were_saved),
        cmocka_unit_test(a_dump_may_leave_out_named_sectors),
        cmocka_unit_test(keys_come_from_lists_and_key_files),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
