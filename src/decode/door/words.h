/* A door board's values in words, for the decoder and for `gatehouse door`. */
#ifndef DECODE_DOOR_WORDS_H
#define DECODE_DOOR_WORDS_H

#include <gatehouse/door_proto.h>

/* Returned by value, so that several fit in one call: `printf("%s", door_day_words(day).text)`. */
struct door_words {
    char text[128];
};

struct door_words door_card_words(uint32_t card);
struct door_words door_day_words(gh_date day);
struct door_words door_time_words(gh_datetime time);
struct door_words door_time_of_day_words(uint32_t seconds);
struct door_words door_period_words(gh_door_period period); /* "08:00-17:59:58" */
struct door_words door_weekday_words(unsigned weekdays);    /* "mon,tue", or "none" */
struct door_words door_set_words(unsigned doors);           /* "1,3", or "none" */
struct door_words door_ip_words(const uint8_t ip[4]);
struct door_words door_mac_words(const uint8_t mac[6]);
struct door_words door_fault_words(unsigned faults);
struct door_words door_setting_words(gh_door_setting setting); /* "delay.2" */
/* A value of the parameter that has that address. */
struct door_words door_value_words(unsigned address, uint32_t value);
/* "card 2115890 denied at reader 1 (no_permission), 2020-08-29T20:35:44" */
struct door_words door_record_words(unsigned serial, const gh_door_record *record);

#endif
