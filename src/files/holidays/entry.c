#include "files/holidays/entry.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"

static bool has_any(const char *name, const char *const *words)
{
    for (; *words; words++)
        if (strcasestr(name, *words))
            return true;
    return false;
}

enum listed_as holiday_entry_mark(const char *name)
{
    static const char *const worked[] = {"（班）", "(班)",    "补班",        "補班",     "上班",
                                         "补行",   "workday", "working day", "work day", NULL};
    static const char *const off[] = {"（休）", "(休)", "假期", "放假", NULL};
    static const char *const not_worked[] = {
        "non-work", "non work", "nonwork", "no work", "not a work", "不上班", "不用上班",
        "无需上班", "停止上班", "不补班",  "不補班",  "非工作日",   NULL};

    if (has_any(name, not_worked))
        return LISTED_OFF;
    /* A working day is tested for first, since a name such as 上班(补春节假期) has both kinds of
     * word. */
    if (has_any(name, worked))
        return LISTED_WORKED;
    return has_any(name, off) ? LISTED_OFF : LISTED_PLAIN;
}

gh_status holiday_entry_add(struct holiday_file *file, struct listed_holiday entry, gh_error *err)
{
    /* Without "第2天/共7天", the days of one holiday have one name, and can be joined. */
    char *count = strstr(entry.name, " 第");
    if (count && strstr(count, "天/共"))
        *count = '\0';
    text_make_safe(entry.name);

    if (entry.last_day < entry.first_day)
        return FAIL(err, GH_INVALID, "a holiday's last day is before its first");
    if (entry.last_day - entry.first_day >= HOLIDAY_FILE_MAX_DAYS)
        return FAIL(err, GH_LIMIT, "'%s' lasts more than %d days: check its dates", entry.name,
                    HOLIDAY_FILE_MAX_DAYS);
    if (file->count == HOLIDAY_FILE_MAX_ENTRIES)
        return FAIL(err, GH_LIMIT, "a file may list at most %d holidays", HOLIDAY_FILE_MAX_ENTRIES);
    return ARRAY_PUSH(file, entry) ? GH_OK : FAIL_MEMORY(err);
}
