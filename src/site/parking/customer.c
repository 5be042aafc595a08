#include "site/parking/customer.h"

#include "base/text.h"
#include "site/parking/bill.h"
#include "store/access/cards.h"
#include "store/clock.h"
#include "store/parking/barred_plates.h"
#include "store/parking/tariffs.h"

gh_status customer_identify(struct db *db, const struct zone *zone, uint32_t seen, int64_t now,
                            struct customer *customer)
{
    *customer = (struct customer){seen};
    if (!seen)
        return GH_OK;
    struct card card;
    gh_status status = store_card_find(db, seen, &card);
    if (status == GH_OK) {
        gh_datetime time = zone_wall_time(zone, store_clock_for_dates(db, now));
        *customer = (struct customer){card.number, card_standing(&card, time), true};
        return store_pass_get(db, card.number, &customer->pass);
    }
    if (status != GH_NOT_FOUND)
        return status;
    TRY(store_visitor_card_find(db, seen, &customer->lent));
    if (customer->lent.number)
        customer->card = customer->lent.number;
    if (customer->lent.state != VISITOR_CARD_VALID)
        customer->standing = CARD_BLOCKED;
    return GH_OK;
}

gh_status customer_add_plate(struct db *db, const struct read_row *read, int64_t now,
                             struct customer *customer)
{
    struct barred_plate barred;
    struct customer holder;
    text_copy(customer->plate, sizeof customer->plate, read->plate);
    customer->colour = read->colour;
    customer->read_id = read->id;
    if (!read->plate[0])
        return GH_OK;
    TRY(store_plate_barred(db, read->plate, &barred));
    customer->barred = barred.barred;
    if (customer->has_holder || customer->standing != CARD_VALID)
        return GH_OK;
    TRY(store_pass_by_plate(db, read->plate, &customer->pass));
    TRY(customer_identify(db, db_zone(db), customer->pass.card, now, &holder));
    customer->by_plate = customer->pass.kind != PASS_NONE;
    customer->standing = holder.standing;
    return GH_OK;
}

bool customer_is_known(const struct customer *customer)
{
    return customer->has_holder || customer->lent.number;
}

enum pass_kind customer_kind(const struct customer *customer, int64_t lot_id)
{
    return !customer->pass.lot_id || customer->pass.lot_id == lot_id ? customer->pass.kind
                                                                     : PASS_NONE;
}

gh_status customer_terms(struct db *db, const struct customer *customer, int64_t lot_id,
                         struct terms *terms)
{
    struct lot *lot = &terms->lot;
    TRY(store_lot_get(db, lot_id, lot));
    int64_t usual_version = lot->tariff_version;
    TRY(store_tariff_load(db, usual_version, &terms->tariff));
    if (customer->colour)
        TRY(store_lot_tariff_for(db, lot, plate_colour_names[customer->colour],
                                 &lot->tariff_version));
    if (lot->tariff_version == usual_version)
        return GH_OK;
    /* A renewal pays for the lot's days of grace, so a pass has those whatever its car's class. */
    int64_t grace_days = terms->tariff.grace_days;
    enum expired_pass expired_pass = terms->tariff.expired_pass;
    TRY(store_tariff_load(db, lot->tariff_version, &terms->tariff));
    terms->tariff.grace_days = grace_days;
    terms->tariff.expired_pass = expired_pass;
    return GH_OK;
}

gh_status customer_arrival(struct db *db, const struct customer *customer, const struct lot *lot,
                           int64_t now, int64_t own, struct arrival *arrival)
{
    const struct pass *pass = &customer->pass;
    int64_t others = 0;
    if (pass->id)
        TRY(store_pass_cars_inside(db, pass->id, lot->id, own, &others));
    *arrival = (struct arrival){
        .standing = customer->standing,
        .has_holder = customer->has_holder || customer->by_plate,
        .pass = *pass,
        .lot_id = lot->id,
        .remind_days = lot->remind_days,
        .today = gh_date_to_days(zone_wall_time(db_zone(db), store_clock_for_dates(db, now)).date),
        .by_plate = customer->by_plate,
        .spaces_taken = pass->id && others >= pass->spaces,
        .barred = customer->barred,
    };
    if (pass->kind != PASS_STORED_VALUE)
        return GH_OK;
    return bill_wallet_funds(db, pass->card, &arrival->balance);
}

static void park_as(const struct customer *customer, enum pass_kind kind,
                    const struct tariff *tariff, const struct zone *zone, struct stay *stay)
{
    stay->kind = kind;
    stay->card = customer->card;
    stay->pass_id = kind == PASS_NONE ? 0 : customer->pass.id;
    stay->covered_until = kind == PASS_NONE ? 0 : pass_covers_until(&customer->pass, tariff, zone);
}

static void take_plate(const struct customer *customer, struct stay *stay)
{
    stay->plate_is_note = !customer->plate[0] && !customer->by_plate;
    stay->colour = customer->colour;
    text_copy(stay->plate, sizeof stay->plate,
              stay->plate_is_note ? customer->pass.plate : customer->plate);
}

struct stay customer_stay(const struct customer *customer, enum pass_kind kind,
                          const struct terms *terms, const struct zone *zone)
{
    struct stay stay = {.lot_id = terms->lot.id, .tariff_version = terms->lot.tariff_version};
    park_as(customer, kind, &terms->tariff, zone, &stay);
    take_plate(customer, &stay);
    return stay;
}

/* A stay keeps the tariff that it began under, unless its vehicle turns out to be of another
 * class. */
static gh_status take_class(struct db *db, const struct customer *customer, struct stay *stay,
                            struct terms *terms)
{
    TRY(customer_terms(db, customer, stay->lot_id, terms));
    if (!stay->tariff_version || stay->colour != customer->colour)
        stay->tariff_version = terms->lot.tariff_version;
    take_plate(customer, stay);
    return GH_OK;
}

gh_status customer_claim(struct db *db, const struct customer *customer, int64_t time,
                         struct stay *stay)
{
    struct terms terms;
    struct arrival arrival;
    TRY(take_class(db, customer, stay, &terms));
    TRY(customer_arrival(db, customer, &terms.lot, time, stay->id, &arrival));
    arrival.barred = false;
    struct admission admission = admission_decide(&arrival, &terms.tariff);
    park_as(customer, admission.admitted ? admission.kind : PASS_NONE, &terms.tariff, db_zone(db),
            stay);
    return GH_OK;
}

gh_status customer_claim_by_plate(struct db *db, const struct read_row *read, struct stay *stay)
{
    struct customer customer;
    struct terms terms;
    int64_t time = stay->entered ? stay->entered : read->time;
    TRY(customer_identify(db, db_zone(db), stay->card, time, &customer));
    TRY(customer_add_plate(db, read, time, &customer));
    return customer.has_holder ? take_class(db, &customer, stay, &terms)
                               : customer_claim(db, &customer, time, stay);
}
