#include <inttypes.h>
#include <string.h>

#include "api/language/catalogue.h"
#include "api/language/language.h"
#include "base/base.h"
#include "base/text.h"
#include "support/check.h"
#include "util/message_json.h"

/* The message is stored as JSON text and read back, as the audit trail does. */
static void assert_said(const gh_error *err, const char *chinese)
{
    json_t *made = message_of_error(err);
    char *stored = json_dumps(made, JSON_ENCODE_ANY);
    json_t *message = json_loads(stored, JSON_DECODE_ANY, NULL);
    json_t *in_english = language_translate(LANGUAGE_ENGLISH, message);
    json_t *in_chinese = language_translate(LANGUAGE_CHINESE, message);
    assert_string_equal(json_string_value(in_english), err->message);
    assert_string_equal(json_string_value(in_chinese), chinese);
    free(stored);
    json_decref(json_pack("[oooo]", made, message, in_english, in_chinese));
}

static gh_error err;
#define SAID(...) (gh_error_set(&err, GH_INVALID, NULL, __VA_ARGS__), &err)

static void arguments_move_to_their_places(void **state)
{
    (void)state;
    assert_said(SAID("there is no door named '%s'", "Front"), "没有名为“Front”的门");
    assert_said(SAID("there is already a door named '%s', on '%s'", "前门", "lobby"),
                "“lobby”上已有名为“前门”的门");
    assert_said(SAID("%s must be from %" PRId64 " to %lld", "n", INT64_C(-5), 10LL),
                "n 必须在 -5 到 10 之间");
    assert_said(SAID("board %u did not keep the value of parameter 0x%02X", 7U, 0x2DU),
                "控制器 7 未保存参数 0x2D 的值");
}

static void causes_are_translated_in_turn(void **state)
{
    (void)state;
    gh_error_prefix(SAID("the link %s broke: %s", "/dev/x", "Input/output error"), "board %u",
                    60001U);
    assert_said(&err, "控制器 60001：链路 /dev/x 中断：输入输出错误");
    gh_error_prefix(&err, "%s", "out of memory");
    assert_said(&err, "out of memory：控制器 60001：链路 /dev/x 中断：输入输出错误");
    assert_said(SAID("database error: %s", "something new"), "数据库错误：something new");
}

static void users_text_is_not(void **state)
{
    (void)state;
    assert_said(SAID("there is no door named '%s'", "out of memory"),
                "没有名为“out of memory”的门");
    assert_said(SAID("there is no door named '%s'", "%s: %n"), "没有名为“%s: %n”的门");
    assert_said(SAID("there is already a door named '%s', on '%s'", "a', on 'b", "c"),
                "“c”上已有名为“a', on 'b”的门");
    assert_said(SAID("'%.40s' is neither Y nor N", "门门门门门门门门门门门门门门"),
                "“门门门门门门门门门门门门门?”既不是 Y 也不是 N");
    assert_said(SAID("nobody wrote %d%% of %s", 5, ""), "nobody wrote 5% of ");
}

static void a_message_without_its_parts_stays_english(void **state)
{
    (void)state;
    char name[600];
    for (size_t size = 400; size < sizeof name; size++) {
        memset(name, 'x', size);
        name[size] = '\0';
        json_t *message = message_of_error(SAID("there is no door named '%s'", name));
        assert_true(text_starts_with(err.message, "there is no door named 'xxx"));
        assert_true(size > 440 || json_is_message(message));
        assert_true(size < 480 || json_is_string(message));
        json_decref(message);
    }
    text_copy(SAID("there is no door named '%s'", "Front")->message, sizeof err.message, "by hand");
    assert_said(&err, "by hand");
}

static void every_message_of_the_catalogue_is_found(void **state)
{
    (void)state;
    const struct catalogue *catalogue = catalogue_of_messages();
    assert_true(catalogue->count > 500);
    for (size_t i = 0; i < catalogue->count; i++)
        assert_string_equal(catalogue_lookup(catalogue->items[i].english),
                            catalogue->items[i].chinese);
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
        cmocka_unit_test(a_message_without_its_parts_stays_english),
        cmocka_unit_test(every_message_of_the_catalogue_is_found),
        cmocka_unit_test(the_best_liked_language_wins),
        cmocka_unit_test(only_prose_changes_and_only_in_the_copy),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
