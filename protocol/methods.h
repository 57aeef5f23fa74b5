/* The table of methods: the one source for checking arguments, for methods() and for help. */
#ifndef PDX_PROTOCOL_METHODS_H
#define PDX_PROTOCOL_METHODS_H

#include "index/base/text.h"

typedef enum pdx_method_id {
    PDX_METHOD_PING,
    PDX_METHOD_HELLO,
    PDX_METHOD_METHODS,
    PDX_METHOD_INDEXES,
    PDX_METHOD_INFO,
    PDX_METHOD_MEM_FIND,
    PDX_METHOD_ST_REACH,
    PDX_METHOD_ST_LOCUS,
    PDX_METHOD_ST_NODES,
    PDX_METHOD_ST_CONTAINS,
    PDX_METHOD_ST_SUBPATTERNS,
    PDX_METHOD_ST_RECORDS,
    PDX_METHOD_PATHS_FIND,
    PDX_METHOD_PATHS_TREES,
    PDX_METHOD_PATHS_NODES,
    PDX_METHOD_JOIN_REACH,
    PDX_METHOD_JOIN_PREDECESSORS,
    PDX_METHOD_JOIN_SUCCESSORS,
    PDX_METHOD_JOIN_COMMON,
    PDX_METHOD_JOIN_IDS,
    PDX_METHOD_JOIN_NAMES,
    PDX_METHOD_MEM_HAPLOTYPES,
    PDX_METHOD_LCP_ARRAY,
    PDX_METHOD_LCP_ORDER,
    PDX_METHOD_LCP_BETWEEN,
    PDX_METHOD_LCP_MATCHING_STATISTICS,
    PDX_METHOD_AUTH,
    PDX_METHOD_CANCEL,
    PDX_METHOD_STATS,
    PDX_METHOD_SLOWLOG,
    PDX_METHOD_RELOAD,
    PDX_METHOD_MEM_SAMPLE,
    PDX_METHOD_ST_SAMPLE,
    PDX_METHOD_LCP_SAMPLE,
    PDX_METHOD_MEM_LOCATE,
    PDX_METHOD_MEM_ALIGN,
    PDX_METHOD_PATHS_MATCH,
    PDX_METHOD_COUNT
} pdx_method_id;

typedef enum pdx_option_type {
    PDX_OPTION_FLAG,
    PDX_OPTION_INTEGER, /* at least 1 */
    PDX_OPTION_CHOICE,
    PDX_OPTION_TOKEN,
    PDX_OPTION_SET, /* a list of numbers below 64, held as bits */
} pdx_option_type;

typedef struct pdx_option {
    const char *name;
    pdx_option_type type;
    uint64_t fallback;          /* for a choice, its place; an integer of 0 means "not set" */
    const char *const *choices; /* ends in NULL */
    const char *help;
    bool takes_zero; /* an integer for which "not set" and 0 are the same */
} pdx_option;

/* An option's place. Every query has the first, queries with rows have all four, then its own. */
enum { PDX_TIMEOUT_MS, PDX_COUNT_ROWS, PDX_PAGE, PDX_AFTER, PDX_OWN_OPTIONS };
enum { PDX_MIN_LENGTH = PDX_OWN_OPTIONS, PDX_MODE, PDX_STRAND, PDX_NODES, PDX_HAPLOTYPES };
enum { PDX_HAPLOTYPE_NAMES = PDX_HAPLOTYPES + 1, PDX_MAX_HITS, PDX_POSITIONS };
enum { PDX_SECONDARY = PDX_OWN_OPTIONS, PDX_ALIGN_POSITIONS, PDX_SEED_LENGTH, PDX_MIN_SCORE };
enum { PDX_MAX_GAP = PDX_MIN_SCORE + 1, PDX_MATCH, PDX_MISMATCH, PDX_GAP_OPEN, PDX_GAP_EXTEND };
enum { PDX_PATTERNS = PDX_OWN_OPTIONS };
enum { PDX_PROPER = PDX_OWN_OPTIONS };
enum { PDX_NAMES = PDX_OWN_OPTIONS, PDX_TREES, PDX_BY_TREE, PDX_POSSIBLE };
enum { PDX_IDS = PDX_OWN_OPTIONS, PDX_GRAPHS, PDX_SKIP_UNKNOWN, PDX_LABELS, PDX_TERMS };
enum { PDX_REDUCED = PDX_OWN_OPTIONS };
enum { PDX_LENGTH = PDX_OWN_OPTIONS };
enum { PDX_MAX_OPTIONS = 13 };

typedef enum pdx_signature {
    PDX_TAKES_NOTHING,
    PDX_TAKES_INDEX,
    PDX_TAKES_BATCH,   /* index, batch, options? */
    PDX_TAKES_OPTIONS, /* index, options? It runs as a batch of one, and gives that answer */
    PDX_TAKES_TOKEN,
    PDX_TAKES_MSGID,
} pdx_signature;

/* With the option PDX_PATTERNS, text may stand for a node or for a range. */
typedef enum pdx_item_type {
    PDX_ITEM_TEXT,
    PDX_ITEM_TEXTS,
    PDX_ITEM_NUMBER,
    PDX_ITEM_NODE,
    PDX_ITEM_TWO_NODES,  /* [u, v] */
    PDX_ITEM_TWO_RANGES, /* [a, b, c, d] */
    PDX_ITEM_TREE,       /* [labels, parents] */
    /* A vertex is a name, or with the option PDX_IDS a number. */
    PDX_ITEM_VERTEX,
    PDX_ITEM_TWO_VERTICES,
    PDX_ITEM_VERTICES,
    PDX_ITEM_TWO_STRINGS, /* [u, side, v, side] */
    PDX_ITEM_STRETCH,     /* [path, start, end] */
    PDX_ITEM_MOTIF,       /* [labels, parents, linkages?, places?] */
} pdx_item_type;

typedef struct pdx_method {
    const char *name;
    const char *help;
    const char *kind;  /* of index, or NULL for any */
    const char *batch; /* what its items are, like "sequences" */
    pdx_signature signature;
    pdx_item_type item_type;
    const pdx_option *options[PDX_MAX_OPTIONS]; /* by place; NULL where there is none */
} pdx_method;

extern const pdx_method pdx_methods[PDX_METHOD_COUNT];

/* NULL if there is none. */
const pdx_method *pdx_method_named(pdx_span name);

static inline bool pdx_takes_index(const pdx_method *method) {
    return method->signature >= PDX_TAKES_INDEX && method->signature <= PDX_TAKES_OPTIONS;
}

static inline pdx_method_id pdx_id_of(const pdx_method *method) {
    return (pdx_method_id)(method - pdx_methods);
}

#endif
