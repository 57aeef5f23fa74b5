/*
 * The st index: which substrings of a text occur inside which, as reachability in its suffix tree
 * plus suffix links. Positions are 0-based and half-open. docs/st.md defines the ids and labels.
 *
 * The functions here trust their arguments: ids are from 1 to pdx_st_nodes, and ranges end at
 * pdx_st_length or before.
 */
#ifndef PDX_ST_ST_H
#define PDX_ST_ST_H

#include "index/base/search_events.h"
#include "index/formats/sequences/plain_text.h"
#include "index/store/kind.h"
#include "index/store/writer.h"

typedef struct pdx_st pdx_st;

extern const pdx_kind pdx_st_kind;

/* What --max-memory is unless it is given. */
uint64_t pdx_st_default_memory(const pdx_text *text);

/* Stores the labels if they take at most `max_memory` bytes, and otherwise says so in a note. */
bool pdx_st_build(const pdx_text *text, uint64_t max_memory, pdx_writer *writer,
                  const pdx_progress *progress, pdx_error *error);

size_t pdx_st_nodes(const pdx_st *index);

/* With the terminators between records, and without the last. */
size_t pdx_st_length(const pdx_st *index);

/* Those bytes, with a 0 for each terminator. */
pdx_span pdx_st_text(const pdx_st *index);

const pdx_records *pdx_st_records(const pdx_st *index);

typedef struct pdx_st_pair {
    uint32_t from, to;
} pdx_st_pair;

/* For each pair, whether the string of `to` occurs in that of `from`. A batch is faster a pair. */
void pdx_st_reach(const pdx_st *index, const pdx_st_pair *pairs, size_t count, bool *answers);

typedef struct pdx_st_range {
    size_t begin, end;
} pdx_st_range;

bool pdx_st_contains(const pdx_st *index, pdx_st_range outer, pdx_st_range inner);

/* One occurrence of the pattern, if it has any. Case is ignored in an index of FASTA. */
bool pdx_st_find(const pdx_st *index, pdx_span pattern, pdx_st_range *found);

/* The highest node whose string starts with the pattern, or 0. */
uint32_t pdx_st_locus(const pdx_st *index, pdx_span pattern);

typedef struct pdx_st_node {
    size_t start, length;  /* one occurrence of its string; a leaf's ends in a terminator */
    uint32_t parent, link; /* 0 for the root */
} pdx_st_node;

pdx_st_node pdx_st_node_of(const pdx_st *index, uint32_t id);

/* A node's interval is from this id to its own, inclusive. */
uint32_t pdx_st_low(const pdx_st *index, uint32_t id);

/* Replaces `labels` with the nodes whose intervals are the labels of `id`, ascending. */
bool pdx_st_labels(const pdx_st *index, uint32_t id, pdx_u64s *labels, pdx_error *error);

/* A search for the pairs of patterns in which both occur in the text, and one in the other. */
typedef struct pdx_st_subpatterns pdx_st_subpatterns;

typedef struct pdx_st_containment {
    size_t outer, inner; /* places among the patterns */
} pdx_st_containment;

/* It starts at the pair `from`, or the next after it. The patterns must outlive the search. */
pdx_st_subpatterns *pdx_st_subpatterns_open(const pdx_st *index, const pdx_span *patterns,
                                            size_t count, pdx_st_containment from,
                                            pdx_error *error);
void pdx_st_subpatterns_close(pdx_st_subpatterns *search);
size_t pdx_st_subpatterns_bytes(const pdx_st_subpatterns *search);

/* Pairs come by outer, then by inner. A pattern contains itself. */
pdx_event pdx_st_subpatterns_next(pdx_st_subpatterns *search, pdx_st_containment *pair,
                                  pdx_error *error);

#endif
