#include "index/formats/sequences/fasta_records.h"

#include "index/formats/sequences/fasta.h"
#include "index/formats/sequences/header_links.h"

/* How much of its header names a record: as little as tells it from the others. */
typedef enum name_extent { FIRST_WORD, UP_TO_TAB, WHOLE_HEADER } name_extent;

typedef struct naming {
    const pdx_fasta_record_list *records;
    uint8_t *extents; /* by record */
    name_extent widest;
    size_t repeated; /* the first record with letters that repeats a first word */
    pdx_buffer name;
} naming;

static pdx_span part_of_header(const pdx_fasta_record_list *records, size_t i, name_extent extent) {
    pdx_span header = pdx_texts_at(&records->headers, i);
    return extent == FIRST_WORD  ? pdx_span_word(&header)
           : extent == UP_TO_TAB ? pdx_span_trim(pdx_span_cut(&header, '\t'))
                                 : header;
}

static pdx_span first_word(const pdx_fasta_record_list *records, size_t i) {
    return part_of_header(records, i, FIRST_WORD);
}

/* Names like "Homo sapiens" and "Homo erectus" differ only after their first word. */
static bool widen_repeated(naming *names, name_extent extent, pdx_error *error) {
    const pdx_fasta_record *all = names->records->all.items;
    pdx_names seen = {0};
    pdx_u64s owners = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < names->records->all.count; i++) {
        uint32_t id;
        if (all[i].begin == all[i].end)
            continue;
        ok = pdx_names_add(&seen, part_of_header(names->records, i, extent), &id, error) &&
             (id < owners.count || pdx_push(&owners, i, error));
        if (ok && owners.items[id] != i) {
            names->repeated = names->widest == FIRST_WORD ? i : names->repeated;
            names->widest = extent + 1;
            names->extents[i] = names->extents[owners.items[id]] = (uint8_t)names->widest;
        }
    }
    pdx_names_free(&seen);
    pdx_free(owners.items);
    return ok;
}

/* A name holds no tab, so each becomes a space. */
static pdx_span name_of(naming *names, size_t i, name_extent extent) {
    const pdx_span name = part_of_header(names->records, i, extent);
    if (extent != WHOLE_HEADER)
        return name;
    names->name.size = 0;
    for (size_t at = 0; at < name.size; at++)
        pdx_buffer_put(&names->name, (char)(name.data[at] == '\t' ? ' ' : name.data[at]));
    return pdx_buffer_view(&names->name);
}

static bool add_segment(pdx_sequence_graph *graph, const pdx_fasta_record *at, pdx_span name,
                        const pdx_lines *lines, pdx_error *error) {
    const pdx_placement own = {0, (uint32_t)graph->label_ends.count, PDX_NONE, true};
    if (at->begin == at->end) {
        pdx_fasta_note_empty(lines, at->line, name);
        return true;
    }
    return pdx_push(&graph->placements, own, error) &&
           pdx_sequence_graph_end_segment(graph, name, at->end, error);
}

/* As rows of the alignment, or if that is NULL as segments. */
static bool add_records(pdx_sequence_graph *graph, pdx_alignment *alignment,
                        const pdx_fasta_record_list *records, const pdx_lines *lines,
                        pdx_error *error) {
    naming names = {.records = records,
                    .extents = pdx_allocate_zeroed(records->all.count, 1, error)};
    bool ok = names.extents && widen_repeated(&names, FIRST_WORD, error) &&
              (names.widest == FIRST_WORD || widen_repeated(&names, UP_TO_TAB, error));
    for (size_t i = 0; ok && i < records->all.count; i++) {
        const pdx_fasta_record *at = &records->all.items[i];
        const pdx_span name = name_of(&names, i, alignment ? names.widest : names.extents[i]);
        const pdx_span row = {pdx_buffer_view(&graph->letters).data + at->begin,
                              at->end - at->begin};
        ok = (pdx_buffer_ok(&names.name, error) &&
              (alignment ? pdx_alignment_add_row(alignment, name, row, lines, at->line, error)
                         : add_segment(graph, at, name, lines, error))) ||
             pdx_lines_locate(lines, at->line, error);
    }
    if (ok && names.widest != FIRST_WORD)
        pdx_lines_note(lines, records->all.items[names.repeated].line,
                       "several headers start with '%s', so whole headers name %s",
                       PDX_SHOW(first_word(records, names.repeated)),
                       alignment ? "the rows" : "the records that share a first word");
    pdx_free(names.extents);
    pdx_buffer_free(&names.name);
    return ok;
}

/* Without a flag, a stray gap in ordinary sequences is as likely as a damaged alignment. */
static bool check_aligned(const pdx_fasta_record_list *records, const pdx_fasta *fasta,
                          pdx_error *error) {
    const pdx_fasta_record *first = records->all.items;
    if (records->all.count == 1 || fasta->has_qualities)
        return pdx_lines_fail_at(
            fasta->lines, fasta->gap_line, error,
            "the line has an alignment gap, in %s; remove the gaps, or give --msa",
            fasta->has_qualities ? "FASTQ" : "the only sequence");
    for (size_t i = 1; i < records->all.count; i++) {
        const pdx_fasta_record *at = &first[i];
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

static bool read_records(pdx_fasta *fasta, pdx_buffer *letters, pdx_fasta_record_list *records,
                         pdx_error *error) {
    pdx_read read;
    for (size_t begin = letters->size;
         (read = pdx_fasta_next(fasta, letters, error)) == PDX_READ_ONE; begin = letters->size)
        if (!pdx_texts_add(&records->headers, pdx_buffer_view(&fasta->header), error) ||
            !pdx_push(&records->all, ((pdx_fasta_record){fasta->line, begin, letters->size}),
                      error))
            return false;
    return read == PDX_READ_END;
}

static bool add_sequences(pdx_graph_draft *draft, const pdx_fasta_record_list *records,
                          pdx_fasta_reading reading, const pdx_fasta *fasta, pdx_error *error) {
    const bool may_be_graph =
        reading == PDX_FASTA_ANY && fasta->alphabet == PDX_DNA && !fasta->has_qualities;
    const pdx_header_links links = reading == PDX_FASTA_FASTG ? PDX_FASTG
                                   : may_be_graph             ? pdx_header_links_of(records)
                                                              : PDX_NO_HEADER_LINKS;
    pdx_draft_present(draft)->source =
        links == PDX_NO_HEADER_LINKS ? PDX_FROM_FASTA : PDX_FROM_GRAPH;
    return links == PDX_NO_HEADER_LINKS
               ? add_records(draft->graph, NULL, records, fasta->lines, error)
               : pdx_add_linked_records(draft, records, links, fasta->lines, error);
}

bool pdx_fasta_records_read(pdx_graph_draft *draft, pdx_alignment *alignment,
                            pdx_fasta_reading reading, pdx_lines *lines, pdx_error *error) {
    pdx_sequence_graph *graph = draft->graph;
    pdx_fasta fasta = {.lines = lines,
                       .alphabet = graph->alphabet,
                       .allow_gaps = alignment != NULL,
                       .keep_header = true};
    pdx_fasta_record_list records = {0};
    const size_t before = graph->letters.size;
    bool ok = read_records(&fasta, &graph->letters, &records, error);
    if (ok && alignment && (reading == PDX_FASTA_ROWS || fasta.gap_line > 0)) {
        ok = (reading == PDX_FASTA_ROWS || check_aligned(&records, &fasta, error)) &&
             add_records(graph, alignment, &records, lines, error);
        graph->letters.size = before;
        if (before == 0)
            pdx_buffer_free(&graph->letters);
    } else {
        ok = ok && add_sequences(draft, &records, reading, &fasta, error);
    }
    pdx_texts_free(&records.headers);
    pdx_free(records.all.items);
    pdx_fasta_free(&fasta);
    return ok;
}
