#include <string.h>

#include "api/language/language.h"
#include "api/language/sentence.h"
#include "base/base.h"
#include "base/text.h"
#include "support/check.h"

static void assert_translation(const char *english, const char *chinese)
{
    struct buffer text = {0};
    sentence_translate(english, &text);
    assert_string_equal(buffer_text(&text), chinese);
    buffer_free(&text);
}

static void arguments_move_to_their_places(void **state)
{
    (void)state;
    assert_translation("there is no door named 'Front'", "没有名为“Front”的门");
    assert_translation("there is already a door named '前门', on 'lobby'",
                       "“lobby”上已有名为“前门”的门");
    assert_translation("n must be from -5 to 10", "n 必须在 -5 到 10 之间");
    assert_translation("board 7 did not keep the value of parameter 0x2D",
                       "控制器 7 未保存参数 0x2D 的值");
}

static void causes_are_translated_in_turn(void **state)
{
    (void)state;
    assert_translation("board 60001: the link /dev/x broke: Input/output error",
                       "控制器 60001：链路 /dev/x 中断：输入输出错误");
    assert_translation(
        "row 3, column To: 1/2/27 could be A or B; import with date_order=dmy, mdy or ymd",
        "第 3 行，To 列：1/2/27 可能是 A，也可能是 B；导入时请指定 date_order=dmy、mdy 或 ymd");
    assert_translation("database error: something new", "数据库错误：something new");
}

static void users_text_is_not(void **state)
{
    (void)state;
    assert_translation("there is no door named 'out of memory'", "没有名为“out of memory”的门");
    assert_translation("there is no door named '%s: %n'", "没有名为“%s: %n”的门");
    assert_translation("nobody wrote this", "nobody wrote this");
    assert_translation("", "");
}

/* A format with the digit N for its Nth argument, which suits a conversion of any type. */
static const char *fill_in(const char *format, char *text, size_t size)
{
    text[0] = '\0';
    for (char next = '1'; *format; format++) {
        if (*format != '%') {
            text_append(text, size, "%c", *format);
            continue;
        }
        text_append(text, size, "%c", format[1] && format[2] == '$' ? format[1] : next++);
        format += strcspn(format, "<cdsuX");
        format += *format == '<' ? strcspn(format, ">") : 0;
    }
    return text;
}

static void no_message_is_taken_for_another(void **state)
{
    (void)state;
    const struct catalogue *catalogue = catalogue_get();
    char english[1024], chinese[1024];
    assert_true(catalogue->count > 500);
    for (size_t i = 0; i < catalogue->count; i++)
        assert_translation(fill_in(catalogue->items[i].english, english, sizeof english),
                           fill_in(catalogue->items[i].chinese, chinese, sizeof chinese));
}

static void the_best_liked_language_wins(void **state)
{
    (void)state;
    const char *chinese[] = {"zh", "ZH-cn,en;q=0.9", "fr, en;q=0.2, zh-Hans;q=0.5", ",,zh,"};
    const char *english[] = {NULL, "", "*", "en-GB,zh", "zh;q=0", "zha", "de", "zh;q=0.1,*"};
    for (size_t i = 0; i < COUNT_OF(chinese); i++)
        assert_int_equal(language_preferred(chinese[i]), LANGUAGE_CHINESE);
    for (size_t i = 0; i < COUNT_OF(english); i++)
        assert_int_equal(language_preferred(english[i]), LANGUAGE_ENGLISH);
}

static void only_prose_changes_and_only_in_the_copy(void **state)
{
    (void)state;
    const char *shape = "{s[{ss ss s{ss}}] s[s]}", *english = "out of memory";
    json_t *answer = json_pack(shape, "items", "name", english, "problem", english, "request",
                               "message", english, "warnings", english);
    json_t *wanted = json_pack(shape, "items", "name", english, "problem", "内存不足", "request",
                               "message", english, "warnings", "内存不足");
    json_t *before = json_deep_copy(answer), *got = language_translate(LANGUAGE_CHINESE, answer);
    assert_true(json_equal(got, wanted));
    assert_true(json_equal(answer, before));
    json_decref(json_pack("[oooo]", answer, wanted, before, got));
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arguments_move_to_their_places),
        cmocka_unit_test(causes_are_translated_in_turn),
        cmocka_unit_test(users_text_is_not),
        cmocka_unit_test(no_message_is_taken_for_another),
        cmocka_unit_test(the_best_liked_language_wins),
        cmocka_unit_test(only_prose_changes_and_only_in_the_copy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
