/* One request to a TCC202, and its reply. */
#ifndef CLIENT_TCC202_EXCHANGE_H
#define CLIENT_TCC202_EXCHANGE_H

#include <gatehouse/tcc202.h>

/* The record that was read last, and whether the controller has discarded it. */
struct tcc202_last_record {
    bool held; /* The last poll that was answered gave a record. */
    uint8_t bytes[GH_TCC202_RECORD_SIZE];
    unsigned count;      /* The controller's count of records before it was last read. */
    unsigned repeats;    /* How often the record has come again without the count falling. */
    bool unacknowledged; /* A second acknowledgement could drop a record that nobody has read. */
    gh_tcc202_ack tried; /* The form of acknowledgement just sent, or AUTO. */
};

struct gh_tcc202 {
    gh_link *link;
    unsigned address;
    gh_tcc202_dialect dialect;
    gh_tcc202_firmware firmware;
    gh_tcc202_ack ack, found_ack;
    unsigned count; /* The latest count of records. */
    struct tcc202_last_record last;
};

/*
 * Sends a request, after filling in its address. The result is DONE or NONE, whose meaning depends
 * on the command.
 */
gh_status tcc202_exchange(gh_tcc202 *controller, gh_tcc202_request *request, gh_tcc202_reply *reply,
                          gh_error *err);

#endif
