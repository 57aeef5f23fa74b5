/* The flags that say how to read trees, for an index and for queries alike. */
#ifndef PDX_CLI_COMMANDS_PATHS_BUILD_H
#define PDX_CLI_COMMANDS_PATHS_BUILD_H

#include "index/base/flags.h"
#include "index/formats/node_labelled/node_labelled.h"

enum { CLI_READING_FLAG_COUNT = 4 };

#define CLI_READING_FLAGS                                                                          \
    {"format", 0, "WORD", PDX_NODE_LABELLED_FORMATS, NULL},                                        \
        {"label", 0, "KEY", "the column, NHX tag or attribute that labels a node", NULL},          \
        {"separator", 0, "WORD", "of a table's columns: tab, comma, semicolon or space", NULL}, {  \
        "skip_invalid", 0, NULL, "report each malformed record, and go on without it", NULL        \
    }

#define CLI_TERMINI_FLAG                                                                           \
    {                                                                                              \
        "termini", 0, "WORD",                                                                      \
            "for each residue t, i or f: terminal, internal or flexible; or none", NULL            \
    }

/* `flags` starts at the first of those. */
bool cli_reading_from_flags(pdx_node_labelled_options *options, const pdx_flag *flags,
                            pdx_error *error);

#endif
