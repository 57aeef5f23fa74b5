/* Random graphs of the shapes that both the seeds and the suffix tree are tested on. */
#ifndef PDX_TESTS_SUPPORT_MEM_SHAPES_H
#define PDX_TESTS_SUPPORT_MEM_SHAPES_H

#include "tests/support/mem_model.h"

/* Labels may repeat or be prefixes of others, and inner blocks have sources and sinks. */
model_graph *model_founder_graph(void);

/* A choice at every letter, so that seeds are cut short at a small fanout. */
model_graph *model_bubble_chain(void);

/* A tandem repeat cut into a chain of nodes, so that buckets are heavy. */
model_graph *model_chopped_repeat(void);

#endif
