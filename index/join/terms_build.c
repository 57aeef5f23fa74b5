/* Writes what the vertices are called besides their ids, and which of them are obsolete. */
#include "index/base/sort.h"
#include "index/join/build_stages.h"

typedef struct obsolete_term {
    uint32_t vertex;
    size_t file, place;
} obsolete_term;

typedef struct terms_builder {
    const pdx_named_digraphs *input;
    pdx_error *error;
    pdx_names aliases;
    pdx_u32s classes;  /* by alias, the earliest class in which a vertex has it */
    pdx_u64s meanings; /* as arcs from an alias to a vertex */
    pdx_u32s meaning_classes;
    uint32_t *labels; /* by vertex, an alias plus 1 */
    PDX_VECTOR(obsolete_term) obsolete;
    size_t hidden; /* other ids that are vertices themselves */
    pdx_span first_hidden;
} terms_builder;

static bool add_alias(terms_builder *build, pdx_span name, pdx_name_class class, uint32_t vertex) {
    uint32_t alias;
    if (!pdx_names_add(&build->aliases, name, &alias, build->error) ||
        (alias == build->classes.count && !pdx_push(&build->classes, class, build->error)))
        return false;
    build->classes.items[alias] = (uint32_t)pdx_min(build->classes.items[alias], class);
    if (pdx_is_label(class) && build->labels[vertex] == 0)
        build->labels[vertex] = alias + 1;
    uint32_t other;
    if (class == PDX_OTHER_ID && pdx_names_find(&build->input->vertices, name, &other) &&
        other != vertex && build->hidden++ == 0)
        build->first_hidden = name;
    return pdx_push(&build->meanings, pdx_arc(alias, vertex), build->error) &&
           pdx_push(&build->meaning_classes, class, build->error);
}

static bool add_file(terms_builder *build, size_t file) {
    const pdx_term_names *terms = &build->input->terms.items[file];
    uint32_t *vertices = pdx_allocate(terms->ids.ends.count, sizeof *vertices, build->error);
    bool ok = vertices != NULL;
    for (size_t term = 0; ok && term < terms->ids.ends.count; term++)
        pdx_names_find(&build->input->vertices, pdx_names_at(&terms->ids, term), &vertices[term]);
    for (size_t i = 0; ok && i < terms->named.count; i++) {
        const pdx_named_term named = terms->named.items[i];
        ok = vertices[named.term] == PDX_NONE ||
             add_alias(build, pdx_texts_at(&terms->names, i), named.class, vertices[named.term]);
    }
    for (size_t i = 0; ok && i < terms->obsolete.count; i++)
        ok = pdx_push(&build->obsolete,
                      ((obsolete_term){vertices[terms->obsolete.items[i]], file, i}), build->error);
    pdx_free(vertices);
    return ok;
}

static bool write_aliases(terms_builder *build, pdx_writer *writer) {
    pdx_u64s *meanings = &build->meanings;
    const size_t count = build->aliases.ends.count;
    uint32_t *starts = pdx_allocate_zeroed(count + 1, sizeof *starts, build->error);
    size_t kept = 0;
    if (!starts)
        return false;
    for (size_t i = 0; i < meanings->count; i++)
        if (build->meaning_classes.items[i] ==
            build->classes.items[pdx_arc_tail(meanings->items[i])])
            meanings->items[kept++] = meanings->items[i];
    kept = pdx_sort_unique(meanings->items, kept);
    uint32_t *vertices = build->meaning_classes.items;
    for (size_t i = 0; i < kept; i++) {
        starts[pdx_arc_tail(meanings->items[i])]++;
        vertices[i] = pdx_arc_head(meanings->items[i]);
    }
    pdx_counts_to_starts(starts, count);
    const bool ok = pdx_writer_add_name_table(writer, "aliases", pdx_names_table(&build->aliases),
                                              build->error) &&
                    pdx_writer_add_array(writer, "alias.vertices", vertices, kept, build->error) &&
                    pdx_writer_add_array(writer, "alias.starts", starts, count + 1, build->error) &&
                    pdx_writer_add_array(writer, "vertex.labels", build->labels,
                                         build->input->vertices.ends.count, build->error);
    pdx_free(starts);
    return ok;
}

static int compare_obsolete(const void *a, const void *b) {
    const obsolete_term *left = a;
    const obsolete_term *right = b;
    if (left->vertex != right->vertex)
        return left->vertex < right->vertex ? -1 : 1;
    if (left->file != right->file)
        return left->file < right->file ? -1 : 1;
    return (left->place > right->place) - (left->place < right->place);
}

/* Of several files that call a term obsolete, the first gives its replacements. */
static bool write_obsolete(terms_builder *build, pdx_writer *writer) {
    pdx_u32s vertices = {0};
    pdx_texts replacements = {0};
    bool ok = true;
    pdx_sort(build->obsolete.items, build->obsolete.count, sizeof(obsolete_term), compare_obsolete);
    for (size_t i = 0; ok && i < build->obsolete.count; i++) {
        const obsolete_term *term = &build->obsolete.items[i];
        const pdx_texts *texts = &build->input->terms.items[term->file].replacements;
        ok = (i > 0 && term[-1].vertex == term->vertex) ||
             (pdx_push(&vertices, term->vertex, build->error) &&
              pdx_texts_add(&replacements, pdx_texts_at(texts, 2 * term->place), build->error) &&
              pdx_texts_add(&replacements, pdx_texts_at(texts, 2 * term->place + 1), build->error));
    }
    ok = ok &&
         pdx_writer_add_array(writer, "obsolete", vertices.items, vertices.count, build->error) &&
         pdx_writer_add_names(writer, "replacements", pdx_texts_list(&replacements), build->error);
    pdx_free(vertices.items);
    pdx_texts_free(&replacements);
    return ok;
}

static void note_hidden(const terms_builder *build, const pdx_progress *progress) {
    pdx_error note;
    pdx_error_set(&note, PDX_OK,
                  "former or other ids that an input also has as vertices (%zu), such as '%s', "
                  "stay vertices of their own",
                  build->hidden, PDX_SHOW(build->first_hidden));
    pdx_note(progress, note.message);
}

bool join_write_terms(const pdx_named_digraphs *input, pdx_writer *writer,
                      const pdx_progress *progress, pdx_error *error) {
    if (input->terms.count == 0)
        return true;
    terms_builder build = {.input = input, .error = error};
    build.labels = pdx_allocate_zeroed(input->vertices.ends.count, sizeof *build.labels, error);
    bool ok = build.labels != NULL;
    for (size_t file = 0; ok && file < input->terms.count; file++)
        ok = add_file(&build, file);
    ok = ok && (build.meanings.count == 0 || write_aliases(&build, writer)) &&
         (build.obsolete.count == 0 || write_obsolete(&build, writer));
    if (ok && build.hidden > 0)
        note_hidden(&build, progress);
    pdx_names_free(&build.aliases);
    pdx_free(build.classes.items);
    pdx_free(build.meanings.items);
    pdx_free(build.meaning_classes.items);
    pdx_free(build.labels);
    pdx_free(build.obsolete.items);
    return ok;
}
