/*
 * Moving about the suffix tree: from patterns and ranges to nodes, and from nodes to their parts.
 */
#include "index/base/sort.h"
#include "index/st/internal.h"

size_t pdx_st_nodes(const pdx_st *index) {
    return st_root(index);
}

size_t pdx_st_length(const pdx_st *index) {
    return index->leaves - 1;
}

pdx_span pdx_st_text(const pdx_st *index) {
    return (pdx_span){(const char *)index->text, pdx_st_length(index)};
}

const pdx_records *pdx_st_records(const pdx_st *index) {
    return &index->records;
}

uint32_t pdx_st_low(const pdx_st *index, uint32_t id) {
    return st_low(index, id);
}

/* How far the pattern matches at a position, given that `known` letters do; and on which side. */
static size_t match_at(const pdx_st *index, size_t at, pdx_span pattern, size_t known,
                       bool *pattern_is_above) {
    const bool fasta = index->settings->is_fasta;
    size_t limit = pdx_min(pattern.size, pdx_st_length(index) - at);
    *pattern_is_above = true;
    for (; known < limit; known++) {
        uint8_t letter = (uint8_t)(fasta ? pdx_upper(pattern.data[known]) : pattern.data[known]);
        if (letter != index->text[at + known] || (fasta && letter == 0)) {
            *pattern_is_above = letter >= index->text[at + known];
            break;
        }
    }
    return known;
}

/* A binary search that does not compare again what both of its ends share with the pattern. */
static bool find_rank(const pdx_st *index, pdx_span pattern, size_t *rank) {
    size_t shared_below = 0;
    size_t shared_above = 0;
    for (size_t begin = 0, end = index->leaves; begin < end;) {
        bool above;
        *rank = begin + (end - begin) / 2;
        size_t shared = match_at(index, index->suffixes[*rank], pattern,
                                 pdx_min(shared_below, shared_above), &above);
        if (shared == pattern.size)
            return true;
        if (above) {
            begin = *rank + 1;
            shared_below = shared;
        } else {
            end = *rank;
            shared_above = shared;
        }
    }
    return false;
}

bool pdx_st_find(const pdx_st *index, pdx_span pattern, pdx_st_range *found) {
    size_t rank;
    if (!find_rank(index, pattern, &rank))
        return false;
    *found = (pdx_st_range){index->suffixes[rank], index->suffixes[rank] + pattern.size};
    return true;
}

/* The highest node whose string starts with `length` letters of the suffix of that rank. */
static uint32_t node_above(const pdx_st *index, size_t rank, size_t length) {
    if (length == 0)
        return st_root(index);
    pdx_st_range ranks = st_ranks_around(index, rank, length);
    if (ranks.end - ranks.begin == 1)
        return index->suffixes[rank] + 1;
    uint64_t least = pdx_range_min_of(&index->lcp, ranks.begin + 1, ranks.end);
    size_t boundary = pdx_range_min_next_below(&index->lcp, ranks.begin + 1, least + 1);
    return index->owners[pdx_min(boundary, ranks.end - 1)];
}

uint32_t pdx_st_locus(const pdx_st *index, pdx_span pattern) {
    size_t rank;
    return find_rank(index, pattern, &rank) ? node_above(index, rank, pattern.size) : 0;
}

pdx_st_range st_string_of(const pdx_st *index, uint32_t id) {
    if (id <= index->leaves)
        return (pdx_st_range){id - 1, index->records.starts[st_record_at(index, id - 1) + 1]};
    size_t boundary = st_inner_of(index, id)->boundary;
    size_t start = id == st_root(index) ? 0 : index->suffixes[boundary];
    return (pdx_st_range){start, start + index->lcp.values[boundary]};
}

static pdx_st_range ranks_below(const pdx_st *index, pdx_st_range string) {
    return st_ranks_around(index, index->ranks[string.begin], string.end - string.begin);
}

pdx_st_node pdx_st_node_of(const pdx_st *index, uint32_t id) {
    pdx_st_range string = st_string_of(index, id);
    pdx_st_node node = {.start = string.begin, .length = string.end - string.begin};
    if (id == st_root(index))
        return node;
    /* The parent owns the deeper of the two boundaries around the node's ranks. */
    pdx_st_range ranks = ranks_below(index, string);
    const uint32_t *lcp = index->lcp.values;
    bool right = ranks.end < index->leaves && lcp[ranks.end] > lcp[ranks.begin];
    node.parent = index->owners[right ? ranks.end : ranks.begin];
    size_t shorter = pdx_min(node.start + 1, index->leaves - 1);
    node.link = node_above(index, index->ranks[shorter], node.length - 1);
    return node;
}

/* Where labels are not stored: from the definition, in the time of sorting the node's subtree. */
static bool derive_labels(const pdx_st *index, uint32_t id, pdx_u64s *labels, pdx_error *error) {
    pdx_st_range ranks = ranks_below(index, st_string_of(index, id));
    if (!pdx_reserve(labels, 2 * (ranks.end - ranks.begin), error))
        return false;
    size_t count = 0;
    for (size_t rank = ranks.begin; rank < ranks.end; rank++) {
        uint32_t leaf = index->suffixes[rank] + 1;
        uint32_t inner = rank > ranks.begin ? index->owners[rank] : id;
        labels->items[count++] = st_interval(st_low(index, leaf), leaf);
        labels->items[count++] = st_interval(st_low(index, inner), inner);
    }
    count = pdx_sort_unique(labels->items, count);
    for (size_t i = st_drop_subsumed(labels->items, count); i < count; i++)
        labels->items[labels->count++] = labels->items[i] >> 32;
    return true;
}

bool pdx_st_labels(const pdx_st *index, uint32_t id, pdx_u64s *labels, pdx_error *error) {
    labels->count = 0;
    if (id <= index->leaves || id == st_root(index))
        return pdx_push(labels, id, error);
    if (!index->settings->has_labels)
        return derive_labels(index, id, labels, error);
    const st_inner *node = st_inner_of(index, id);
    if (!pdx_reserve(labels, node->label_count, error))
        return false;
    for (; labels->count < node->label_count; labels->count++)
        labels->items[labels->count] = index->labels[node->first_label + labels->count];
    return true;
}
