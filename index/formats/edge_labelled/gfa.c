/*
 * GFA, spelled out: a node after each letter of a segment, and an edge into it with that letter. A
 * link is an edge into the next segment's first letter past the overlap. A segment that no link
 * enters gets a node before its first letter too. Letters that all links into a segment overlap
 * get no nodes there, since the segments before it spell them.
 */
#include "index/formats/sequences/gfa.h"
#include "index/formats/edge_labelled/reader.h"
#include "index/formats/sequences/graph_finish.h"

static bool is_sign(pdx_span field) {
    return pdx_span_is(field, "+") || pdx_span_is(field, "-");
}

/* "S 1 A" may as well be an edge from the node S, so it takes more than that. */
bool is_gfa(const pdx_document *document) {
    bool has_sequence = false;
    for (const char *at = pdx_document_text(document).data; *(at = pdx_skip_comments(at));) {
        pdx_span line = pdx_span_between(at, strchrnul(at, '\n'));
        at += line.size;
        pdx_span fields[5];
        for (size_t i = 0; i < PDX_COUNT(fields); i++)
            fields[i] = pdx_span_word(&line);
        if (!pdx_span_is_any(fields[0], "H S L P W C J M X B"))
            return false;
        if ((pdx_span_is(fields[0], "H") && pdx_span_find(fields[1], ":Z:")) ||
            (pdx_span_is(fields[0], "L") && is_sign(fields[2]) && is_sign(fields[4])))
            return true;
        has_sequence |=
            pdx_span_is(fields[0], "S") && fields[2].size > 1 && pdx_is_letter(fields[2].data[0]);
    }
    return has_sequence && !pdx_document_is_named(document, "tsv csv");
}

bool read_segments(edge_labelled_reader *reader) {
    pdx_document *document = reader->document;
    pdx_error *error = reader->error;
    pdx_graph_draft draft = {0};
    pdx_lines lines;
    bool ok = pdx_lines_open_source(&lines, document->name,
                                    pdx_source_of_bytes(pdx_document_text(document), error),
                                    reader->progress, error) &&
              pdx_draft_open(&draft, &reader->segments, reader->options->rules, reader->progress,
                             error) &&
              pdx_draft_begin_file(&draft, document->name, error) &&
              pdx_gfa_read(&draft, &lines, error);
    if (ok)
        pdx_draft_end_file(&draft);
    ok = ok && pdx_draft_finish(&draft, error);
    pdx_draft_free(&draft);
    pdx_lines_close(&lines);
    return ok;
}

static size_t length_of(const edge_labelled_reader *reader, size_t step) {
    return pdx_label_of(&reader->segments, step / 2).size;
}

static bool is_spelled(const edge_labelled_reader *reader, size_t step) {
    return step % 2 == 0 || reader->into->both_strands;
}

/* The node after that many letters of the step. */
static uint32_t node_at(const edge_labelled_reader *reader, size_t step, size_t place) {
    const pdx_edge_labelled *graph = reader->into;
    return graph->starts.items[step] + (uint32_t)place - graph->first_places.items[step];
}

static bool add_edge_into(edge_labelled_reader *reader, uint32_t tail, size_t step, size_t place) {
    pdx_span label = pdx_label_of(&reader->segments, step / 2);
    char letter = (char)(step % 2 ? pdx_complement(label.data[label.size - place])
                                  : pdx_fold(reader->into->alphabet, label.data[place - 1]));
    return reader_add_edge(reader,
                           (pdx_edge){tail, node_at(reader, step, place), (unsigned char)letter});
}

/* The least place that a link leads to, or 0 if none does. */
static bool find_first_places(edge_labelled_reader *reader, size_t steps) {
    const pdx_sequence_graph *segments = &reader->segments;
    uint32_t *places = pdx_allocate_zeroed(steps, sizeof *places, reader->error);
    reader->into->first_places = (pdx_u32s){places, steps, steps};
    for (size_t i = 0; places && i < 2 * segments->links.count; i++) {
        pdx_link link = segments->links.items[i / 2];
        uint32_t *first = &places[i % 2 ? link.from ^ 1 : link.to];
        uint32_t place = pdx_overlap_of(segments, i / 2) + 1;
        *first = *first == 0 || place < *first ? place : *first;
    }
    return places != NULL;
}

static bool number_nodes(edge_labelled_reader *reader, size_t steps) {
    pdx_edge_labelled *graph = reader->into;
    bool ok = pdx_push(&graph->starts, 0, reader->error);
    for (size_t step = 0; ok && step < steps; step++) {
        if (is_spelled(reader, step))
            graph->nodes += length_of(reader, step) + 1 - graph->first_places.items[step];
        ok = reader_check_nodes(reader, graph->nodes) &&
             pdx_push(&graph->starts, (uint32_t)graph->nodes, reader->error);
    }
    return ok;
}

static bool spell_step(edge_labelled_reader *reader, size_t step) {
    bool ok = true;
    for (size_t place = reader->into->first_places.items[step];
         ok && place < length_of(reader, step); place++)
        ok = add_edge_into(reader, node_at(reader, step, place), step, place + 1);
    return ok;
}

static bool spell_link(edge_labelled_reader *reader, size_t from, size_t to, size_t overlap) {
    return !is_spelled(reader, from) ||
           add_edge_into(reader, node_at(reader, from, length_of(reader, from)), to, overlap + 1);
}

static bool changes_strand(const pdx_sequence_graph *segments) {
    for (size_t i = 0; i < segments->links.count; i++)
        if ((segments->links.items[i].from ^ segments->links.items[i].to) & 1)
            return true;
    return false;
}

bool spell_segments(edge_labelled_reader *reader) {
    pdx_edge_labelled *graph = reader->into;
    pdx_sequence_graph *segments = &reader->segments;
    graph->naming = PDX_NAMED_BY_PLACE;
    graph->alphabet = segments->alphabet;
    graph->both_strands = reader->options->both_strands || changes_strand(segments);
    if (graph->both_strands && !reader->options->both_strands)
        pdx_note(reader->progress, "a link changes strand, so both strands are spelled out");
    size_t steps = 2 * segments->label_ends.count;
    bool ok = find_first_places(reader, steps) && number_nodes(reader, steps);
    for (size_t step = 0; ok && step < steps; step++)
        ok = !is_spelled(reader, step) || spell_step(reader, step);
    for (size_t i = 0; ok && i < segments->links.count; i++) {
        pdx_link link = segments->links.items[i];
        ok = spell_link(reader, link.from, link.to, pdx_overlap_of(segments, i)) &&
             spell_link(reader, link.to ^ 1, link.from ^ 1, pdx_overlap_of(segments, i));
    }
    graph->names = segments->segments;
    segments->segments = (pdx_names){0};
    return ok;
}
