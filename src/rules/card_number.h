/*
 * Card numbers. Inside the program a card is its plain value, up to 32 bits. People and devices
 * spell that value in several ways; these are all the same card:
 *
 *     25409969      up to eight digits: area x 100000 + ID, as the door boards give it
 *     254,09969     area and ID, as printed on a card
 *     0016656113    nine or ten digits: the plain value, also printed on a card
 *     0xFE26F1      hex
 */
#ifndef RULES_CARD_NUMBER_H
#define RULES_CARD_NUMBER_H

#include <gatehouse/error.h>

#define CARD_TEXT_SIZE 16

enum {
    CARD_LAST_RESERVED = 100, /* Boards report buttons and alarms as these numbers. */
    CARD_BITS_WIEGAND26 = 24,
    CARD_BITS_WIEGAND34 = 32,
};

/* How to read bare digits. A number with a comma or 0x is read the same way in every format. */
enum card_format {
    CARD_FORMAT_AUTO,    /* By the number of digits, as described above. */
    CARD_FORMAT_DECIMAL, /* Always the plain value: a spreadsheet dropped the leading zeros. */
    CARD_FORMAT_HEX,
    /* The four bytes of a UID in hex, in the order received, with any colons, dashes or spaces. */
    CARD_FORMAT_UID_LITTLE,
    CARD_FORMAT_UID_BIG,
};

enum {
    CARD_FORMAT_COUNT = CARD_FORMAT_UID_BIG + 1
};

/* "auto", "decimal", "hex", "uid-little" or "uid-big". NULL is "auto". */
gh_status card_format_parse(const char *name, enum card_format *format, gh_error *err);

/* Ignores spaces at the ends, and takes full-width characters. A fault names the field "card". */
gh_status card_number_parse(const char *text, enum card_format format, uint32_t *number,
                            gh_error *err);

/* Refuses a number that the boards reserve. card_number_parse already makes this check. */
gh_status card_number_check(uint32_t number, gh_error *err);

/*
 * The site's own spelling, which parses back to the same card: as the boards give it, or ten digits
 * when the card has more than 24 bits. Returns `text`.
 */
const char *card_number_format(uint32_t number, char text[CARD_TEXT_SIZE]);

struct card_spellings {
    char board[CARD_TEXT_SIZE];   /* The low 24 bits, as the boards spell them. */
    char printed[CARD_TEXT_SIZE]; /* The low 24 bits, with a comma. */
    char decimal[CARD_TEXT_SIZE];
    char hex[CARD_TEXT_SIZE];
};

struct card_spellings card_number_spellings(uint32_t number);

/* What a device that reads `bits` (24 or 32) sees of a card. */
uint32_t card_number_view(uint32_t number, unsigned bits);
uint32_t card_number_low24(uint32_t number);

/* Which end of a MIFARE UID a reader takes for the top of the number. */
enum uid_order {
    UID_LITTLE_ENDIAN, /* 01 A0 62 BD is 0xBD62A001. */
    UID_BIG_ENDIAN,    /* 01 A0 62 BD is 0x01A062BD. */
};

/* "little" or "big". NULL is "little". */
gh_status uid_order_parse(const char *name, enum uid_order *order, gh_error *err);

/* These convert between a card number and the first four bytes of a UID, in the order received. */
uint32_t card_number_from_uid(const uint8_t uid[4], enum uid_order order);
void card_number_to_uid(uint32_t number, enum uid_order order, uint8_t uid[4]);

#endif
