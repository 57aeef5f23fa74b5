/* The elements of an XML document, through expat. Nothing outside the document is ever loaded. */
#ifndef PDX_FORMATS_NODE_LABELLED_XML_ELEMENTS_H
#define PDX_FORMATS_NODE_LABELLED_XML_ELEMENTS_H

#include "index/formats/io/document.h"

/* Older versions of expat expand an entity within an entity by recursion, on the stack. */
enum { PDX_MAX_XML_ENTITIES = 5000 };

typedef struct xml_element {
    const char *place;
    const char *name;
    const char **attributes; /* names and values in turn, then NULL */
} xml_element;

/* Each returns false after it has set the error. */
typedef struct xml_visitor {
    bool (*enter)(void *context, const xml_element *element);
    bool (*leave)(void *context, const char *name);
    void *context;
    void (*text)(void *context, pdx_span piece); /* or NULL */
} xml_visitor;

bool xml_visit(pdx_document *document, const xml_visitor *visitor, pdx_error *error);

/* Empty where there is none. */
pdx_span xml_attribute(const xml_element *element, const char *name);

/* What the XML declaration names. It is empty for Unicode, and for text that has none. */
typedef struct xml_encoding {
    char name[40];
} xml_encoding;

xml_encoding xml_declared_encoding(pdx_span text);

#endif
