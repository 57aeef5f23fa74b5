#include "index/mem/build/walk_strings.h"

#include "index/base/sort.h"

/* A walk that has come to the end of a step. */
typedef struct branch {
    uint64_t word;
    size_t length, next_edge;
    mem_edges edges;
} branch;

static size_t letter_bits(const mem_graph *graph) {
    return mem_is_dna(graph) ? 2 : 8;
}

/* Appends letters from the place on, up to `length` in all. */
static branch read_on(const mem_graph *graph, uint64_t word, size_t done, mem_place place,
                      size_t length) {
    size_t bits = letter_bits(graph);
    size_t count = pdx_min(mem_room(graph, place), length - done);
    branch next = {.length = done + count};
    if (next.length < length)
        next.edges = mem_edges_of(graph, place.step);
    if (mem_is_dna(graph) && next.edges.count == 0)
        count = length - done;
    uint64_t letters =
        mem_is_dna(graph) ? mem_word_at(graph, place) : pdx_load_word(graph->text + place.at);
    next.word = word | (letters & ~(UINT64_MAX << bits * count)) << bits * done;
    return next;
}

void mem_spell_walks(mem_spellings *found, const mem_graph *graph, mem_place place, size_t length,
                     size_t fanout) {
    branch path[MEM_WORD_LETTERS + 1];
    size_t depth = 1;
    found->count = found->walks = 0;
    path[0] = read_on(graph, 0, 0, place, length);
    while (depth > 0) {
        branch *last = &path[depth - 1];
        if (last->next_edge < last->edges.count) {
            mem_place entry = mem_entry_place(graph, &last->edges, last->next_edge++);
            path[depth++] = read_on(graph, last->word, last->length, entry, length);
            continue;
        }
        depth--;
        if (last->edges.count > 0)
            continue;
        if (found->walks == MEM_WALKS_A_STRING * fanout)
            return;
        found->words[found->walks++] = last->word;
    }
    size_t count = found->walks > 1 ? pdx_sort_unique(found->words, found->walks) : 1;
    found->count = count <= fanout ? count : 0;
}

size_t mem_spell_longest(mem_spellings *found, const mem_graph *graph, mem_place place,
                         size_t length, size_t fanout) {
    size_t low = 1;
    for (size_t high = length, middle = length; low < high; middle = high - (high - low) / 2) {
        mem_spell(found, graph, place, middle, fanout);
        if (found->count > 0 && middle == length)
            return length;
        if (found->count > 0)
            low = middle;
        else
            high = middle - 1;
    }
    mem_spell(found, graph, place, low, fanout);
    return low;
}

/* DNA is listed by its complement, which is how the other strand of a query reads backwards. */
bool mem_list_spellings(mem_listed_seeds *seeds, const mem_spellings *found, const mem_graph *graph,
                        mem_place place, size_t length, pdx_error *error) {
    for (size_t i = 0; i < found->count; i++) {
        uint64_t word = found->words[i];
        word = mem_is_dna(graph) ? mem_word_flip(word) : __builtin_bswap64(word);
        if (!pdx_push(&seeds->keys, mem_listed_key(word, letter_bits(graph) * length), error) ||
            !pdx_push(&seeds->places, place.at, error))
            return false;
    }
    return true;
}
