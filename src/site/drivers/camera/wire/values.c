/* Plates, times and text, as any make may write them. */
#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "files/encoding.h"
#include "site/drivers/camera/wire/parts.h"

#define YEAR_2100 INT64_C(4102444800)

enum {
    FULL_CONFIDENCE = 100
};

bool camera_bytes_equal(struct camera_bytes bytes, const char *text)
{
    return bytes.size == strlen(text) &&
           (!bytes.size || memcmp(bytes.bytes, text, bytes.size) == 0);
}

static bool is_utf8(struct camera_bytes text)
{
    for (size_t at = 0, size; at < text.size; at += size)
        if ((size = text_character_size(text.bytes + at, text.size - at)) == 0)
            return false;
    return true;
}

gh_status camera_text_decode(struct camera_bytes bytes, struct buffer *text, gh_error *err)
{
    if (bytes.size > CAMERA_MOST_TEXT)
        return FAIL(err, GH_LIMIT, "the camera sent more than %d bytes of text", CAMERA_MOST_TEXT);
    if (is_utf8(bytes))
        buffer_append(text, bytes.bytes, bytes.size);
    else if (encoding_decode(bytes.bytes, bytes.size, &(struct encoding){"GB18030"}, text, err) !=
             GH_OK)
        return FAIL(err, GH_INVALID, "the camera's text is neither UTF-8 nor GB18030");
    return text->failed ? FAIL_MEMORY(err) : GH_OK;
}

/* In GB18030 these few provinces' bytes are also sound UTF-8, for letters that no plate has. */
static const char *take_disguised_province(const char **plate)
{
    static const char *const provinces[][2] = {
        {"\xC2\xB3", "鲁"}, {"\xD4\xA5", "豫"}, {"\xC7\xAD", "黔"}, {"\xCA\xB9", "使"}};
    for (size_t i = 0; i < COUNT_OF(provinces); i++) {
        if (text_starts_with(*plate, provinces[i][0])) {
            *plate += strlen(provinces[i][0]);
            return provinces[i][1];
        }
    }
    return "";
}

void camera_read_set_plate(struct camera_read *read, const char *text)
{
    char mended[2 * PLATE_SIZE];
    const char *province = take_disguised_province(&text);
    bool fits = text_format(mended, sizeof mended, "%s%s", province, text);
    plate_from_camera(fits ? mended : "", read->plate, &read->colour);
}

unsigned camera_confidence(int64_t percent)
{
    return percent > 0 && percent <= FULL_CONFIDENCE ? (unsigned)percent : 0;
}

int64_t camera_instant(int64_t seconds)
{
    return seconds > 0 && seconds < YEAR_2100 ? seconds : 0;
}
