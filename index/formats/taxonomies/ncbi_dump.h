/* The files of NCBI's taxdump that go with nodes.dmp, which itself is a table of parents. */
#ifndef PDX_FORMATS_TAXONOMIES_NCBI_DUMP_H
#define PDX_FORMATS_TAXONOMIES_NCBI_DUMP_H

#include "index/formats/io/document.h"
#include "index/formats/taxonomies/term_names.h"

typedef enum pdx_dump_part {
    PDX_NO_DUMP_PART,
    PDX_DUMP_NAMES, /* known by its content; the others by their names too */
    PDX_DUMP_MERGED,
    PDX_DUMP_UNUSED, /* such as gencode.dmp */
} pdx_dump_part;

pdx_dump_part pdx_dump_part_of(const pdx_document *document);

/*
 * Adds the scientific names of names.dmp. With `all_names`, it adds their synonyms too, and the
 * former ids of merged.dmp. A note says so where a part is not used.
 */
bool pdx_read_dump_part(pdx_document *document, bool all_names, pdx_term_names *into,
                        pdx_error *error);

#endif
