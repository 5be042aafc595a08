/* cmocka, and assertions on gh_status that show the error's message when they fail. */
#ifndef SUPPORT_CHECK_H
#define SUPPORT_CHECK_H

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "base/base.h"

/* For the calls inside the assertions below: `assert_ok(gh_date_parse(text, &date, &why));` */
extern _Thread_local gh_error why;

#define assert_ok(call) check_status(call, GH_OK, "", __FILE__, __LINE__)
/* The call fails with that status, and its message contains that text. */
#define assert_fails(call, status, text) check_status(call, status, text, __FILE__, __LINE__)
#define assert_hex(bytes, size, hex)     check_hex(bytes, size, hex, __FILE__, __LINE__)

/* Fills `bytes` from a hex literal, and returns how many there were. */
size_t from_hex(const char *hex, uint8_t *bytes, size_t size);

_Noreturn void check_failed(gh_status got, gh_status wanted, const char *text, const char *file,
                            int line);
bool check_message_has(const char *text);
void check_hex(const void *bytes, size_t size, const char *hex, const char *file, int line);

/* Inline, so that the static analyser knows that a test goes no further after a failure. */
static inline void check_status(gh_status got, gh_status wanted, const char *text, const char *file,
                                int line)
{
    if (got != wanted || !check_message_has(text))
        check_failed(got, wanted, text, file, line);
}

#endif
