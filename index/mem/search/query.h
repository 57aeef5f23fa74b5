/* Queries in the form that a search compares: DNA packed on both strands, and otherwise bytes. */
#ifndef PDX_MEM_QUERY_H
#define PDX_MEM_QUERY_H

#include "index/mem/search/simd.h"
#include "index/mem/tables/graph.h"

/* In place of a byte that matches nothing. No text holds it. */
enum { MEM_NO_LETTER = UINT8_MAX };

/*
 * Strand 0 is the query as it was given, and strand 1 its reverse complement, with positions of its
 * own. Each starts with MEM_PAD letters of padding. Letters that are no bases are arbitrary there,
 * so a search of DNA keeps inside a stretch: a maximal range of bases.
 */
typedef struct mem_query {
    const uint8_t *strands[2];
    const char *letters;
    size_t length;
    size_t number; /* in the batch */
    bool has_n;    /* some letter matches nothing */
} mem_query;

enum { MEM_GROUP = 64 };

/* Consecutive queries of a batch, few enough to stay in the cache. All zeros is an empty group. */
typedef struct mem_group {
    size_t first, count;
    PDX_VECTOR(uint8_t) bytes;
    mem_query queries[MEM_GROUP];
} mem_group;

/* Encodes one query or more, from batch[first] on. */
bool mem_group_load(mem_group *group, pdx_alphabet alphabet, const mem_vectors *vectors,
                    const pdx_span *batch, size_t first, size_t count, pdx_error *error);

/* The first stretch of DNA from x on, cut at x. It is empty if there is none. */
mem_range mem_query_stretch(const mem_query *query, size_t x);

/* For the alphabets other than DNA. */
static inline const uint8_t *mem_query_bytes(const mem_query *query, size_t x) {
    return query->strands[0] + MEM_PAD + x;
}

/* As mem_code_at gives it. */
static inline unsigned mem_query_code(const mem_graph *graph, const mem_query *query, bool strand,
                                      size_t x) {
    return mem_is_dna(graph) ? mem_packed_letter(query->strands[strand], MEM_PAD + x)
                             : *mem_query_bytes(query, x);
}

/* How far a strand of DNA matches from x on, with x at `place`. Ambiguous letters are not regarded.
 */
static inline size_t mem_packed_match(const mem_graph *graph, const mem_query *query, bool strand,
                                      size_t x, mem_place place, size_t limit) {
    return mem_is_reverse(place)
               ? mem_packed_common_suffix(query->strands[!strand], MEM_PAD + query->length - x,
                                          graph->text, place.at + 1, limit)
               : mem_packed_common_prefix(query->strands[strand], MEM_PAD + x, graph->text,
                                          place.at, limit);
}

/* The same for any alphabet. */
static inline size_t mem_letters_match(const mem_graph *graph, const mem_query *query, bool strand,
                                       size_t x, mem_place place, size_t limit) {
    return mem_is_dna(graph)
               ? mem_packed_match(graph, query, strand, x, place, limit)
               : pdx_common_prefix(mem_query_bytes(query, x), graph->text + place.at, limit);
}

#endif
