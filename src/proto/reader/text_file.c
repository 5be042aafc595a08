#include "proto/reader/text_file.h"

#include <string.h>

#include "base/text.h"

enum {
    BYTE_ORDER_MARK = 0xFEFF,
    SWAPPED_MARK = 0xFFFE,
    UTF8_MARK = 0xEFBBBF,
    DOS_END_OF_FILE = 0x1A,
    NO_BREAK_SPACE = 0xA0,
    UTF8_LATIN_LEAD = 0xC2,
};

static unsigned read_unit(struct text_file *file)
{
    if (file->encoding == TEXT_BYTES)
        return read_u8(&file->in);
    return file->encoding == TEXT_UTF16_LE ? read_le16(&file->in) : read_be16(&file->in);
}

static bool has_more(const struct text_file *file)
{
    return !file->in.overrun && reader_left(&file->in) > 0;
}

static unsigned peek_unit(struct text_file file)
{
    return read_unit(&file);
}

static void detect_encoding(struct text_file *file)
{
    struct reader wide = file->in, narrow = file->in;
    unsigned first = read_le16(&wide);

    if (read_be24(&narrow) == UTF8_MARK)
        file->in = narrow;
    else if (first == BYTE_ORDER_MARK || first >> 8 == 0)
        file->encoding = TEXT_UTF16_LE;
    else if (first == SWAPPED_MARK || (first & 0xFF) == 0)
        file->encoding = TEXT_UTF16_BE;
    if (first == BYTE_ORDER_MARK || first == SWAPPED_MARK)
        file->in = wide;
}

bool text_file_open(struct text_file *file, const uint8_t *bytes, size_t size)
{
    *file = (struct text_file){reader_of(bytes, size)};
    detect_encoding(file);
    for (struct text_file rest = *file; has_more(&rest);) {
        unsigned unit = read_unit(&rest);
        if (unit < ' ' && unit != '\t' && unit != '\r' && unit != '\n' && unit != DOS_END_OF_FILE)
            return false;
    }
    return true;
}

static char read_character(struct text_file *file)
{
    unsigned unit = read_unit(file);

    if (unit == '\r' && peek_unit(*file) == '\n')
        unit = read_unit(file);
    if (unit == UTF8_LATIN_LEAD && peek_unit(*file) == NO_BREAK_SPACE)
        unit = read_unit(file);
    if (unit == '\r' || unit == '\n')
        return '\n';
    if (unit <= ' ' || unit == NO_BREAK_SPACE)
        return ' ';
    return (char)(unit > '~' ? '~' : unit);
}

static void read_piece(struct text_file *file, char piece[TEXT_PIECE_SIZE])
{
    size_t size = 0;

    file->line += !file->mid_line;
    while (has_more(file)) {
        char c = read_character(file);
        file->mid_line = c != '\n';
        if (c == '\n' || (file->breaks && strchr(file->breaks, c)))
            break;
        if (size < TEXT_PIECE_SIZE - 1 && (size > 0 || c != ' '))
            piece[size++] = c;
    }
    while (size > 0 && piece[size - 1] == ' ')
        size--;
    piece[size] = '\0';
}

bool text_file_next(struct text_file *file, char piece[TEXT_PIECE_SIZE])
{
    while (has_more(file)) {
        read_piece(file, piece);
        if (piece[0] != '\0' && piece[0] != '#')
            return true;
    }
    return false;
}

const char *text_hex_bytes(const char *text, uint8_t *bytes, size_t count, uint16_t *known)
{
    *known = 0;
    for (size_t i = 0; i < count; i++, text += 2) {
        text += strspn(text, " :");
        bytes[i] = 0;
        if (text_starts_with(text, "--") || text_starts_with(text, "??"))
            continue;
        int high = hex_digit(text[0]), low = high < 0 ? -1 : hex_digit(text[1]);
        if (low < 0)
            return NULL;
        bytes[i] = (uint8_t)(high << 4 | low);
        *known |= (uint16_t)(1U << i);
    }
    return text + strspn(text, " ");
}
