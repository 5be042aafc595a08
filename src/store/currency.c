#include "store/currency.h"

#include "base/base.h"
#include "base/text.h"
#include "store/sql/db.h"

#define CURRENCIES                                                                                 \
    "SELECT coalesce(v.rules ->> 'currency', 'CNY'), v.rules ->> 'decimals', l.name FROM lots l"
#define LOT_CURRENCIES                                                                             \
    CURRENCIES " JOIN tariffs t ON t.id = l.tariff_id JOIN tariff_versions v ON v.id = t.version"  \
               " ORDER BY l.id"
/* The currencies of the lots' tariffs, including those for classes of vehicle. */
#define ALL_LOT_CURRENCIES                                                                         \
    CURRENCIES " JOIN tariffs t ON t.id = l.tariff_id"                                             \
               " OR t.id IN (SELECT tariff_id FROM lot_tariffs WHERE lot_id = l.id)"               \
               " JOIN tariff_versions v ON v.id = t.version ORDER BY l.id"

static struct currency currency_in(const struct db_rows *rows)
{
    struct currency currency;
    currency_from_code(db_column_text(rows, 0), &currency);
    if (!db_column_is_null(rows, 1))
        currency.decimals = (unsigned)db_column_int(rows, 1);
    return currency;
}

gh_status store_site_currency(struct db *db, struct currency *currency)
{
    currency_from_code("CNY", currency);
    struct db_rows rows = db_select(db, SQL(LOT_CURRENCIES " LIMIT 1"));
    if (db_next(&rows))
        *currency = currency_in(&rows);
    return db_close(&rows);
}

gh_status store_lot_with_other_decimals(struct db *db, unsigned decimals, char *name, size_t size)
{
    name[0] = '\0';
    struct db_rows rows = db_select(db, SQL(ALL_LOT_CURRENCIES));
    while (db_next(&rows))
        if (currency_in(&rows).decimals != decimals)
            text_copy(name, size, db_column_text(&rows, 2));
    return db_close(&rows);
}

gh_status store_holds_amounts(struct db *db, bool *holds)
{
    int64_t found;
    TRY(db_get_int(
        db, &found,
        SQL("SELECT EXISTS (SELECT 1 FROM stays) OR EXISTS (SELECT 1 FROM parking_ledger)"
            " OR EXISTS (SELECT 1 FROM wallet_ledger WHERE amount)"
            " OR EXISTS (SELECT 1 FROM passes WHERE monthly_fee)"
            " OR EXISTS (SELECT 1 FROM shifts WHERE opening_cash OR counted)")));
    *holds = found;
    return GH_OK;
}
