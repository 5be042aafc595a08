/* The words of door options. Each list is in the order that drivers go by, up to a NULL. */
#ifndef SITE_DOORS_OPTIONS_WORDS_H
#define SITE_DOORS_OPTIONS_WORDS_H

#include <jansson.h>

enum {
    MS_PER_TENTH = 100
};

extern const char *const option_modes[], *const option_first_card_thens[], *const option_sides[];
extern const char *const option_interlocks[], *const option_passbacks[], *const option_alarms[];
extern const char *const option_output_events[], *const option_output_holds[];
extern const char *const option_output_follows[];

/* Each bit corresponds to an index in option_sides. */
enum {
    SIDE_IN = 1 << 0,
    SIDE_OUT = 1 << 1,
};

/* The place of an option's word in its list; `fallback` if the option is not set. */
unsigned option_place(const json_t *options, const char *name, const char *const words[],
                      unsigned fallback);
/* Converts an option that is a list of words to one bit for each word's index. */
unsigned option_bits(const json_t *options, const char *name, const char *const words[]);
unsigned option_number(const json_t *options, const char *name);

#endif
