#include "tests/support/digraph_outline.h"

static void take_note(void *notes, const char *message) {
    pdx_buffer_text(notes, format("\n%s", message));
}

const char *digraph_outline(const char *name, const char *text, pdx_digraph_file_options options) {
    pdx_named_digraphs read = {0};
    pdx_buffer out = {0};
    pdx_buffer notes = {0};
    bool ok =
        pdx_named_digraphs_read(&read, write_text(name, text), &options,
                                &(pdx_progress){.note = take_note, .context = &notes}, &error);
    const pdx_input_digraph *graph = read.graphs.items;
    pdx_buffer_text(&out, ok ? format("%s %zu:", graph->format, graph->vertices) : error.message);
    for (size_t i = 0; ok && i < graph->arcs.count; i++) {
        pdx_buffer_put(&out, ' ');
        pdx_buffer_span(&out, pdx_names_at(&read.vertices, pdx_arc_tail(graph->arcs.items[i])));
        pdx_buffer_put(&out, '>');
        pdx_buffer_span(&out, pdx_names_at(&read.vertices, pdx_arc_head(graph->arcs.items[i])));
    }
    pdx_buffer_text(&out, keep_text(&notes));
    pdx_named_digraphs_free(&read);
    return keep_text(&out);
}

const char *without_notes(const char *outline) {
    return format("%.*s", (int)strcspn(outline, "\n"), outline);
}
