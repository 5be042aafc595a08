#include "cli/demo/words.h"

#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "base/text.h"

#define SAMPLE_PERSON "Sample Person "

static const struct {
    const char *english, *chinese;
} words[] = {
    {"Sample Campus", "示例园区"},
    {"demo", "演示员"},
    {"Sample Guard", "示例保安"},
    {"Sample Cashier 1", "示例收费员1"},
    {"Sample Cashier 2", "示例收费员2"},
    {SAMPLE_PERSON, "示例人员"},
    {"Sample Visitor", "示例访客"},
    {"Sample payroll", "示例薪资系统"},
    {"lobby", "大堂"},
    {"offices", "办公区"},
    {"labs", "实验区"},
    {"store", "库房区"},
    {"desk", "发卡器"},
    {"Front", "前门"},
    {"Back", "后门"},
    {"Office", "办公室"},
    {"Lab", "实验室"},
    {"Server Room", "机房"},
    {"Store", "库房"},
    {"Research", "研发部"},
    {"IT", "信息部"},
    {"Facilities", "后勤部"},
    {"Staff", "员工"},
    {"Laboratory", "实验人员"},
    {"Servers", "机房人员"},
    {"Maintenance", "维修人员"},
    {"Guests", "来宾"},
    {"Office hours", "办公时间"},
    {"Lab hours", "实验时间"},
    {"Day", "白班"},
    {"Early", "早班"},
    {"Founders' Day", "园区纪念日"},
    {"Worked for Founders' Day", "园区纪念日调休上班"},
    {"Staff outing", "员工出游"},
    {"Propped open for a delivery", "送货时把门撑开"},
    {"A loose latch, now mended", "锁舌松动，已修好"},
    {"Equipment was being moved", "正在搬运设备"},
    {"Basement", "地下车库"},
    {"basement-hub", "地库车道控制器"},
    {"Basement in", "地库入口"},
    {"Basement out", "地库出口"},
    {"Yard", "后院"},
    {"yard-gate", "后院控制器"},
    {"Yard in", "后院入口"},
    {"Yard out", "后院出口"},
    {"Forecourt", "前广场"},
    {"forecourt-in", "前广场入口相机"},
    {"forecourt-out", "前广场出口相机"},
    {"Forecourt in", "前广场入口"},
    {"Forecourt out", "前广场出口"},
    {"Delivery", "送货"},
    {"Gave too much change", "多找了零钱"},
    {"Lunch", "午餐"},
};

static bool in_chinese;

/* In the order in which POSIX lets one variable overrule the next. */
static const char *locale_of_messages(void)
{
    static const char *const variables[] = {"LC_ALL", "LC_MESSAGES", "LANG"};
    for (size_t i = 0; i < COUNT_OF(variables); i++) {
        const char *locale = getenv(variables[i]);
        if (locale && *locale)
            return locale;
    }
    return "C";
}

void demo_choose_language(const char *language)
{
    in_chinese = text_starts_with(language ? language : locale_of_messages(), "zh");
}

const char *demo_word(const char *english)
{
    for (size_t i = 0; in_chinese && english && i < COUNT_OF(words); i++)
        if (text_equal(words[i].english, english))
            return words[i].chinese;
    return english;
}

/* NOLINTNEXTLINE(misc-no-recursion): the scenes' requests are shallow */
bool demo_translate(json_t *value)
{
    const char *key, *text = json_string_value(value), *word = demo_word(text);
    size_t index;
    json_t *inner;
    bool done = word == text || json_string_set(value, word) == 0;
    json_array_foreach (value, index, inner)
        done &= demo_translate(inner);
    json_object_foreach (value, key, inner)
        done &= demo_translate(inner);
    return done;
}

void demo_translate_table(const char *bytes, size_t size, struct buffer *out)
{
    for (size_t start = 0, end = 0; start < size; start = ++end) {
        char cell[64];
        while (end < size && !strchr(",\r\n", bytes[end]))
            end++;
        text_format(cell, sizeof cell, "%.*s", (int)(end - start), bytes + start);
        bool is_person = text_starts_with(cell, SAMPLE_PERSON);
        buffer_append_text(out, demo_word(is_person ? SAMPLE_PERSON : cell));
        buffer_append_text(out, is_person ? cell + strlen(SAMPLE_PERSON) : "");
        buffer_append(out, bytes + end, end < size);
    }
}
