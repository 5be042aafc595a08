#include "site/attendance/input.h"

#include "base/text.h"
#include "site/access/fields.h"
#include "store/attendance/history.h"

gh_status attendance_read_filter(struct op *op, struct people_filter *filter)
{
    struct person person;

    *filter = (struct people_filter){op_int(op, "person", 0), .after = op_int(op, "after", 0)};
    if (filter->person_id)
        TRY(store_person_get(op->db, filter->person_id, &person));
    if (!op_text(op, "department"))
        return GH_OK;
    return store_department_find(op->db, op_text(op, "department"), &filter->department_id);
}

gh_status attendance_read_past_filter(struct op *op, struct people_filter *filter)
{
    gh_status status = attendance_read_filter(op, filter);

    if (status != GH_NOT_FOUND || !text_equal(op->err->field, "department"))
        return status;
    TRY(store_department_history_find(op->db, op_text(op, "department"), &filter->department_id));
    return filter->department_id ? GH_OK : status;
}

gh_status attendance_read_span(struct op *op, int32_t *first_day, int32_t *last_day)
{
    access_take_day_span(op, first_day, last_day);
    return card_terms_check(&(struct card_terms){NO_PIN, *first_day, *last_day, MINUTES_PER_DAY},
                            op->err);
}

gh_status attendance_read_month(struct op *op, int32_t *first_day, int32_t *last_day)
{
    const char *month = op_text(op, "month");
    gh_date day = gh_date_from_days(op_today(op));
    char text[2 * GH_DATE_TEXT_SIZE];

    if (month && (!text_format(text, sizeof text, "%s-01", month) ||
                  gh_date_parse(text, &day, NULL) != GH_OK))
        return FAIL_FIELD(op->err, GH_INVALID, "month", "'%s' is not a month; write it as 2027-01",
                          month);
    *first_day = attendance_month_start(gh_date_to_days(day));
    *last_day = attendance_month_end(*first_day);
    return GH_OK;
}

int32_t attendance_month_start(int32_t day)
{
    return day - gh_date_from_days(day).day + 1;
}

int32_t attendance_month_end(int32_t day)
{
    gh_date last = gh_date_from_days(day);

    for (last.day = 31; last.day > 28 && !gh_date_valid(last);)
        last.day--;
    return gh_date_to_days(last);
}

const char *attendance_month_name(int32_t day, char text[GH_DATE_TEXT_SIZE])
{
    gh_date date = gh_date_from_days(day);

    text_format(text, GH_DATE_TEXT_SIZE, "%04u-%02u", date.year, date.month);
    return text;
}
