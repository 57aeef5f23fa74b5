/* Recognises a file of sequences, and hands it to its reader. */
#include "index/formats/gbz/gbz.h"
#include "index/formats/sequences/clustal_stockholm.h"
#include "index/formats/sequences/fasta.h"
#include "index/formats/sequences/fasta_records.h"
#include "index/formats/sequences/gfa.h"
#include "index/formats/sequences/plain_text.h"
#include "index/formats/variants/variant_files.h"

bool pdx_sequence_format_named(const char *name, pdx_sequence_format *format, pdx_error *error) {
    static const char *const names[] = {
        [PDX_SEQUENCES_FASTA] = "fasta fastq", [PDX_SEQUENCES_GFA] = "gfa xgfa",
        [PDX_SEQUENCES_CLUSTAL] = "clustal",   [PDX_SEQUENCES_STOCKHOLM] = "stockholm",
        [PDX_SEQUENCES_TEXT] = "text",         [PDX_SEQUENCES_GBZ] = "gbz"};
    for (*format = PDX_SEQUENCES_FASTA; *format < PDX_COUNT(names); ++*format)
        if (pdx_span_is_any(pdx_span_of(name), names[*format]))
            return true;
    return pdx_fail_argument(
        error, "unknown format '%s'; use fasta, fastq, gfa, xgfa, gbz, clustal, stockholm or text",
        name);
}

typedef struct reader {
    pdx_sequence_graph *graph;
    const pdx_sequence_sink *sink; /* or NULL */
    const char *path;
    pdx_lines lines;
    pdx_buffer whole;  /* with the alphabet PDX_TEXT, the file */
    size_t alignments; /* so far */
    pdx_error *error;
} reader;

/* Prose starts with words of one letter too, so in text only a tab makes a line GFA. */
static pdx_sequence_format format_of(pdx_span line, bool is_text) {
    if (pdx_is_stockholm_title(line))
        return PDX_SEQUENCES_STOCKHOLM;
    if (pdx_is_clustal_title(line))
        return PDX_SEQUENCES_CLUSTAL;
    if (line.data[0] == '>' || (line.data[0] == '@' && !is_text))
        return PDX_SEQUENCES_FASTA;
    bool gfa =
        is_text ? line.size > 1 && pdx_is_one_of(line.data[0], "HSLPWM") && line.data[1] == '\t'
                : pdx_span_is(line, "H") ||
                      (line.size > 1 && pdx_is_letter(line.data[0]) && pdx_is_blank(line.data[1]));
    return gfa ? PDX_SEQUENCES_GFA : PDX_SEQUENCES_ANY;
}

/* Looks at the first line that is no comment, and leaves it unread. */
static bool recognise(reader *in, pdx_sequence_format *format) {
    bool is_text = in->graph->alphabet == PDX_TEXT;
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next_filled(&in->lines, &line, in->error)) == PDX_READ_ONE) {
        *format = format_of(line, is_text);
        if (*format != PDX_SEQUENCES_ANY) {
            pdx_lines_unread(&in->lines);
            return true;
        }
        if (!pdx_fasta_is_comment(line))
            break;
    }
    *format = is_text ? PDX_SEQUENCES_TEXT : PDX_SEQUENCES_FASTA;
    if (is_text || read != PDX_READ_ONE)
        return is_text || read == PDX_READ_END;
    return pdx_lines_fail(&in->lines, in->error,
                          "expected FASTA (a line that starts with '>'), GFA (a letter and a tab), "
                          "Clustal or Stockholm, found '%s'",
                          PDX_SHOW(line));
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

/* Frees the alignment. */
static bool pass_on(reader *in, pdx_alignment *alignment) {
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

static bool read_gbz(const reader *in) {
    if (!in->sink || in->sink->required)
        return pdx_fail(in->error, PDX_BAD_INPUT, "%s: this is a GBZ, %s", in->lines.name,
                        in->sink ? "not an alignment; leave out --msa"
                                 : "which only a mem index reads");
    return in->sink->add_gbz(in->sink->context, in->graph, in->lines.decoder.source,
                             in->lines.progress, in->error) ||
           pdx_fail_in(in->error, "%s", in->lines.name);
}

static bool read_as(reader *in, pdx_sequence_format format, pdx_alignment *alignment) {
    bool required = in->sink && in->sink->required;
    if (format == PDX_SEQUENCES_GBZ)
        return read_gbz(in);
    if (format == PDX_SEQUENCES_FASTA)
        return pdx_fasta_records_read(in->graph, in->sink ? alignment : NULL, required, &in->lines,
                                      in->error) &&
               (!in->sink || pass_on(in, alignment));
    if (format == PDX_SEQUENCES_GFA || format == PDX_SEQUENCES_TEXT) {
        if (required)
            return pdx_lines_fail_at(&in->lines, in->lines.number + 1, in->error,
                                     "this is %s, not an alignment; leave out --msa",
                                     format == PDX_SEQUENCES_GFA ? "GFA" : "plain text");
        return format == PDX_SEQUENCES_GFA ? pdx_gfa_read(in->graph, &in->lines, in->error)
                                           : read_plain(in);
    }
    if (!in->sink)
        return pdx_lines_fail_at(&in->lines, in->lines.number + 1, in->error,
                                 "this is an alignment; give FASTA without gaps, or GFA");
    while (pdx_clustal_stockholm_read(alignment, format == PDX_SEQUENCES_STOCKHOLM, &in->lines,
                                      in->error)) {
        if (pdx_alignment_rows(alignment) == 0)
            return true;
        if (!pass_on(in, alignment))
            break;
    }
    return false;
}

/* A text is read whole, since it is known to be plain only after lines have gone by. */
static bool open_lines(reader *in, const char *path, const pdx_progress *progress) {
    if (in->graph->alphabet != PDX_TEXT)
        return pdx_lines_open(&in->lines, path, progress, in->error);
    return pdx_read_whole(path, false, &in->whole, progress, in->error) &&
           pdx_lines_open_source(&in->lines, pdx_source_name(path),
                                 pdx_source_of_bytes(pdx_buffer_view(&in->whole), in->error),
                                 progress, in->error);
}

static bool recognise_magic(const reader *in, pdx_sequence_format *format) {
    pdx_span start;
    if (in->graph->alphabet == PDX_TEXT)
        return true;
    if (!pdx_source_peek(in->lines.decoder.source, &start, in->error))
        return pdx_lines_locate(&in->lines, 1, in->error);
    *format = pdx_starts_as_gbz(start) ? PDX_SEQUENCES_GBZ : PDX_SEQUENCES_ANY;
    return !pdx_starts_as_variants(start) ||
           pdx_fail(in->error, PDX_BAD_INPUT,
                    "%s: these are variants; give them with --vcf, and their reference as FASTA",
                    in->lines.name);
}

bool pdx_sequence_graph_read_any(pdx_sequence_graph *graph, const char *path,
                                 pdx_sequence_format format, const pdx_sequence_sink *sink,
                                 const pdx_progress *progress, pdx_error *error) {
    size_t before = graph->label_ends.count;
    reader in = {.graph = graph, .sink = sink, .path = path, .error = error};
    pdx_alignment alignment = {.alphabet = graph->alphabet};
    bool ok = open_lines(&in, path, progress);
    in.lines.keeps_bytes = graph->alphabet == PDX_TEXT;
    ok = ok && (format != PDX_SEQUENCES_ANY || recognise_magic(&in, &format));
    ok = ok && (format != PDX_SEQUENCES_ANY || recognise(&in, &format));
    in.lines.keeps_bytes = in.lines.keeps_bytes && format == PDX_SEQUENCES_GFA;
    ok = ok && read_as(&in, format, &alignment);
    if (ok && graph->label_ends.count == before)
        ok = pdx_lines_fail_at(&in.lines, pdx_max(in.lines.number, 1), error,
                               "the file is empty: it holds no sequence");
    if (ok && graph->steps.count > 0 && graph->encoded.firsts.count > 0)
        ok = pdx_fail_mixed_paths(error) || pdx_fail_in(error, "%s", in.lines.name);
    /* Blocks describe one alignment, so they mean nothing once several are merged. */
    if (before > 0 || in.alignments > 1)
        graph->block_columns.count = graph->block_heights.count = 0;
    pdx_alignment_free(&alignment);
    pdx_lines_close(&in.lines);
    pdx_buffer_free(&in.whole);
    return ok;
}

bool pdx_sequence_graph_read(pdx_sequence_graph *graph, const char *path,
                             pdx_sequence_format format, const pdx_progress *progress,
                             pdx_error *error) {
    return pdx_sequence_graph_read_any(graph, path, format, NULL, progress, error);
}
