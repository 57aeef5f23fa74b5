#include "index/formats/sequence_graph.h"

#include "index/formats/fasta.h"
#include "index/formats/gfa.h"

bool pdx_sequence_format_named(const char *name, pdx_sequence_format *format, pdx_error *error) {
    if (strcmp(name, "fasta") == 0 || strcmp(name, "fastq") == 0)
        *format = PDX_SEQUENCES_FASTA;
    else if (strcmp(name, "gfa") == 0 || strcmp(name, "xgfa") == 0)
        *format = PDX_SEQUENCES_GFA;
    else
        return pdx_fail(error, PDX_BAD_ARGUMENT,
                        "unknown format '%s'; use fasta, fastq, gfa or xgfa", name);
    return true;
}

static const char *escape_for(char c) {
    return c == '<' ? "%3C" : c == '>' ? "%3E" : c == ' ' ? "%20" : NULL;
}

pdx_span pdx_segment_name(pdx_span written, pdx_buffer *scratch) {
    size_t plain = 0;
    while (plain < written.size && !escape_for(written.data[plain]))
        plain++;
    if (plain == written.size)
        return written;
    scratch->size = 0;
    for (size_t i = 0; i < written.size; i++) {
        const char *escape = escape_for(written.data[i]);
        pdx_buffer_span(scratch, escape ? pdx_span_of(escape) : (pdx_span){written.data + i, 1});
    }
    return pdx_buffer_view(scratch);
}

bool pdx_sequence_graph_add_segment(pdx_sequence_graph *graph, pdx_span name, pdx_error *error) {
    uint32_t id;
    if (graph->label_ends.count == PDX_MAX_SEGMENTS)
        return pdx_fail(error, PDX_TOO_LARGE, "more than %d segments", PDX_MAX_SEGMENTS);
    pdx_buffer scratch = {0};
    bool ok = pdx_check_name(name, error) &&
              pdx_names_add(&graph->segments, pdx_segment_name(name, &scratch), &id, error) &&
              pdx_buffer_ok(&scratch, error) && pdx_buffer_ok(&graph->letters, error);
    pdx_buffer_free(&scratch);
    if (ok && id != graph->label_ends.count)
        return pdx_fail(error, PDX_BAD_INPUT,
                        "the name '%s' is used twice; matches are reported by name, so rename one",
                        PDX_SHOW(name));
    return ok && pdx_push(&graph->label_ends, graph->letters.size, error);
}

static bool read_records(pdx_sequence_graph *graph, pdx_lines *lines, pdx_error *error) {
    pdx_fasta fasta = {.lines = lines};
    pdx_read read;
    while ((read = pdx_fasta_next_filled(&fasta, &graph->letters, error)) == PDX_READ_ONE) {
        if (!pdx_sequence_graph_add_segment(graph, pdx_buffer_view(&fasta.name), error)) {
            pdx_lines_locate(lines, fasta.line, error);
            break;
        }
    }
    pdx_fasta_free(&fasta);
    return read == PDX_READ_END;
}

/* Looks at the first line that is no comment, and leaves it unread. */
static bool recognise(pdx_lines *lines, pdx_sequence_format *format, pdx_error *error) {
    pdx_span line;
    pdx_read read;
    while ((read = pdx_lines_next_filled(lines, &line, error)) == PDX_READ_ONE) {
        if (line.data[0] == '#' || line.data[0] == ';')
            continue;
        if (line.data[0] == '>' || line.data[0] == '@')
            *format = PDX_SEQUENCES_FASTA;
        else if (pdx_span_is(line, "H") ||
                 (line.size > 1 && pdx_is_letter(line.data[0]) && pdx_is_blank(line.data[1])))
            *format = PDX_SEQUENCES_GFA;
        else
            return pdx_lines_fail(lines, error,
                                  "expected FASTA (a line that starts with '>') or GFA (a letter "
                                  "and a tab), found '%s'",
                                  PDX_SHOW(line));
        pdx_lines_unread(lines);
        break;
    }
    return read != PDX_READ_FAILED;
}

bool pdx_sequence_graph_read(pdx_sequence_graph *graph, const char *path,
                             pdx_sequence_format format, const pdx_monitor *monitor,
                             pdx_error *error) {
    size_t before = graph->label_ends.count;
    pdx_lines lines;
    bool ok = pdx_lines_open(&lines, path, monitor, error) &&
              (format != PDX_SEQUENCES_ANY || recognise(&lines, &format, error)) &&
              (format == PDX_SEQUENCES_GFA ? pdx_gfa_read(graph, &lines, error)
                                           : read_records(graph, &lines, error));
    if (ok && graph->label_ends.count == before)
        ok = pdx_lines_fail_at(&lines, pdx_max(lines.number, 1), error,
                               "the file is empty: it holds no sequence");
    /* Blocks describe one alignment, so they mean nothing once files are merged. */
    if (before > 0)
        graph->block_columns.count = graph->block_heights.count = 0;
    pdx_lines_close(&lines);
    return ok;
}

void pdx_sequence_graph_free(pdx_sequence_graph *graph) {
    pdx_names_free(&graph->segments);
    pdx_buffer_free(&graph->letters);
    pdx_free(graph->label_ends.items);
    pdx_free(graph->links.items);
    pdx_free(graph->overlaps.items);
    pdx_names_free(&graph->paths);
    pdx_free(graph->steps.items);
    pdx_free(graph->path_ends.items);
    pdx_free(graph->block_columns.items);
    pdx_free(graph->block_heights.items);
    *graph = (pdx_sequence_graph){0};
}
