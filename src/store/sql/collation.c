/*
 * The orders in which people expect to read names: Latin letters first, then Chinese by pinyin, and
 * 2 before 10. No index may use them, since the order can change with ICU's version.
 */
#include <pthread.h>
#include <string.h>
#include <unicode/ucol.h>

#include "base/base.h"
#include "store/sql/connection.h"

enum {
    HAN_SIZE = 3, /* In UTF-8. */
    LONGEST_NAME = 400,
};

/* Characters that are read otherwise as a surname, each with one that is always read that way. */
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

static int compare_names(void *unused, int size, const void *name, int other_size,
                         const void *other)
{
    char copy[LONGEST_NAME], other_copy[LONGEST_NAME];

    return compare_texts(unused, size, as_spoken(name, size, copy), other_size,
                         as_spoken(other, other_size, other_copy));
}

int collation_register(sqlite3 *handle)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, open_collator);
    if (!collator)
        return SQLITE_NOMEM;

    int code = sqlite3_create_collation(handle, "dictionary", SQLITE_UTF8, NULL, compare_texts);
    if (code != SQLITE_OK)
        return code;
    return sqlite3_create_collation(handle, "personal_name", SQLITE_UTF8, NULL, compare_names);
}
