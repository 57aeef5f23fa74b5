/* What the readers of graphs with named vertices make of a text, in a line that tests compare. */
#ifndef PDX_TESTS_SUPPORT_DIGRAPH_OUTLINE_H
#define PDX_TESTS_SUPPORT_DIGRAPH_OUTLINE_H

#include "index/formats/digraphs/digraphs.h"
#include "tests/support/test.h"

/* Like "edges 3: a>b b>c", or the error. Then the notes, a line each. */
const char *digraph_outline(const char *name, const char *text, pdx_digraph_file_options options);
const char *without_notes(const char *outline);

#define OUTLINE(name, text, ...)                                                                   \
    digraph_outline((name), (text), (pdx_digraph_file_options){__VA_ARGS__})
#define READS(name, text, wanted) assert_string_equal(OUTLINE((name), (text), 0), (wanted))
#define SAYS(name, text, part) assert_has(OUTLINE((name), (text), 0), (part))

/* As READS, whatever notes there are. */
#define GIVES(name, text, wanted)                                                                  \
    assert_string_equal(without_notes(OUTLINE((name), (text), 0)), (wanted))

#endif
