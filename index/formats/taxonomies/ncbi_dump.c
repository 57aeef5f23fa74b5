#include "index/formats/taxonomies/ncbi_dump.h"

#define FIELD_END "\t|"

pdx_dump_part pdx_dump_part_of(const pdx_document *document) {
    enum { SAMPLE = 1 << 16 };
    const pdx_span text = pdx_document_text(document);
    const pdx_span top = {text.data, pdx_min(text.size, SAMPLE)};
    const char *name = pdx_span_find(top, FIELD_END "\tscientific name");
    if (name && pdx_is_one_of(name[strlen(FIELD_END "\tscientific name")], "\t\n"))
        return PDX_DUMP_NAMES;
    const pdx_span stem = pdx_document_stem(document);
    if (!pdx_document_is_named(document, "dmp"))
        return PDX_NO_DUMP_PART;
    if (pdx_span_is(stem, "merged"))
        return pdx_span_mentions(top, "species genus") ? PDX_NO_DUMP_PART : PDX_DUMP_MERGED;
    return pdx_span_is_any(stem, "citations delnodes division gencode images host typematerial "
                                 "typeoftype excludedfromtype rankedlineage fullnamelineage "
                                 "taxidlineage")
               ? PDX_DUMP_UNUSED
               : PDX_NO_DUMP_PART;
}

/* A name may hold a bar, but no tab. */
static pdx_span take_field(pdx_span *rest) {
    const char *end = rest->data + rest->size;
    const pdx_span field = pdx_span_trim(pdx_span_cut(rest, '\t'));
    const char *next = rest->data;
    next += rest->size > 0 && *next == '|';
    next += next < end && *next == '\t';
    *rest = rest->size > 0 ? pdx_span_between(next, end) : *rest;
    return field;
}

/* The other classes, such as "authority" and "includes", are no names of the taxon itself. */
static bool is_synonym(pdx_span class) {
    return pdx_span_mentions(class, "synonym acronym morph") || pdx_span_ends_with(class, " name");
}

static bool take_name(pdx_document *document, pdx_span row, bool all_names, pdx_term_names *into,
                      pdx_error *error) {
    const pdx_span id = take_field(&row);
    const pdx_span name = take_field(&row);
    const pdx_span unique = take_field(&row);
    const pdx_span class = take_field(&row);
    const bool is_scientific = pdx_span_is(class, "scientific name");
    uint32_t term;
    if (id.size == 0 || class.size == 0)
        return pdx_document_fail(document, id.data, error,
                                 "a row of names.dmp has an id, a name, a unique name and a class, "
                                 "with a tab, a bar and a tab between them");
    if (!is_scientific && !(all_names && is_synonym(class)))
        return true;
    return pdx_names_add(&into->ids, id, &term, error) &&
           pdx_term_names_add(into, term, name, is_scientific ? PDX_TERM_NAME : PDX_SYNONYM,
                              error) &&
           (!all_names || !pdx_span_has(unique, '<') ||
            pdx_term_names_add(into, term, unique, PDX_OTHER_ID, error));
}

static bool take_merger(pdx_document *document, pdx_span row, pdx_term_names *into,
                        pdx_error *error) {
    const pdx_span former = take_field(&row);
    const pdx_span id = take_field(&row);
    uint32_t term;
    if (former.size == 0 || id.size == 0 || row.size > 0)
        return pdx_document_fail(document, former.data, error,
                                 "a row of merged.dmp has just a former id and today's; --format "
                                 "reads the file as something else");
    return pdx_names_add(&into->ids, id, &term, error) &&
           pdx_term_names_add(into, term, former, PDX_OTHER_ID, error);
}

bool pdx_read_dump_part(pdx_document *document, bool all_names, pdx_term_names *into,
                        pdx_error *error) {
    const pdx_dump_part part = pdx_dump_part_of(document);
    if (part == PDX_DUMP_UNUSED || (part == PDX_DUMP_MERGED && !all_names)) {
        pdx_document_note(document, NULL,
                          "this part of NCBI's dump is not used; --format reads it all the same");
        return true;
    }
    bool ok = true;
    for (const char *at = pdx_document_text(document).data; ok && *(at = pdx_skip_comments(at));) {
        const pdx_span row = pdx_span_between(at, strchrnul(at, '\n'));
        at += row.size;
        ok = part == PDX_DUMP_NAMES ? take_name(document, row, all_names, into, error)
                                    : take_merger(document, pdx_span_trim(row), into, error);
    }
    return ok;
}
