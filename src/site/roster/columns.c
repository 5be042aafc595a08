#include "site/roster/columns.h"

#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "files/cell.h"

/* Each list is of folded words, with a space on both sides of each. */
static const struct {
    const char *header, *proper, *loose;
} fields[] = {
    [ROSTER_CARD] = {"Card", " card cardnumber 卡号 ",
                     " cardno cardnum cardid badgenumber 卡號 卡片号码 门禁卡号 "},
    [ROSTER_NAME] = {"Name", " name 姓名 ", " fullname employeename cardholder 名字 员工姓名 "},
    [ROSTER_ID] = {"ID", " id 工号 ",
                   " employeeid employeeno employeenumber staffid staffno 工號 员工编号 人员编号 "},
    [ROSTER_DEPARTMENT] = {"Department", " department 部门 ", " dept 部門 部门名称 "},
    [ROSTER_PIN] = {"PIN", " pin 密码 ", " pincode 密碼 "},
    [ROSTER_FROM] = {"From", " from 起始日期 ", " validfrom startdate fromdate 开始日期 生效日期 "},
    [ROSTER_TO] = {"To", " to 截止日期 ",
                   " validto validuntil enddate todate expires expirydate 结束日期 有效期至 "},
    [ROSTER_GROUPS] = {"Groups", " groups 权限组 ", " accessgroups accessgroup 權限組 "},
    [ROSTER_BLOCKED] = {"Blocked", " blocked 挂失 ", " 掛失 "},
};

const char *roster_field_header(enum roster_field field)
{
    return fields[field].header;
}

static enum roster_field field_named(const char *header, bool loose)
{
    char folded[64], word[sizeof folded + 2];

    if (!cell_fold(header, folded, sizeof folded))
        return ROSTER_UNKNOWN;
    text_format(word, sizeof word, " %s ", folded);
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (strstr(loose ? fields[i].loose : fields[i].proper, word))
            return (enum roster_field)i;
    return ROSTER_UNKNOWN;
}

/* A usual word for a field, or a word with a note after it: "To (last day)". */
static enum roster_field field_loosely_named(const char *header)
{
    char narrow[128];

    if (!cell_narrow(header, narrow, sizeof narrow))
        return ROSTER_UNKNOWN;
    narrow[strcspn(narrow, "(")] = '\0';
    enum roster_field field = field_named(narrow, false);
    return field != ROSTER_UNKNOWN ? field : field_named(narrow, true);
}

bool roster_is_card_header(const char *header)
{
    return field_loosely_named(header) == ROSTER_CARD;
}

static int64_t door_named(const char *name, const struct door_rows *doors)
{
    for (size_t i = 0; i < doors->count; i++)
        if (strcasecmp(doors->items[i].name, name) == 0)
            return doors->items[i].id;
    return 0;
}

/* The one door that has that name but for spaces and punctuation, or 0. */
static int64_t door_loosely_named(const char *name, const struct door_rows *doors)
{
    char wanted[DEVICE_NAME_SIZE], folded[DEVICE_NAME_SIZE];
    int64_t found = 0;

    if (!cell_fold(name, wanted, sizeof wanted) || !*wanted)
        return 0;
    for (size_t i = 0; i < doors->count; i++) {
        if (!cell_fold(doors->items[i].name, folded, sizeof folded) || !text_equal(folded, wanted))
            continue;
        if (found)
            return 0;
        found = doors->items[i].id;
    }
    return found;
}

struct roster_column roster_column_named(const char *header, const struct door_rows *doors)
{
    enum roster_field field = field_named(header, false);
    int64_t door = 0;

    if (field != ROSTER_UNKNOWN)
        return (struct roster_column){field};
    if (text_starts_with(header, ROSTER_DOOR_PREFIX))
        door = door_named(header + strlen(ROSTER_DOOR_PREFIX), doors);
    if (!door)
        door = door_named(header, doors);
    if (!door)
        door = door_loosely_named(header, doors);
    if (door)
        return (struct roster_column){ROSTER_DOOR, door};
    return (struct roster_column){field_loosely_named(header), .loose = true};
}
