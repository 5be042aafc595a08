#include "site/attendance/input.h"

#include "store/catalogue.h"

gh_status read_people_filter(struct op *op, struct people_filter *filter)
{
    struct person person;

    *filter = (struct people_filter){op_int(op, "person", 0), .after = op_int(op, "after", 0)};
    if (filter->person_id)
        TRY(person_get(op->db, filter->person_id, &person));
    if (!op_text(op, "department"))
        return GH_OK;
    return catalogue_find(op->db, &departments_catalogue, op_text(op, "department"),
                          &filter->department_id);
}

static gh_status read_day(struct op *op, const char *name, int32_t unbounded, int32_t *day)
{
    gh_date date;

    if (op_text(op, name)) {
        TRY(gh_date_parse(op_text(op, name), &date, op->err));
        *day = gh_date_to_days(date);
    } else if (op_has(op, name)) {
        *day = unbounded;
    }
    return GH_OK;
}

gh_status read_day_span(struct op *op, int32_t *first_day, int32_t *last_day)
{
    TRY(read_day(op, "from", NO_FIRST_DAY, first_day));
    TRY(read_day(op, "to", NO_LAST_DAY, last_day));
    return card_terms_check(&(struct card_terms){NO_PIN, *first_day, *last_day}, op->err);
}
