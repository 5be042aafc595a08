/* What people and spreadsheets put in a cell, and what they mean by it. All text is UTF-8. */
#ifndef FILES_CELL_H
#define FILES_CELL_H

#include <gatehouse/error.h>

/* Whether a spreadsheet would run this text if it found it in a CSV file. */
bool cell_looks_like_formula(const char *text);

/* Whether the text is wrapped to keep it from being a number or a formula: '0012 or ="0012". */
bool cell_is_wrapped(const char *text);

/* Removes that wrapping, and spaces of any kind at both ends, in place. Returns the new start. */
char *cell_clean(char *text);

/* Copies text with full-width letters, digits and signs as ASCII. False if it does not fit. */
bool cell_narrow(const char *text, char *narrow, size_t size);

/* As cell_narrow, but in lower case and without spaces or punctuation, for comparing headers. */
bool cell_fold(const char *text, char *folded, size_t size);

/* Reduces a whole number to its digits, in place. It may be written as "123.0" or "25,409,969",
 * or as "2.5409969E7" if no digit has been lost. */
void cell_tidy_whole_number(char *text);

/* Replaces each no-break space, and each run of control characters, with a space, in place. */
void cell_join_lines(char *text);

/* Whether it is a number that a spreadsheet has rounded, such as 1.66561E+07. */
bool cell_is_scientific(const char *text);

/* Whether it is what a spreadsheet shows for a formula that failed, such as #N/A. */
bool cell_is_error(const char *text);

/* Stands for a formula whose result the file does not give. */
#define CELL_UNREAD_FORMULA "#FORMULA"

enum cell_answer {
    CELL_NEITHER,
    CELL_YES,
    CELL_NO, /* An empty cell too. */
};

enum cell_answer cell_yes_or_no(const char *text);
/* Reads a yes or a no, and also a status such as Active, Terminated or 离职. */
enum cell_answer cell_on_or_off(const char *text);

/* Whether it is a lone letter or sign, or a number, and so no word. */
bool cell_is_code(const char *text);

/* Whether it is what people write for "nothing here", such as - or N/A. */
bool cell_is_placeholder(const char *text);

#endif
