/* One request to a TCC202, and its reply. */
#ifndef CLIENT_TCC202_EXCHANGE_H
#define CLIENT_TCC202_EXCHANGE_H

#include <gatehouse/tcc202.h>

struct gh_tcc202 {
    gh_link *link;
    unsigned address;
    gh_tcc202_dialect dialect;
};

/* Fills in the address. The result is then DONE or NONE, whose meaning the command decides. */
gh_status tcc202_exchange(gh_tcc202 *controller, gh_tcc202_request *request, gh_tcc202_reply *reply,
                          gh_error *err);

#endif
