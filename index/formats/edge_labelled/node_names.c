#include "index/formats/edge_labelled/node_names.h"

#include <xxhash.h>

#include "index/base/sort.h"

size_t pdx_kmers_slot(const pdx_kmers *kmers, const char *kmer) {
    for (size_t at = XXH3_64bits(kmer, kmers->length);; at++) {
        at &= kmers->slot_count - 1;
        uint32_t slot = kmers->slots[at];
        if (slot == 0 ||
            memcmp(kmers->text.data + kmers->starts[slot - 1], kmer, kmers->length) == 0)
            return at;
    }
}

pdx_span pdx_node_name(const pdx_node_names *names, uint32_t node, pdx_buffer *scratch) {
    if (names->naming == PDX_NAMED_AS_GIVEN)
        return pdx_name_at(&names->table.list, node);
    if (names->naming == PDX_NAMED_BY_KMER)
        return (pdx_span){names->kmers.text.data + names->kmers.starts[node], names->kmers.length};
    scratch->size = 0;
    if (names->naming == PDX_NAMED_BY_PLACE) {
        size_t step = pdx_part_of(names->firsts, 2 * names->table.list.count, node);
        pdx_buffer_text(scratch, step % 2 ? "<" : "");
        pdx_buffer_span(scratch, pdx_name_at(&names->table.list, step / 2));
        pdx_buffer_put(scratch, ':');
        node = node - names->firsts[step] + names->first_places[step];
    }
    pdx_buffer_number(scratch, node);
    return pdx_buffer_view(scratch);
}

static uint32_t node_at_place(const pdx_node_names *names, pdx_span name) {
    bool is_reverse = pdx_span_starts_with(name, "<");
    name = pdx_span_skip(name, is_reverse);
    const char *colon = name.size > 0 ? memrchr(name.data, ':', name.size) : NULL;
    uint64_t place;
    if (!colon || !pdx_parse_number(pdx_span_between(colon + 1, name.data + name.size), &place))
        return PDX_NONE;
    uint32_t segment = pdx_name_table_find(&names->table, pdx_span_between(name.data, colon));
    if (segment == PDX_NONE)
        return PDX_NONE;
    size_t step = 2 * (size_t)segment + is_reverse;
    place -= names->first_places[step];
    return place < names->firsts[step + 1] - names->firsts[step]
               ? names->firsts[step] + (uint32_t)place
               : PDX_NONE;
}

uint32_t pdx_node_named(const pdx_node_names *names, pdx_span name) {
    const pdx_kmers *kmers = &names->kmers;
    uint64_t number;
    switch (names->naming) {
    case PDX_NAMED_AS_GIVEN:
        return pdx_name_table_find(&names->table, name);
    case PDX_NAMED_BY_NUMBER:
        return pdx_parse_number(name, &number) && number < names->count ? (uint32_t)number
                                                                        : PDX_NONE;
    case PDX_NAMED_BY_PLACE:
        return node_at_place(names, name);
    default:
        return name.size == kmers->length ? kmers->slots[pdx_kmers_slot(kmers, name.data)] - 1
                                          : PDX_NONE;
    }
}
