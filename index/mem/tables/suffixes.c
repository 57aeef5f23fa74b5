#include "index/mem/tables/suffixes.h"

#include "index/base/bits.h"
#include "index/base/sort.h"
#include "index/base/suffix_sort.h"

/* The next 24 bytes as a packed word. Bytes that are no bases give arbitrary letters. */
static uint64_t pack24(const uint8_t *bytes) {
    uint64_t word = 0;
    for (size_t i = 0; i < 3; i++)
        word |= (uint64_t)mem_pack8(pdx_load_word(bytes + 8 * i)) << (48 - 16 * i);
    return word;
}

/* How many of the next 24 bytes of the text are bases, before the first that is none. */
static size_t count_bases(const uint8_t *bytes) {
    for (size_t i = 0; i < 24; i += 8) {
        uint64_t word = pdx_load_word(bytes + i);
        uint64_t others = ~(word & word << 1) & UINT64_C(0x4040404040404040);
        if (others != 0)
            return i + (size_t)__builtin_ctzll(others) / 8;
    }
    return 24;
}

static bool leads_on(uint8_t byte) {
    return mem_is_side(byte) && (byte & MEM_SET_BASES);
}

static bool link_is_near(const uint8_t *suffix, size_t bases, size_t prefix_length) {
    size_t before = 1;
    while (before < MEM_FLANK && mem_is_base(*(suffix - before)))
        before++;
    return bases >= prefix_length &&
           (leads_on(*(suffix - before)) ||
            (bases < prefix_length + MEM_FLANK && leads_on(suffix[bases])));
}

/* Gives the entry, and returns the word by which the prefix table files it. */
static uint64_t describe(mem_suffix *entry, const mem_graph *graph, uint32_t at,
                         size_t prefix_length) {
    const uint8_t *suffix = graph->text + at;
    *entry = (mem_suffix){at, MEM_ANY_FLANKS};
    if (!mem_is_dna(graph))
        return mem_word_of_bytes(suffix);
    uint64_t word = pack24(suffix - MEM_FLANK);
    size_t bases = count_bases(suffix);
    if (!link_is_near(suffix, bases, prefix_length))
        entry->flanks = mem_flanks_of(word, prefix_length);
    return mem_word_prefix(word << 2 * MEM_FLANK, bases);
}

static bool fill_entries(mem_suffixes *suffixes, const mem_graph *graph, const uint32_t *sorted,
                         size_t prefix_length, const pdx_monitor *monitor, pdx_error *error) {
    enum { AHEAD = 16, REPORT_EVERY = 1 << 20 };
    size_t count = suffixes->count;
    mem_suffix *entries = pdx_allocate(count, sizeof *entries, error);
    uint64_t *runs = pdx_allocate_zeroed(pdx_bits_words(count), sizeof *runs, error);
    uint32_t *buckets = mem_prefix_table_allocate(&suffixes->table, prefix_length, error);
    suffixes->entries = entries;
    suffixes->runs = runs;
    if (!entries || !runs || !buckets)
        return false;
    uint64_t previous = 0;
    for (size_t i = 0; i < count; i++) {
        if (i % REPORT_EVERY == 0)
            pdx_progress(monitor, "filling the prefix table", i, count);
        __builtin_prefetch(graph->text + sorted[pdx_min(i + AHEAD, count - 1)]);
        uint64_t word = describe(&entries[i], graph, sorted[i], prefix_length);
        buckets[mem_word_code(word, prefix_length)]++;
        uint64_t before = mem_class_before(graph, (mem_place){sorted[i], false});
        if (before != previous)
            pdx_bits_set(runs, i);
        previous = before;
    }
    pdx_bits_summarise(runs, count);
    pdx_counts_to_starts(buckets, mem_prefix_buckets(prefix_length));
    return true;
}

bool mem_suffixes_build(mem_suffixes *suffixes, const mem_graph *graph, size_t prefix_length,
                        const pdx_monitor *monitor, pdx_error *error) {
    *suffixes = (mem_suffixes){0};
    for (size_t i = 0; i < graph->text_size; i++)
        suffixes->count += mem_is_indexed(graph, i);
    pdx_progress(monitor, "sorting suffixes", 0, 0);
    uint32_t *sorted = pdx_suffix_sort(graph->text, graph->text_size, error);
    pdx_progress(monitor, "sampling common prefixes", 0, 0);
    /* Bases sort last. */
    bool ok = sorted &&
              pdx_lce_build(&suffixes->lce, graph->text, graph->text_size, sorted, error) &&
              fill_entries(suffixes, graph, sorted + (graph->text_size - suffixes->count),
                           prefix_length, monitor, error);
    pdx_free(sorted);
    return ok;
}

void mem_suffixes_free(mem_suffixes *suffixes) {
    pdx_free(suffixes->entries);
    pdx_free(suffixes->table.starts);
    pdx_free(suffixes->runs);
    pdx_lce_free(&suffixes->lce);
}

bool mem_suffixes_save(const mem_suffixes *suffixes, pdx_writer *writer, pdx_error *error) {
    const pdx_range_min *lcp = &suffixes->lce.lcp;
    return pdx_writer_add_array(writer, "suffixes", suffixes->entries, suffixes->count, error) &&
           mem_prefix_table_save(&suffixes->table, writer, "suffix.table", error) &&
           pdx_writer_add_array(writer, "suffix.runs", suffixes->runs,
                                pdx_bits_words(suffixes->count), error) &&
           pdx_writer_add_array(writer, "lce.ranks", suffixes->lce.ranks, lcp->count, error) &&
           pdx_writer_add_array(writer, "lce.lcp", lcp->values, lcp->count, error) &&
           pdx_writer_add_array(writer, "lce.minima", lcp->table, pdx_range_min_entries(lcp->count),
                                error);
}

typedef struct entries_in_text {
    const mem_suffix *entries;
    uint32_t span;
} entries_in_text;

/* With a branch, since vectors fit entries of six bytes badly. */
static inline bool lie_in_text(const mem_suffix *entries, size_t count, uint32_t span) {
    for (size_t i = 0; i < count; i++)
        if (entries[i].at - MEM_PAD >= span)
            return false;
    return true;
}

/* It fetches ahead, since a processor's own prefetching may stop at the end of each page. */
static bool entries_are_sound(const void *context, size_t begin, size_t end) {
    enum { STEP = 8, AHEAD = 512 };
    const entries_in_text all = *(const entries_in_text *)context;
    for (; end - begin > AHEAD; begin += STEP) {
        __builtin_prefetch(all.entries + begin + AHEAD);
        if (!lie_in_text(all.entries + begin, STEP, all.span))
            return false;
    }
    return lie_in_text(all.entries + begin, end - begin, all.span);
}

bool mem_suffixes_open(mem_suffixes *suffixes, const mem_graph *graph, const pdx_store *store,
                       pdx_error *error) {
    pdx_lce *lce = &suffixes->lce;
    size_t samples = lce->lcp.count = pdx_lce_samples(graph->text_size);
    uint32_t span = (uint32_t)(graph->text_size - 2 * (size_t)MEM_PAD);
    lce->text = graph->text;
    return pdx_store_get(store, "suffixes", suffixes->entries, &suffixes->count, error) &&
           pdx_store_require_all(store, "suffixes", entries_are_sound,
                                 &(entries_in_text){suffixes->entries, span}, suffixes->count,
                                 error) &&
           mem_prefix_table_open(&suffixes->table, store, "suffix.table", suffixes->count, error) &&
           pdx_store_get_sized(store, "suffix.runs", suffixes->runs,
                               pdx_bits_words(suffixes->count), error) &&
           pdx_store_get_sized(store, "lce.ranks", lce->ranks, samples, error) &&
           pdx_store_get_sized(store, "lce.lcp", lce->lcp.values, samples, error) &&
           pdx_store_get_sized(store, "lce.minima", lce->lcp.table, pdx_range_min_entries(samples),
                               error) &&
           pdx_store_require(pdx_lce_is_sound(lce), "lce.ranks", error);
}

/* Negative, zero or positive as the suffix is below the bases, starts with them or is above. */
static int compare(const mem_graph *graph, size_t at, const uint8_t *bases, size_t length) {
    size_t room = graph->text_size - PDX_COMPARE_SLACK - at;
    size_t same = pdx_long_common_prefix(graph->text + at, bases, pdx_min(length, room));
    return same == length ? 0 : graph->text[at + same] - bases[same];
}

/* The first suffix of the range that compares above `threshold`. */
static uint32_t first_above(const mem_suffixes *suffixes, const mem_graph *graph, mem_range range,
                            const uint8_t *bases, size_t length, int threshold) {
    /* In a repeat the answer is nearly always an end of the range, so the first probe goes there.
     */
    uint32_t probe = threshold < 0 ? range.begin : range.end - 1;
    while (range.begin < range.end) {
        if (compare(graph, suffixes->entries[probe].at, bases, length) > threshold)
            range.end = probe;
        else
            range.begin = probe + 1;
        probe = range.begin + (range.end - range.begin) / 2;
    }
    return range.begin;
}

/* From the first suffix that starts with the letters to the end of its bucket, or else empty. */
static mem_range find_first(const mem_suffixes *suffixes, const mem_graph *graph,
                            const uint8_t *bases, size_t length) {
    uint64_t word = mem_is_dna(graph) ? pack24(bases) : mem_word_of_bytes(bases);
    mem_range range = mem_prefix_range(&suffixes->table, word, length * mem_letter_width(graph));
    range.begin = first_above(suffixes, graph, range, bases, length, -1);
    if (range.begin == range.end ||
        compare(graph, suffixes->entries[range.begin].at, bases, length) != 0)
        return (mem_range){0, 0};
    return range;
}

bool mem_suffixes_have(const mem_suffixes *suffixes, const mem_graph *graph, const uint8_t *bases,
                       size_t length) {
    return find_first(suffixes, graph, bases, length).end > 0;
}

mem_range mem_suffixes_find(const mem_suffixes *suffixes, const mem_graph *graph,
                            const uint8_t *bases, size_t length) {
    mem_range range = find_first(suffixes, graph, bases, length);
    range.end = first_above(suffixes, graph, range, bases, length, 0);
    return range;
}

static uint8_t byte_after(const mem_graph *graph, mem_suffix suffix, size_t length) {
    return graph->text[pdx_min(suffix.at + length, graph->text_size - 1)];
}

uint32_t mem_suffixes_branch_end(const mem_suffixes *suffixes, const mem_graph *graph,
                                 mem_range range, size_t length) {
    uint8_t byte = byte_after(graph, suffixes->entries[range.begin++], length);
    for (uint32_t probe = range.end - 1; range.begin < range.end;
         probe = range.begin + (range.end - range.begin) / 2) {
        if (byte_after(graph, suffixes->entries[probe], length) != byte)
            range.end = probe;
        else
            range.begin = probe + 1;
    }
    return range.begin;
}
