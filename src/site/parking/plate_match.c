#include "site/parking/plate_match.h"

#include <stdlib.h>

#include "base/base.h"
#include "store/parking/stay_plates.h"

enum {
    MOST_CANDIDATES = 12,
};

struct near_search {
    const char *plate;
    int64_t count, stay_id;
};

static void count_if_near(void *context, int64_t stay_id, const char *plate, bool has_card)
{
    struct near_search *search = context;
    (void)has_card;
    if (!plate_is_near(plate, search->plate))
        return;
    search->count++;
    search->stay_id = stay_id;
}

gh_status plate_match_find(struct db *db, int64_t lot_id, const struct read_row *read,
                           enum plate_match *match, struct stay *stay)
{
    struct near_search search = {read->plate};
    TRY(store_stay_open_by_plate(db, lot_id, read->plate, 0, stay));
    *match = stay->id ? MATCH_EXACT : MATCH_NONE;
    if (stay->id || !read->plate[0])
        return GH_OK;

    TRY(store_stay_last_by_plate(db, read->plate, stay));
    if (stay->lot_id == lot_id && stay->left &&
        llabs(read->time - stay->left) <= PLATE_JUST_LEFT_SECONDS) {
        *match = MATCH_JUST_LEFT;
        return GH_OK;
    }

    TRY(store_stay_plates_visit(db, lot_id, read->plate, count_if_near, &search));
    if (search.count == 1)
        TRY(store_stay_get(db, search.stay_id, stay));
    /* A near plate must never ride on a pass, or be paid for from a wallet. */
    if (search.count == 1 && stay->kind == PASS_NONE) {
        *match = MATCH_NEAR;
        return GH_OK;
    }
    *match = search.count ? MATCH_UNSURE : MATCH_NONE;
    *stay = (struct stay){0};
    return GH_OK;
}

struct candidate {
    int64_t stay_id;
    unsigned distance;
};

struct shortlist {
    const char *plate;
    struct candidate best[MOST_CANDIDATES + 1];
    size_t count;
};

static bool is_likelier(struct candidate a, struct candidate b)
{
    return a.distance != b.distance ? a.distance < b.distance : a.stay_id > b.stay_id;
}

static void shortlist_if_likely(void *context, int64_t stay_id, const char *plate, bool has_card)
{
    struct shortlist *list = context;
    struct candidate candidate = {stay_id, plate_distance(plate, list->plate)};
    /* A car that came with neither plate nor card can be found in no other way. */
    if (candidate.distance == PLATE_UNLIKE && (plate[0] || has_card))
        return;
    size_t place = list->count;
    for (; place && is_likelier(candidate, list->best[place - 1]); place--)
        list->best[place] = list->best[place - 1];
    list->best[place] = candidate;
    list->count = MIN(list->count + 1, (size_t)MOST_CANDIDATES);
}

static gh_status describe_all(struct db *db, const struct shortlist *list, json_t *stays)
{
    for (size_t i = 0; i < list->count; i++) {
        json_t *stay;
        TRY(store_stay_describe(db, list->best[i].stay_id, &stay));
        if (json_array_append_new(stays, stay) != 0)
            return FAIL_MEMORY(db_error(db));
    }
    return GH_OK;
}

gh_status plate_match_candidates(struct db *db, int64_t lot_id, const char *plate, json_t **stays)
{
    struct shortlist list = {plate};
    TRY(store_stay_plates_visit(db, lot_id, NULL, shortlist_if_likely, &list));
    *stays = json_array();
    gh_status status = *stays ? describe_all(db, &list, *stays) : FAIL_MEMORY(db_error(db));
    if (status != GH_OK) {
        json_decref(*stays);
        *stays = NULL;
    }
    return status;
}
