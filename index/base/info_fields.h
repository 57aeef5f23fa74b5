/* What `info` says of an index: named numbers, flags, texts and lists. */
#ifndef PDX_BASE_INFO_FIELDS_H
#define PDX_BASE_INFO_FIELDS_H

#include "index/base/names.h"

/* Named pieces of one text. One position lies between each piece and the next. */
typedef struct pdx_records {
    pdx_name_list names;
    const uint32_t *starts; /* one more than the names: where a further piece would start */
} pdx_records;

struct pdx_facts;

/* Several parts of an index, each with facts of its own, none of which is a list. */
typedef struct pdx_fact_parts {
    const void *view;
    size_t count;
    void (*describe)(const void *view, size_t part, struct pdx_facts *facts);
} pdx_fact_parts;

typedef enum pdx_fact_type {
    PDX_FACT_NUMBER,
    PDX_FACT_FLAG,
    PDX_FACT_TEXT,
    PDX_FACT_RECORDS,
    PDX_FACT_SPAN,
    PDX_FACT_PARTS,
} pdx_fact_type;

typedef struct pdx_fact {
    const char *key;
    pdx_fact_type type;
    /* What these point to lives as long as the index. */
    union {
        uint64_t number; /* also a flag */
        const char *text;
        const pdx_records *records;
        pdx_span span;
        pdx_fact_parts parts;
    };
} pdx_fact;

enum { PDX_MAX_FACTS = 48 };

typedef struct pdx_facts {
    pdx_fact items[PDX_MAX_FACTS];
    size_t count;
} pdx_facts;

static inline void pdx_facts_number(pdx_facts *facts, const char *key, uint64_t value) {
    facts->items[facts->count++] = (pdx_fact){key, PDX_FACT_NUMBER, .number = value};
}

static inline void pdx_facts_flag(pdx_facts *facts, const char *key, bool value) {
    facts->items[facts->count++] = (pdx_fact){key, PDX_FACT_FLAG, .number = value};
}

static inline void pdx_facts_text(pdx_facts *facts, const char *key, const char *value) {
    facts->items[facts->count++] = (pdx_fact){key, PDX_FACT_TEXT, .text = value};
}

static inline void pdx_facts_records(pdx_facts *facts, const char *key, const pdx_records *value) {
    facts->items[facts->count++] = (pdx_fact){key, PDX_FACT_RECORDS, .records = value};
}

static inline void pdx_facts_span(pdx_facts *facts, const char *key, pdx_span value) {
    facts->items[facts->count++] = (pdx_fact){key, PDX_FACT_SPAN, .span = value};
}

static inline void pdx_facts_parts(pdx_facts *facts, const char *key, pdx_fact_parts value) {
    facts->items[facts->count++] = (pdx_fact){key, PDX_FACT_PARTS, .parts = value};
}

#endif
