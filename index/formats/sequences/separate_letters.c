#include "index/formats/sequences/separate_letters.h"

#include <inttypes.h>
#include <sys/stat.h>

#include "index/base/sort.h"
#include "index/formats/io/file_name.h"
#include "index/formats/sequences/fasta_records.h"

/* Leaves the path in `path`, with a NUL after it, or else leaves that empty. */
static void find_fasta_beside(const char *graph_path, pdx_buffer *path) {
    static const char *const endings[] = {".fasta",    ".fa",    ".fna",
                                          ".fasta.gz", ".fa.gz", ".fna.gz"};
    const pdx_span stem = pdx_file_name_of(graph_path).stem;
    for (size_t i = 0; i < PDX_COUNT(endings); i++) {
        struct stat file;
        pdx_buffer_span(path, pdx_span_between(graph_path, stem.data + stem.size));
        pdx_buffer_append(path, endings[i], strlen(endings[i]) + 1);
        if (!path->failed && stat(path->data, &file) == 0 && S_ISREG(file.st_mode))
            return;
        path->size = 0;
    }
}

static bool list_fastas_beside(pdx_graph_draft *draft, pdx_error *error) {
    pdx_buffer path = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < draft->files.count; i++) {
        const pdx_draft_file *file = &draft->files.items[i];
        path.size = 0;
        if (file->has_bare_segments)
            find_fasta_beside(file->name, &path);
        if (path.size > 0)
            pdx_draft_note(draft, file, 0,
                           "the segments' letters are taken from %s; 'build mem' takes them from "
                           "another FASTA if that is an input too",
                           path.data);
        ok = pdx_buffer_ok(&path, error) &&
             (path.size == 0 || pdx_texts_add(&draft->found_files, pdx_buffer_view(&path), error));
    }
    pdx_buffer_free(&path);
    return ok;
}

static bool read_fastas_beside(pdx_graph_draft *draft, pdx_error *error) {
    for (size_t i = 0; i < draft->files.count; i++)
        if (draft->files.items[i].source == PDX_FROM_FASTA)
            return true;
    bool ok = list_fastas_beside(draft, error);
    for (size_t i = 0; ok && i < draft->found_files.ends.count; i++) {
        const char *path = pdx_texts_at(&draft->found_files, i).data;
        pdx_lines lines;
        ok = pdx_lines_open(&lines, path, draft->progress, error) &&
             pdx_draft_begin_file(draft, path, error) &&
             pdx_fasta_records_read(draft, NULL, PDX_FASTA_SEQUENCES, &lines, error);
        if (ok)
            pdx_draft_end_file(draft);
        pdx_lines_close(&lines);
    }
    return ok;
}

/* Of several FASTA files that have the name, the one with the graph's stem is meant. */
static bool find_record(const pdx_graph_draft *draft, const pdx_draft_file *owner, pdx_span name,
                        uint32_t *record, pdx_error *error) {
    size_t found = 0;
    for (size_t i = 0; i < draft->files.count; i++) {
        const pdx_draft_file *file = &draft->files.items[i];
        uint32_t id;
        if (file->source != PDX_FROM_FASTA || !pdx_names_find(&file->segments, name, &id))
            continue;
        *record = (uint32_t)file->first_segment + id;
        const pdx_span stem = pdx_file_name_of(file->name).stem;
        const pdx_span wanted = pdx_file_name_of(owner->name).stem;
        if (pdx_span_equal(pdx_span_between(file->name, stem.data + stem.size),
                           pdx_span_between(owner->name, wanted.data + wanted.size)))
            return true;
        found++;
    }
    return found == 1 ||
           pdx_fail(error, PDX_BAD_INPUT, "segment '%s' has '*' for its sequence, and %s",
                    PDX_SHOW(name),
                    found == 0
                        ? "no FASTA has a record of that name; give the FASTA with the letters to "
                          "'build mem' too, or put it beside the graph under the same stem"
                        : "several FASTA files have that name; give only one of them");
}

static bool match_segment(const pdx_graph_draft *draft, const pdx_bare_segment *bare,
                          uint32_t *record, pdx_error *error) {
    const pdx_draft_file *owner = &draft->files.items[bare->file];
    const pdx_span name = pdx_names_at(&owner->segments, bare->segment - owner->first_segment);
    if (!find_record(draft, owner, name, record, error))
        return pdx_draft_locate(owner, bare->line, error);
    const size_t letters = pdx_label_of(draft->graph, *record).size;
    return bare->length == 0 || bare->length == letters ||
           pdx_fail(error, PDX_BAD_INPUT,
                    "%s:%" PRIu64 ": segment '%s' has the length %" PRIu64
                    ", but its FASTA record has %zu letters; are the two of one assembly?",
                    owner->name, bare->line, PDX_SHOW(name), bare->length, letters);
}

static bool is_bare(const pdx_sequence_graph *graph, size_t segment) {
    return pdx_label_of(graph, segment).size == 0;
}

static bool drop_bare_names(const pdx_sequence_graph *graph, pdx_draft_file *file,
                            pdx_error *error) {
    pdx_names kept = {0};
    uint32_t id;
    bool ok = true;
    for (size_t i = 0; ok && i < file->segment_count; i++)
        ok = is_bare(graph, file->first_segment + i) ||
             pdx_names_add(&kept, pdx_names_at(&file->segments, i), &id, error);
    pdx_names_free(&file->segments);
    file->segments = kept;
    file->segment_count = kept.ends.count;
    return ok;
}

/* Numbers the segments that have letters anew, in `ids`. */
static bool drop_bare_segments(pdx_graph_draft *draft, uint32_t *ids, pdx_error *error) {
    pdx_u64s *ends = &draft->graph->label_ends;
    size_t kept = 0;
    for (pdx_draft_file *file = draft->files.items; file <= pdx_draft_present(draft); file++) {
        if (file->has_bare_segments && !drop_bare_names(draft->graph, file, error))
            return false;
        file->first_segment = kept;
        kept += file->segment_count;
    }
    kept = 0;
    for (size_t i = 0; i < ends->count; i++) {
        ids[i] = (uint32_t)kept;
        if (ends->items[i] > (kept > 0 ? ends->items[kept - 1] : 0))
            ends->items[kept++] = ends->items[i];
    }
    ends->count = kept;
    return true;
}

/* A record that has become a segment of a graph is no reference sequence of its own. */
static void renumber_placements(pdx_sequence_graph *graph, const uint32_t *ids,
                                const pdx_u32s *records) {
    size_t kept = 0;
    for (size_t i = 0; i < graph->placements.count; i++) {
        pdx_placement placement = graph->placements.items[i];
        if (placement.sequence == PDX_NONE && pdx_u32s_has(records, placement.segment))
            continue;
        placement.segment = ids[placement.segment];
        graph->placements.items[kept++] = placement;
    }
    graph->placements.count = kept;
}

static void renumber_steps(pdx_sequence_graph *graph, const uint32_t *ids) {
    for (size_t i = 0; i < graph->links.count; i++) {
        pdx_link *link = &graph->links.items[i];
        *link = (pdx_link){pdx_step_among(ids, link->from), pdx_step_among(ids, link->to)};
    }
    for (size_t i = 0; i < graph->steps.count; i++)
        graph->steps.items[i] = pdx_step_among(ids, graph->steps.items[i]);
}

static bool replace_segments(pdx_graph_draft *draft, pdx_u32s *records, pdx_error *error) {
    pdx_sequence_graph *graph = draft->graph;
    uint32_t *ids = pdx_allocate_zeroed(graph->label_ends.count, sizeof *ids, error);
    bool ok = ids && drop_bare_segments(draft, ids, error);
    for (size_t i = 0; ok && i < records->count; i++)
        ids[draft->bare_segments.items[i].segment] = ids[records->items[i]];
    ok = ok && pdx_u32s_sort_unique(records, error);
    if (ok) {
        renumber_placements(graph, ids, records);
        renumber_steps(graph, ids);
        graph->block_columns.count = graph->block_heights.count = 0;
    }
    pdx_free(ids);
    return ok;
}

bool pdx_take_separate_letters(pdx_graph_draft *draft, pdx_error *error) {
    if (draft->bare_segments.count == 0)
        return true;
    if (draft->graph->encoded.firsts.count > 0)
        return pdx_fail(error, PDX_BAD_INPUT,
                        "a GBZ cannot be indexed together with a GFA that lacks its letters");
    pdx_u32s records = {0};
    bool ok = read_fastas_beside(draft, error);
    for (size_t i = 0; ok && i < draft->bare_segments.count; i++) {
        uint32_t record = 0;
        ok = match_segment(draft, &draft->bare_segments.items[i], &record, error) &&
             pdx_push(&records, record, error);
    }
    ok = ok && replace_segments(draft, &records, error);
    pdx_free(records.items);
    return ok;
}
