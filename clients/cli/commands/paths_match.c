/* pathdex paths match and table. */
#include "clients/cli/commands/tree_query_command.h"
#include "clients/cli/input/tree_query.h"
#include "clients/cli/json.h"
#include "clients/cli/output_row.h"
#include "index/base/sort.h"

static bool print_matches(const cli_stream *stream, const cli_item *query,
                          const msgpack_object *answer, pdx_buffer *out) {
    if (stream->options[PDX_TREES] || answer->type != MSGPACK_OBJECT_ARRAY)
        return cli_print_trees(stream, query, answer, out);
    cli_row row = {out, stream->json, 0};
    for (size_t i = 0; i < answer->via.array.size; i++) {
        if (!pdx_is_list_of(&answer->via.array.ptr[i], 3))
            return false;
        const msgpack_object *fields = answer->via.array.ptr[i].via.array.ptr;
        cli_row_value(&row, "tree", &fields[1]);
        cli_row_value(&row, "node", &fields[0]);
        cli_row_value(&row, "name", &fields[2]);
        cli_row_text(&row, "query", query->label);
        cli_row_end(&row);
    }
    return true;
}

static cli_exit run_match(const cli_command *command, int argc, char **argv) {
    cli_tree_query query = {
        .stream = {&pdx_methods[PDX_METHOD_PATHS_MATCH], .print = print_matches}};
    cli_exit status;
    if (!cli_tree_query_parse(&query, command, 1U << PDX_NAMES | 1U << PDX_BY_TREE, argc, argv,
                              &status))
        return status;
    query.stream.options[PDX_NAMES] = !query.stream.options[PDX_TREES];
    pdx_error error;
    bool ok = cli_tree_query_open(&query, &error) &&
              cli_stream_run(&query.stream, &query.session, &error);
    return cli_tree_query_finish(&query, ok, &error);
}

typedef struct table_cell {
    uint64_t tree, motif, count;
} table_cell;

/* Only the cells that are not 0 are held. The rows are then printed as the trees are listed. */
typedef struct motif_table {
    cli_tree_query base; /* first, so that the stream's context is the whole */
    PDX_VECTOR(table_cell) cells;
    size_t printed; /* cells */
    bool has_asked; /* for the trees */
} motif_table;

/* As [number, name, count]; NULL if the row is not. */
static const msgpack_object *tally_of(const msgpack_object *answer, size_t row) {
    const msgpack_object *fields = pdx_is_list_of(&answer->via.array.ptr[row], 3)
                                       ? answer->via.array.ptr[row].via.array.ptr
                                       : NULL;
    return fields && pdx_is_number(&fields[0]) && pdx_is_text(&fields[1]) &&
                   pdx_is_number(&fields[2])
               ? fields
               : NULL;
}

static bool keep_cells(const cli_stream *stream, const cli_item *motif,
                       const msgpack_object *answer, pdx_buffer *out) {
    motif_table *table = stream->context;
    pdx_error ignored;
    for (size_t i = 0; answer->type == MSGPACK_OBJECT_ARRAY && i < answer->via.array.size; i++) {
        const msgpack_object *tally = tally_of(answer, i);
        if (!tally)
            return false;
        out->failed |=
            !pdx_push(&table->cells,
                      ((table_cell){tally[0].via.u64, motif->length, tally[2].via.u64}), &ignored);
    }
    return answer->type == MSGPACK_OBJECT_ARRAY;
}

static int by_tree_and_motif(const void *a, const void *b) {
    const table_cell *one = a;
    const table_cell *other = b;
    return one->tree != other->tree ? pdx_order(one->tree, other->tree)
                                    : pdx_order(one->motif, other->motif);
}

/* A wildcard alone lies in every tree. */
static pdx_read next_wildcard(void *context, msgpack_packer *packer, cli_item *item,
                              pdx_error *error) {
    (void)error;
    motif_table *table = context;
    if (table->has_asked)
        return PDX_READ_END;
    table->has_asked = true;
    *item = (cli_item){.label = pdx_span_of("*")};
    cli_pack_label(packer, item->label);
    return PDX_READ_ONE;
}

static void put_row(motif_table *table, const msgpack_object *tally, pdx_buffer *out) {
    const bool json = table->base.stream.json;
    const pdx_texts *motifs = &table->base.names;
    pdx_buffer_text(out, json ? "{\"tree\":" : "");
    cli_put_text(out, pdx_text_of(&tally[1]), json);
    pdx_buffer_text(out, json ? ",\"counts\":{" : "");
    for (size_t motif = 0; motif < motifs->ends.count; motif++) {
        const table_cell *cell =
            table->printed < table->cells.count ? &table->cells.items[table->printed] : NULL;
        const bool has_cell = cell && cell->tree == tally[0].via.u64 && cell->motif == motif;
        table->printed += has_cell;
        if (json) {
            pdx_buffer_text(out, motif > 0 ? "," : "");
            cli_json_string(out, pdx_texts_at(motifs, motif));
        }
        pdx_buffer_put(out, json ? ':' : '\t');
        pdx_buffer_number(out, has_cell ? cell->count : 0);
    }
    pdx_buffer_text(out, json ? "}}\n" : "\n");
}

static bool print_rows(const cli_stream *stream, const cli_item *item, const msgpack_object *answer,
                       pdx_buffer *out) {
    (void)item;
    for (size_t i = 0; answer->type == MSGPACK_OBJECT_ARRAY && i < answer->via.array.size; i++) {
        const msgpack_object *tally = tally_of(answer, i);
        if (!tally)
            return false;
        put_row(stream->context, tally, out);
    }
    return answer->type == MSGPACK_OBJECT_ARRAY;
}

static bool print_header(const motif_table *table, pdx_error *error) {
    pdx_buffer line = {0};
    pdx_buffer_text(&line, "tree");
    for (size_t motif = 0; motif < table->base.names.ends.count; motif++) {
        pdx_buffer_put(&line, '\t');
        cli_tsv_field(&line, pdx_texts_at(&table->base.names, motif));
    }
    pdx_buffer_put(&line, '\n');
    bool ok = cli_write(&line, error);
    pdx_buffer_free(&line);
    return ok;
}

static cli_exit run_table(const cli_command *command, int argc, char **argv) {
    const uint64_t hidden =
        1U << PDX_COUNT_ROWS | 1U << PDX_NAMES | 1U << PDX_TREES | 1U << PDX_BY_TREE;
    motif_table table = {
        .base.stream = {&pdx_methods[PDX_METHOD_PATHS_MATCH], .print = keep_cells}};
    cli_tree_query *base = &table.base;
    cli_exit status;
    if (!cli_tree_query_parse(base, command, hidden, argc, argv, &status))
        return status;
    base->stream.options[PDX_BY_TREE] = true;
    pdx_error error;
    bool ok =
        cli_tree_query_open(base, &error) && cli_stream_run(&base->stream, &base->session, &error);
    pdx_sort(table.cells.items, table.cells.count, sizeof(table_cell), by_tree_and_motif);
    base->stream.next = next_wildcard;
    base->stream.print = print_rows;
    ok = ok && (base->stream.json || print_header(&table, &error)) &&
         cli_stream_run(&base->stream, &base->session, &error);
    pdx_free(table.cells.items);
    return cli_tree_query_finish(base, ok, &error);
}

const cli_command cli_paths_match = {
    .name = "paths match",
    .operands = "INDEX MOTIF... | FILE | -",
    .summary = "Print the tree and node at which a whole motif lies, with its linkages",
    .example = "glycans 'Sia(a2-3)Gal(b1-3/4)[Fuc(a1-?)]GlcNAc' --trees",
    .run = run_match,
};

const cli_command cli_paths_table = {
    .name = "paths table",
    .operands = "INDEX MOTIF... | FILE | -",
    .summary = "Print how often each motif lies in each tree: glycans by motifs",
    .example = "glycans motifs.csv > counts.tsv",
    .run = run_table,
};
