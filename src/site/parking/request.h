/* The fields that the car park's operations share. One that is absent leaves its result alone. */
#ifndef SITE_PARKING_REQUEST_H
#define SITE_PARKING_REQUEST_H

#include "site/parking/ops.h"
#include "store/parking/lots.h"
#include "store/parking/stays.h"

gh_status request_card(struct op *op, const char *field, uint32_t *card);
gh_status request_lot_id(struct op *op, int64_t *lot_id);
/* null empties it. */
gh_status request_plate(struct op *op, char plate[PLATE_SIZE]);
/* Text from that field that must be one car's plate, and so neither empty nor a list. */
gh_status request_whole_plate(struct op *op, const char *field, const char *text,
                              char plate[PLATE_SIZE]);
/* Each refuses text that is only spaces. */
gh_status request_reference(struct op *op, const char **reference);
gh_status request_reason(struct op *op, const char **reason);

/* The id of the tariff that the field names. A preset's name makes a tariff from that preset. */
gh_status request_tariff(struct op *op, const char *field, int64_t *id);

typedef gh_status parking_lister(struct db *db, const struct parking_filter *filter, json_t **rows);
/* Answers with a page of a list, narrowed by whichever filters were given. */
gh_status request_reply_filtered(struct op *op, parking_lister *list, bool open_only);

#endif
