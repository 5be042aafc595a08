/* Amounts of money as people write them. */
#include "files/amounts.h"
#include "support/check.h"

enum {
    UNREAD = -1
};

static void an_amount_is_read_only_if_it_has_one_meaning(void **state)
{
    static const struct {
        const char *text;
        unsigned decimals;
        int64_t minor;
    } cases[] = {
        {"300", 2, 30000},         {"300.5", 2, 30050},     {"300,50", 2, 30050},
        {"300.0000", 2, 30000},    {"¥1,200", 2, 120000},   {"1,200.50", 2, 120050},
        {"1.200,50 €", 2, 120050}, {"1 200,50", 2, 120050}, {"1.200.000", 0, 1200000},
        {"３００元/月", 2, 30000}, {"1.200", 3, 1200},      {"0", 2, 0},
        {"3.00E+02", 2, 30000},    {"8,05E+01", 2, 8050},   {"2.00E+00", 0, 2},
        {"1.20E+03", 2, UNREAD},   {"1.200", 2, UNREAD},    {"1,200", 3, UNREAD},
        {"300.5", 0, UNREAD},      {"0.0051", 2, UNREAD},   {"-300", 2, UNREAD},
        {"1,2,3", 2, UNREAD},      {"1.200.50", 2, UNREAD}, {"300元/年", 2, UNREAD},
        {"", 2, UNREAD},           {"元", 2, UNREAD},       {"99999999999999999999", 2, UNREAD},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        int64_t minor;
        if (!amount_read(cases[i].text, cases[i].decimals, &minor))
            minor = UNREAD;
        if (minor != cases[i].minor)
            fail_msg("'%s' was read as %lld", cases[i].text, (long long)minor);
    }
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_amount_is_read_only_if_it_has_one_meaning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
