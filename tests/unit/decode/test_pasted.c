#include "decode/pasted.h"
#include "support/check.h"

static void the_frame_is_found_in_any_log(void **state)
{
    (void)state;
    const struct {
        const char *line;
        enum sender from;
    } lines[] = {
        {"7e9d32810d", SENDER_UNKNOWN},
        {"> 7E 9D 32 81 0D", SENDER_HOST},
        {"< 7E 9D 32 81 0D\n", SENDER_DEVICE},
        {"OUT:7e    9d 32   81  0d ", SENDER_HOST},
        {"IN：7e    9d 32   81  0d", SENDER_DEVICE},
        {"2027-01-04 08:15:30.125 7e 9d 32 81 0d", SENDER_UNKNOWN},
        {"2027-01-04T08:15:30 [RX] 7e:9d:32:81:0d (5 bytes)", SENDER_DEVICE},
        {"[08:15:30.125]发→◇7E 9D 32 81 0D □", SENDER_HOST},
        {"host\t7e9d32810d\tput card 25409969: door 1", SENDER_HOST},
        {"{0x7e, 0x9D, 0x32, 0x81, 0xd},", SENDER_UNKNOWN},
        {"b'\\x7e\\x9d\\x32\\x81\\x0d'", SENDER_UNKNOWN},
        {"7EH 9DH 32H 81H 0DH", SENDER_UNKNOWN},
        {"<7E><9D><32><81><0D>", SENDER_UNKNOWN},
        {"00000000  7e 9d 32 81 0d     |ab2..|", SENDER_UNKNOWN},
        {"00000010: 7e9d 3281 0d    ~.2..", SENDER_UNKNOWN},
    };
    static struct pasted hex;
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_ok(pasted_read_line(lines[i].line, &hex, &why));
        assert_hex(hex.bytes, hex.size, "7E 9D 32 81 0D");
        assert_int_equal(hex.from, lines[i].from);
    }
}

static void bytes_that_look_like_a_time_are_kept(void **state)
{
    (void)state;
    static struct pasted hex;
    assert_ok(pasted_read_line("02:10:20:30:40:50", &hex, &why));
    assert_hex(hex.bytes, hex.size, "02 10 20 30 40 50");
}

static void hidden_bytes_keep_their_place(void **state)
{
    (void)state;
    static struct pasted hex;
    assert_ok(pasted_read_line("> 7E XX 0D", &hex, &why));
    assert_hex(hex.bytes, hex.size, "7E 00 0D");
    assert_true(!hex.hidden[0] && hex.hidden[1] && !hex.hidden[2]);
}

static void remarks_hold_no_bytes(void **state)
{
    (void)state;
    const char *const lines[] = {"", "# echo 7E 9D 32", "the port is open", "08:15:30"};
    static struct pasted hex;
    for (size_t i = 0; i < COUNT_OF(lines); i++) {
        assert_ok(pasted_read_line(lines[i], &hex, &why));
        assert_int_equal(hex.size, 0);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_frame_is_found_in_any_log),
        cmocka_unit_test(bytes_that_look_like_a_time_are_kept),
        cmocka_unit_test(hidden_bytes_keep_their_place),
        cmocka_unit_test(remarks_hold_no_bytes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
