/* Recognises each file of sequences, and hands it to its reader. */
#include "index/formats/gbz/gbz.h"
#include "index/formats/sequences/clustal_stockholm.h"
#include "index/formats/sequences/fasta.h"
#include "index/formats/sequences/fasta_records.h"
#include "index/formats/sequences/gfa.h"
#include "index/formats/sequences/graph_finish.h"
#include "index/formats/sequences/maf.h"
#include "index/formats/sequences/nexus_matrix.h"
#include "index/formats/sequences/phylip.h"
#include "index/formats/sequences/plain_text.h"
#include "index/formats/sequences/unread_formats.h"
#include "index/formats/variants/variant_files.h"

typedef struct reader {
    pdx_graph_draft *draft;
    pdx_sequence_graph *graph;
    const pdx_sequence_sink *sink; /* or NULL */
    pdx_sequence_format asked;
    const char *path;
    pdx_lines lines;
    pdx_buffer whole; /* with the alphabet PDX_TEXT, the file */
    pdx_alignment alignment;
    size_t alignments; /* so far */
    pdx_error *error;
} reader;

/* Frees the alignment. */
static bool pass_on(reader *in) {
    pdx_alignment *alignment = &in->alignment;
    size_t rows = pdx_alignment_rows(alignment);
    bool ok = true;
    uint32_t id;
    in->alignments += rows > 0;
    for (size_t row = 0; ok && row < rows; row++)
        ok = !pdx_names_find(&in->graph->paths, pdx_names_at(&alignment->names, row), &id) ||
             pdx_lines_fail_at(&in->lines, alignment->lines.items[row], in->error,
                               "the name '%s' is used twice, first in an earlier alignment or "
                               "graph; rename one",
                               PDX_SHOW(pdx_names_at(&alignment->names, row)));
    ok = ok &&
         (rows == 0 ||
          in->sink->add(in->sink->context, in->graph, alignment, in->lines.progress, in->error) ||
          pdx_fail_in(in->error, "%s", in->lines.name));
    pdx_alignment_free(alignment);
    return ok;
}

static bool read_fasta(reader *in) {
    const pdx_fasta_reading reading = in->sink && in->sink->required     ? PDX_FASTA_ROWS
                                      : in->asked == PDX_SEQUENCES_FASTA ? PDX_FASTA_SEQUENCES
                                                                         : PDX_FASTA_ANY;
    return pdx_fasta_records_read(in->draft, in->sink ? &in->alignment : NULL, reading, &in->lines,
                                  in->error) &&
           (!in->sink || pass_on(in));
}

static bool read_fastg(reader *in) {
    if (in->graph->alphabet != PDX_DNA)
        return pdx_fail_argument(in->error, "%s: the format fastg needs --alphabet dna",
                                 in->lines.name);
    return pdx_fasta_records_read(in->draft, NULL, PDX_FASTA_FASTG, &in->lines, in->error);
}

static bool read_gfa(reader *in) {
    in->lines.keeps_bytes = in->graph->alphabet == PDX_TEXT;
    return pdx_gfa_read(in->draft, &in->lines, in->error);
}

/* The segment is named as the file is. */
static bool read_plain(reader *in) {
    const char *name = in->lines.name;
    const char *slash = strrchr(in->path, '/');
    const char *segment = slash ? slash + 1 : strcmp(in->path, "-") == 0 ? "text" : in->path;
    pdx_span text = pdx_buffer_view(&in->whole);
    if (in->graph->alphabet != PDX_TEXT)
        return pdx_fail_argument(in->error, "%s: the format text needs --alphabet text", name);
    text.size = pdx_plain_text_size(text);
    size_t letters = pdx_count_letters_of(PDX_TEXT, text);
    if (letters < text.size)
        return pdx_fail(in->error, PDX_BAD_INPUT,
                        "%s: byte %zu is '%s', which no text holds; save the file as UTF-8", name,
                        letters, PDX_SHOW(((pdx_span){text.data + letters, 1})));
    pdx_buffer_span(&in->graph->letters, text);
    return text.size == 0 ||
           pdx_sequence_graph_add_segment(in->graph, pdx_span_of(segment), in->error) ||
           pdx_fail_in(in->error, "%s", in->lines.name);
}

static bool read_gbz(reader *in) {
    if (!in->sink)
        return pdx_fail(in->error, PDX_BAD_INPUT, "%s: this is a GBZ, which only a mem index reads",
                        in->lines.name);
    return in->sink->add_gbz(in->sink->context, in->graph, in->lines.decoder.source,
                             in->lines.progress, in->error) ||
           pdx_fail_in(in->error, "%s", in->lines.name);
}

static bool read_paragraphs(reader *in, bool stockholm) {
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next(&in->lines, &line, in->error)) == PDX_READ_ONE) {
        pdx_lines_unread(&in->lines);
        if (!pdx_clustal_stockholm_read(&in->alignment, stockholm, &in->lines, in->error) ||
            !pass_on(in))
            return false;
    }
    return read == PDX_READ_END;
}

static bool read_clustal(reader *in) {
    return read_paragraphs(in, false);
}

static bool read_stockholm(reader *in) {
    return read_paragraphs(in, true);
}

static bool read_phylip(reader *in) {
    const pdx_phylip_order order =
        in->asked == PDX_SEQUENCES_PHYLIP_SEQUENTIAL    ? PDX_PHYLIP_SEQUENTIAL
        : in->asked == PDX_SEQUENCES_PHYLIP_INTERLEAVED ? PDX_PHYLIP_INTERLEAVED
                                                        : PDX_PHYLIP_EITHER;
    pdx_read read;
    while ((read = pdx_phylip_read(&in->alignment, order, &in->lines, in->error)) == PDX_READ_ONE)
        if (!pass_on(in))
            return false;
    return read == PDX_READ_END;
}

static bool read_nexus(reader *in) {
    return pdx_nexus_matrix_read(&in->alignment, &in->lines, in->error) && pass_on(in);
}

static bool read_maf(reader *in) {
    return pdx_maf_read(&in->alignment, &in->lines, in->error) && pass_on(in);
}

static bool starts_fasta(pdx_span line) {
    return line.data[0] == '>' || line.data[0] == '@';
}

static bool starts_gfa(pdx_span line) {
    return pdx_span_is(line, "H") ||
           (line.size > 1 && pdx_is_letter(line.data[0]) && pdx_is_blank(line.data[1]));
}

static bool starts_fasta_of_text(pdx_span line) {
    return line.data[0] == '>';
}

/* Prose starts with words of one letter too, so in text only a tab makes a line GFA. */
static bool starts_gfa_of_text(pdx_span line) {
    return line.size > 1 && pdx_is_one_of(line.data[0], "HSLPWM") && line.data[1] == '\t';
}

typedef enum content { SEQUENCES_OR_ROWS, ROWS, NO_ROWS } content;

typedef struct format {
    pdx_sequence_format id;
    content content;
    const char *names; /* for --format */
    const char *title;
    bool (*read)(reader *in);
    /* Whether a first line shows it; and the same with the alphabet PDX_TEXT. Either may be NULL.
     */
    bool (*starts)(pdx_span line);
    bool (*starts_text)(pdx_span line);
} format;

/* The first that fits is taken. */
static const format formats[] = {
    {PDX_SEQUENCES_STOCKHOLM, ROWS, "stockholm", "Stockholm", read_stockholm,
     pdx_is_stockholm_title, pdx_is_stockholm_title},
    {PDX_SEQUENCES_CLUSTAL, ROWS, "clustal", "Clustal", read_clustal, pdx_is_clustal_title,
     pdx_is_clustal_title},
    {PDX_SEQUENCES_NEXUS, ROWS, "nexus", "NEXUS", read_nexus, pdx_is_nexus_title, NULL},
    {PDX_SEQUENCES_MAF, ROWS, "maf", "MAF", read_maf, pdx_is_maf_title, NULL},
    {PDX_SEQUENCES_PHYLIP, ROWS, "phylip", "PHYLIP", read_phylip, pdx_is_phylip_title, NULL},
    {PDX_SEQUENCES_PHYLIP_SEQUENTIAL, ROWS, "phylip-sequential", "PHYLIP", read_phylip, NULL, NULL},
    {PDX_SEQUENCES_PHYLIP_INTERLEAVED, ROWS, "phylip-interleaved", "PHYLIP", read_phylip, NULL,
     NULL},
    {PDX_SEQUENCES_FASTA, SEQUENCES_OR_ROWS, "fasta fastq", "FASTA", read_fasta, starts_fasta,
     starts_fasta_of_text},
    {PDX_SEQUENCES_FASTG, NO_ROWS, "fastg", "FASTG", read_fastg, NULL, NULL},
    {PDX_SEQUENCES_GFA, NO_ROWS, "gfa xgfa", "GFA", read_gfa, starts_gfa, starts_gfa_of_text},
    {PDX_SEQUENCES_GBZ, NO_ROWS, "gbz", "a GBZ", read_gbz, NULL, NULL},
    {PDX_SEQUENCES_TEXT, NO_ROWS, "text", "plain text", read_plain, NULL, NULL},
};

bool pdx_sequence_format_named(const char *name, pdx_sequence_format *id, pdx_error *error) {
    for (size_t i = 0; i < PDX_COUNT(formats); i++)
        if (pdx_span_is_any(pdx_span_of(name), formats[i].names)) {
            *id = formats[i].id;
            return true;
        }
    return pdx_fail_argument(error, "unknown format '%s'; use " PDX_SEQUENCE_FORMATS, name);
}

static pdx_sequence_format format_of(pdx_span line, bool is_text) {
    for (size_t i = 0; i < PDX_COUNT(formats); i++) {
        bool (*starts)(pdx_span) = is_text ? formats[i].starts_text : formats[i].starts;
        if (starts && starts(line))
            return formats[i].id;
    }
    return PDX_SEQUENCES_ANY;
}

/* Looks at the first line that is no comment, and leaves it unread. */
static bool recognise(reader *in, pdx_sequence_format *id) {
    bool is_text = in->graph->alphabet == PDX_TEXT;
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next_filled(&in->lines, &line, in->error)) == PDX_READ_ONE) {
        if (!is_text && !pdx_refuse_unread_format(&in->lines, line, in->error))
            return false;
        *id = format_of(line, is_text);
        if (*id != PDX_SEQUENCES_ANY) {
            pdx_lines_unread(&in->lines);
            return true;
        }
        if (!pdx_fasta_is_comment(line))
            break;
    }
    *id = is_text ? PDX_SEQUENCES_TEXT : PDX_SEQUENCES_FASTA;
    if (is_text || read != PDX_READ_ONE)
        return is_text || read == PDX_READ_END;
    return pdx_lines_fail(&in->lines, in->error,
                          "expected FASTA (a line that starts with '>'), GFA (a letter and a tab), "
                          "Clustal, Stockholm, PHYLIP, NEXUS or MAF, found '%s'",
                          PDX_SHOW(line));
}

static bool read_as(reader *in, pdx_sequence_format id) {
    const format *chosen = formats;
    while (chosen->id != id)
        chosen++;
    if (chosen->content == NO_ROWS && in->sink && in->sink->required)
        return pdx_lines_fail_at(&in->lines, in->lines.number + 1, in->error,
                                 "this is %s, not an alignment; leave out --msa", chosen->title);
    if (chosen->content == ROWS && !in->sink)
        return pdx_lines_fail_at(&in->lines, in->lines.number + 1, in->error,
                                 "this is an alignment; give FASTA without gaps, or GFA");
    in->lines.keeps_bytes = false;
    return chosen->read(in);
}

/* A text is read whole, since it is known to be plain only after lines have gone by. */
static bool open_lines(reader *in) {
    const pdx_progress *progress = in->draft->progress;
    if (in->graph->alphabet != PDX_TEXT)
        return pdx_lines_open(&in->lines, in->path, progress, in->error);
    return pdx_read_whole(in->path, false, &in->whole, progress, in->error) &&
           pdx_lines_open_source(&in->lines, pdx_source_name(in->path),
                                 pdx_source_of_bytes(pdx_buffer_view(&in->whole), in->error),
                                 progress, in->error);
}

static bool recognise_magic(const reader *in, pdx_sequence_format *id) {
    pdx_span start;
    if (in->graph->alphabet == PDX_TEXT)
        return true;
    if (!pdx_source_peek(in->lines.decoder.source, &start, in->error))
        return pdx_lines_locate(&in->lines, 1, in->error);
    *id = pdx_starts_as_gbz(start) ? PDX_SEQUENCES_GBZ : PDX_SEQUENCES_ANY;
    return !pdx_starts_as_variants(start) ||
           pdx_fail(in->error, PDX_BAD_INPUT,
                    "%s: these are variants; give them with --vcf, and their reference as FASTA",
                    in->lines.name);
}

static bool read_file(reader *in) {
    pdx_sequence_graph *graph = in->graph;
    pdx_sequence_format id = in->asked;
    const size_t before = graph->label_ends.count;
    if (!open_lines(in) || !pdx_draft_begin_file(in->draft, in->lines.name, in->error))
        return false;
    in->lines.keeps_bytes = graph->alphabet == PDX_TEXT;
    if ((id == PDX_SEQUENCES_ANY && !recognise_magic(in, &id)) ||
        (id == PDX_SEQUENCES_ANY && !recognise(in, &id)) || !read_as(in, id))
        return false;
    if (graph->label_ends.count == before)
        return pdx_lines_fail_at(&in->lines, pdx_max(in->lines.number, 1), in->error,
                                 "the file is empty: it holds no sequence");
    if (graph->steps.count > 0 && graph->encoded.firsts.count > 0)
        return pdx_fail_mixed_paths(in->error) || pdx_fail_in(in->error, "%s", in->lines.name);
    /* Blocks describe one alignment, so they mean nothing once several are merged. */
    if (before > 0 || in->alignments > 1)
        graph->block_columns.count = graph->block_heights.count = 0;
    pdx_draft_end_file(in->draft);
    return true;
}

bool pdx_sequence_graph_read(pdx_sequence_graph *graph, const char *const *paths, size_t count,
                             const pdx_sequence_reading *reading, const pdx_progress *progress,
                             pdx_error *error) {
    pdx_graph_draft draft;
    bool ok = pdx_draft_open(&draft, graph, reading->rules, progress, error);
    for (size_t i = 0; ok && i < count; i++) {
        reader in = {.draft = &draft,
                     .graph = graph,
                     .sink = reading->sink,
                     .asked = reading->format,
                     .path = paths[i],
                     .alignment = {.alphabet = graph->alphabet, .is_strict = reading->rules.strict},
                     .error = error};
        ok = read_file(&in);
        pdx_alignment_free(&in.alignment);
        pdx_lines_close(&in.lines);
        pdx_buffer_free(&in.whole);
    }
    ok = ok && pdx_draft_finish(&draft, error);
    pdx_draft_free(&draft);
    return ok;
}
