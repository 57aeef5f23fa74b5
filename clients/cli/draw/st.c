/* pathdex draw st: the suffix tree and its suffix links, with each node's labels. */
#include "index/st/st.h"
#include "clients/cli/draw/draw.h"
#include "clients/cli/draw/escape.h"
#include "index/base/sort.h"

#define NARROW "name a short pattern of the text, to draw only the nodes that its locus reaches"

enum { PATTERNS = DRAW_FLAG_COUNT };

static bool find_node(const draw_job *job, uint32_t *id, pdx_error *error) {
    pdx_span word = pdx_span_of(job->words.words[0]);
    uint64_t number;
    if (job->flags[PATTERNS].value || !pdx_parse_number(word, &number)) {
        *id = pdx_st_locus(job->view, word);
        return *id != 0 || pdx_fail_argument(error, "'%s' is not in the text", PDX_SHOW(word));
    }
    *id = (uint32_t)number;
    return (number >= 1 && number <= pdx_st_nodes(job->view)) ||
           pdx_fail_argument(error, "node ids are from 1 to %zu, not %s", pdx_st_nodes(job->view),
                             PDX_SHOW(word));
}

/* Adds the parents and links of `ids` until that adds nothing, or they are too many. */
static bool add_reached(const draw_job *job, pdx_u32s *ids, pdx_error *error) {
    for (size_t known = 0; known < ids->count;) {
        known = ids->count;
        if (!draw_fits(job, known, 0, NARROW, error))
            return false;
        for (size_t i = 0; i < known; i++) {
            pdx_st_node node = pdx_st_node_of(job->view, ids->items[i]);
            if (node.parent != 0 &&
                !(pdx_push(ids, node.parent, error) && pdx_push(ids, node.link, error)))
                return false;
        }
        if (!pdx_u32s_sort_unique(ids, error))
            return false;
    }
    return true;
}

static bool add_all(const draw_job *job, pdx_u32s *ids, pdx_error *error) {
    bool ok = draw_fits(job, pdx_st_nodes(job->view), 0, NARROW, error);
    for (size_t id = 1; ok && id <= pdx_st_nodes(job->view); id++)
        ok = pdx_push(ids, (uint32_t)id, error);
    return ok;
}

/* Those that hold no node of the picture are only counted. */
static void put_labels(const pdx_st *index, const pdx_u64s *labels, const pdx_u32s *ids) {
    enum { A_LINE = 4 };
    size_t shown = 0;
    for (size_t i = 0; i < labels->count; i++) {
        uint32_t high = (uint32_t)labels->items[i];
        uint32_t low = pdx_st_low(index, high);
        size_t first = pdx_lower_bound(ids->items, 0, ids->count, low);
        if (first == ids->count || ids->items[first] > high)
            continue;
        if (shown > 0)
            fputs(shown % A_LINE == 0 ? "<BR/>" : " ", stdout);
        printf("[%u,%u]", low, high);
        shown++;
    }
    if (shown < labels->count)
        printf("<BR/>and %zu more", labels->count - shown);
}

static void put_node(const pdx_st *index, uint32_t id, bool is_chosen, const pdx_u64s *labels,
                     const pdx_u32s *ids) {
    pdx_st_node node = pdx_st_node_of(index, id);
    bool is_leaf = id <= pdx_st_length(index) + 1;
    printf("  n%u [label=<<B>%u  </B>", id, id);
    draw_dot_letters((pdx_span){pdx_st_text(index).data + node.start, node.length - is_leaf});
    fputs(is_leaf ? "<FONT COLOR=\"" DRAW_RED "\">$</FONT>" : "", stdout);
    fputs(node.parent == 0 ? "<I>root</I>" : "", stdout);
    draw_dot_small_line();
    put_labels(index, labels, ids);
    printf("</FONT>>%s%s];\n", is_leaf ? "" : ", fillcolor=\"" DRAW_PALE_BLUE "\"",
           is_chosen ? ", penwidth=2, color=\"" DRAW_RED "\"" : "");
    if (node.parent != 0)
        printf("  n%u -> n%u [dir=back, penwidth=1.4, weight=4];\n"
               "  n%u -> n%u [style=dashed, constraint=false, color=\"" DRAW_BLUE "\"];\n",
               node.parent, id, id, node.link);
}

static bool draw(const draw_job *job, pdx_error *error) {
    pdx_u32s ids = {0};
    pdx_u64s labels = {0};
    uint32_t chosen = 0;
    bool ok = job->words.count == 0
                  ? add_all(job, &ids, error)
                  : find_node(job, &chosen, error) && pdx_push(&ids, chosen, error) &&
                        add_reached(job, &ids, error);
    if (!ok) {
        pdx_free(ids.items);
        return false;
    }
    draw_dot_begin("TB");
    fputs("ST-graph of ", stdout);
    draw_dot_text(job->name);
    if (chosen != 0)
        printf(": what node %u reaches", chosen);
    draw_dot_end_heading("solid: to the parent; dashed: suffix link; [low,high]: a label");
    for (size_t i = ids.count;
         i-- > 0 && (ok = pdx_st_labels(job->view, ids.items[i], &labels, error));)
        put_node(job->view, ids.items[i], ids.items[i] == chosen, &labels, &ids);
    puts("}");
    pdx_free(ids.items);
    pdx_free(labels.items);
    return ok;
}

static cli_exit run(const cli_command *command, int argc, char **argv) {
    static const draw_picture picture = {&pdx_st_kind, DRAW_NODES, draw};
    pdx_flag flags[] = {DRAW_DOT_FLAGS,
                        {"patterns", 0, NULL, "take a word of digits as a pattern too", NULL}};
    cli_operands operands;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, 2, &operands, &status))
        return status;
    return draw_run(command, &picture, flags, operands, NULL);
}

const cli_command cli_draw_st = {
    .name = "draw st",
    .operands = "NAME.pdx [ID | PATTERN]",
    .summary = "Print a small ST-graph with its labels, or what one node reaches, as DOT",
    .example = "banana.pdx | dot -Tsvg > banana.svg",
    .run = run,
};
