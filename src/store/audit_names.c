#include "store/audit_names.h"

#include "base/base.h"
#include "base/text.h"
#include "store/currency.h"
#include "store/sql/db.h"
#include "util/json.h"

#define PERSON "SELECT name, id AS person_id FROM people WHERE id = ?"
#define PERSON_IN(table)                                                                           \
    "SELECT p.name, t.person_id FROM " table " t JOIN people p ON p.id = t.person_id"              \
    " WHERE t.id = ?"
/* A car is named by its plate, or else by its card. */
#define CAR_IN(table)                                                                              \
    "SELECT nullif(s.plate, '') AS name, coalesce(s.card, t.card) AS 'card:card' FROM " table      \
    " t LEFT JOIN stays s ON s.id = t.stay_id WHERE t.id = ?"
#define PASS                                                                                       \
    "SELECT (SELECT min(plate) FROM pass_plates WHERE pass_id = p.id) AS name,"                    \
    " card AS 'card:card' FROM passes p WHERE id = ?"
#define PAYMENT                                                                                    \
    "SELECT coalesce(nullif(s.plate, ''), (SELECT min(plate) FROM pass_plates"                     \
    " WHERE pass_id = t.pass_id)) AS name, t.card AS 'card:card' FROM parking_ledger t"            \
    " LEFT JOIN stays s ON s.id = t.stay_id WHERE t.id = ?"

/* The members that hold an id. A query gives a "name" or a "card", and perhaps a "person_id". */
static const struct reference {
    const char *member, *query;
    const char *action; /* Only for actions that begin with this. */
} references[] = {
    {"person", PERSON},
    {"person_id", PERSON},
    {"except", PERSON},
    {"overtaken", PERSON},
    {"people", PERSON, "people "},
    {"people", PERSON, "roll-calls mark"},
    {"stay", "SELECT nullif(plate, '') AS name, card AS 'card:card' FROM stays WHERE id = ?"},
    {"pass", PASS},
    {"payment", PAYMENT},
    {"corrects", PAYMENT},
    {"exception", CAR_IN("parking_exceptions")},
    {"shift", "SELECT operator AS name FROM shifts WHERE id = ?"},
    {"holiday", "SELECT name FROM holidays WHERE id = ?"},
    {"id", PERSON_IN("leave"), "leave "},
    {"id", PERSON_IN("swipe_corrections"), "corrections "},
    {"id",
     "SELECT coalesce(p.name, d.name, s.name, r.name) AS name, a.person_id FROM work_assignments a"
     " LEFT JOIN people p ON p.id = a.person_id LEFT JOIN departments d ON d.id = a.department_id"
     " LEFT JOIN work_shifts s ON s.id = a.shift_id LEFT JOIN work_rotas r ON r.id = a.rota_id"
     " WHERE a.id = ?",
     "work-shifts "},
    {"id", "SELECT coalesce(e.door, e.device) AS name FROM events e WHERE e.id = ?", "alarms "},
    {"id", "SELECT started_at AS 'name:time' FROM roll_calls WHERE id = ?", "roll-calls "},
};

static const struct reference *reference_of(const char *action, const char *member)
{
    for (const struct reference *row = references; row < references + COUNT_OF(references); row++)
        if (text_equal(row->member, member) &&
            (!row->action || text_starts_with(action, row->action)))
            return row;
    return NULL;
}

bool store_audit_is_named(const char *action, const char *member)
{
    return reference_of(action, member) != NULL;
}

gh_status store_audit_names_new(struct db *db, json_t **names)
{
    struct currency currency;
    TRY(store_site_currency(db, &currency));
    *names = json_pack("{ss si s[]}", "currency", currency.code, "decimals", (int)currency.decimals,
                       "names");
    return *names ? GH_OK : FAIL_MEMORY(db_error(db));
}

const char *store_audit_name(const json_t *names, const char *member, json_int_t id)
{
    size_t index;
    const json_t *known;
    json_array_foreach (json_object_get(names, "names"), index, known)
        if (json_integer_value(json_object_get(known, "ref")) == id &&
            text_equal(member_text(known, "member"), member))
            return member_text(known, "name");
    return NULL;
}

static gh_status add_name(struct db *db, const struct reference *reference, const json_t *number,
                          json_t *names)
{
    json_int_t id = json_integer_value(number);
    json_t *row;
    if (!id || store_audit_name(names, reference->member, id))
        return GH_OK;
    TRY(db_get_object(db, &row, SQL(reference->query, db_int(id))));
    const char *name = member_text(row, member_text(row, "name") ? "name" : "card");
    json_t *person = json_object_get(row, "person_id");
    bool failed =
        name && json_array_append_new(json_object_get(names, "names"),
                                      json_pack("{ss sI ss sO*}", "member", reference->member,
                                                "ref", id, "name", name, "person_id",
                                                json_is_integer(person) ? person : NULL)) != 0;
    json_decref(row);
    return failed ? FAIL_MEMORY(db_error(db)) : GH_OK;
}

gh_status store_audit_names_add(struct db *db, const char *action, const json_t *record,
                                json_t *names)
{
    const char *member;
    json_t *value;
    json_object_foreach ((json_t *)record, member, value) {
        const struct reference *reference = reference_of(action, member);
        if (!reference)
            continue;
        TRY(add_name(db, reference, value, names));
        for (size_t i = 0; i < MIN(json_array_size(value), AUDIT_MOST_LISTED); i++)
            TRY(add_name(db, reference, json_array_get(value, i), names));
    }
    return GH_OK;
}
