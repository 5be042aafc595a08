#include "site/access/schedule_hours.h"

#include "base/text.h"
#include "files/cell.h"
#include "rules/week.h"
#include "site/access/fields.h"

json_t *schedule_hours_json(const struct period_list *periods)
{
    char text[400] = "", start[MINUTE_TEXT_SIZE], end[MINUTE_TEXT_SIZE];

    for (const struct period *p = periods->items; p < periods->items + periods->count; p++) {
        const char *gap = *text ? "; " : "";

        for (unsigned day = 1; day <= DAY_HOLIDAY; day++) {
            if (p->days & DAY_BIT(day)) {
                text_append(text, sizeof text, "%s%s", gap, day_names[day - 1]);
                gap = ",";
            }
        }
        text_append(text, sizeof text, " %s-%s", minute_format(p->start, start),
                    minute_format(p->end, end));
    }
    return json_string(text);
}
