/* The queries that read the sorted strings and their LCP array. */
#include "index/lcp/internal.h"

const pdx_node_names *pdx_lcp_nodes(const pdx_lcp *index) {
    return &index->names;
}

size_t pdx_lcp_distinct(const pdx_lcp *index) {
    return index->settings->distinct;
}

uint32_t pdx_lcp_string_at(const pdx_lcp *index, size_t place) {
    return index->order[place];
}

uint32_t pdx_lcp_value_at(const pdx_lcp *index, size_t place) {
    return index->values.values[place];
}

bool pdx_lcp_repeats_at(const pdx_lcp *index, size_t place) {
    return lcp_repeats(index->values.values, index->lengths, place);
}

uint32_t pdx_lcp_between(const pdx_lcp *index, uint32_t one, uint32_t other) {
    size_t low = pdx_min(index->places[one], index->places[other]);
    size_t high = pdx_max(index->places[one], index->places[other]);
    return low == high ? index->lengths[low] : pdx_range_min_of(&index->values, low + 1, high + 1);
}
