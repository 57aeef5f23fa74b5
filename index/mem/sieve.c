#include "index/mem/sieve.h"

enum { MOST_ENTRIES = 1 << 19, STRINGS_A_WORD = 4 };

/* Without words it only counts. */
typedef struct filling {
    uint64_t *words;
    size_t count, strings;
} filling;

static void add(filling *sieve, uint64_t letters) {
    mem_sieve_spot spot = mem_sieve_spot_of(letters, sieve->count);
    if (sieve->words)
        sieve->words[spot.word] |= spot.bits;
    sieve->strings++;
}

/* For each letter after which a row of some mode can start at the place, as mem_can_start has it.
 */
static void add_place(const mem_graph *graph, mem_place place, uint64_t word, filling *sieve) {
    unsigned before = mem_set_before(graph, place);
    bool after_any = mem_set_forks(before) || (before & MEM_SET_TURN);
    for (uint64_t letter = 0; letter < 4; letter++)
        if (after_any || !(before >> letter & 1))
            add(sieve, letter << 62 | word >> 2);
}

static void add_inside_labels(const mem_graph *graph, filling *sieve) {
    uint64_t last = 0; /* the letters up to `at`, the latest lowest */
    size_t bases = 0;
    for (uint32_t at = 0; at < graph->text_size; at++) {
        bases = mem_is_base(graph->text[at]) ? bases + 1 : 0;
        last = last << 2 | mem_code(graph->text[at]);
        if (bases < MEM_SIEVE_LETTERS)
            continue;
        uint64_t word = last << (64 - 2 * MEM_SIEVE_LETTERS);
        add_place(graph, (mem_place){at + 1 - MEM_SIEVE_LETTERS, false}, word, sieve);
        add_place(graph, (mem_place){at, true}, mem_word_flip(word, MEM_SIEVE_LETTERS), sieve);
    }
}

static void add_across_links(const mem_graph *graph, const mem_contexts *contexts, filling *sieve) {
    for (const mem_context *each = contexts->entries; each < contexts->entries + contexts->count;
         each++)
        if (mem_context_inside(each) < MEM_SIEVE_LETTERS &&
            mem_context_length(each) >= MEM_SIEVE_LETTERS)
            add_place(graph, mem_context_place(each), each->key, sieve);
}

bool mem_sieve_write(const mem_graph *graph, const mem_contexts *contexts, pdx_writer *writer,
                     pdx_error *error) {
    size_t entries = 2 * mem_graph_letters(graph) + contexts->count;
    /* A context that is cut short hides how rows from its place go on. */
    if (!mem_is_dna(graph) || contexts->count == 0 || entries > MOST_ENTRIES ||
        mem_open_lengths_below(contexts, MEM_SIEVE_LETTERS) != 0)
        return true;
    filling sieve = {0};
    add_inside_labels(graph, &sieve);
    add_across_links(graph, contexts, &sieve);
    sieve.count = sieve.strings / STRINGS_A_WORD + 1;
    sieve.words = pdx_allocate_zeroed(sieve.count, sizeof *sieve.words, error);
    if (!sieve.words)
        return false;
    add_inside_labels(graph, &sieve);
    add_across_links(graph, contexts, &sieve);
    bool ok = pdx_writer_add_array(writer, "sieve", sieve.words, sieve.count, error);
    pdx_free(sieve.words);
    return ok;
}

bool mem_sieve_open(mem_sieve *sieve, const pdx_store *store, pdx_error *error) {
    return !pdx_store_has(store, "sieve") ||
           pdx_store_get(store, "sieve", sieve->words, &sieve->count, error);
}
