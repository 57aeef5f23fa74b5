/* XML as a tree of its elements. A node's name is its id attribute. */
#include "index/formats/node_labelled/reader.h"
#include "index/formats/node_labelled/xml_elements.h"
#include "index/formats/tables/other_graphs.h"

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
    if (!reader->options->format &&
        pdx_span_is_any(pdx_xml_root(reader_text(reader).data), "phyloxml"))
        pdx_document_note(reader->document, NULL,
                          "this is read as XML, whose labels are the tags; --format phyloxml "
                          "labels the clades by their names");
    return (xml_visit(reader->document, &(xml_visitor){enter, leave, &builder, NULL},
                      reader->error) &&
            commit_tree(reader, pdx_span_of(""))) ||
           reject_record(reader);
}
