/* Opens and describes an st index. */
#include "index/base/random.h"
#include "index/base/sort.h"
#include "index/st/internal.h"

static bool open_text(pdx_st *index, const pdx_store *store, pdx_error *error) {
    pdx_records *records = &index->records;
    return pdx_store_get_sized(store, "settings", index->settings, 1, error) &&
           pdx_store_get(store, "text", index->text, &index->leaves, error) &&
           pdx_store_get_names(store, "record.names", &records->names, error) &&
           pdx_store_get_sized(store, "record.starts", records->starts, records->names.count + 1,
                               error) &&
           pdx_store_require(
               index->leaves >= 2 && index->leaves <= (size_t)PDX_MAX_TEXT + 1 &&
                   pdx_is_partition(records->starts, records->names.count, index->leaves),
               "record.starts", error);
}

static bool open_arrays(pdx_st *index, const pdx_store *store, pdx_error *error) {
    size_t count = index->positions.count = index->leaves;
    return pdx_store_get_below(store, "suffixes", &index->suffixes, count, count, error) &&
           pdx_store_get_below(store, "ranks", &index->ranks, count, count, error) &&
           pdx_store_get_minima(store, "lcp", count, &index->lcp, error) &&
           pdx_store_get_sized(store, "positions", index->positions.words, pdx_wavelet_words(count),
                               error);
}

static bool inner_nodes_are_sound(const void *view, size_t begin, size_t end) {
    const pdx_st *index = view;
    unsigned outside = 0;
    for (size_t i = begin; i < end; i++) {
        const st_inner *node = &index->inner[i];
        bool labelled = index->settings->has_labels && i + 1 < index->inner_count;
        outside |= node->boundary >= index->leaves || (node->label_count > 0) != labelled ||
                   (size_t)node->first_label + node->label_count > index->label_count;
    }
    return !outside;
}

static bool open_st(void *view, const pdx_store *store, pdx_error *error) {
    pdx_st *index = view;
    return open_text(index, store, error) && open_arrays(index, store, error) &&
           pdx_store_get_sized(store, "owners", index->owners, index->leaves, error) &&
           pdx_store_get(store, "inner", index->inner, &index->inner_count, error) &&
           pdx_store_get(store, "labels", index->labels, &index->label_count, error) &&
           pdx_store_require(index->inner_count > 0 && index->inner_count <= index->leaves, "inner",
                             error) &&
           pdx_store_require_all(store, "inner", inner_nodes_are_sound, index, index->inner_count,
                                 error) &&
           pdx_store_require_between(store, "owners", index->owners, index->leaves,
                                     index->leaves + 1, st_root(index) + (size_t)1, error) &&
           pdx_store_require_between(store, "labels", index->labels, index->label_count, 1,
                                     st_root(index) + (size_t)1, error);
}

static void describe_st(const void *view, pdx_info *info) {
    const pdx_st *index = view;
    pdx_info_add_text(info, "format", index->settings->is_fasta ? "fasta" : "text");
    pdx_info_add_number(info, "length", pdx_st_length(index));
    pdx_info_add_number(info, "nodes", pdx_st_nodes(index));
    pdx_info_add_number(info, "labels", index->settings->labels);
    pdx_info_add_flag(info, "labels_stored", index->settings->has_labels != 0);
    pdx_info_add_number(info, "max_memory", index->settings->max_memory);
    pdx_info_add_number(info, "record_count", index->records.names.count);
    pdx_info_add_records(info, "records", &index->records);
}

static void sample_st(const void *view, uint64_t seed, size_t length, pdx_buffer *out) {
    const pdx_st *index = view;
    const uint32_t *record =
        index->records.starts + st_record_at(index, pdx_random_below(&seed, index->leaves));
    size_t size = pdx_max(record[1] - record[0], 1) - 1;
    length = pdx_min(length, size);
    pdx_buffer_append(out, index->text + record[0] + pdx_random_below(&seed, size - length + 1),
                      length);
}

const pdx_kind pdx_st_kind = {.name = "st",
                              .view_size = sizeof(pdx_st),
                              .open = open_st,
                              .describe = describe_st,
                              .sample = sample_st};
