#include "site/roster/columns.h"

#include <string.h>
#include <strings.h>

#include "base/base.h"
#include "base/text.h"
#include "files/cell.h"

#define DOOR_WORD "door:"

enum {
    LISTS = ROSTER_UNKNOWN - ROSTER_PROPER
};

/*
 * For each field, lists of proper, usual, likely and possible headings. They are folded, with a
 * space on both sides of each. Add only to the last two: a usual heading whose values do not fit
 * refuses the file, and so would stop imports that work.
 */
/* clang-format off */
static const struct {
    const char *word, *heading, *lists[LISTS];
} fields[] = {
    [ROSTER_CARD] = {"card", "Card", {
        " card cardnumber 卡号 ",
        " cardno cardnum cardid badgenumber 卡號 卡片号码 门禁卡号 ",
        " cardnr cardnumber1 cardno1 card1 cardcode accesscard accesscardno accesscardnumber"
        " badgeno badgeid fobnumber fobno fobid keyfob credentialnumber tokennumber tagnumber tagid"
        " rfid rfidcard rfidnumber iccard iccardno proximitycard kartennummer 卡号1 主卡号 卡片编号"
        " 卡编号 卡号码 卡片号 ic卡号 id卡号 物理卡号 射频卡号 考勤卡号 员工卡号 感应卡号 門禁卡號 ",
        " badge fob credential 门禁卡 "}},
    [ROSTER_NAME] = {"name", "Name", {
        " name 姓名 ",
        " fullname employeename cardholder 名字 员工姓名 ",
        " personname personnelname staffname cardholdername holdername displayname workername"
        " studentname membername residentname 人员姓名 用户姓名 持卡人 持卡人姓名 职工姓名 学生姓名"
        " 人员名称 员工名称 員工姓名 人員姓名 ",
        " username 用户名 用户名称 "}},
    [ROSTER_ID] = {"id", "ID", {
        " id 工号 ",
        " employeeid employeeno employeenumber staffid staffno 工號 员工编号 人员编号 ",
        " personid personno personnelid personnelno personnelnumber empid empno empcode"
        " employeecode staffnumber staffcode payrollnumber payrollno workerid workerno workno"
        " associateid studentid studentno studentnumber personalnummer 员工工号 员工号 人员工号 职工号"
        " 职工编号 人员id 员工id 学号 学工号 員工編號 人員編號 ",
        " userid userno usernumber acno enrollnumber 用户编号 用户id 考勤号码 考勤号 登记号码 "}},
    [ROSTER_DEPARTMENT] = {"department", "Department", {
        " department 部门 ",
        " dept 部門 部门名称 ",
        " departmentname deptname abteilung 部门班组 所属部门 所在部门 部門名稱 所屬部門 ",
        " organization organisation organizationname orgunit division team 组织 所属组织 组织名称"
        " 组织机构 班组 科室 班级 "}},
    [ROSTER_PHONE] = {"phone", "Phone", {
        "", "",
        " phone phonenumber phoneno mobile mobilephone mobilenumber mobileno cellphone 电话 电话号码"
        " 手机 手机号 手机号码 联系电话 移动电话 電話 手機 手機號碼 聯絡電話 ",
        " tel telephone telephonenumber contactnumber workphone telefon 联系方式 "}},
    [ROSTER_PIN] = {"pin", "PIN", {
        " pin 密码 ",
        " pincode 密碼 ",
        " pinnumber doorpin keypadpin keypadcode cardpin cardpassword deviceverificationpassword"
        " 开门密码 门禁密码 卡密码 卡片密码 设备验证密码 pin码 ",
        " password passcode 用户密码 人员密码 "}},
    [ROSTER_FROM] = {"from", "From", {
        " from 起始日期 ",
        " validfrom startdate fromdate 开始日期 生效日期 ",
        " activedate activationdate activatedate activation activefrom effectivedate effectivetime"
        " effectivefrom effectivestarttime validityfrom validitystart validstart validstarttime"
        " startofvalidity startofeffectiveperiod datefrom begindate firstday 生效时间 启用日期"
        " 启用时间 有效期开始 有效期开始时间 有效期开始日期 有效开始时间 有效开始日期 有效期起 有效期自"
        " 有效期从 有效起始日期 開始日期 生效時間 ",
        " start starttime begintime contractstart contractstartdate 开始时间 起始时间 开始 起始 "}},
    [ROSTER_TO] = {"to", "To", {
        " to 截止日期 ",
        " validto validuntil enddate todate expires expirydate 结束日期 有效期至 ",
        " deactivedate deactivatedate deactivationdate deactivation expiry expirytime expiration"
        " expirationdate expirationtime expiredate expiretime expireson expdate cardexpiry"
        " cardexpirydate activeuntil effectiveto effectiveendtime validtill validthru validthrough"
        " validityto validityend validend validendtime endofvalidity endofeffectiveperiod dateto"
        " lastday until 失效时间 失效日期 到期日期 到期时间 到期日 过期日期 过期时间 截止时间 截至日期"
        " 终止日期 停用日期 有效期结束 有效期结束时间 有效期结束日期 有效结束时间 有效结束日期 有效期止"
        " 有效期到 有效期截止 有效截止日期 結束日期 失效時間 ",
        " end endtime terminationdate leavingdate lastworkingday contractend contractenddate"
        " 结束时间 结束 截止 有效期 离职日期 "}},
    [ROSTER_GROUPS] = {"groups", "Groups", {
        " groups 权限组 ",
        " accessgroups accessgroup 權限組 ",
        " accesslevel accesslevels permissiongroup permissiongroups 门禁权限组 门禁组 权限组名称 ",
        ""}},
    [ROSTER_BLOCKED] = {"blocked", "Blocked", {
        " blocked 挂失 ",
        " 掛失 ",
        " carddisabled suspended inactive blacklist blacklisted 是否挂失 已挂失 禁用 是否禁用 停用"
        " 黑名单 ",
        " lost "}},
    [ROSTER_FIRST_NAME] = {"first_name", "First name", {
        "", "",
        " firstname givenname givennames forename forenames namefirst legalfirstname vorname prénom"
        " 名 ",
        " first "}},
    [ROSTER_LAST_NAME] = {"last_name", "Last name", {
        "", "",
        " lastname surname familyname namelast legallastname nachname 姓 姓氏 ",
        " last "}},
    [ROSTER_FACILITY] = {"facility_code", "Facility code", {
        "", "",
        " facilitycode cardfacilitycode faccode fc 设施代码 设施码 卡区号 区位码 ",
        " facility sitecode 区号 "}},
    [ROSTER_ENABLED] = {"enabled", "Enabled", {
        "", "",
        " accesscontrol accessenabled enabled cardenabled active isactive 门禁 启用门禁 是否启用 启用"
        " 是否在职 是否有效 門禁 ",
        " status cardstatus cardstate employeestatus employmentstatus 状态 卡状态 卡片状态 人员状态"
        " 员工状态 在职状态 "}},
    [ROSTER_DOOR] = {"door", "Door", {"", "", "", ""}},
    [ROSTER_IGNORED] = {"ignore", "", {"", "", "", ""}},
};
/* clang-format on */

const char *roster_field_heading(enum roster_field field)
{
    return fields[field].heading;
}

static struct roster_meaning field_named(const char *heading)
{
    char folded[64], word[sizeof folded + 2];

    if (!cell_fold(heading, folded, sizeof folded) || !*folded)
        return ROSTER_NO_MEANING;
    text_format(word, sizeof word, " %s ", folded);
    for (unsigned list = 0; list < LISTS; list++)
        for (size_t i = 0; i < COUNT_OF(fields); i++)
            if (strstr(fields[i].lists[list], word))
                return (struct roster_meaning){(enum roster_field)i, ROSTER_PROPER + list};
    return ROSTER_NO_MEANING;
}

/* Matches one half of a heading in two languages, such as "卡号 Card No". */
static struct roster_meaning half_named(const char *heading, bool chinese)
{
    char half[128];
    size_t size = 0;

    for (; *heading && size < sizeof half - 1; heading++)
        if (((unsigned char)*heading >= 0x80) == chinese)
            half[size++] = *heading;
    half[size] = '\0';
    return field_named(half);
}

/* Also matches a heading with a note after it, such as "To (last day)", or in two languages. */
static struct roster_meaning field_loosely_named(const char *heading)
{
    char narrow[128];

    if (!cell_narrow(heading, narrow, sizeof narrow))
        return ROSTER_NO_MEANING;
    narrow[strcspn(narrow, "(")] = '\0';

    struct roster_meaning meaning = field_named(narrow);
    if (meaning.certainty != ROSTER_UNKNOWN) {
        meaning.certainty = MAX(meaning.certainty, ROSTER_USUAL);
        return meaning;
    }
    meaning = half_named(narrow, true);
    meaning.certainty = MAX(meaning.certainty, ROSTER_LIKELY);
    return meaning.field == half_named(narrow, false).field ? meaning : ROSTER_NO_MEANING;
}

static int64_t door_named(const char *name, const struct door_rows *doors)
{
    for (size_t i = 0; i < doors->count; i++)
        if (strcasecmp(doors->items[i].name, name) == 0)
            return doors->items[i].id;
    return 0;
}

/* Returns the only door that has that name, ignoring spaces and punctuation; or 0. */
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

struct roster_meaning roster_meaning_of(const char *heading, const struct door_rows *doors)
{
    struct roster_meaning field = field_named(heading);
    int64_t door = 0;

    if (field.certainty == ROSTER_PROPER)
        return field;
    if (text_starts_with(heading, ROSTER_DOOR_PREFIX))
        door = door_named(heading + strlen(ROSTER_DOOR_PREFIX), doors);
    if (text_starts_with(heading, ROSTER_CHINESE_DOOR_PREFIX))
        door = door_named(heading + strlen(ROSTER_CHINESE_DOOR_PREFIX), doors);
    if (!door)
        door = door_named(heading, doors);
    if (!door)
        door = door_loosely_named(heading, doors);
    if (door)
        return (struct roster_meaning){ROSTER_DOOR, ROSTER_PROPER, door};
    return field_loosely_named(heading);
}

const char *roster_meaning_word(struct roster_meaning meaning, const struct door_rows *doors,
                                char word[ROSTER_WORD_SIZE])
{
    text_copy(word, ROSTER_WORD_SIZE, fields[meaning.field].word);
    for (size_t i = 0; meaning.field == ROSTER_DOOR && i < doors->count; i++)
        if (doors->items[i].id == meaning.door_id)
            text_format(word, ROSTER_WORD_SIZE, DOOR_WORD "%s", doors->items[i].name);
    return word;
}

struct roster_meaning roster_meaning_parse(const char *word, const struct door_rows *doors)
{
    bool marked = strncasecmp(word, DOOR_WORD, strlen(DOOR_WORD)) == 0;
    int64_t door = marked ? door_named(word + strlen(DOOR_WORD), doors) : 0;
    struct roster_meaning meaning = roster_meaning_of(word, doors);

    if (door)
        return (struct roster_meaning){ROSTER_DOOR, ROSTER_CHOSEN, door};
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        if (i != ROSTER_DOOR && strcasecmp(word, fields[i].word) == 0)
            return (struct roster_meaning){(enum roster_field)i, ROSTER_CHOSEN};
    if (meaning.certainty != ROSTER_UNKNOWN)
        meaning.certainty = ROSTER_CHOSEN;
    return meaning;
}
