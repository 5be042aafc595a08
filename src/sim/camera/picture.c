#include "sim/camera/picture.h"

#include <string.h>

#include "base/base.h"
#include "base/text.h"
#include "sim/camera/mosaic.h"

enum {
    GLYPH_WIDTH = 3,
    GLYPH_HEIGHT = 5,
    MOST_GLYPHS = 10,
    PLATE_HEIGHT = GLYPH_HEIGHT + 2,
    PLATE_TOP = 36,
};

struct box {
    int left, top, width, height;
};

static void fill(struct sim_mosaic *mosaic, struct box box, uint32_t colour)
{
    for (int y = box.top; y < box.top + box.height; y++)
        for (int x = box.left; x < box.left + box.width; x++)
            mosaic->tiles[y][x] = colour;
}

/* An octal digit a row. Whatever the font lacks, such as a province, is a plain block. */
static unsigned glyph_of(char character)
{
    static const char known[] = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ";
    static const uint16_t glyphs[] = {
        075557, 026227, 071747, 071717, 055711, 074717, 074757, 071111, 075757,
        075717, 025755, 065656, 034443, 065556, 074647, 074644, 034553, 055755,
        072227, 011152, 055655, 044447, 057755, 065555, 025552, 065644, 025573,
        065655, 034216, 072222, 055557, 055552, 055775, 055255, 055222, 071247,
    };
    const char *found = strchr(known, character);
    return found ? glyphs[found - known] : 077777;
}

static int width_of(const char *text)
{
    return (int)MIN(text_characters(text), MOST_GLYPHS) * (GLYPH_WIDTH + 1) + 1;
}

static void write_text(struct sim_mosaic *mosaic, int left, int top, const char *text,
                       uint32_t colour)
{
    for (int i = 0; *text && i < MOST_GLYPHS; i++, left += GLYPH_WIDTH + 1) {
        unsigned glyph = glyph_of(*text);
        for (int dot = 0; dot < GLYPH_WIDTH * GLYPH_HEIGHT; dot++)
            if (glyph >> (GLYPH_WIDTH * GLYPH_HEIGHT - 1 - dot) & 1)
                mosaic->tiles[top + dot / GLYPH_WIDTH][left + dot % GLYPH_WIDTH] = colour;
        size_t size = text_character_size((const uint8_t *)text, strlen(text));
        text += MAX(size, 1);
    }
}

static void draw_plate(struct sim_mosaic *mosaic, int top, const struct sim_picture *picture)
{
    static const uint32_t colours[][2] = {
        [SIM_PLATE_BLUE] = {0x1747B5, 0xFFFFFF},  [SIM_PLATE_YELLOW] = {0xF2C218, 0x111111},
        [SIM_PLATE_WHITE] = {0xF5F5F5, 0x111111}, [SIM_PLATE_BLACK] = {0x111111, 0xFFFFFF},
        [SIM_PLATE_GREEN] = {0x7FDB9A, 0x111111}, [SIM_PLATE_YELLOW_GREEN] = {0xC4DB5A, 0x111111},
    };
    int width = width_of(picture->plate), left = (mosaic->width - width) / 2;
    fill(mosaic, (struct box){left, top, width, PLATE_HEIGHT}, colours[picture->colour][0]);
    write_text(mosaic, left + 1, top + 1, picture->plate, colours[picture->colour][1]);
}

static void draw_scene(struct sim_mosaic *mosaic, const struct sim_picture *picture)
{
    static const uint32_t paints[] = {0xB8352F, 0xE8E8E8, 0x3B6E8F, 0x8A8F96, 0x3F7050, 0xC98B2E};
    unsigned sum = 0;
    for (const char *at = picture->plate; *at; at++)
        sum += (uint8_t)*at;
    uint32_t paint = paints[sum % COUNT_OF(paints)];
    const struct {
        struct box box;
        uint32_t colour;
    } shapes[] = {
        {{0, 0, 96, 22}, 0xC5CCD2},  {{0, 22, 96, 32}, 0x5C6166}, /* The wall and the road. */
        {{20, 42, 9, 8}, 0x16181A},  {{67, 42, 9, 8}, 0x16181A},  /* Wheels. */
        {{30, 9, 36, 2}, paint},     {{27, 11, 42, 12}, paint},   /* The cabin. */
        {{18, 23, 60, 22}, paint},   {{21, 19, 5, 3}, paint},     /* The body, and mirrors. */
        {{70, 19, 5, 3}, paint},     {{30, 12, 36, 9}, 0x27343F}, /* The windscreen. */
        {{20, 27, 11, 5}, 0xFFF3C2}, {{65, 27, 11, 5}, 0xFFF3C2}, /* Lamps. */
        {{35, 28, 26, 5}, 0x202326},                              /* The grille. */
    };
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        fill(mosaic, shapes[i].box, shapes[i].colour);
    write_text(mosaic, SIM_MOSAIC_WIDTH - width_of("SAMPLE"), 2, "SAMPLE", 0x6B747C);
    if (*picture->plate)
        draw_plate(mosaic, PLATE_TOP, picture);
}

void sim_picture_draw(const struct sim_picture *picture, struct buffer *jpeg)
{
    struct sim_mosaic mosaic = {SIM_MOSAIC_WIDTH, SIM_MOSAIC_HEIGHT};
    if (picture->close_up) {
        mosaic.width = width_of(picture->plate);
        mosaic.height = PLATE_HEIGHT;
        draw_plate(&mosaic, 0, picture);
    } else {
        draw_scene(&mosaic, picture);
    }
    sim_mosaic_write(&mosaic, picture->least_size, jpeg);
}
