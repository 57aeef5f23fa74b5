/* pathdex export join-graph. */
#include "clients/cli/commands/export.h"
#include "index/formats/tables/table.h"
#include "index/join/join.h"

/* A Steiner vertex is "s" and its number, after more underscores than any name starts with. */
static size_t count_underscores(const pdx_name_list *names) {
    size_t most = 0;
    for (size_t v = 0; v < names->count; v++) {
        pdx_span name = pdx_name_at(names, v);
        size_t count = 0;
        while (count < name.size && name.data[count] == '_')
            count++;
        most = pdx_max(most, count);
    }
    return most + 1;
}

static void put_vertex(pdx_buffer *out, const pdx_name_list *names, size_t underscores,
                       uint32_t vertex) {
    if (vertex < names->count) {
        pdx_span name = pdx_name_at(names, vertex);
        /* A reader drops it from the start of a line. */
        bool has_mark = pdx_span_starts_with(name, PDX_BYTE_ORDER_MARK);
        pdx_buffer_text(out, has_mark ? PDX_ESCAPED_BYTE_ORDER_MARK : "");
        cli_tsv_field(out, pdx_span_skip(name, has_mark ? strlen(PDX_BYTE_ORDER_MARK) : 0));
        return;
    }
    for (; underscores > 0; underscores--)
        pdx_buffer_put(out, '_');
    pdx_buffer_put(out, 's');
    pdx_buffer_number(out, vertex - names->count);
}

static void put_arc(pdx_buffer *out, const pdx_name_list *names, size_t underscores, uint64_t arc) {
    put_vertex(out, names, underscores, pdx_arc_tail(arc));
    pdx_buffer_put(out, '\t');
    put_vertex(out, names, underscores, pdx_arc_head(arc));
    pdx_buffer_put(out, '\n');
}

/* Whether it is printed as it is, and a table gives it back so. */
static bool is_plain(const pdx_name_list *names, uint32_t vertex, bool is_tail) {
    if (vertex >= names->count)
        return true;
    pdx_span name = pdx_name_at(names, vertex);
    for (size_t i = 0; i < name.size; i++)
        if (name.data[i] == '\\' || name.data[i] == 0x7f || (unsigned char)name.data[i] < ' ')
            return false;
    return pdx_is_bare_cell(name) && !pdx_span_starts_with(name, PDX_BYTE_ORDER_MARK) &&
           !(is_tail && (name.data[0] == '#' || pdx_span_starts_with(name, "[Term]")));
}

/* Only a name that is an end of an arc is printed, but there are fewer names than ends. */
static bool are_ends_plain(const pdx_name_list *names, const pdx_u64s *arcs) {
    uint32_t vertex = 0;
    while (vertex < names->count && is_plain(names, vertex, true))
        vertex++;
    for (size_t i = 0; vertex < names->count && i < arcs->count; i++)
        if (!is_plain(names, pdx_arc_tail(arcs->items[i]), true) ||
            !is_plain(names, pdx_arc_head(arcs->items[i]), false))
            return false;
    return true;
}

/* Guesses at a file's layout look at its first lines, and at how it ends. */
static bool put_mark_if_needed(pdx_buffer *out, const pdx_name_list *names, size_t underscores,
                               const pdx_u64s *arcs, pdx_error *error) {
    enum { FIRST_LINES = 2000 };
    bool are_plain = are_ends_plain(names, arcs);
    for (size_t i = 0; are_plain && i < pdx_min(arcs->count, FIRST_LINES); i++)
        put_arc(out, names, underscores, arcs->items[i + 1 < FIRST_LINES ? i : arcs->count - 1]);
    if (!pdx_buffer_ok(out, error) ||
        (are_plain && arcs->count > 0 &&
         !pdx_digraph_lines_are_plain(pdx_buffer_view(out), &are_plain, error)))
        return false;
    out->size = 0;
    pdx_buffer_text(out, are_plain ? "" : PDX_ESCAPED_EDGES_MARK "\n");
    return true;
}

static bool print_graph(const pdx_join *index, bool steiner, pdx_error *error) {
    enum { FLUSH_BYTES = 1 << 16 };
    const pdx_name_list *names = &pdx_join_vertices(index)->list;
    size_t underscores = count_underscores(names);
    pdx_u64s arcs = {0};
    pdx_buffer out = {0};
    bool ok = pdx_join_graph(index, steiner, &arcs, error) &&
              put_mark_if_needed(&out, names, underscores, &arcs, error);
    for (size_t i = 0; ok && i < arcs.count; i++) {
        put_arc(&out, names, underscores, arcs.items[i]);
        ok = (out.size < FLUSH_BYTES && i + 1 < arcs.count) || cli_write(&out, error);
    }
    pdx_free(arcs.items);
    pdx_buffer_free(&out);
    return ok;
}

static bool print_arcs(const pdx_index *index, bool no_steiner, pdx_error *error) {
    return print_graph(index->view, !no_steiner, error);
}

static cli_exit run_export(const cli_command *command, int argc, char **argv) {
    static const cli_exporter arcs = {
        .kind = &pdx_join_kind,
        .refusal = ", not join",
        .flag = {"no_steiner", 0, NULL, "the smallest graph on the inputs' own vertices", NULL},
        .print = print_arcs,
    };
    return cli_export(&arcs, command, argc, argv);
}

const cli_command cli_export_join_graph = {
    .name = "export join-graph",
    .operands = "NAME.pdx [--no-steiner]",
    .summary = "Print one graph with the reachability of all the graphs of a join index",
    .example = "go.pdx > both.tsv",
    .run = run_export,
};
