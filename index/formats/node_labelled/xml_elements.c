#include "index/formats/node_labelled/xml_elements.h"

#include <expat.h>
#include <stdio.h>
#include <strings.h>

#include "index/formats/node_labelled/node_labelled.h"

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
    pdx_document *document;
    pdx_error *error;
    const xml_visitor *visitor;
    XML_Parser expat;
    pdx_span text;
    bool failed;
    size_t depth, entities;
    bool has_unread_dtd;
    pdx_names declared; /* the entities */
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
        stop_unless(state, pdx_check_nesting(state->document, element.place, ++state->depth,
                                             PDX_MAX_MARKUP_NESTING, "elements", state->error) &&
                               state->visitor->enter(state->visitor->context, &element));
}

static void on_leave(void *context, const char *name) {
    visit *state = context;
    state->depth--;
    if (!state->failed)
        stop_unless(state, state->visitor->leave(state->visitor->context, name));
}

static void on_text(void *context, const char *text, int size) {
    const visit *state = context;
    state->visitor->text(state->visitor->context, (pdx_span){text, (size_t)size});
}

/* Only an entity that has come by here can be expanded. */
static void on_entity(void *context, const char *name, int is_parameter, const char *value,
                      int size, const char *base, const char *system, const char *public,
                      const char *notation) {
    (void)value, (void)size;
    (void)base, (void)system, (void)public, (void)notation;
    visit *state = context;
    if (!state->failed && !is_parameter)
        stop_unless(state, pdx_names_add(&state->declared, pdx_span_of(name), &(uint32_t){0},
                                         state->error));
    if (state->failed || ++state->entities <= PDX_MAX_XML_ENTITIES)
        return;
    pdx_error_set(state->error, PDX_TOO_LARGE,
                  "more than %d entities are declared, which is the limit; xmllint --noent "
                  "--dropdtd puts their text in their places",
                  PDX_MAX_XML_ENTITIES);
    stop_unless(state, pdx_document_locate(state->document, place_of(state), state->error));
}

/* It might hold elements, so leaving it out would give another tree. */
static int on_external(XML_Parser expat, const char *context, const char *base, const char *system,
                       const char *public) {
    (void)context, (void)base, (void)public;
    visit *state = XML_GetUserData(expat);
    state->failed =
        !pdx_document_fail(state->document, place_of(state), state->error,
                           "the external entity '%s' is not supported; put its text in its "
                           "place, as xmllint --noent does",
                           PDX_SHOW(pdx_span_of(system)));
    return XML_STATUS_ERROR;
}

static int on_unread_dtd(void *context) {
    ((visit *)context)->has_unread_dtd = true;
    return XML_STATUS_OK;
}

/* The next reference to an entity, outside comments and CDATA; or NULL. */
static const char *find_reference(const char *at) {
    while (at && *(at += strcspn(at, "<&")) == '<')
        at = strncmp(at, "<!--", strlen("<!--")) == 0             ? strstr(at, "-->")
             : strncmp(at, "<![CDATA[", strlen("<![CDATA[")) == 0 ? strstr(at, "]]>")
                                                                  : at + 1;
    return at && *at ? at : NULL;
}

/* Expat drops these from attributes without telling any handler, so the text is searched. */
static void note_skipped_entities(const visit *state) {
    pdx_span first = {0};
    size_t count = 0;
    for (const char *at = state->text.data; (at = find_reference(at)) != NULL;) {
        const pdx_span name = {at + 1, strcspn(at + 1, ";&<>\"' \t\n")};
        at = name.data + name.size;
        if (*at == ';' && name.data[0] != '#' && !pdx_span_is_any(name, "amp lt gt quot apos") &&
            !pdx_names_find(&state->declared, name, &(uint32_t){0}) && count++ == 0)
            first = name;
    }
    if (count > 0)
        pdx_document_note(state->document, first.data - 1,
                          "the DTD is not read, so the entity &%s; is left out, with any letters "
                          "or elements that it stands for (%zu such in all); xmllint --noent "
                          "--loaddtd puts their text in their places",
                          PDX_SHOW(first), count);
}

bool xml_visit(pdx_document *document, const xml_visitor *visitor, pdx_error *error) {
    enum { CHUNK = 1 << 24 };
    pdx_span rest = pdx_document_text(document);
    rest = pdx_span_between(pdx_skip_space(rest.data), rest.data + rest.size);
    visit state = {document, error, visitor, XML_ParserCreate("UTF-8"), .text = rest};
    if (!state.expat)
        return pdx_fail_memory(error);
    XML_SetUserData(state.expat, &state);
    XML_SetElementHandler(state.expat, on_enter, on_leave);
    XML_SetExternalEntityRefHandler(state.expat, on_external);
    XML_SetNotStandaloneHandler(state.expat, on_unread_dtd);
    XML_SetEntityDeclHandler(state.expat, on_entity);
    XML_SetCharacterDataHandler(state.expat, visitor->text ? on_text : NULL);
    bool ok;
    do {
        size_t size = pdx_min(rest.size, CHUNK);
        ok = XML_Parse(state.expat, rest.data, (int)size, size == rest.size) == XML_STATUS_OK;
        rest = pdx_span_skip(rest, size);
    } while (ok && rest.size > 0);
    enum XML_Error cause = XML_GetErrorCode(state.expat);
    if (!ok && !state.failed)
        ok = cause == XML_ERROR_NO_MEMORY
                 ? pdx_fail_memory(error)
                 : pdx_document_fail(document, place_of(&state), error,
                                     "this is not well-formed XML: %s",
                                     cause == XML_ERROR_NO_ELEMENTS ? "it ends too early"
                                                                    : XML_ErrorString(cause));
    if (ok && state.has_unread_dtd)
        note_skipped_entities(&state);
    XML_ParserFree(state.expat);
    pdx_names_free(&state.declared);
    return ok;
}
