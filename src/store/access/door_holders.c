#include "store/access/door_holders.h"

#include "rules/card_search.h"
#include "store/sql/columns.h"

static json_t *cards_meant(const char *text)
{
    struct card_readings cards = {0};
    json_t *numbers = json_array();
    if (text && card_search_read(text, &cards, NULL) != GH_OK)
        return numbers;
    for (size_t i = 0; i < cards.count; i++) {
        if (json_array_append_new(numbers, json_integer(cards.numbers[i])) != 0) {
            json_decref(numbers);
            return NULL;
        }
    }
    return numbers;
}

static gh_status find_cards(struct db *db, const struct door_holder_filter *filter,
                            int64_t last_person, const json_t *meant, struct id_list *numbers)
{
    return db_read_ids(
        db_select(
            db, SQL("SELECT c.number FROM people p INDEXED BY people_by_name"
                    " CROSS JOIN cards c ON c.person_id = p.id"
                    " WHERE (p.name_order, p.id) >="
                    " (coalesce((SELECT name_order FROM people WHERE id = ?2), x''), ?2)"
                    " AND (p.id != ?2 OR c.number > ?3)"
                    " AND (?4 IS NULL OR instr(fold(p.name), fold(?4)) OR p.key = ?4"
                    "  OR +c.number IN (SELECT value FROM json_each(?5))"
                    "  OR +c.low24 IN (SELECT value FROM json_each(?5)))"
                    " AND (EXISTS (SELECT 1 FROM card_doors WHERE card = c.number AND door_id = ?1)"
                    "  OR EXISTS (SELECT 1 FROM group_members m CROSS JOIN group_doors g USING "
                    "(group_id)"
                    "   WHERE m.person_id = p.id AND g.door_id = ?1))"
                    " ORDER BY p.name_order, p.id, c.number LIMIT ?6",
                    db_int(filter->door_id), db_int(last_person), db_int(filter->after),
                    db_text(filter->text), db_json(meant), db_int(filter->limit))),
        numbers);
}

gh_status store_door_holders(struct db *db, const struct door_holder_filter *filter,
                             struct id_list *numbers)
{
    int64_t last_person;
    TRY(db_get_int(db, &last_person,
                   SQL("SELECT person_id FROM cards WHERE number = ?", db_int(filter->after))));
    if (filter->after && !last_person)
        return FAIL_FIELD(db_error(db), GH_CONFLICT, "after",
                          "the last card of the page before has been removed: start again from "
                          "the first page");
    json_t *meant = cards_meant(filter->text);
    gh_status status =
        meant ? find_cards(db, filter, last_person, meant, numbers) : FAIL_MEMORY(db_error(db));
    json_decref(meant);
    return status;
}

gh_status store_door_holder_describe(struct db *db, int64_t person_id, json_t **holder)
{
    return db_get_object(db, holder,
                         SQL("SELECT p.name, p.key, d.name AS department, p.id AS person"
                             " FROM people p LEFT JOIN departments d ON d.id = p.department_id"
                             " WHERE p.id = ?",
                             db_int(person_id)));
}
