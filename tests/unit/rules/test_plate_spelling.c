/* A plate's one spelling, and which plates are near each other. */
#include "rules/parking/plate.h"
#include "support/check.h"

static void a_plate_has_one_spelling(void **state)
{
    static const char *const spellings[][2] = {
        {" 京a·123-45 ", "京A12345"},
        {"京Ａ．１２３４ｂ", "京A1234B"},
        {"蓝京A12345", "京A12345"},
        {"黄绿色 粤B12345D", "粤B12345D"},
        {"黑A12345", "黑A12345"},
        {"黑黑A12345", "黑A12345"},
        {"白色宝马", "白色宝马"},
        {"_无_", ""},
        {"无车牌", ""},
        {"Unknown", ""},
    };
    char plate[PLATE_SIZE];
    for (size_t i = 0; i < COUNT_OF(spellings); i++) {
        assert_ok(plate_parse(spellings[i][0], plate, &why));
        assert_string_equal(plate, spellings[i][1]);
    }
    assert_fails(plate_parse("12345678901234567", plate, &why), GH_INVALID, "at most 16");
    assert_fails(plate_parse("A\nB", plate, &why), GH_INVALID, "one line");
    (void)state;
}

static void a_camera_gives_a_colour_in_front_or_apart(void **state)
{
    char plate[PLATE_SIZE];
    enum plate_colour colour = PLATE_COLOUR_UNKNOWN;
    plate_from_camera("黄京A12345", plate, &colour);
    assert_int_equal(colour, PLATE_YELLOW);
    plate_from_camera("蓝京A12345", plate, &colour);
    assert_int_equal(colour, PLATE_YELLOW);
    plate_from_camera("A\nB", plate, &colour);
    assert_string_equal(plate, "");
    assert_int_equal(plate_colour_parse("蓝色"), PLATE_BLUE);
    assert_int_equal(plate_colour_parse("黄绿色"), PLATE_YELLOW_GREEN);
    assert_int_equal(plate_colour_parse("Green"), PLATE_GREEN);
    assert_int_equal(plate_colour_parse("蓝天"), PLATE_COLOUR_UNKNOWN);
    (void)state;
}

static void only_the_province_and_confused_characters_make_a_near_plate(void **state)
{
    static const struct {
        const char *a, *b;
        unsigned distance;
    } pairs[] = {
        {"京A12345", "京A12345", 0},
        {"京A12345", "津A12345", 1},
        {"京A12345", "A12345", 1},
        {"京A80D25", "津ABQD25", 1},
        {"京A80D25", "京ABQDZ5", 2},
        {"京A12345", "京A12346", 3},
        {"京A12345", "京A1234", 3},
        {"京A12345", "京A12367", 4},
        {"京A12345", "京A12678", PLATE_UNLIKE},
        {"B1", "81", PLATE_UNLIKE},
        {"", "", PLATE_UNLIKE},
    };
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        assert_int_equal(plate_distance(pairs[i].a, pairs[i].b), pairs[i].distance);
        assert_int_equal(plate_distance(pairs[i].b, pairs[i].a), pairs[i].distance);
        assert_int_equal(plate_is_near(pairs[i].a, pairs[i].b), pairs[i].distance <= 1);
    }
    (void)state;
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_plate_has_one_spelling),
        cmocka_unit_test(a_camera_gives_a_colour_in_front_or_apart),
        cmocka_unit_test(only_the_province_and_confused_characters_make_a_near_plate),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
