/*
 * The orders in which people expect to read names: Latin letters first, then Chinese by pinyin, and
 * 2 before 10.
 *
 * The order can change with ICU's version, and other programs must be able to open the file. So no
 * stored index or trigger uses a collation: people have sort keys, which are made again when need
 * be.
 */
#include <pthread.h>
#include <string.h>
#include <unicode/ucol.h>
#include <unicode/ustring.h>

#include "base/base.h"
#include "base/text.h"
#include "store/sql/connection.h"

enum {
    HAN_SIZE = 3, /* In UTF-8. */
    LONGEST_NAME = 400,
    LONGEST_KEY = 256,    /* Names that are equal up to this length are sorted by id. */
    SURNAMES_VERSION = 1, /* Raise it with any change to the keys. */
};

/*
 * Characters that are pronounced differently as a surname. Each is paired with a character that
 * always has that pronunciation.
 */
static const struct {
    char written[HAN_SIZE + 1], read_as[HAN_SIZE + 1];
} surnames[] = {
    {"曾", "增"}, {"单", "善"}, {"解", "谢"}, {"仇", "求"}, {"区", "欧"}, {"查", "渣"},
    {"朴", "瓢"}, {"沈", "审"}, {"翟", "宅"}, {"缪", "妙"}, {"卜", "补"},
};

static UCollator *collator; /* Any thread may compare with it. */

static void open_collator(void)
{
    UErrorCode code = U_ZERO_ERROR;
    UCollator *opened = ucol_open("zh-u-co-pinyin-kn-true-kr-latn", &code);

    if (U_SUCCESS(code))
        collator = opened;
}

static int compare_texts(void *unused, int size, const void *text, int other_size,
                         const void *other)
{
    UErrorCode code = U_ZERO_ERROR;

    (void)unused;
    return ucol_strcollUTF8(collator, text, size, other, other_size, &code);
}

/* Returns the name itself, or `copy`. */
static const char *as_spoken(const char *name, int size, char copy[LONGEST_NAME])
{
    if (size < HAN_SIZE || size > LONGEST_NAME || (unsigned char)*name < 0x80)
        return name;
    for (size_t i = 0; i < COUNT_OF(surnames); i++) {
        if (memcmp(name, surnames[i].written, HAN_SIZE) == 0) {
            memcpy(copy, name, (size_t)size);
            return memcpy(copy, surnames[i].read_as, HAN_SIZE);
        }
    }
    return name;
}

/* The SQL function name_order(). Somebody with no name comes last. */
static void name_order(sqlite3_context *context, int count, sqlite3_value **values)
{
    const char *name = (const char *)sqlite3_value_text(values[0]);
    int size = MIN(sqlite3_value_bytes(values[0]), LONGEST_NAME);
    char copy[LONGEST_NAME];
    UChar wide[LONGEST_NAME];
    uint8_t key[LONGEST_KEY];
    int32_t length;
    UErrorCode code = U_ZERO_ERROR;

    (void)count;
    if (!name || size == 0) {
        sqlite3_result_blob(context, "\xFF\xFF\xFF", 3, SQLITE_STATIC);
        return;
    }
    u_strFromUTF8WithSub(wide, LONGEST_NAME, &length, as_spoken(name, size, copy), size, 0xFFFD,
                         NULL, &code);

    UCharIterator text;
    uint32_t state[2] = {0};
    uiter_setString(&text, wide, U_SUCCESS(code) ? length : 0);
    length = ucol_nextSortKeyPart(collator, &text, state, key, sizeof key, &code);
    if (U_FAILURE(code))
        sqlite3_result_error(context, u_errorName(code), -1);
    else
        sqlite3_result_blob(context, key, length, SQLITE_TRANSIENT);
}

int db_register_collation(sqlite3 *handle)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, open_collator);
    if (!collator)
        return SQLITE_NOMEM;

    int code = sqlite3_create_collation(handle, "dictionary", SQLITE_UTF8, NULL, compare_texts);
    if (code != SQLITE_OK)
        return code;
    return sqlite3_create_function(handle, "name_order", 1, SQLITE_UTF8 | SQLITE_DETERMINISTIC,
                                   NULL, name_order, NULL, NULL);
}

gh_status db_collation_keep_keys(struct db *db)
{
    UVersionInfo icu;
    char version[32];

    ucol_getVersion(collator, icu);
    text_format(version, sizeof version, "%d.%d.%d.%d/%d", icu[0], icu[1], icu[2], icu[3],
                SURNAMES_VERSION);
    TRY(db_exec(db,
                SQL("UPDATE name_order SET version = ?1 WHERE version != ?1", db_text(version))));
    TRY(db_exec(
        db, SQL(db_changes(db)
                    ? "UPDATE people SET name_order = name_order(name)"
                    : "UPDATE people SET name_order = name_order(name) WHERE name_order = x''")));
    /* A key gives the name away, so it must follow every change, an erasure above all. */
    return db_script(
        db, "CREATE TEMP TRIGGER name_order_follows_names AFTER UPDATE OF name ON main.people"
            " BEGIN UPDATE people SET name_order = name_order(name) WHERE id = NEW.id; END");
}
