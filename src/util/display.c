#include "util/display.h"

#include <stdint.h>
#include <string.h>
#include <wchar.h>

void display_make_safe(char *text)
{
    for (uint8_t *at = (uint8_t *)text; *at; at++) {
        /* U+0080 to U+009F are controls too, and some terminals obey them. */
        if (at[0] == 0xC2 && at[1] >= 0x80 && at[1] <= 0x9F)
            at[0] = at[1] = ' ';
        else if (*at < ' ' || *at == 0x7F)
            *at = ' ';
    }
}

size_t display_width(const char *text)
{
    size_t width = 0;
    for (size_t left = strlen(text); left > 0;) {
        mbstate_t state = {0};
        wchar_t character = L'?';
        size_t size = mbrtowc(&character, text, left, &state);
        size = size > left ? 1 : size;
        int columns = wcwidth(character);
        width += columns < 0 ? 1 : (size_t)columns;
        text += size;
        left -= size;
    }
    return width;
}
