/* The audit trail as people read it: captions for fields, names for ids, and amounts as money. */
#ifndef SITE_OVERVIEW_AUDIT_WORD_OPS_H
#define SITE_OVERVIEW_AUDIT_WORD_OPS_H

#include "site/op.h"

/* As audit_list, with "summary", "fields" and "changes" in each entry. */
operation audit_words_list;

#endif
