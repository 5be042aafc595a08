#include "store/sql/columns.h"

#include <string.h>

int32_t db_column_or(const struct db_rows *rows, int column, int32_t usual)
{
    return db_column_is_null(rows, column) ? usual : (int32_t)db_column_int(rows, column);
}

struct card_terms db_column_terms(const struct db_rows *rows, int first_column)
{
    return (struct card_terms){
        .pin = (uint32_t)db_column_int(rows, first_column),
        .first_day = db_column_or(rows, first_column + 1, NO_FIRST_DAY),
        .last_day = db_column_or(rows, first_column + 2, NO_LAST_DAY),
        .end_minute = db_column_or(rows, first_column + 3, MINUTES_PER_DAY),
        .start_minute = db_column_or(rows, first_column + 4, 0),
    };
}

struct card db_column_card(const struct db_rows *rows)
{
    return (struct card){
        .number = (uint32_t)db_column_int(rows, 0),
        .person_id = db_column_int(rows, 1),
        .blocked = db_column_int(rows, 2),
        .replaced_by = (uint32_t)db_column_int(rows, 3),
        .first_card = db_column_int(rows, 4),
        .multi_group = (uint8_t)db_column_int(rows, 5),
        .terms = db_column_terms(rows, 6),
        .holder_leaves = !db_column_is_null(rows, 11),
        .holder_last_day = (int32_t)db_column_int(rows, 11),
        .block_reason = (enum block_reason)db_column_int(rows, 12),
    };
}

struct packed db_column_packed(const struct db_rows *rows, int column)
{
    size_t size;
    const uint8_t *bytes = db_column_blob(rows, column, &size);
    struct packed packed = {bytes != NULL};

    if (bytes)
        memcpy(packed.bytes, bytes, MIN(size, PACKED_SIZE));
    return packed;
}

gh_status db_read_ids(struct db_rows rows, struct id_list *ids)
{
    ids->count = 0;
    while (db_next(&rows))
        db_check_row_memory(&rows, ARRAY_PUSH(ids, db_column_int(&rows, 0)));
    return db_close(&rows);
}
