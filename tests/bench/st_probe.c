/*
 * Times st queries in this process, beside their units of comparison, and prints "name value"
 * lines.
 *
 *   st_probe sort TEXT           seconds that libdivsufsort takes
 *   st_probe query TEXT INDEX    nanoseconds for each kind of query
 */
#include <divsufsort.h>

#include "index/index.h"
#include "index/st/st.h"
#include "tests/bench/probe.h"

enum { PAIRS = 1 << 20, BATCH = 10000, RANGE = 100000, RANGES = 2000 };

static void time_sorting(pdx_span text) {
    saidx_t *suffixes = pdx_allocate_table(text.size, sizeof *suffixes, &error);
    check(suffixes);
    uint64_t start = pdx_now();
    divsufsort((const uint8_t *)text.data, suffixes, (saidx_t)text.size);
    report("sort", start, PDX_SECOND);
    pdx_free(suffixes);
}

static pdx_span string_of(const pdx_st *index, pdx_span text, uint32_t id) {
    pdx_st_node node = pdx_st_node_of(index, id);
    return (pdx_span){text.data + node.start, node.length};
}

/* A random node, and the locus of a random piece of its string with up to 24 letters. */
static pdx_st_pair reachable_pair(const pdx_st *index, pdx_span text) {
    uint32_t from = 1 + (uint32_t)random_below(pdx_st_nodes(index));
    pdx_span piece = string_of(index, text, from);
    piece.size = pdx_min(piece.size, (size_t)(text.data + text.size - piece.data));
    piece = pdx_span_skip(piece, random_below(piece.size));
    piece.size = pdx_min(piece.size, 1 + random_below(24));
    return (pdx_st_pair){from, pdx_st_locus(index, piece)};
}

static void time_reach(const pdx_st *index, pdx_span text, bool reachable) {
    static pdx_st_pair pairs[PAIRS];
    static bool answers[PAIRS];
    for (size_t i = 0; i < PAIRS; i++)
        pairs[i] = reachable ? reachable_pair(index, text)
                             : (pdx_st_pair){1 + (uint32_t)random_below(pdx_st_nodes(index)),
                                             1 + (uint32_t)random_below(pdx_st_nodes(index))};
    uint64_t start = pdx_now();
    for (size_t i = 0; i < PAIRS; i += BATCH)
        pdx_st_reach(index, pairs + i, pdx_min(BATCH, PAIRS - i), answers + i);
    report(reachable ? "reach_reachable" : "reach_random", start, PAIRS);
    for (size_t i = 0; i < PAIRS; i++) {
        bool wanted = reachable || answers[i];
        if (!reachable && i < 200) {
            pdx_span outer = string_of(index, text, pairs[i].from);
            pdx_span inner = string_of(index, text, pairs[i].to);
            wanted = memmem(outer.data, outer.size, inner.data, inner.size) != NULL;
        }
        check(answers[i] == wanted || pdx_fail(&error, PDX_INTERNAL, "st.reach is wrong"));
    }
}

static void time_contains(const pdx_st *index, pdx_span text, size_t length) {
    size_t outers[RANGES];
    size_t inners[RANGES];
    bool ours[RANGES];
    bool theirs[RANGES];
    char name[64];
    for (size_t i = 0; i < RANGES; i++) {
        outers[i] = random_below(text.size - RANGE);
        inners[i] = random_below(text.size - length);
    }
    uint64_t start = pdx_now();
    for (size_t i = 0; i < RANGES; i++)
        ours[i] = pdx_st_contains(index, (pdx_st_range){outers[i], outers[i] + RANGE},
                                  (pdx_st_range){inners[i], inners[i] + length});
    snprintf(name, sizeof name, "contains_%zu", length);
    report(name, start, RANGES);
    start = pdx_now();
    for (size_t i = 0; i < RANGES; i++)
        theirs[i] = memmem(text.data + outers[i], RANGE, text.data + inners[i], length) != NULL;
    snprintf(name, sizeof name, "memmem_%zu", length);
    report(name, start, RANGES);
    check(memcmp(ours, theirs, sizeof ours) == 0 ||
          pdx_fail(&error, PDX_INTERNAL, "st.contains differs from memmem"));
}

static void time_queries(pdx_span text, const char *path) {
    const size_t lengths[] = {4, 6, 8, 12, 20, 1000, 50000};
    pdx_index *index = pdx_index_open(path, &error);
    check(index);
    time_memory(pdx_store_summarise(index->store)->memory_bytes);
    time_reach(index->view, text, false);
    time_reach(index->view, text, true);
    for (size_t i = 0; i < PDX_COUNT(lengths); i++)
        time_contains(index->view, text, lengths[i]);
    pdx_index_close(index);
}

int main(int argc, char **argv) {
    pdx_text text = {0};
    check(argc == 3 || argc == 4 ||
          pdx_fail(&error, PDX_BAD_ARGUMENT, "usage: st_probe sort TEXT | query TEXT INDEX"));
    check(pdx_text_read(&text, argv[2], PDX_TEXT_ANY, NULL, &error));
    pdx_span letters = {text.bytes.data, text.bytes.size - 1};
    if (argc == 3)
        time_sorting(letters);
    else
        time_queries(letters, argv[3]);
    pdx_text_free(&text);
    return 0;
}
