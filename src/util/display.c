#include "util/display.h"

#include <stdint.h>
#include <string.h>
#include <wchar.h>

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
