/* What `info` says of an index: named numbers, flags and texts. */
#ifndef PDX_BASE_FACTS_H
#define PDX_BASE_FACTS_H

#include "index/base/base.h"

typedef enum pdx_fact_type { PDX_FACT_NUMBER, PDX_FACT_FLAG, PDX_FACT_TEXT } pdx_fact_type;

typedef struct pdx_fact {
    const char *key;
    pdx_fact_type type;
    uint64_t number;  /* also a flag */
    const char *text; /* lives as long as the index */
} pdx_fact;

enum { PDX_MAX_FACTS = 48 };

typedef struct pdx_facts {
    pdx_fact items[PDX_MAX_FACTS];
    size_t count;
} pdx_facts;

static inline void pdx_facts_number(pdx_facts *facts, const char *key, uint64_t value) {
    facts->items[facts->count++] = (pdx_fact){key, PDX_FACT_NUMBER, value, NULL};
}

static inline void pdx_facts_flag(pdx_facts *facts, const char *key, bool value) {
    facts->items[facts->count++] = (pdx_fact){key, PDX_FACT_FLAG, value, NULL};
}

static inline void pdx_facts_text(pdx_facts *facts, const char *key, const char *value) {
    facts->items[facts->count++] = (pdx_fact){key, PDX_FACT_TEXT, 0, value};
}

#endif
