/* XML as a tree of its elements. A node's name is its id attribute. */
#include "index/formats/node_labelled/xml.h"

#include <expat.h>
#include <stdio.h>
#include <strings.h>

xml_encoding xml_declared_encoding(pdx_span text) {
    xml_encoding found = {""};
    text = pdx_span_between(pdx_skip_space(text.data), text.data + text.size);
    const char *key = pdx_span_starts_with(text, "<?xml")
                          ? pdx_span_find(pdx_span_cut(&text, '>'), "encoding")
                          : NULL;
    if (!key)
        return found;
    key += strlen("encoding");
    key += strspn(key, " \t\n=\"'");
    if (strncasecmp(key, "UTF", strlen("UTF")) != 0)
        snprintf(found.name, sizeof found.name, "%.*s",
                 (int)pdx_min(strcspn(key, "\"'/"), sizeof found.name), key);
    return found;
}

pdx_span xml_attribute(const xml_element *element, const char *name) {
    for (const char **pair = element->attributes; *pair; pair += 2)
        if (strcmp(pair[0], name) == 0)
            return pdx_span_of(pair[1]);
    return pdx_span_of("");
}

typedef struct visit {
    node_labelled_reader *reader;
    const xml_visitor *visitor;
    XML_Parser expat;
    pdx_span text;
    bool failed;
    size_t depth;
} visit;

static const char *place_of(const visit *state) {
    XML_Index at = XML_GetCurrentByteIndex(state->expat);
    return state->text.data + (at > 0 ? pdx_min((size_t)at, state->text.size) : 0);
}

static void stop_unless(visit *state, bool ok) {
    state->failed = !ok;
    if (!ok)
        XML_StopParser(state->expat, XML_FALSE);
}

static void on_enter(void *context, const char *name, const char **attributes) {
    visit *state = context;
    const xml_element element = {place_of(state), name, attributes};
    if (!state->failed)
        stop_unless(state, reader_check_nesting(state->reader, element.place, ++state->depth,
                                                PDX_MAX_MARKUP_NESTING, "elements") &&
                               state->visitor->enter(state->visitor->context, &element));
}

static void on_leave(void *context, const char *name) {
    visit *state = context;
    state->depth--;
    if (!state->failed)
        stop_unless(state, state->visitor->leave(state->visitor->context, name));
}

/* It might hold elements, so leaving it out would give another tree. */
static int on_external(XML_Parser expat, const char *context, const char *base, const char *system,
                       const char *public) {
    (void)context, (void)base, (void)public;
    visit *state = XML_GetUserData(expat);
    state->failed = !reader_fail(state->reader, place_of(state),
                                 "the external entity '%s' is not supported; put its text in its "
                                 "place, as xmllint --noent does",
                                 PDX_SHOW(pdx_span_of(system)));
    return XML_STATUS_ERROR;
}

bool xml_visit(node_labelled_reader *reader, const xml_visitor *visitor) {
    enum { CHUNK = 1 << 24 };
    pdx_span rest = reader_text(reader);
    rest = pdx_span_between(pdx_skip_space(rest.data), rest.data + rest.size);
    visit state = {reader, visitor, XML_ParserCreate("UTF-8"), rest, false, 0};
    if (!state.expat)
        return pdx_fail_memory(reader->error);
    XML_SetUserData(state.expat, &state);
    XML_SetElementHandler(state.expat, on_enter, on_leave);
    XML_SetExternalEntityRefHandler(state.expat, on_external);
    bool ok;
    do {
        size_t size = pdx_min(rest.size, CHUNK);
        ok = XML_Parse(state.expat, rest.data, (int)size, size == rest.size) == XML_STATUS_OK;
        rest = pdx_span_skip(rest, size);
    } while (ok && rest.size > 0);
    enum XML_Error cause = XML_GetErrorCode(state.expat);
    if (!ok && !state.failed)
        ok = cause == XML_ERROR_NO_MEMORY
                 ? pdx_fail_memory(reader->error)
                 : reader_fail(reader, place_of(&state), "this is not well-formed XML: %s",
                               cause == XML_ERROR_NO_ELEMENTS ? "it ends too early"
                                                              : XML_ErrorString(cause));
    XML_ParserFree(state.expat);
    return ok;
}

typedef struct tree_builder {
    node_labelled_reader *reader;
    uint32_t node; /* the element that is open */
} tree_builder;

static bool enter(void *context, const xml_element *element) {
    tree_builder *builder = context;
    node_labelled_reader *reader = builder->reader;
    pdx_span label = xml_attribute(element, reader->options->label ? reader->options->label : "");
    pdx_span name = xml_attribute(element, "id");
    reader->met_label |= label.size > 0;
    return draft_add(reader, builder->node, &builder->node) &&
           draft_set_label(reader, builder->node,
                           label.size > 0 ? label : pdx_span_of(element->name)) &&
           draft_set_name(reader, builder->node,
                          name.size > 0 ? name : xml_attribute(element, "xml:id"));
}

static bool leave(void *context, const char *name) {
    (void)name;
    tree_builder *builder = context;
    builder->node = builder->reader->nodes.items[builder->node].parent;
    return true;
}

bool read_xml(node_labelled_reader *reader) {
    tree_builder builder = {reader, PDX_NONE};
    return (xml_visit(reader, &(xml_visitor){enter, leave, &builder}) &&
            commit_tree(reader, pdx_span_of(""))) ||
           reject_record(reader);
}
