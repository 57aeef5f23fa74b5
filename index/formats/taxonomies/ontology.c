#include "index/formats/taxonomies/ontology.h"

#include "index/formats/taxonomies/obo_clauses.h"

enum { OBSOLETE_SHOWN = 3 };

typedef struct ontology_builder {
    pdx_ontology *into;
    obo_clauses file;
    pdx_error *error;
    bool *is_wanted; /* by relation */
    pdx_names ids;   /* that a stanza has, or that are an alt_id */
    pdx_u64s owners; /* for each of those, the clause with its term's own id */
    size_t defined;  /* how many of them come first, since a stanza has them */
    pdx_u32s terms;  /* for each of those, or PDX_NONE before it appears */
} ontology_builder;

bool pdx_is_obo(pdx_span text) {
    const char *start = pdx_skip_comments(text.data);
    return strncmp(start, "format-version:", strlen("format-version:")) == 0 ||
           strncmp(start, "[Term]\n", strlen("[Term]\n")) == 0 ||
           ((strncmp(start, "[Term]", strlen("[Term]")) == 0 || pdx_span_find(text, "\n[Term]")) &&
            pdx_span_find(text, "\nid:"));
}

static pdx_span value_of(const ontology_builder *build, size_t clause) {
    return pdx_texts_at(&build->file.values, clause);
}

static obo_tag tag_of(const ontology_builder *build, size_t clause) {
    return build->file.clauses.items[clause].tag;
}

/* "part_of" is "part of". */
static bool spells(pdx_span word, pdx_span name) {
    for (size_t i = 0; word.size == name.size && i < word.size; i++)
        if (word.data[i] != name.data[i] &&
            !(pdx_is_one_of(word.data[i], "_ ") && pdx_is_one_of(name.data[i], "_ ")))
            return false;
    return word.size == name.size;
}

/* If terms have the relation of that id, and `wanted` lists that name of it, it is chosen. */
static bool choose_relation(ontology_builder *build, pdx_span wanted, pdx_span id, pdx_span name) {
    uint32_t relation;
    if (!pdx_names_find(&build->file.relations, id, &relation))
        return true;
    while (wanted.size > 0) {
        const pdx_span word = pdx_span_cut(&wanted, ',');
        if (!spells(word, name))
            continue;
        build->is_wanted[relation] = true;
        if (!pdx_names_add(&build->into->relations, word, &(uint32_t){0}, build->error))
            return false;
    }
    return true;
}

static bool choose_by_typedef(ontology_builder *build, pdx_span wanted, const obo_stanza *stanza) {
    const pdx_span id = value_of(build, stanza->id);
    uint32_t known;
    bool ok = true;
    for (size_t c = stanza->first; ok && c < stanza->end; c++) {
        const pdx_span name = value_of(build, c);
        ok = choose_relation(build, wanted, id, name) && choose_relation(build, wanted, name, id);
        if (ok && tag_of(build, c) == OBO_NAME && !spells(id, name) &&
            pdx_names_find(&build->file.relations, id, &known))
            ok = pdx_names_add(&build->into->relations, name, &known, build->error);
    }
    return ok;
}

/* A file that imports its relations has no Typedef for them. */
static bool choose_relations(ontology_builder *build, pdx_span wanted) {
    static const char *const usual[][2] = {{"BFO:0000050", "part_of"},
                                           {"BFO:0000051", "has_part"},
                                           {"RO:0002202", "develops_from"},
                                           {"RO:0002211", "regulates"}};
    const obo_clauses *file = &build->file;
    build->is_wanted = pdx_allocate_zeroed(file->relations.ends.count, sizeof(bool), build->error);
    bool ok = build->is_wanted != NULL;
    for (size_t r = 0; ok && r < file->relations.ends.count; r++) {
        const pdx_span id = pdx_names_at(&file->relations, r);
        ok = pdx_names_add(&build->into->relations, id, &(uint32_t){0}, build->error) &&
             choose_relation(build, wanted, id, id);
    }
    for (size_t i = 0; ok && i < PDX_COUNT(usual); i++)
        ok = choose_relation(build, wanted, pdx_span_of(usual[i][0]), pdx_span_of(usual[i][1]));
    for (size_t s = 0; ok && s < file->stanzas.count; s++)
        ok = file->stanzas.items[s].is_term ||
             choose_by_typedef(build, wanted, &file->stanzas.items[s]);
    return ok;
}

static bool list_ids(ontology_builder *build, obo_tag tag) {
    for (size_t s = 0; s < build->file.stanzas.count; s++) {
        const obo_stanza *stanza = &build->file.stanzas.items[s];
        uint32_t id;
        for (size_t c = stanza->first; stanza->is_term && c < stanza->end; c++)
            if (tag_of(build, c) == tag &&
                (!pdx_names_add(&build->ids, value_of(build, c), &id, build->error) ||
                 (id == build->owners.count &&
                  !(pdx_push(&build->owners, stanza->id, build->error) &&
                    pdx_push(&build->terms, PDX_NONE, build->error)))))
                return false;
    }
    return true;
}

/* The term that a clause refers to, by its id or an alt_id. */
static bool term_of(ontology_builder *build, size_t clause, uint32_t *term) {
    pdx_names *terms = &build->into->terms.ids;
    uint32_t id;
    if (!pdx_names_find(&build->ids, value_of(build, clause), &id))
        return pdx_names_add(terms, value_of(build, clause), term, build->error);
    uint32_t *known = &build->terms.items[id];
    const bool ok =
        *known != PDX_NONE ||
        pdx_names_add(terms, value_of(build, build->owners.items[id]), known, build->error);
    *term = *known;
    return ok;
}

static bool is_arc(const ontology_builder *build, size_t clause) {
    return tag_of(build, clause) == OBO_RELATIONSHIP &&
           build->is_wanted[build->file.clauses.items[clause].relation];
}

static bool add_replacements(ontology_builder *build, const obo_stanza *stanza, obo_tag tag) {
    pdx_texts *replacements = &build->into->terms.replacements;
    for (size_t c = stanza->first; c < stanza->end; c++)
        if (tag_of(build, c) == tag) {
            pdx_buffer_span(&replacements->bytes, value_of(build, c));
            pdx_buffer_put(&replacements->bytes, '\n');
        }
    return pdx_texts_add(replacements, pdx_span_of(""), build->error);
}

static bool add_names(ontology_builder *build, const obo_stanza *stanza, uint32_t term) {
    pdx_term_names *terms = &build->into->terms;
    const pdx_name_class class = stanza->is_obsolete ? PDX_OBSOLETE_NAME : PDX_TERM_NAME;
    for (size_t c = stanza->first; c < stanza->end; c++)
        if ((tag_of(build, c) == OBO_NAME || tag_of(build, c) == OBO_ALT_ID) &&
            !pdx_term_names_add(terms, term, value_of(build, c),
                                tag_of(build, c) == OBO_NAME ? class : PDX_OTHER_ID, build->error))
            return false;
    return !stanza->is_obsolete || (pdx_push(&terms->obsolete, term, build->error) &&
                                    add_replacements(build, stanza, OBO_REPLACED_BY) &&
                                    add_replacements(build, stanza, OBO_CONSIDER));
}

/* Terms are numbered as they appear, so the tails of its arcs are filled in afterwards. */
static bool add_term(ontology_builder *build, const obo_stanza *stanza) {
    pdx_u64s *arcs = &build->into->arcs;
    const size_t first_arc = arcs->count;
    uint32_t term = 0;
    uint32_t target;
    for (size_t c = stanza->first; c < stanza->end; c++)
        if ((c == stanza->id && !term_of(build, c, &term)) ||
            (is_arc(build, c) &&
             !(term_of(build, c, &target) && pdx_push(arcs, target, build->error))))
            return false;
    for (size_t i = first_arc; i < arcs->count; i++)
        arcs->items[i] = pdx_arc(term, arcs->items[i]);
    return add_names(build, stanza, term);
}

/* Those that have a replacement go first. */
static void note_obsolete(const pdx_term_names *terms, pdx_document *document) {
    pdx_error list = {0};
    for (size_t i = 0, shown = 0; i < terms->obsolete.count && shown < OBSOLETE_SHOWN; i++) {
        pdx_span ids = pdx_texts_at(&terms->replacements, 2 * i);
        if (ids.size > 0)
            pdx_error_set(&list, PDX_OK, "%s%s %s is replaced by %s", list.message,
                          shown++ > 0 ? "," : ":",
                          PDX_SHOW(pdx_names_at(&terms->ids, terms->obsolete.items[i])),
                          PDX_SHOW(pdx_span_cut(&ids, '\n')));
    }
    if (terms->obsolete.count > 0)
        pdx_document_note(document, NULL, "obsolete terms (%zu) are kept as they are%s%s",
                          terms->obsolete.count, list.message[0] ? "; among them" : "",
                          list.message);
}

bool pdx_ontology_read(pdx_ontology *ontology, pdx_document *document, pdx_span wanted,
                       pdx_error *error) {
    ontology_builder build = {.into = ontology, .error = error};
    bool ok = obo_read_clauses(document, &build.file, error) && choose_relations(&build, wanted) &&
              list_ids(&build, OBO_ID);
    build.defined = build.owners.count;
    ok = ok && list_ids(&build, OBO_ALT_ID);
    for (size_t s = 0; ok && s < build.file.stanzas.count; s++)
        ok = !build.file.stanzas.items[s].is_term || add_term(&build, &build.file.stanzas.items[s]);
    if (ok && ontology->terms.ids.ends.count > build.defined)
        pdx_document_note(document, NULL,
                          "targets that no term of it defines (%zu) are vertices all the same",
                          ontology->terms.ids.ends.count - build.defined);
    if (ok)
        note_obsolete(&ontology->terms, document);
    obo_clauses_free(&build.file);
    pdx_free(build.is_wanted);
    pdx_names_free(&build.ids);
    pdx_free(build.owners.items);
    pdx_free(build.terms.items);
    return ok;
}

void pdx_ontology_free(pdx_ontology *ontology) {
    pdx_term_names_free(&ontology->terms);
    pdx_free(ontology->arcs.items);
    pdx_names_free(&ontology->relations);
}
