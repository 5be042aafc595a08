/* The ways in which people and spreadsheets write an amount of money. */
#ifndef FILES_AMOUNTS_H
#define FILES_AMOUNTS_H

#include <gatehouse/error.h>

/*
 * Reads 300, ¥1,200.50, 1.200,50 €, 3.00E+02 or 300元/月 as minor units of a currency with that
 * many decimals. False if it is no amount, is finer than a minor unit, or could be read two ways,
 * as 1.200 can.
 */
bool amount_read(const char *text, unsigned decimals, int64_t *minor);

#endif
