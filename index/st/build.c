/* Builds an st index: the suffix and LCP arrays, the nodes, then the labels if they fit. */
#include <inttypes.h>

#include "index/base/suffix_sort.h"
#include "index/st/build_stages.h"

uint64_t pdx_st_default_memory(const pdx_text *text) {
    enum { BYTES_A_LETTER = 100, AT_LEAST = 1 << 30 };
    return pdx_max(BYTES_A_LETTER * text->bytes.size, AT_LEAST);
}

/*
 * The LCP array by way of its text order (Karkkainen, Manzini and Puglisi, CPM 2009). `scratch`
 * ends up as the inverse of the suffix array.
 */
static void fill_lcp(const pdx_st *index, uint32_t *lcp, uint32_t *scratch) {
    enum { AHEAD = 16 };
    const uint8_t *text = index->text;
    size_t last = index->leaves - 1;
    for (size_t rank = 0; rank <= last; rank++)
        scratch[index->suffixes[rank]] = index->suffixes[rank > 0 ? rank - 1 : 0];
    for (size_t at = 0, length = 0, record = 0; at <= last; at++, length -= length > 0) {
        __builtin_prefetch(text + scratch[pdx_min(at + AHEAD, last)]);
        record += at == index->records.starts[record + 1];
        size_t other = scratch[at];
        size_t limit = pdx_min(index->records.starts[record + 1] - 1 - at, last - other);
        while (length < limit && text[at + length] == text[other + length])
            length++;
        scratch[at] = (uint32_t)length;
    }
    for (size_t rank = 0; rank <= last; rank++) {
        __builtin_prefetch(scratch + index->suffixes[pdx_min(rank + AHEAD, last)]);
        lcp[rank] = scratch[index->suffixes[rank]];
        scratch[index->suffixes[rank]] = (uint32_t)rank;
    }
}

/* Keeps `suffixes` and the LCP values. The rest is only for queries. */
static bool add_arrays(pdx_st *index, pdx_writer *writer, const pdx_progress *progress,
                       pdx_error *error) {
    size_t count = index->leaves;
    pdx_report_progress(progress, "sorting suffixes", 0, 0);
    index->suffixes = pdx_suffix_sort_terminated(index->text, count - 1, error);
    uint32_t *lcp = pdx_allocate_table(count, sizeof *lcp, error);
    uint32_t *ranks = pdx_allocate_table(count, sizeof *ranks, error);
    index->lcp = (pdx_range_min){.values = lcp, .count = count};
    pdx_wavelet positions = {0};
    bool ok = index->suffixes && lcp && ranks;
    if (ok) {
        pdx_report_progress(progress, "comparing suffixes", 0, 0);
        fill_lcp(index, lcp, ranks);
    }
    ok =
        ok && pdx_wavelet_build(&positions, index->suffixes, count, error) &&
        pdx_writer_add_array(writer, "suffixes", index->suffixes, count, error) &&
        pdx_writer_add_array(writer, "ranks", ranks, count, error) &&
        pdx_writer_add_minima(writer, "lcp", lcp, count, error) &&
        pdx_writer_add_array(writer, "positions", positions.words, pdx_wavelet_words(count), error);
    pdx_free(ranks);
    pdx_free(positions.words);
    return ok;
}

static void note_no_labels(const st_settings *settings, uint64_t count,
                           const pdx_progress *progress) {
    pdx_error note;
    uint64_t bytes = count * sizeof(uint32_t);
    bool over = bytes > settings->max_memory;
    pdx_error_set(&note, PDX_OK,
                  "the inner nodes' %" PRIu64 " labels would take %" PRIu64
                  " bytes, and %s is %" PRIu64
                  ", so they are not stored; st.reach gives the same answers without them, more "
                  "slowly",
                  count, bytes, over ? "--max-memory" : "the most that an index holds",
                  over ? settings->max_memory : UINT32_MAX * sizeof(uint32_t));
    pdx_note(progress, note.message);
}

static bool find_labels(pdx_st *index, st_settings *settings, uint64_t leaves_below,
                        const pdx_progress *progress, pdx_error *error) {
    /* Labels a letter. Repeats put the bound far above this, and above the count. */
    enum { USUAL_BOUND = 40 };
    uint64_t room = pdx_min(settings->max_memory / sizeof *index->labels, UINT32_MAX);
    /*
     * A node has a label for at most each inner node below it and each record. That bound is free,
     * and mostly settles the matter; the exact count is for when it does not, or is too much to
     * reserve.
     */
    uint64_t count = index->records.names.count > 1 ? 2 * leaves_below : leaves_below;
    pdx_report_progress(progress, "counting labels", 0, 0);
    if (count > pdx_min(room, USUAL_BOUND * index->leaves) &&
        !st_count_labels(index, &count, error))
        return false;
    settings->has_labels = count <= room;
    if (settings->has_labels && !st_store_labels(index, count, progress, error))
        return false;
    /* Each leaf and the root has one label, its own interval, which needs no storing. */
    settings->labels = (settings->has_labels ? index->label_count : count) + index->leaves + 1;
    if (!settings->has_labels)
        note_no_labels(settings, count, progress);
    return true;
}

bool pdx_st_build(const pdx_text *text, uint64_t max_memory, pdx_writer *writer,
                  const pdx_progress *progress, pdx_error *error) {
    st_settings settings = {.is_fasta = text->is_fasta, .max_memory = max_memory};
    pdx_st index = {
        .settings = &settings,
        .records = {{text->names.data, text->name_ends.items, text->name_ends.count},
                    text->starts.items},
        .text = (const uint8_t *)text->bytes.data,
        .leaves = text->bytes.size,
    };
    if (index.leaves < 2)
        return pdx_fail(error, PDX_BAD_INPUT, "the text is empty");
    uint64_t leaves_below = 0;
    bool ok = pdx_writer_add_array(writer, "text", index.text, index.leaves, error) &&
              pdx_writer_add_names(writer, "record.names", index.records.names, error) &&
              pdx_writer_add_array(writer, "record.starts", text->starts.items, text->starts.count,
                                   error) &&
              add_arrays(&index, writer, progress, error);
    pdx_report_progress(progress, "finding suffix links", 0, 0);
    ok = ok && st_number_nodes(&index, &leaves_below, error) &&
         find_labels(&index, &settings, leaves_below, progress, error) &&
         pdx_writer_add_array(writer, "owners", index.owners, index.leaves, error) &&
         pdx_writer_add_array(writer, "inner", index.inner, index.inner_count, error) &&
         pdx_writer_add_array(writer, "labels", index.labels, index.label_count, error) &&
         pdx_writer_add_array(writer, "settings", &settings, 1, error);
    pdx_free(index.suffixes);
    pdx_free(index.lcp.values);
    pdx_free(index.owners);
    pdx_free(index.inner);
    pdx_free(index.labels);
    return ok;
}
