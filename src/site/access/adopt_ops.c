/* Makes the cards that came with a board the site's own, with their doors, dates and hours. */
#include "base/text.h"
#include "rules/card_number.h"
#include "site/access/apply.h"
#include "site/access/board_ops.h"
#include "site/access/ops.h"
#include "site/clock/clock.h"
#include "store/access/calendar.h"
#include "store/access/cards.h"
#include "store/access/catalogue.h"
#include "store/door/board_permissions.h"
#include "store/door/board_profiles.h"
#include "store/doors.h"

enum {
    NAME_STEM_SIZE = 49 /* Leaves room in a name of 64 for what is added to a device's. */
};

struct adoption {
    struct op *op;
    struct board_sync board;
    char stem[NAME_STEM_SIZE];
    int32_t today;
    int64_t door_ids[BOARD_DOORS + 1];
    int64_t schedule_ids[PROFILE_COUNT];
    int cards, known_cards, schedules, skipped, merged;
};

static gh_status find_doors(struct adoption *a)
{
    struct door_rows doors = {0};
    gh_status status = store_doors(a->op->db, a->board.device_id, &doors);

    for (size_t i = 0; i < doors.count; i++)
        a->door_ids[doors.items[i].number] = doors.items[i].id;
    ARRAY_FREE(&doors);
    return status;
}

/* A door that the site has not named gets a name, or its people would be shut out. */
static gh_status ensure_door(struct adoption *a, unsigned number)
{
    struct door_row door = {.device_id = a->board.device_id, .number = number};

    if (a->door_ids[number])
        return GH_OK;
    text_format(door.name, sizeof door.name, "%s %u", a->stem, number);
    TRY(store_door_save(a->op->db, &door));
    return find_doors(a);
}

static gh_status add_schedule(struct adoption *a, unsigned head, const struct period_list *periods)
{
    struct db *db = a->op->db;
    char name[DEVICE_NAME_SIZE];
    int64_t *id = &a->schedule_ids[head], taken;

    text_format(name, sizeof name, "%s #%u", a->stem, head);
    for (unsigned copy = 2;
         store_catalogue_find(db, &store_schedules_catalogue, name, &taken) == GH_OK; copy++)
        text_format(name, sizeof name, "%s #%u (%u)", a->stem, head, copy);
    a->schedules++;
    TRY(store_schedule_add(db, name, id));
    TRY(store_schedule_set_ignore_holidays(db, *id, true));
    return store_schedule_set_periods(db, *id, periods);
}

static gh_status ensure_schedule(struct adoption *a, unsigned head)
{
    struct profile_rows chain;
    struct period_list periods = {0};
    bool fits = true;

    if (a->schedule_ids[head])
        return GH_OK;
    TRY(store_profiles_follow(a->op->db, a->board.device_id, head, &chain));
    for (size_t i = 0; i < chain.count && fits; i++) {
        struct profile profile = profile_unpack(&chain.items[i].have);

        fits = profile_to_periods(&profile, &a->board.limits, &periods);
    }

    gh_status status = fits ? add_schedule(a, head, &periods) : FAIL_MEMORY(a->op->err);
    ARRAY_FREE(&periods);
    return status;
}

static struct card card_of(const struct adoption *a, const struct permission *held)
{
    struct card card = {held->key.card, .terms = OPEN_TERMS, .first_card = held->first_card};

    card.multi_group = held->multi_group <= MULTI_GROUP_MAX ? held->multi_group : 0;
    card.terms.pin = held->pin <= PIN_MAX ? held->pin : NO_PIN;
    if (held->first_day > a->board.limits.first_day)
        card.terms.first_day = held->first_day;
    if (held->last_day < a->board.limits.last_day)
        card.terms.last_day = held->last_day;
    return card;
}

/*
 * A card has one PIN and one validity. The site's values win; otherwise the card's first entry
 * gives them.
 */
static gh_status ensure_card(struct adoption *a, struct card *card, bool met_before)
{
    struct db *db = a->op->db;
    struct person holder = {0};
    struct card known;
    gh_status status = store_card_find(db, card->number, &known);

    if (status == GH_OK) {
        a->known_cards += !met_before;
        a->merged += !card_terms_equal(&known.terms, &card->terms);
        *card = known;
    }
    if (status != GH_NOT_FOUND)
        return status;
    a->cards++;
    TRY(store_person_save(db, &holder));
    card->person_id = holder.id;
    return store_card_add(db, card);
}

/* Returns the doors that an entry can still open, with door 1 as bit 0. */
static unsigned doors_opened(const struct adoption *a, const struct permission *held)
{
    unsigned doors = 0, count = board_family(a->board.serial)->count_doors(a->board.serial);

    if (held->key.card <= CARD_LAST_RESERVED || held->last_day < MAX(held->first_day, a->today))
        return 0;
    for (unsigned door = 1; door <= count; door++)
        if (permission_profile(held, door) != PROFILE_NEVER)
            doors |= 1U << (door - 1);
    return doors;
}

static gh_status adopt_door(struct adoption *a, uint32_t card, unsigned door, unsigned head)
{
    TRY(ensure_door(a, door));
    TRY(ensure_schedule(a, head));
    return store_card_set_door(a->op->db, card,
                               (struct door_grant){a->door_ids[door], a->schedule_ids[head]});
}

static gh_status adopt_all(struct adoption *a, const struct permission_rows *rows)
{
    uint32_t previous = 0;

    for (size_t i = 0; i < rows->count; i++) {
        struct permission held = permission_unpack(rows->items[i].key, &rows->items[i].have);
        struct card card = card_of(a, &held);
        unsigned doors = doors_opened(a, &held);

        if (!doors) {
            a->skipped++;
            continue;
        }
        TRY(ensure_card(a, &card, held.key.card == previous));
        for (unsigned door = 1; door <= BOARD_DOORS; door++)
            if (doors >> (door - 1) & 1)
                TRY(adopt_door(a, card.number, door, permission_profile(&held, door)));
        previous = held.key.card;
    }
    return GH_OK;
}

gh_status sync_adopt(struct op *op)
{
    struct adoption a = {op, .today = site_clock_today(op->site),
                         .schedule_ids[PROFILE_ALWAYS] = SCHEDULE_ALWAYS};
    struct permission_rows rows = {0};

    text_copy(a.stem, sizeof a.stem, op_text(op, "device"));
    TRY(access_find_read_board(op, &a.board));
    TRY(find_doors(&a));

    gh_status status = store_permissions_inherited(op->db, a.board.device_id, 0, UINT32_MAX, &rows);
    if (status == GH_OK)
        status = adopt_all(&a, &rows);
    ARRAY_FREE(&rows);
    TRY(status);
    TRY(store_permissions_release_all(op->db, a.board.device_id));
    TRY(store_profiles_retire_inherited(op->db, a.board.device_id));
    TRY(access_apply(op));
    return op_reply(op, json_pack("{si si si si si}", "new_cards", a.cards, "known_cards",
                                  a.known_cards, "schedules", a.schedules, "skipped", a.skipped,
                                  "merged", a.merged));
}
