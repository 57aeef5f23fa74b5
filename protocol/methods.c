#include "protocol/methods.h"

static const pdx_option timeout_ms = {
    .name = "timeout_ms",
    .type = PDX_OPTION_INTEGER,
    .help = "give up after this many milliseconds; the daemon's own limit still holds",
};
static const pdx_option count = {
    .name = "count",
    .type = PDX_OPTION_FLAG,
    .help = "give the number of rows in place of the rows",
};
static const pdx_option page = {
    .name = "page",
    .type = PDX_OPTION_INTEGER,
    .help = "return {items, next} with at most this many rows",
};
static const pdx_option after = {
    .name = "after",
    .type = PDX_OPTION_TOKEN,
    .help = "the 'next' of the page before",
};

#define ROW_OPTIONS                                                                                \
    [PDX_TIMEOUT_MS] = &timeout_ms, [PDX_COUNT_ROWS] = &count, [PDX_PAGE] = &page,                 \
    [PDX_AFTER] = &after

static const pdx_option min_length = {
    .name = "min_length",
    .type = PDX_OPTION_INTEGER,
    .fallback = 19,
    .help = "the shortest match to report (default 19)",
};
static const pdx_option mode = {
    .name = "mode",
    .type = PDX_OPTION_CHOICE,
    .choices = (const char *const[]){"all", "maximal", "smem", NULL},
    .help = "all (default); maximal: no path extends it; smem: in no longer match",
};
static const pdx_option strand = {
    .name = "strand",
    .type = PDX_OPTION_CHOICE,
    .choices = (const char *const[]){"both", "forward", NULL},
    .help = "both (default), or forward: only paths of > steps",
};
static const pdx_option nodes = {
    .name = "nodes",
    .type = PDX_OPTION_INTEGER,
    .help = "keep matches that span exactly this many nodes",
};
static const pdx_option haplotypes = {
    .name = "haplotypes",
    .type = PDX_OPTION_FLAG,
    .help = "keep matches whose path is part of a P or W line",
};

const pdx_method pdx_methods[PDX_METHOD_COUNT] = {
    [PDX_METHOD_PING] = {.name = "ping", .help = "\"pong\", once the indexes are loaded"},
    [PDX_METHOD_HELLO] = {.name = "hello", .help = "the daemon's version, state and limits"},
    [PDX_METHOD_METHODS] = {.name = "methods", .help = "every method, its arguments and options"},
    [PDX_METHOD_INDEXES] = {.name = "indexes", .help = "the name, kind and size of each index"},
    [PDX_METHOD_INFO] =
        {
            .name = "info",
            .help = "an index's sizes, build options and checksum",
            .signature = PDX_TAKES_INDEX,
        },
    [PDX_METHOD_MEM_FIND] =
        {
            .name = "mem.find",
            .help = "per sequence, its maximal exact matches as rows of "
                    "[query_start, query_end, path, path_length, path_start]",
            .signature = PDX_TAKES_BATCH,
            .kind = "mem",
            .batch = "sequences",
            .item_type = PDX_ITEM_TEXT,
            .options =
                {ROW_OPTIONS, [PDX_MIN_LENGTH] = &min_length, [PDX_MODE] = &mode,
                 [PDX_STRAND] = &strand, [PDX_NODES] = &nodes, [PDX_HAPLOTYPES] = &haplotypes},
        },
};

const pdx_method *pdx_method_named(pdx_span name) {
    for (size_t i = 0; i < PDX_METHOD_COUNT; i++)
        if (pdx_span_is(name, pdx_methods[i].name))
            return &pdx_methods[i];
    return NULL;
}
