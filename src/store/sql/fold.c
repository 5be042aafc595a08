/* The SQL function fold(): SQLite's own lower() knows only ASCII. */
#include <limits.h>
#include <locale.h>
#include <pthread.h>
#include <string.h>
#include <wchar.h>
#include <wctype.h>

#include "store/sql/connection.h"

enum {
    FULL_WIDTH_FIRST = 0xFF01, /* What a Chinese keyboard types for '!' */
    FULL_WIDTH_LAST = 0xFF5E,
};

static locale_t unicode;

static void load_unicode(void)
{
    unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
}

static wchar_t fold_character(wchar_t character)
{
    if (character >= FULL_WIDTH_FIRST && character <= FULL_WIDTH_LAST)
        character -= FULL_WIDTH_FIRST - '!';
    return (wchar_t)towlower((wint_t)character);
}

/* A byte that begins no character is copied as it is. */
static size_t fold_text(const char *text, size_t size, char *folded)
{
    size_t written = 0;
    for (size_t at = 0, taken; at < size; at += taken) {
        wchar_t character;
        taken = mbrtowc(&character, text + at, size - at, &(mbstate_t){0});
        if (taken >= 1 && taken <= size - at) {
            written += wcrtomb(folded + written, fold_character(character), &(mbstate_t){0});
        } else {
            folded[written++] = text[at];
            taken = 1;
        }
    }
    return written;
}

static void fold(sqlite3_context *context, int count, sqlite3_value **values)
{
    (void)count;
    const char *text = (const char *)sqlite3_value_text(values[0]);
    if (!text)
        return;
    size_t size = strlen(text);
    /* A letter of two bytes may have a lower case of three. */
    char *folded = sqlite3_malloc64(2 * size + MB_LEN_MAX);
    if (!folded) {
        sqlite3_result_error_nomem(context);
        return;
    }
    locale_t before = uselocale(unicode); /* Without that locale, only ASCII is folded. */
    size = fold_text(text, size, folded);
    uselocale(before);
    sqlite3_result_text64(context, folded, size, sqlite3_free, SQLITE_UTF8);
}

int db_register_fold(sqlite3 *handle)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, load_unicode);
    return sqlite3_create_function(handle, "fold", 1, SQLITE_UTF8 | SQLITE_DETERMINISTIC, NULL,
                                   fold, NULL, NULL);
}
