#include "index/formats/sequences/fasta_records.h"

#include "index/formats/sequences/fasta.h"

typedef struct record {
    uint64_t line;
    size_t begin, end; /* in the graph's letters */
    bool shares_word;  /* its first, with another record */
} record;

typedef struct record_list {
    pdx_texts headers;
    PDX_VECTOR(record) all;
} record_list;

static pdx_span first_word(const record_list *records, size_t i) {
    pdx_span header = pdx_texts_at(&records->headers, i);
    return pdx_span_word(&header);
}

static pdx_span whole_header(const record_list *records, size_t i) {
    pdx_span header = pdx_texts_at(&records->headers, i);
    return pdx_span_trim(pdx_span_cut(&header, '\t'));
}

/*
 * Names like "Homo sapiens" and "Homo erectus" differ only after their first word. `first` is the
 * first record with letters that repeats a word, or their number if none does.
 */
static bool find_repeated_words(record_list *records, size_t *first, pdx_error *error) {
    pdx_names words = {0};
    pdx_u64s owners = {0};
    record *all = records->all.items;
    bool ok = true;
    *first = records->all.count;
    for (size_t i = 0; ok && i < records->all.count; i++) {
        uint32_t id;
        if (all[i].begin == all[i].end)
            continue;
        ok = pdx_names_add(&words, first_word(records, i), &id, error) &&
             (id < owners.count || pdx_push(&owners, i, error));
        if (ok && owners.items[id] != i) {
            all[i].shares_word = all[owners.items[id]].shares_word = true;
            *first = pdx_min(*first, i);
        }
    }
    pdx_names_free(&words);
    pdx_free(owners.items);
    return ok;
}

static void note_whole_headers(const record_list *records, size_t repeated, const char *named,
                               const pdx_lines *lines) {
    pdx_lines_note(lines, records->all.items[repeated].line,
                   "several headers start with '%s', so whole headers name %s",
                   PDX_SHOW(first_word(records, repeated)), named);
}

static bool add_segments(pdx_sequence_graph *graph, record_list *records, const pdx_lines *lines,
                         pdx_error *error) {
    size_t repeated;
    if (!find_repeated_words(records, &repeated, error))
        return false;
    for (size_t i = 0; i < records->all.count; i++) {
        const record *at = &records->all.items[i];
        pdx_span name = (at->shares_word ? whole_header : first_word)(records, i);
        const pdx_placement own = {0, (uint32_t)graph->label_ends.count, PDX_NONE, true};
        if (at->begin == at->end)
            pdx_fasta_note_empty(lines, at->line, name);
        else if (!pdx_push(&graph->placements, own, error) ||
                 !pdx_sequence_graph_end_segment(graph, name, at->end, error))
            return pdx_lines_locate(lines, at->line, error);
    }
    if (repeated < records->all.count)
        note_whole_headers(records, repeated, "the records that share a first word", lines);
    return true;
}

static bool add_rows(pdx_alignment *alignment, const char *letters, record_list *records,
                     const pdx_lines *lines, pdx_error *error) {
    size_t repeated;
    if (!find_repeated_words(records, &repeated, error))
        return false;
    bool whole = repeated < records->all.count;
    for (size_t i = 0; i < records->all.count; i++) {
        const record *at = &records->all.items[i];
        pdx_span name = (whole ? whole_header : first_word)(records, i);
        pdx_span row = {letters + at->begin, at->end - at->begin};
        if (!pdx_alignment_add_row(alignment, name, row, at->line, error))
            return pdx_lines_locate(lines, at->line, error);
    }
    if (whole)
        note_whole_headers(records, repeated, "the rows", lines);
    return true;
}

/* Without a flag, a stray gap in ordinary sequences is as likely as a damaged alignment. */
static bool check_aligned(const record_list *records, const pdx_fasta *fasta, pdx_error *error) {
    const record *first = records->all.items;
    if (records->all.count == 1 || fasta->has_qualities)
        return pdx_lines_fail_at(
            fasta->lines, fasta->gap_line, error,
            "the line has an alignment gap, in %s; remove the gaps, or give --msa",
            fasta->has_qualities ? "FASTQ" : "the only sequence");
    for (size_t i = 1; i < records->all.count; i++) {
        const record *at = &first[i];
        if (at->end - at->begin != first->end - first->begin)
            return pdx_lines_fail_at(
                fasta->lines, at->line, error,
                "row '%s' has %zu columns, but '%s' has %zu; line %zu has an alignment gap, so the "
                "rows must be of equal length; align them, or remove the gaps",
                PDX_SHOW(first_word(records, i)), at->end - at->begin,
                PDX_SHOW(first_word(records, 0)), first->end - first->begin,
                (size_t)fasta->gap_line);
    }
    return true;
}

bool pdx_fasta_records_read(pdx_sequence_graph *graph, pdx_alignment *alignment, bool aligned,
                            pdx_lines *lines, pdx_error *error) {
    pdx_fasta fasta = {.lines = lines,
                       .alphabet = graph->alphabet,
                       .allow_gaps = alignment != NULL,
                       .keep_header = true};
    record_list records = {0};
    size_t before = graph->letters.size;
    pdx_read read;
    for (size_t begin = before;
         (read = pdx_fasta_next(&fasta, &graph->letters, error)) == PDX_READ_ONE;
         begin = graph->letters.size)
        if (!pdx_texts_add(&records.headers, pdx_buffer_view(&fasta.header), error) ||
            !pdx_push(&records.all, ((record){fasta.line, begin, graph->letters.size, false}),
                      error))
            break;
    bool ok = read == PDX_READ_END;
    if (ok && alignment && (aligned || fasta.gap_line > 0)) {
        ok = (aligned || check_aligned(&records, &fasta, error)) &&
             add_rows(alignment, pdx_buffer_view(&graph->letters).data, &records, lines, error);
        graph->letters.size = before;
        if (before == 0)
            pdx_buffer_free(&graph->letters);
    } else {
        ok = ok && add_segments(graph, &records, lines, error);
    }
    pdx_texts_free(&records.headers);
    pdx_free(records.all.items);
    pdx_fasta_free(&fasta);
    return ok;
}
