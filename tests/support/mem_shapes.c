#include "tests/support/mem_shapes.h"

model_graph *model_founder_graph(void) {
    model_graph *graph = model_new();
    size_t previous = 0;
    for (size_t blocks = random_between(1, 10); blocks > 0; blocks--) {
        size_t first = graph->steps;
        const char *base = random_text(random_between(2, random_below(4) ? 10 : 40), "ACGT");
        for (size_t height = random_between(1, 4); height > 0; height--) {
            char *label = mutate(base, random_below(2), "ACGTACGTN");
            label[strlen(label) - random_below(2)] = 0;
            size_t step = model_add_node(graph, label);
            for (size_t links = first > 0 ? random_below(4) : 0; links > 0; links--)
                model_add_link(graph, previous + 2 * random_below((first - previous) / 2), step);
        }
        previous = first;
    }
    return graph;
}

model_graph *model_bubble_chain(void) {
    model_graph *graph = model_new();
    for (size_t column = 0, previous = 0; column < 30; column++) {
        size_t first = graph->steps;
        for (size_t letter = random_below(4), n = random_between(1, 3); n > 0; n--, letter++) {
            size_t step = model_add_node(graph, format("%c", "ACGT"[letter % 4]));
            for (size_t from = previous; from < first; from += 2)
                model_add_link(graph, from, step);
        }
        previous = first;
    }
    return graph;
}

model_graph *model_chopped_repeat(void) {
    model_graph *graph = model_new();
    const char *rest = mutate(repeat(random_text(random_between(1, 4), "ACGT"), 200), 2, "ACGT");
    for (size_t size; *rest && graph->steps < MODEL_STEPS; rest += size) {
        size = pdx_min(strlen(rest), random_between(1, 60));
        size_t step = model_add_node(graph, format("%.*s", (int)size, rest));
        if (step > 0)
            model_add_link(graph, step - 2, step);
    }
    return graph;
}
