/* A MIFARE card, as NXP's data sheet has it: its states, its keys and its access table. */
#ifndef SIM_READER_CARD_H
#define SIM_READER_CARD_H

#include <gatehouse/reader_proto.h>

enum chip_state {
    CHIP_IDLE,
    CHIP_READY,
    CHIP_ACTIVE,
    CHIP_AUTHENTICATED,
    CHIP_HALTED,
};

enum {
    CHIP_LONG_UID_SIZE = 7
};

struct chip {
    uint16_t type;
    size_t uid_size;
    uint8_t uid[CHIP_LONG_UID_SIZE];
    uint8_t memory[GH_MIFARE_MAX_BLOCKS][GH_MIFARE_BLOCK_SIZE];

    enum chip_state state;
    /* The state after a failure: idle, or halted if the card was woken from halt. */
    enum chip_state rest;
    unsigned sector; /* Once authenticated, with `key`. */
    gh_mifare_key_type key;
};

/* Gives a card whose type and UID are set the memory that it leaves the factory with. */
void chip_manufacture(struct chip *chip);
void chip_lose_power(struct chip *chip);

/*
 * Runs one of the functions that reach the card. If `torn`, power fails half way: a block that was
 * being written keeps its old second half.
 */
gh_reader_reply chip_run(struct chip *chip, const gh_reader_request *request, bool torn);

#endif
