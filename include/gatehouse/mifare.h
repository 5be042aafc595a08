/*
 * MIFARE Classic cards: their memory, value blocks, access conditions, dumps and key files.
 *
 * Ownership: plain values and the caller's buffers; names are in static storage.
 * Blocking:  nothing here blocks, allocates or reads a clock.
 * Threads:   safe from any thread.
 * Errors:    GH_INVALID for bad input, and as each call says. No message repeats a key.
 */
#ifndef GATEHOUSE_MIFARE_H
#define GATEHOUSE_MIFARE_H

#include <gatehouse/error.h>

GH_BEGIN_DECLS

#define GH_MIFARE_UID_SIZE   4
#define GH_MIFARE_KEY_SIZE   6
#define GH_MIFARE_BLOCK_SIZE 16
#define GH_MIFARE_S50_BLOCKS 64
#define GH_MIFARE_MAX_BLOCKS 256
#define GH_MIFARE_CASCADE    0x88 /* Comes first in place of a UID that is longer than 4 bytes. */

/* Card types: the two bytes that answer a request, the first on top. */
enum {
    GH_MIFARE_S50 = 0x0400,
    GH_MIFARE_S70 = 0x0200,
    GH_MIFARE_ULTRALIGHT = 0x4400,
    GH_MIFARE_PRO = 0x0800,
    GH_MIFARE_DESFIRE = 0x4403,
};

GH_API const char *gh_mifare_type_name(uint16_t type); /* "S50", or "unknown". */
GH_API unsigned gh_mifare_blocks(uint16_t type);       /* 0 if it is not a Classic card. */

/* Memory */

#define GH_MIFARE_TRAILER_GROUP 3

GH_API unsigned gh_mifare_sector_of(unsigned block); /* Of a card's block count: its sectors. */
GH_API unsigned gh_mifare_first_block(unsigned sector);
GH_API unsigned gh_mifare_trailer_block(unsigned sector);
GH_API unsigned gh_mifare_group_of(unsigned block); /* Which of four conditions governs it. */
GH_API bool gh_mifare_is_trailer(unsigned block);

/* The address is a byte that the card keeps for the host's own use. */
GH_API void gh_mifare_encode_value(int32_t value, uint8_t address,
                                   uint8_t block[GH_MIFARE_BLOCK_SIZE]);
/* False if it is no well-formed value block. */
GH_API bool gh_mifare_decode_value(const uint8_t block[GH_MIFARE_BLOCK_SIZE], int32_t *value);

/* Keys */

typedef enum gh_mifare_key_type {
    GH_MIFARE_KEY_A,
    GH_MIFARE_KEY_B,
} gh_mifare_key_type;

typedef struct gh_mifare_key {
    gh_mifare_key_type type;
    uint8_t bytes[GH_MIFARE_KEY_SIZE];
} gh_mifare_key;

GH_API extern const gh_mifare_key gh_mifare_factory_key;

/* Access conditions */

/* Each is C1 C2 C3 as a number from 0 to 7, with C1 on top. The last is the trailer's. */
typedef struct gh_mifare_access {
    uint8_t conditions[4];
} gh_mifare_access;

#define GH_MIFARE_ACCESS_SIZE 3

typedef enum gh_mifare_right {
    /* Over a data block. */
    GH_MIFARE_READ,
    GH_MIFARE_WRITE,
    GH_MIFARE_INCREMENT,
    GH_MIFARE_DECREMENT, /* And copy. */
    /* Over the trailer. */
    GH_MIFARE_WRITE_KEY_A,
    GH_MIFARE_READ_ACCESS,
    GH_MIFARE_WRITE_ACCESS,
    GH_MIFARE_READ_KEY_B,
    GH_MIFARE_WRITE_KEY_B,
} gh_mifare_right;

/* False for a right of the other kind of block, and for a key B that can be read. */
GH_API bool gh_mifare_allows(gh_mifare_access access, unsigned group, gh_mifare_right right,
                             gh_mifare_key_type key);

GH_API void gh_mifare_encode_access(gh_mifare_access access, uint8_t bytes[GH_MIFARE_ACCESS_SIZE]);
/* False if the bytes are inconsistent: on a card, they have locked the sector for good. */
GH_API bool gh_mifare_decode_access(const uint8_t bytes[GH_MIFARE_ACCESS_SIZE],
                                    gh_mifare_access *access);

/* The name of each condition, such as "read-only". Both lists end with NULL. */
GH_API extern const char *const gh_mifare_data_conditions[], *const gh_mifare_trailer_conditions[];

/* "read: A or B; write: B; ...". Returns `text`. */
#define GH_MIFARE_RIGHTS_TEXT_SIZE 160
GH_API const char *gh_mifare_format_rights(gh_mifare_access access, unsigned group,
                                           char text[GH_MIFARE_RIGHTS_TEXT_SIZE]);

/* A sector's last block, byte for byte. */
typedef struct gh_mifare_trailer {
    uint8_t key_a[GH_MIFARE_KEY_SIZE];
    uint8_t access[GH_MIFARE_ACCESS_SIZE];
    uint8_t spare; /* Free for any use, and governed like the access bytes. */
    uint8_t key_b[GH_MIFARE_KEY_SIZE];
} gh_mifare_trailer;

GH_API extern const gh_mifare_trailer gh_mifare_factory_trailer;

GH_API gh_mifare_trailer gh_mifare_decode_trailer(const uint8_t block[GH_MIFARE_BLOCK_SIZE]);
GH_API void gh_mifare_encode_trailer(const gh_mifare_trailer *trailer,
                                     uint8_t block[GH_MIFARE_BLOCK_SIZE]);

/* Risks that the writer of a trailer must accept by name. */
enum {
    GH_MIFARE_PERMANENT = 1 << 0, /* The conditions can never be changed again. */
    GH_MIFARE_ZERO_KEYS = 1 << 1, /* A key is all zeros, which is how a hidden key reads. */
};

/* GH_INVALID for block 0 and inconsistent access bytes; GH_CONFLICT for a risk not `accepted`. */
GH_API gh_status gh_mifare_check_write(unsigned block, const uint8_t data[GH_MIFARE_BLOCK_SIZE],
                                       unsigned accepted, gh_error *err);
/* GH_INVALID for block 0 and trailers, which cannot hold a value. */
GH_API gh_status gh_mifare_check_value_block(unsigned block, gh_error *err);

/* Dumps */

/* Which bytes of a block are known: bit n for byte n. */
enum {
    GH_MIFARE_KNOWN_KEY_A = 0x003F,
    GH_MIFARE_KNOWN_ACCESS = 0x03C0,
    GH_MIFARE_KNOWN_KEY_B = 0xFC00,
    GH_MIFARE_KNOWN_ALL = 0xFFFF,
};

typedef struct gh_mifare_dump {
    unsigned blocks; /* 64 or 256. */
    uint8_t data[GH_MIFARE_MAX_BLOCKS][GH_MIFARE_BLOCK_SIZE];
    uint16_t known[GH_MIFARE_MAX_BLOCKS];
} gh_mifare_dump;

typedef enum gh_mifare_dump_format {
    GH_MIFARE_DUMP_RAW,  /* .mfd or .bin. An unknown byte is written as zero. */
    GH_MIFARE_DUMP_TEXT, /* .eml: a block a line. An unknown byte is "--". */
    GH_MIFARE_DUMP_JSON, /* Likewise, in Proxmark's JSON. */
} gh_mifare_dump_format;

/* Tells the format by the content. It also reads MIFARE Classic Tool's and Flipper's text. */
GH_API gh_status gh_mifare_parse_dump(const uint8_t *file, size_t size, gh_mifare_dump *dump,
                                      gh_error *err);

/* Returns the size of the file. */
#define GH_MIFARE_DUMP_FILE_SIZE 16384
GH_API size_t gh_mifare_format_dump(const gh_mifare_dump *dump, gh_mifare_dump_format format,
                                    uint8_t file[GH_MIFARE_DUMP_FILE_SIZE]);

/* Keys to try, each as key A and as key B. A zeroed keyring is empty. */
#define GH_MIFARE_MAX_KEYS   4096
#define GH_MIFARE_ANY_SECTOR 0xFF

typedef struct gh_mifare_keyring {
    size_t count;
    struct gh_mifare_keyring_entry {
        uint8_t sector;
        uint8_t bytes[GH_MIFARE_KEY_SIZE];
    } keys[GH_MIFARE_MAX_KEYS];
} gh_mifare_keyring;

/* Each is GH_LIMIT when the keyring is full. */
GH_API gh_status gh_mifare_add_key(gh_mifare_keyring *ring, unsigned sector,
                                   const uint8_t key[GH_MIFARE_KEY_SIZE], gh_error *err);
GH_API gh_status gh_mifare_add_dump_keys(gh_mifare_keyring *ring, const gh_mifare_dump *dump,
                                         gh_error *err);
/* Adds those of a file: a dump, a list with a key a line, or Proxmark's binary key file. */
GH_API gh_status gh_mifare_parse_keys(const uint8_t *file, size_t size, gh_mifare_keyring *ring,
                                      gh_error *err);

GH_END_DECLS

#endif
