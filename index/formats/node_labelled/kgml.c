/*
 * A KEGG pathway as a digraph, as in the introduction of Liu, Chang and Chao: a relation is an arc,
 * and one that inhibits a gene leads to a node of its own, labelled "!gene". A group stands for its
 * members.
 */
#include "index/formats/node_labelled/reader.h"
#include "index/formats/node_labelled/xml_elements.h"
#include "index/formats/tables/other_graphs.h"

typedef struct kgml_entry {
    uint32_t node;      /* PDX_NONE for a group */
    uint32_t genes;     /* its nodes, which follow each other */
    uint32_t inhibited; /* the first of their "!" nodes, once they have them */
    size_t first_member, end_member;
    size_t seen; /* in which expansion */
} kgml_entry;

/* An entry's id, in `references`, and where it was used. */
typedef struct kgml_reference {
    size_t text;
    const char *place;
} kgml_reference;

typedef struct kgml_relation {
    kgml_reference ends[2];
    bool inhibits, activates;
} kgml_relation;

typedef struct kgml_parser {
    node_labelled_reader *reader;
    pdx_names ids;
    PDX_VECTOR(kgml_entry) entries;
    PDX_VECTOR(kgml_reference) members;
    PDX_VECTOR(kgml_relation) relations;
    pdx_texts references;
    bool in_entry, in_relation, has_symbol;
    size_t reactions, expansions, families;
    pdx_buffer name, text;
    pdx_u32s ends[2]; /* the entries that the ends of a relation stand for */
} kgml_parser;

bool xml_is_kgml(pdx_span text) {
    return pdx_span_is(pdx_xml_root(text.data), "pathway") && pdx_span_find(text, "<entry");
}

static bool refer(kgml_parser *parser, const xml_element *element, const char *key,
                  kgml_reference *reference) {
    *reference = (kgml_reference){parser->references.ends.count, element->place};
    return pdx_texts_add(&parser->references, xml_attribute(element, key), parser->reader->error);
}

/* A box's name lists its genes. With --label name each is a node, as a group's members are. */
static bool add_genes(kgml_parser *parser, kgml_entry *entry, pdx_span id, pdx_span labels) {
    node_labelled_reader *reader = parser->reader;
    const char *key = reader->options->label;
    const bool wants_all = key && strcmp(key, "name") == 0 && !reader->options->is_query;
    entry->node = (uint32_t)reader->nodes.count;
    do {
        uint32_t node;
        if (!draft_add(reader, PDX_NONE, &node) ||
            (entry->genes++ == 0 && !draft_set_name(reader, node, id)) ||
            !draft_set_label(reader, node, pdx_span_word(&labels)))
            return false;
        reader->nodes.items[node].name = reader->nodes.items[entry->node].name;
    } while (wants_all && pdx_span_trim(labels).size > 0);
    parser->families += !key && pdx_span_trim(labels).size > 0;
    return true;
}

static bool enter_entry(kgml_parser *parser, const xml_element *element) {
    node_labelled_reader *reader = parser->reader;
    const char *key = reader->options->label;
    pdx_span id = xml_attribute(element, "id");
    pdx_span label = xml_attribute(element, key ? key : "name");
    kgml_entry entry = {PDX_NONE, 0, PDX_NONE, parser->members.count, parser->members.count, 0};
    uint32_t number;
    if (!pdx_names_add(&parser->ids, id, &number, reader->error))
        return false;
    if (id.size == 0 || number < parser->entries.count)
        return reader_fail(reader, element->place, "the entry needs an id of its own, not '%s'",
                           PDX_SHOW(id));
    parser->in_entry = true;
    parser->has_symbol = key != NULL;
    reader->met_label |= label.size > 0;
    return (pdx_span_is(xml_attribute(element, "type"), "group") ||
            add_genes(parser, &entry, id, label)) &&
           pdx_push(&parser->entries, entry, reader->error);
}

/* A gene's graphics are named like "CASP8, ALPS2B, CAP4...". */
static bool enter_part_of_entry(kgml_parser *parser, const xml_element *element) {
    kgml_entry *entry = &parser->entries.items[parser->entries.count - 1];
    kgml_reference member;
    if (strcmp(element->name, "component") == 0) {
        entry->end_member++;
        return refer(parser, element, "id", &member) &&
               pdx_push(&parser->members, member, parser->reader->error);
    }
    pdx_span symbol = xml_attribute(element, "name");
    const char *comma = pdx_span_find(symbol, ", ");
    symbol = comma ? pdx_span_between(symbol.data, comma) : symbol;
    symbol.size -= pdx_span_ends_with(symbol, "...") ? strlen("...") : 0;
    if (strcmp(element->name, "graphics") != 0 || entry->node == PDX_NONE || parser->has_symbol ||
        symbol.size == 0)
        return true;
    parser->has_symbol = true;
    return draft_set_label(parser->reader, entry->node, symbol);
}

static bool enter(void *context, const xml_element *element) {
    kgml_parser *parser = context;
    pdx_span tag = pdx_span_of(element->name);
    pdx_span name = xml_attribute(element, "name");
    if (parser->in_entry)
        return enter_part_of_entry(parser, element);
    if (parser->in_relation) {
        kgml_relation *relation = &parser->relations.items[parser->relations.count - 1];
        relation->inhibits |= pdx_span_is_any(name, "inhibition repression");
        relation->activates |= pdx_span_is_any(name, "activation expression");
        return true;
    }
    if (pdx_span_is(tag, "entry"))
        return enter_entry(parser, element);
    if (pdx_span_is(tag, "pathway"))
        pdx_buffer_span(&parser->name, name);
    parser->reactions += pdx_span_is(tag, "reaction");
    parser->in_relation = pdx_span_is(tag, "relation");
    kgml_relation relation = {0};
    return !parser->in_relation || (refer(parser, element, "entry1", &relation.ends[0]) &&
                                    refer(parser, element, "entry2", &relation.ends[1]) &&
                                    pdx_push(&parser->relations, relation, parser->reader->error));
}

static bool leave(void *context, const char *name) {
    kgml_parser *parser = context;
    parser->in_entry &= strcmp(name, "entry") != 0;
    parser->in_relation &= strcmp(name, "relation") != 0;
    return true;
}

static bool add_entry(kgml_parser *parser, kgml_reference reference, pdx_u32s *entries) {
    pdx_span id = pdx_texts_at(&parser->references, reference.text);
    uint32_t number;
    if (!pdx_names_find(&parser->ids, id, &number))
        return reader_fail(parser->reader, reference.place, "there is no entry '%s'", PDX_SHOW(id));
    if (parser->entries.items[number].seen == parser->expansions)
        return true;
    parser->entries.items[number].seen = parser->expansions;
    return pdx_push(entries, number, parser->reader->error);
}

/* Leaves the entries with nodes that it stands for. Groups may hold groups. */
static bool expand(kgml_parser *parser, kgml_reference reference, pdx_u32s *entries) {
    size_t kept = 0;
    entries->count = 0;
    parser->expansions++;
    bool ok = add_entry(parser, reference, entries);
    for (size_t i = 0; ok && i < entries->count; i++) {
        const kgml_entry *entry = &parser->entries.items[entries->items[i]];
        if (entry->node != PDX_NONE)
            entries->items[kept++] = entries->items[i];
        ok =
            reader_expand(parser->reader, reference.place, entry->end_member - entry->first_member);
        for (size_t m = entry->first_member; ok && m < entry->end_member; m++)
            ok = add_entry(parser, parser->members.items[m], entries);
    }
    entries->count = kept;
    return ok;
}

static bool negate(kgml_parser *parser, uint32_t kept, uint32_t *negated) {
    parser->text.size = 0;
    pdx_buffer_put(&parser->text, '!');
    pdx_buffer_span(&parser->text, draft_text(parser->reader, kept));
    return pdx_buffer_ok(&parser->text, parser->reader->error) &&
           draft_keep(parser->reader, pdx_buffer_view(&parser->text), negated);
}

static bool add_inhibited(kgml_parser *parser, kgml_entry *entry) {
    node_labelled_reader *reader = parser->reader;
    uint32_t name;
    bool ok = negate(parser, reader->nodes.items[entry->node].name, &name);
    entry->inhibited = (uint32_t)reader->nodes.count;
    for (uint32_t gene = 0, added; ok && gene < entry->genes; gene++) {
        ok = draft_add(reader, PDX_NONE, &added) &&
             negate(parser, reader->nodes.items[entry->node + gene].label,
                    &reader->nodes.items[added].label);
        if (ok)
            reader->nodes.items[added].name = name;
    }
    return ok;
}

/* From each gene of the tail to `count` nodes from `head` on. */
static bool connect_genes(node_labelled_reader *reader, const kgml_entry *tail, uint32_t head,
                          uint32_t count) {
    bool ok = true;
    for (uint32_t t = 0; ok && t < tail->genes; t++)
        for (uint32_t h = 0; ok && h < count; h++)
            ok = pdx_push(&reader->arcs, pdx_arc(tail->node + t, head + h), reader->error);
    return ok;
}

static uint64_t count_genes(const kgml_parser *parser, const pdx_u32s *entries) {
    uint64_t count = 0;
    for (size_t i = 0; i < entries->count; i++)
        count += parser->entries.items[entries->items[i]].genes;
    return count;
}

static bool add_arcs(kgml_parser *parser, const kgml_relation *relation) {
    node_labelled_reader *reader = parser->reader;
    bool ok = expand(parser, relation->ends[0], &parser->ends[0]) &&
              expand(parser, relation->ends[1], &parser->ends[1]) &&
              reader_expand(reader, relation->ends[0].place,
                            count_genes(parser, &parser->ends[0]) *
                                count_genes(parser, &parser->ends[1]));
    for (size_t h = 0; ok && h < parser->ends[1].count; h++) {
        kgml_entry *head = &parser->entries.items[parser->ends[1].items[h]];
        ok = !relation->inhibits || head->inhibited != PDX_NONE || add_inhibited(parser, head);
        for (size_t t = 0; ok && t < parser->ends[0].count; t++) {
            const kgml_entry *tail = &parser->entries.items[parser->ends[0].items[t]];
            ok = (!relation->inhibits ||
                  connect_genes(reader, tail, head->inhibited, head->genes)) &&
                 ((relation->inhibits && !relation->activates) ||
                  connect_genes(reader, tail, head->node, head->genes));
        }
    }
    return ok;
}

bool read_kgml(node_labelled_reader *reader) {
    kgml_parser parser = {.reader = reader};
    bool ok =
        xml_visit(reader->document, &(xml_visitor){enter, leave, &parser, NULL}, reader->error);
    for (size_t i = 0; ok && i < parser.relations.count; i++)
        ok = add_arcs(&parser, &parser.relations.items[i]);
    if (ok && parser.reactions > 0)
        pdx_document_note(reader->document, NULL,
                          "only relations become arcs, so its reactions (%zu) are left out",
                          parser.reactions);
    if (ok && parser.families > 0 && !reader->options->is_query)
        pdx_document_note(reader->document, NULL,
                          "boxes with several genes (%zu) are labelled by their first; --label "
                          "name gives each gene a node, labelled by its KEGG id",
                          parser.families);
    ok = (ok && pdx_buffer_ok(&parser.name, reader->error) &&
          commit_digraph(reader, reader_text(reader).data, pdx_buffer_view(&parser.name))) ||
         reject_record(reader);
    pdx_names_free(&parser.ids);
    pdx_free(parser.entries.items);
    pdx_free(parser.members.items);
    pdx_free(parser.relations.items);
    pdx_texts_free(&parser.references);
    pdx_buffer_free(&parser.name);
    pdx_buffer_free(&parser.text);
    pdx_free(parser.ends[0].items);
    pdx_free(parser.ends[1].items);
    return ok;
}
