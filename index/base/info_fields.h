/* What `info` says of an index: named numbers, flags, texts and lists. */
#ifndef PDX_BASE_INFO_FIELDS_H
#define PDX_BASE_INFO_FIELDS_H

#include "index/base/names.h"

/* Named pieces of one text. One position lies between each piece and the next. */
typedef struct pdx_records {
    pdx_name_list names;
    const uint32_t *starts; /* one more than the names: where a further piece would start */
} pdx_records;

struct pdx_info;

/* Several parts of an index, each with fields of its own, none of which is a list. */
typedef struct pdx_info_parts {
    const void *view;
    size_t count;
    void (*describe)(const void *view, size_t part, struct pdx_info *info);
} pdx_info_parts;

typedef enum pdx_info_type {
    PDX_INFO_NUMBER,
    PDX_INFO_FLAG,
    PDX_INFO_TEXT,
    PDX_INFO_RECORDS,
    PDX_INFO_SPAN,
    PDX_INFO_PARTS,
} pdx_info_type;

typedef struct pdx_info_field {
    const char *key;
    pdx_info_type type;
    /* What these point to lives as long as the index. */
    union {
        uint64_t number; /* also a flag */
        const char *text;
        const pdx_records *records;
        pdx_span span;
        pdx_info_parts parts;
    };
} pdx_info_field;

enum { PDX_MAX_INFO_FIELDS = 48 };

typedef struct pdx_info {
    pdx_info_field items[PDX_MAX_INFO_FIELDS];
    size_t count;
} pdx_info;

static inline void pdx_info_add_number(pdx_info *info, const char *key, uint64_t value) {
    info->items[info->count++] = (pdx_info_field){key, PDX_INFO_NUMBER, .number = value};
}

static inline void pdx_info_add_flag(pdx_info *info, const char *key, bool value) {
    info->items[info->count++] = (pdx_info_field){key, PDX_INFO_FLAG, .number = value};
}

static inline void pdx_info_add_text(pdx_info *info, const char *key, const char *value) {
    info->items[info->count++] = (pdx_info_field){key, PDX_INFO_TEXT, .text = value};
}

static inline void pdx_info_add_records(pdx_info *info, const char *key, const pdx_records *value) {
    info->items[info->count++] = (pdx_info_field){key, PDX_INFO_RECORDS, .records = value};
}

static inline void pdx_info_add_span(pdx_info *info, const char *key, pdx_span value) {
    info->items[info->count++] = (pdx_info_field){key, PDX_INFO_SPAN, .span = value};
}

static inline void pdx_info_add_parts(pdx_info *info, const char *key, pdx_info_parts value) {
    info->items[info->count++] = (pdx_info_field){key, PDX_INFO_PARTS, .parts = value};
}

#endif
