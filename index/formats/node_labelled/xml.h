/* The elements of an XML document, through expat. Nothing outside the document is ever loaded. */
#ifndef PDX_FORMATS_NODE_LABELLED_XML_H
#define PDX_FORMATS_NODE_LABELLED_XML_H

#include "index/formats/node_labelled/reader.h"

typedef struct xml_element {
    const char *place;
    const char *name;
    const char **attributes; /* names and values in turn, then NULL */
} xml_element;

/* Each returns false after it has set the reader's error. */
typedef struct xml_visitor {
    bool (*enter)(void *context, const xml_element *element);
    bool (*leave)(void *context, const char *name);
    void *context;
} xml_visitor;

bool xml_visit(node_labelled_reader *reader, const xml_visitor *visitor);

/* Empty where there is none. */
pdx_span xml_attribute(const xml_element *element, const char *name);

/* What the XML declaration names. It is empty for Unicode, and for text that has none. */
typedef struct xml_encoding {
    char name[40];
} xml_encoding;

xml_encoding xml_declared_encoding(pdx_span text);

bool xml_is_kgml(pdx_span text);

#endif
