#include "sim/camera/mosaic.h"

#include <limits.h>
#include <stdlib.h>
#include <string.h>

#include "base/base.h"
#include "util/rng.h"

enum {
    BLOCK_SIDE = 8,
    COMPONENTS = 3,
    CODE_LENGTHS = 16,
    CATEGORY_BITS = 4, /* The code of a difference's category is that number itself. */
    CATEGORIES = 12,
    PADDING_CHUNK = 4096,

    MARKER = 0xFF,
    START_OF_FRAME = 0xC0,
    HUFFMAN_TABLE = 0xC4,
    START_OF_IMAGE = 0xD8,
    END_OF_IMAGE = 0xD9,
    START_OF_SCAN = 0xDA,
    QUANTIZATION_TABLE = 0xDB,
    JFIF_HEADER = 0xE0,
    COMMENT = 0xFE,
};

struct bit_writer {
    struct buffer *jpeg;
    unsigned bits, count;
};

static void put_segment(struct buffer *jpeg, uint8_t marker, const void *content, size_t size)
{
    const uint8_t head[] = {MARKER, marker, (uint8_t)((size + 2) >> CHAR_BIT), (uint8_t)(size + 2)};
    buffer_append(jpeg, head, content ? sizeof head : 2);
    buffer_append(jpeg, content, size);
}

static void put_padding(struct buffer *jpeg, size_t size)
{
    struct rng rng = {size};
    uint64_t noise[PADDING_CHUNK / sizeof(uint64_t)];
    for (size_t done = 0; done < size; done += sizeof noise) {
        for (size_t i = 0; i < COUNT_OF(noise); i++)
            noise[i] = rng_next(&rng);
        put_segment(jpeg, COMMENT, noise, sizeof noise);
    }
}

/* With a step of 8, a flat block's only coefficient is its level. */
static void put_tables(const struct sim_mosaic *mosaic, struct buffer *jpeg)
{
    int width = mosaic->width * BLOCK_SIDE, height = mosaic->height * BLOCK_SIDE;
    uint8_t steps[1 + BLOCK_SIDE * BLOCK_SIDE] = {0};
    uint8_t levels[1 + CODE_LENGTHS + CATEGORIES] = {[CATEGORY_BITS] = CATEGORIES};
    const uint8_t end_of_block[1 + CODE_LENGTHS + 1] = {0x10, 1};
    /* clang-format off */
    const uint8_t frame[] = {CHAR_BIT, (uint8_t)(height >> CHAR_BIT), (uint8_t)height,
        (uint8_t)(width >> CHAR_BIT), (uint8_t)width, COMPONENTS, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0};
    /* clang-format on */
    const uint8_t scan[] = {COMPONENTS, 1, 0, 2, 0, 3, 0, 0, BLOCK_SIDE * BLOCK_SIDE - 1, 0};
    memset(steps + 1, BLOCK_SIDE, sizeof steps - 1);
    for (size_t i = 0; i < CATEGORIES; i++)
        levels[1 + CODE_LENGTHS + i] = (uint8_t)i;
    put_segment(jpeg, QUANTIZATION_TABLE, steps, sizeof steps);
    put_segment(jpeg, START_OF_FRAME, frame, sizeof frame);
    put_segment(jpeg, HUFFMAN_TABLE, levels, sizeof levels);
    put_segment(jpeg, HUFFMAN_TABLE, end_of_block, sizeof end_of_block);
    put_segment(jpeg, START_OF_SCAN, scan, sizeof scan);
}

static void put_bits(struct bit_writer *writer, unsigned bits, unsigned count)
{
    writer->bits = writer->bits << count | (bits & ((1U << count) - 1));
    for (writer->count += count; writer->count >= CHAR_BIT; writer->count -= CHAR_BIT) {
        /* A zero follows a byte that would read as a marker. */
        const uint8_t bytes[] = {(uint8_t)(writer->bits >> (writer->count - CHAR_BIT)), 0};
        buffer_append(writer->jpeg, bytes, bytes[0] == MARKER ? 2 : 1);
    }
}

static void put_block(struct bit_writer *writer, int difference)
{
    unsigned category = 0;
    while (abs(difference) >> category)
        category++;
    put_bits(writer, category, CATEGORY_BITS);
    put_bits(writer, (unsigned)(difference < 0 ? difference - 1 : difference), category);
    put_bits(writer, 0, 1);
}

/* Y, Cb or Cr, about zero. */
static int level_of(uint32_t colour, size_t component)
{
    static const int weights[COMPONENTS][3] = {{77, 150, 29}, {-43, -85, 128}, {128, -107, -21}};
    const int *weight = weights[component];
    int red = (uint8_t)(colour >> 2 * CHAR_BIT), green = (uint8_t)(colour >> CHAR_BIT);
    int level = (weight[0] * red + weight[1] * green + weight[2] * (uint8_t)colour) / 256;
    return component == 0 ? level - 128 : level;
}

void sim_mosaic_write(const struct sim_mosaic *mosaic, size_t least_size, struct buffer *jpeg)
{
    static const uint8_t jfif[] = {'J', 'F', 'I', 'F', 0, 1, 1, 0, 0, 1, 0, 1, 0, 0};
    struct bit_writer writer = {jpeg};
    int last[COMPONENTS] = {0};
    put_segment(jpeg, START_OF_IMAGE, NULL, 0);
    put_segment(jpeg, JFIF_HEADER, jfif, sizeof jfif);
    put_padding(jpeg, least_size);
    put_tables(mosaic, jpeg);
    for (int i = 0; i < mosaic->width * mosaic->height; i++) {
        for (size_t component = 0; component < COMPONENTS; component++) {
            int level = level_of(mosaic->tiles[i / mosaic->width][i % mosaic->width], component);
            put_block(&writer, level - last[component]);
            last[component] = level;
        }
    }
    put_bits(&writer, UINT_MAX, CHAR_BIT - 1);
    put_segment(jpeg, END_OF_IMAGE, NULL, 0);
}
