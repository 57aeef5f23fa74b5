#include "index/formats/sequences/header_links.h"

#include "index/formats/sequences/fasta.h"
#include "index/formats/sequences/shared_letters.h"

typedef struct reader {
    pdx_graph_draft *draft;
    const pdx_fasta_record_list *records;
    pdx_header_links style;
    const pdx_lines *lines;
    pdx_error *error;
    pdx_buffer name, escaped;
    size_t dangling; /* links to a record that the file lacks */
} reader;

static pdx_span without_last(pdx_span text) {
    return (pdx_span){text.data, text.size - 1};
}

/* A word like L:+:2:-. */
static bool is_unitig_link(pdx_span word) {
    return word.size > strlen("L:+::+") && pdx_span_starts_with(word, "L:") &&
           pdx_is_one_of(word.data[2], "+-") && word.data[3] == ':' &&
           word.data[word.size - 2] == ':' && pdx_is_one_of(word.data[word.size - 1], "+-");
}

static bool has_unitig_link(pdx_span header) {
    for (pdx_span_word(&header); header.size > 0;)
        if (is_unitig_link(pdx_span_word(&header)))
            return true;
    return false;
}

static pdx_span first_word(const pdx_fasta_record_list *records, size_t record) {
    pdx_span header = pdx_texts_at(&records->headers, record);
    return pdx_span_word(&header);
}

/* USEARCH ends its headers with ';' too, but has more of them. */
static bool is_fastg_header(pdx_span word) {
    return word.size > 1 && memchr(word.data, ';', word.size) == word.data + word.size - 1;
}

/* The name in such a header. What follows it is left in `links`. */
static pdx_span cut_fastg_name(pdx_span *links) {
    *links = pdx_span_ends_with(*links, ";") ? without_last(*links) : *links;
    return pdx_span_cut(links, ':');
}

/* Whether what follows the first ':' of all is the name of a record. */
static bool has_link_to_record(const pdx_fasta_record_list *records) {
    pdx_span links = {0};
    for (size_t i = 0; i < records->all.count && links.size == 0; i++) {
        links = first_word(records, i);
        cut_fastg_name(&links);
    }
    const pdx_span target = pdx_span_cut(&links, ',');
    for (size_t i = 0; i < records->all.count && target.size > 0; i++) {
        pdx_span word = first_word(records, i);
        if (pdx_span_equal(cut_fastg_name(&word), target))
            return true;
    }
    return false;
}

/* The last header may have been cut. */
static bool is_fastg(const pdx_fasta_record_list *records) {
    const pdx_span all = pdx_buffer_view(&records->headers.bytes);
    size_t fitting = 0;
    while (fitting < records->all.count && is_fastg_header(first_word(records, fitting)))
        fitting++;
    return fitting > 0 && fitting + 1 >= records->all.count &&
           (pdx_span_find(all, "';") || pdx_span_find(all, "':") || has_link_to_record(records));
}

pdx_header_links pdx_header_links_of(const pdx_fasta_record_list *records) {
    const pdx_span all = pdx_buffer_view(&records->headers.bytes);
    if (is_fastg(records))
        return PDX_FASTG;
    if (pdx_span_find(all, "L:+:") || pdx_span_find(all, "L:-:"))
        for (size_t i = 0; i < records->all.count; i++)
            if (has_unitig_link(pdx_texts_at(&records->headers, i)))
                return PDX_UNITIGS;
    return PDX_NO_HEADER_LINKS;
}

/* A record's name. The rest of its header, which holds the links, is left in `links`. */
static pdx_span name_of(const reader *in, size_t record, pdx_span *links) {
    *links = pdx_texts_at(&in->records->headers, record);
    if (in->style == PDX_UNITIGS)
        return pdx_span_word(links);
    *links = first_word(in->records, record);
    return cut_fastg_name(links);
}

static bool is_primed(const reader *in, pdx_span name) {
    return in->style == PDX_FASTG && name.size > 1 && pdx_span_ends_with(name, "'");
}

static uint32_t forward_step(reader *in, pdx_span name) {
    const pdx_sequence_graph *graph = in->draft->graph;
    uint32_t id;
    return pdx_names_find(&graph->segments, pdx_segment_name(name, &in->escaped), &id)
               ? 2 * (uint32_t)(graph->earlier_segments + id)
               : PDX_NONE;
}

/* Or PDX_NONE. */
static uint32_t step_named(reader *in, pdx_span name) {
    const uint32_t step = forward_step(in, is_primed(in, name) ? without_last(name) : name);
    return step == PDX_NONE ? step : step + is_primed(in, name);
}

static pdx_span letters_of(const reader *in, const char *letters, size_t record) {
    const pdx_fasta_record *at = &in->records->all.items[record];
    return pdx_span_between(letters + at->begin, letters + at->end);
}

static bool spells(const pdx_sequence_graph *graph, uint32_t step, pdx_span letters) {
    if (letters.size != pdx_label_of(graph, step >> 1).size)
        return false;
    for (size_t i = 0; i < letters.size; i++) {
        const char letter = pdx_fold(PDX_DNA, letters.data[i]);
        if (pdx_letter_of_step(graph, step, i) != (pdx_can_match(PDX_DNA, letter) ? letter : 0))
            return false;
    }
    return true;
}

/* A reverse strand gives its segment only if the forward one has no record. */
static bool add_reverse(reader *in, pdx_span name, pdx_span letters) {
    pdx_sequence_graph *graph = in->draft->graph;
    const uint32_t step = step_named(in, name);
    if (step != PDX_NONE)
        return spells(graph, step, letters) ||
               pdx_fail(in->error, PDX_BAD_INPUT,
                        "in FASTG, %s must be the reverse complement of %s, and it is not; is the "
                        "file cut short? '--format fasta' takes the records as they are",
                        PDX_SHOW(name), PDX_SHOW(without_last(name)));
    for (size_t i = letters.size; i-- > 0;)
        pdx_buffer_put(&graph->letters, pdx_complement(letters.data[i]));
    return pdx_sequence_graph_add_segment(graph, without_last(name), in->error);
}

/* A unitig's header may give its length. */
static bool add_forward(reader *in, pdx_span name, pdx_span letters, pdx_span tags) {
    const pdx_span tag = pdx_span_word(&tags);
    uint64_t length;
    if (pdx_span_starts_with(tag, "LN:i:") &&
        pdx_parse_number(pdx_span_skip(tag, strlen("LN:i:")), &length) && length != letters.size)
        return pdx_fail(
            in->error, PDX_BAD_INPUT,
            "unitig '%s' has %zu letters, but its header says %s; is the file cut short?",
            PDX_SHOW(name), letters.size, PDX_SHOW(tag));
    pdx_buffer_span(&in->draft->graph->letters, letters);
    return pdx_sequence_graph_add_segment(in->draft->graph, name, in->error);
}

static bool add_segments(reader *in, const char *letters, bool of_reverse_strands) {
    bool ok = true;
    for (size_t i = 0; ok && i < in->records->all.count; i++) {
        const uint64_t line = in->records->all.items[i].line;
        pdx_span links;
        const pdx_span name = name_of(in, i, &links);
        const pdx_span own = letters_of(in, letters, i);
        if (is_primed(in, name) != of_reverse_strands)
            continue;
        if (own.size == 0) {
            pdx_fasta_note_empty(in->lines, line, name);
            continue;
        }
        ok = (name.size == 0       ? pdx_fail(in->error, PDX_BAD_INPUT, "the header has no name")
              : of_reverse_strands ? add_reverse(in, name, own)
                                   : add_forward(in, name, own, links)) ||
             pdx_lines_locate(in->lines, line, in->error);
    }
    return ok;
}

/* Half of the letters of a FASTG are not kept, so all are copied. */
static bool add_strands(reader *in) {
    pdx_buffer *kept = &in->draft->graph->letters;
    pdx_buffer read = *kept;
    *kept = (pdx_buffer){0};
    pdx_buffer_append(kept, read.data, in->records->all.items[0].begin);
    const char *letters = pdx_buffer_view(&read).data;
    const bool ok = add_segments(in, letters, false) && add_segments(in, letters, true);
    pdx_buffer_free(&read);
    return ok;
}

/* Logan calls a unitig ACCESSION_NUMBER, and its links have only the number. */
static uint32_t unitig_named(reader *in, pdx_span own, pdx_span name) {
    const uint32_t step = forward_step(in, name);
    const char *underscore = memrchr(own.data, '_', own.size);
    if (step != PDX_NONE || !underscore)
        return step;
    in->name.size = 0;
    pdx_buffer_span(&in->name, pdx_span_between(own.data, underscore + 1));
    pdx_buffer_span(&in->name, name);
    return forward_step(in, pdx_buffer_view(&in->name));
}

static bool add_link(reader *in, size_t record, pdx_link link, pdx_span target) {
    const uint64_t line = in->records->all.items[record].line;
    if (link.from != PDX_NONE && link.to != PDX_NONE)
        return pdx_draft_add_link(in->draft, link, 0, PDX_OVERLAP_GIVEN, line, in->error);
    in->dangling++;
    return !in->draft->rules.strict ||
           pdx_lines_fail_at(in->lines, line, in->error,
                             "the link to '%s' has no record with letters at one of its ends",
                             PDX_SHOW(target));
}

static bool add_links_of(reader *in, size_t record) {
    pdx_span links;
    const pdx_span own = name_of(in, record, &links);
    const uint32_t from = step_named(in, own);
    bool ok = true;
    while (ok && in->style == PDX_FASTG && links.size > 0) {
        const pdx_span target = pdx_span_cut(&links, ',');
        ok = add_link(in, record, (pdx_link){from, step_named(in, target)}, target);
    }
    while (ok && links.size > 0) {
        const pdx_span word = pdx_span_word(&links);
        if (!is_unitig_link(word))
            continue;
        const pdx_span target = {word.data + strlen("L:+:"), word.size - strlen("L:+::+")};
        const uint32_t to = unitig_named(in, own, target);
        ok = add_link(
            in, record,
            (pdx_link){from | (word.data[2] == '-'), to | (word.data[word.size - 1] == '-')},
            target);
    }
    return ok;
}

static bool set_overlaps(const reader *in, size_t first) {
    pdx_sequence_graph *graph = in->draft->graph;
    const pdx_graph_rules *rules = &in->draft->rules;
    const pdx_draft_file *file = pdx_draft_present(in->draft);
    const char *format = in->style == PDX_FASTG ? "FASTG" : "a FASTA of unitigs";
    const size_t links = graph->links.count;
    const uint32_t overlap = rules->has_overlap ? rules->overlap : pdx_common_overlap(graph, first);
    if (links == first) {
        pdx_draft_note(in->draft, file, 0,
                       "it is read as %s; '--format fasta' takes the records as they are", format);
        return true;
    }
    if (overlap == 0 && !rules->has_overlap)
        return pdx_fail(in->error, PDX_BAD_INPUT,
                        "%s: this is %s, and its letters do not show by how many the links "
                        "overlap; give --overlap N, or '--format fasta' to leave the links out",
                        file->name, format);
    if (!rules->has_overlap)
        pdx_draft_note(in->draft, file, 0,
                       "it is read as %s, whose links seem to overlap by %u letters; --overlap N "
                       "sets that, and '--format fasta' leaves the links out",
                       format, overlap);
    graph->links.count = first;
    for (size_t i = first; i < links; i++)
        if (!pdx_sequence_graph_add_link(graph, graph->links.items[i], overlap, in->error))
            return false;
    return true;
}

bool pdx_add_linked_records(pdx_graph_draft *draft, const pdx_fasta_record_list *records,
                            pdx_header_links style, const pdx_lines *lines, pdx_error *error) {
    reader in = {
        .draft = draft, .records = records, .style = style, .lines = lines, .error = error};
    const size_t first = draft->graph->links.count;
    bool ok = records->all.count == 0 || add_strands(&in);
    for (size_t i = 0; ok && i < records->all.count; i++)
        ok = add_links_of(&in, i);
    ok = ok && pdx_buffer_ok(&in.name, error) && pdx_buffer_ok(&in.escaped, error) &&
         set_overlaps(&in, first);
    if (ok && in.dangling > 0)
        pdx_draft_note(draft, pdx_draft_present(draft), 0,
                       "%zu link%s to records that the file lacks %s left out; is it cut short? "
                       "--strict refuses such a graph",
                       in.dangling, in.dangling == 1 ? "" : "s", in.dangling == 1 ? "is" : "are");
    pdx_buffer_free(&in.name);
    pdx_buffer_free(&in.escaped);
    return ok;
}
