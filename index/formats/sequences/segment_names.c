#include "index/formats/sequences/segment_names.h"

#include "index/formats/io/file_name.h"

/* A name of `file` that `earlier` has too. */
typedef struct clash {
    const pdx_draft_file *file, *earlier;
    pdx_excerpt name;
} clash;

/* Adds the other files' names to those of the first, up to the first clash. */
static bool append_names(pdx_graph_draft *draft, clash *found, pdx_error *error) {
    pdx_draft_file *first = draft->files.items;
    for (const pdx_draft_file *file = first + 1; file < first + draft->files.count; file++)
        for (size_t i = 0; i < file->segment_count; i++) {
            const pdx_span name = pdx_names_at(&file->segments, i);
            uint32_t id;
            if (!pdx_names_add(&first->segments, name, &id, error))
                return false;
            if (id == file->first_segment + i)
                continue;
            *found = (clash){file, file, pdx_excerpt_of(name)};
            while (found->earlier->first_segment > id)
                found->earlier--;
            return true;
        }
    return true;
}

typedef enum prefix_kind { STEM, FOLDER, WHOLE_PATH, PREFIX_KINDS } prefix_kind;

static pdx_span prefix_of(const pdx_draft_file *file, prefix_kind kind) {
    const pdx_file_name name = pdx_file_name_of(file->name);
    return kind == STEM ? name.stem : kind == FOLDER ? name.folder : pdx_span_of(file->name);
}

static bool tells_files_apart(const pdx_graph_draft *draft, prefix_kind kind) {
    const pdx_draft_file *files = draft->files.items;
    for (size_t i = 0; i < draft->files.count; i++) {
        const pdx_span prefix = prefix_of(&files[i], kind);
        if (files[i].segment_count == 0)
            continue;
        if (files[i].source == PDX_FROM_OTHER || prefix.size == 0 ||
            pdx_span_is_any(prefix, ". .."))
            return false;
        for (size_t j = 0; j < i; j++)
            if (files[j].segment_count > 0 && pdx_span_equal(prefix, prefix_of(&files[j], kind)))
                return false;
    }
    return true;
}

static bool add_prefixed(pdx_sequence_graph *graph, const pdx_draft_file *file, prefix_kind kind,
                         pdx_error *error) {
    pdx_buffer name = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < file->segment_count; i++) {
        name.size = 0;
        pdx_buffer_span(&name, prefix_of(file, kind));
        pdx_buffer_put(&name, '#');
        pdx_buffer_span(&name, pdx_names_at(&file->segments, i));
        ok = pdx_buffer_ok(&name, error) &&
             pdx_add_segment_name(&graph->segments, pdx_buffer_view(&name), error);
    }
    pdx_buffer_free(&name);
    return ok || pdx_draft_locate(file, 0, error);
}

static bool prefix_names(const pdx_graph_draft *draft, const clash *found, pdx_error *error) {
    static const char *const words[] = {
        [STEM] = "stem", [FOLDER] = "folder", [WHOLE_PATH] = "path"};
    prefix_kind kind = STEM;
    while (kind < PREFIX_KINDS && !tells_files_apart(draft, kind))
        kind++;
    if (kind == PREFIX_KINDS || draft->rules.strict)
        return pdx_fail(error, PDX_BAD_INPUT,
                        "%s: the name '%s' is used twice, first in %s; matches are reported by "
                        "name, so rename one",
                        found->file->name, found->name.text, found->earlier->name);
    for (size_t i = 0; i < draft->files.count; i++)
        if (!add_prefixed(draft->graph, &draft->files.items[i], kind, error))
            return false;
    pdx_draft_note(draft, found->file, 0,
                   "the name '%s' is in %s too, so every name gets the %s of its file, as in "
                   "'%s#%s'; --strict refuses such inputs",
                   found->name.text, found->earlier->name, words[kind],
                   PDX_SHOW(prefix_of(found->file, kind)), found->name.text);
    return true;
}

bool pdx_join_segment_names(pdx_graph_draft *draft, pdx_error *error) {
    clash found = {0};
    draft->graph->earlier_segments = 0;
    if (draft->files.count == 0)
        return true;
    if (!append_names(draft, &found, error))
        return false;
    if (found.file)
        return prefix_names(draft, &found, error);
    draft->graph->segments = draft->files.items[0].segments;
    draft->files.items[0].segments = (pdx_names){0};
    return true;
}
