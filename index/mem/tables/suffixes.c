#include "index/mem/tables/suffixes.h"

#include "index/base/bit_vector.h"
#include "index/base/sort.h"
#include "index/base/suffix_sort.h"

/* No more buckets than suffixes. */
static unsigned table_bits_for(size_t count) {
    return (unsigned)pdx_min(pdx_max(pdx_bits_for(count), 2) - 1, 30);
}

static size_t buckets_of(const mem_suffixes *suffixes) {
    return (size_t)1 << suffixes->table_bits;
}

static void fill_tables(const mem_suffixes *suffixes, const mem_graph *graph, uint32_t *table,
                        uint64_t *runs, const pdx_progress *progress) {
    enum { AHEAD = 16, REPORT_EVERY = 1 << 20 };
    size_t count = suffixes->count;
    uint8_t previous = 0;
    for (size_t i = 0; i < count; i++) {
        if (i % REPORT_EVERY == 0)
            pdx_report_progress(progress, "filling the prefix table", i, count);
        __builtin_prefetch(graph->text + suffixes->entries[pdx_min(i + AHEAD, count - 1)]);
        const uint8_t *suffix = graph->text + suffixes->entries[i];
        table[mem_word_of_bytes(suffix) >> (64 - suffixes->table_bits)]++;
        if (suffix[-1] != previous || previous == 0)
            pdx_bits_set(runs, i);
        previous = suffix[-1];
    }
    pdx_bits_summarise(runs, count);
    pdx_counts_to_starts(table, buckets_of(suffixes));
}

static bool save(const mem_suffixes *suffixes, pdx_writer *writer, pdx_error *error) {
    return pdx_writer_add_array(writer, "suffixes", suffixes->entries, suffixes->count, error) &&
           pdx_writer_add_array(writer, "suffix.table", suffixes->table, buckets_of(suffixes) + 1,
                                error) &&
           pdx_writer_add_array(writer, "suffix.runs", suffixes->runs,
                                pdx_bits_words(suffixes->count), error) &&
           pdx_writer_add_lce(writer, "lce", &suffixes->lce, error);
}

bool mem_suffixes_write(const mem_graph *graph, pdx_writer *writer, const pdx_progress *progress,
                        pdx_error *error) {
    size_t count = mem_graph_letters(graph);
    mem_suffixes suffixes = {.count = count, .table_bits = table_bits_for(count)};
    pdx_report_progress(progress, "sorting suffixes", 0, 0);
    uint32_t *sorted = pdx_suffix_sort(graph->text, graph->text_size, error);
    uint32_t *table = pdx_allocate_zeroed(buckets_of(&suffixes) + 1, sizeof *table, error);
    uint64_t *runs = pdx_allocate_zeroed(pdx_bits_words(count), sizeof *runs, error);
    pdx_report_progress(progress, "sampling common prefixes", 0, 0);
    bool ok = sorted && table && runs &&
              pdx_lce_build(&suffixes.lce, graph->text, graph->text_size, sorted, error);
    if (ok) {
        /* Letters sort after the zeros between labels. */
        suffixes.entries = sorted + (graph->text_size - count);
        suffixes.table = table;
        suffixes.runs = runs;
        fill_tables(&suffixes, graph, table, runs, progress);
        ok = save(&suffixes, writer, error);
    }
    pdx_lce_free(&suffixes.lce);
    pdx_free(sorted);
    pdx_free(table);
    pdx_free(runs);
    return ok;
}

bool mem_suffixes_open(mem_suffixes *suffixes, const mem_graph *graph, const pdx_store *store,
                       pdx_error *error) {
    pdx_lce *lce = &suffixes->lce;
    size_t count = suffixes->count = mem_graph_letters(graph);
    suffixes->table_bits = table_bits_for(count);
    lce->text = graph->text;
    return pdx_store_get_sized(store, "suffixes", suffixes->entries, count, error) &&
           pdx_store_require_between(store, "suffixes", suffixes->entries, count, MEM_PAD,
                                     graph->text_size - MEM_PAD, error) &&
           pdx_store_get_partition(store, "suffix.table", &suffixes->table, buckets_of(suffixes),
                                   count, error) &&
           pdx_store_get_sized(store, "suffix.runs", suffixes->runs, pdx_bits_words(count),
                               error) &&
           pdx_store_get_lce(store, "lce", graph->text_size, lce, error);
}

/* A range that holds every suffix that starts with the letters. */
static mem_range bucket_of(const mem_suffixes *suffixes, const uint8_t *letters, size_t length) {
    size_t unknown = suffixes->table_bits - pdx_min(suffixes->table_bits, 8 * length);
    size_t first = mem_word_of_bytes(letters) >> (64 - suffixes->table_bits) >> unknown << unknown;
    return (mem_range){suffixes->table[first], suffixes->table[first + ((size_t)1 << unknown)]};
}

/* Negative, zero or positive as the suffix is below the letters, starts with them or is above. */
static int compare(const mem_graph *graph, size_t at, const uint8_t *letters, size_t length) {
    size_t room = graph->text_size - PDX_COMPARE_SLACK - at;
    size_t same = pdx_long_common_prefix(graph->text + at, letters, pdx_min(length, room));
    return same == length ? 0 : graph->text[at + same] - letters[same];
}

/* The first suffix of the range that compares above `threshold`. */
static uint32_t first_above(const mem_suffixes *suffixes, const mem_graph *graph, mem_range range,
                            const uint8_t *letters, size_t length, int threshold) {
    /* In a repeat the answer is nearly always an end of the range, so the first probe goes there.
     */
    uint32_t probe = threshold < 0 ? range.begin : range.end - 1;
    while (range.begin < range.end) {
        if (compare(graph, suffixes->entries[probe], letters, length) > threshold)
            range.end = probe;
        else
            range.begin = probe + 1;
        probe = range.begin + (range.end - range.begin) / 2;
    }
    return range.begin;
}

/* From the first suffix that starts with the letters to the end of its bucket, or else empty. */
static mem_range find_first(const mem_suffixes *suffixes, const mem_graph *graph,
                            const uint8_t *letters, size_t length) {
    mem_range range = bucket_of(suffixes, letters, length);
    range.begin = first_above(suffixes, graph, range, letters, length, -1);
    if (range.begin == range.end ||
        compare(graph, suffixes->entries[range.begin], letters, length) != 0)
        return (mem_range){0, 0};
    return range;
}

bool mem_suffixes_have(const mem_suffixes *suffixes, const mem_graph *graph, const uint8_t *letters,
                       size_t length) {
    return find_first(suffixes, graph, letters, length).end > 0;
}

mem_range mem_suffixes_find(const mem_suffixes *suffixes, const mem_graph *graph,
                            const uint8_t *letters, size_t length) {
    mem_range range = find_first(suffixes, graph, letters, length);
    range.end = first_above(suffixes, graph, range, letters, length, 0);
    return range;
}
