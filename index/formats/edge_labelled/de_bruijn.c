/*
 * The de Bruijn graph of FASTA records: a node for each distinct k-mer, and an edge from each k-mer
 * to the next with the letter that this adds. Where nothing leads into a record's first k-mer, its
 * prefixes do, padded with $ on the left. So each letter of the input is on an edge, and the graph
 * is a Wheeler graph (Bowe, Onodera, Sadakane and Shibuya, Succinct de Bruijn graphs, WABI 2012).
 */
#include "index/formats/edge_labelled/reader.h"
#include "index/formats/sequences/fasta.h"

#define MAX_TEXT UINT32_C(4000000000)

typedef struct kmer_graph {
    edge_labelled_reader *reader;
    pdx_u64s ends;       /* of the records in the text, each of which follows its padding */
    pdx_u32s last_tails; /* by node: of the last edge into it, or PDX_NONE */
} kmer_graph;

static void pad(pdx_edge_labelled *graph) {
    for (size_t i = 0; i < graph->kmer_length; i++)
        pdx_buffer_put(&graph->text, '$');
}

static bool end_record(kmer_graph *kmers) {
    const pdx_buffer *text = &kmers->reader->into->text;
    pdx_error *error = kmers->reader->error;
    if (text->size > MAX_TEXT)
        return pdx_fail(error, PDX_TOO_LARGE, "the sequences have more than %u letters", MAX_TEXT);
    return pdx_buffer_ok(text, error) && pdx_push(&kmers->ends, text->size, error);
}

/* The record's letters are in the text from `start` on. */
static bool take_record(kmer_graph *kmers, size_t start) {
    pdx_edge_labelled *graph = kmers->reader->into;
    size_t end = graph->text.size;
    for (size_t i = start; i < end; i++)
        graph->text.data[i] = pdx_fold(graph->alphabet, graph->text.data[i]);
    if (!end_record(kmers))
        return false;
    if (!graph->both_strands)
        return true;
    pad(graph);
    while (end-- > start)
        pdx_buffer_put(&graph->text, pdx_complement(graph->text.data[end]));
    return end_record(kmers);
}

static bool read_records(kmer_graph *kmers, const char *path) {
    edge_labelled_reader *reader = kmers->reader;
    pdx_buffer *text = &reader->into->text;
    size_t before = kmers->ends.count;
    pdx_lines lines;
    pdx_fasta fasta = {
        .lines = &lines, .alphabet = reader->into->alphabet, .allow_gaps = true, .drop_gaps = true};
    bool ok = pdx_lines_open(&lines, path, reader->progress, reader->error);
    for (pdx_read read = PDX_READ_ONE; ok && read == PDX_READ_ONE;) {
        size_t last_end = text->size;
        pad(reader->into);
        size_t start = text->size;
        read = pdx_fasta_next_filled(&fasta, text, reader->error);
        ok = read == PDX_READ_ONE ? take_record(kmers, start) : read == PDX_READ_END;
        if (read == PDX_READ_END)
            text->size = last_end;
    }
    if (ok && kmers->ends.count == before)
        ok = pdx_lines_fail_at(&lines, pdx_max(lines.number, 1), reader->error,
                               "the file is empty: it holds no sequence");
    if (ok && fasta.gap_line > 0)
        pdx_lines_note(&lines, fasta.gap_line,
                       "'-', '.' and '~' are gaps and are left out, here and below");
    pdx_fasta_free(&fasta);
    pdx_lines_close(&lines);
    return ok;
}

static uint32_t *slot_of(const pdx_edge_labelled *graph, size_t start) {
    const pdx_kmers kmers = {pdx_buffer_view(&graph->text), graph->kmer_length, graph->starts.items,
                             graph->slots.items, graph->slots.count};
    return &graph->slots.items[pdx_kmers_slot(&kmers, graph->text.data + start)];
}

static bool rehash(pdx_edge_labelled *graph, pdx_error *error) {
    size_t count = pdx_max(64, 2 * graph->slots.count);
    pdx_free(graph->slots.items);
    graph->slots = (pdx_u32s){pdx_allocate_table(count, sizeof(uint32_t), error), count, count};
    if (!graph->slots.items)
        return false;
    memset(graph->slots.items, 0, count * sizeof(uint32_t));
    for (size_t node = 0; node < graph->nodes; node++)
        *slot_of(graph, graph->starts.items[node]) = (uint32_t)node + 1;
    return true;
}

static bool add_kmer(kmer_graph *kmers, size_t start, uint32_t *node) {
    edge_labelled_reader *reader = kmers->reader;
    pdx_edge_labelled *graph = reader->into;
    if (5 * graph->nodes >= 3 * graph->slots.count && !rehash(graph, reader->error))
        return false;
    uint32_t *slot = slot_of(graph, start);
    if (*slot == 0) {
        if (!reader_check_nodes(reader, graph->nodes + 1) ||
            !pdx_push(&graph->starts, (uint32_t)start, reader->error) ||
            !pdx_push(&kmers->last_tails, PDX_NONE, reader->error))
            return false;
        *slot = (uint32_t)++graph->nodes;
    }
    *node = *slot - 1;
    return true;
}

/* Through the k-mers that start from `first` to `last` in the text. */
static bool add_walk(kmer_graph *kmers, size_t first, size_t last) {
    const pdx_edge_labelled *graph = kmers->reader->into;
    for (uint32_t tail = PDX_NONE, head; first <= last; first++, tail = head) {
        if (!add_kmer(kmers, first, &head))
            return false;
        if (tail == PDX_NONE || kmers->last_tails.items[head] == tail)
            continue;
        kmers->last_tails.items[head] = tail;
        unsigned char letter = (unsigned char)graph->text.data[first + graph->kmer_length - 1];
        if (!reader_add_edge(kmers->reader, (pdx_edge){tail, head, letter}))
            return false;
    }
    return true;
}

static bool add_walks(kmer_graph *kmers) {
    const pdx_edge_labelled *graph = kmers->reader->into;
    const uint64_t *ends = kmers->ends.items;
    size_t k = graph->kmer_length;
    bool ok = true;
    for (size_t r = 0, start = 0; ok && r < kmers->ends.count; start = ends[r++]) {
        pdx_report_progress(kmers->reader->progress, "finding k-mers", start, graph->text.size);
        ok = add_walk(kmers, start + k, ends[r] - k);
    }
    for (size_t r = 0, start = 0; ok && r < kmers->ends.count; start = ends[r++]) {
        uint32_t first = PDX_NONE;
        ok = ends[r] - start < 2 * k || add_kmer(kmers, start + k, &first);
        if (ok && (first == PDX_NONE || kmers->last_tails.items[first] == PDX_NONE))
            ok = add_walk(kmers, start, pdx_min(start + k, ends[r] - k));
    }
    return ok;
}

bool read_de_bruijn(edge_labelled_reader *reader, const char *const *paths, size_t count) {
    pdx_edge_labelled *graph = reader->into;
    graph->format = "fasta";
    graph->naming = PDX_NAMED_BY_KMER;
    graph->kmer_length = reader->options->de_bruijn;
    graph->alphabet = reader->options->alphabet;
    graph->both_strands = reader->options->both_strands;
    kmer_graph kmers = {.reader = reader};
    bool ok = true;
    for (size_t i = 0; ok && i < count; i++)
        ok = read_records(&kmers, paths[i]);
    ok = ok && add_walks(&kmers);
    pdx_free(kmers.ends.items);
    pdx_free(kmers.last_tails.items);
    return ok;
}
