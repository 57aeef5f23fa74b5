#include "clients/cli/shards/partial.h"

#include <xxhash.h>

#include "index/mem/mem.h"

typedef struct slicer {
    const cli_stream *whole;
    cli_match_style style;
    uint32_t slice, slices;
    uint64_t reads, hash; /* of all slices, so far */
    uint64_t lines;
    pdx_buffer read, label, text;
} slicer;

/* An item's label is the read's number, a tab and its name. */
static pdx_read next_of_slice(void *context, msgpack_packer *packer, cli_item *item,
                              pdx_error *error) {
    slicer *from = context;
    msgpack_packer aside = pdx_packer(&from->read);
    do {
        from->read.size = 0;
        pdx_read read = from->whole->next(from->whole->context, &aside, item, error);
        if (read != PDX_READ_ONE)
            return read;
        from->hash = XXH3_64bits_withSeed(item->label.data, item->label.size, from->hash);
        from->hash = XXH3_64bits_withSeed(from->read.data, from->read.size, from->hash);
    } while (from->reads++ % from->slices != from->slice - 1);
    pdx_pack_write(packer->data, from->read.data, from->read.size);
    from->label.size = 0;
    pdx_buffer_number(&from->label, from->reads - 1);
    pdx_buffer_put(&from->label, '\t');
    pdx_buffer_span(&from->label, item->label);
    item->label = pdx_buffer_view(&from->label);
    return pdx_buffer_ok(&from->read, error) && pdx_buffer_ok(&from->label, error)
               ? PDX_READ_ONE
               : PDX_READ_FAILED;
}

static void put_numbers(pdx_buffer *out, pdx_span first, const uint64_t *numbers, size_t count,
                        char end) {
    pdx_buffer_span(out, first);
    for (size_t i = 0; i < count; i++) {
        pdx_buffer_put(out, '\t');
        pdx_buffer_number(out, numbers[i]);
    }
    pdx_buffer_put(out, end);
}

/* The filters of SMEMs, which the daemon was not given. No node's name holds a '<' or a '>'. */
static bool passes(const cli_stream *whole, const msgpack_object *fields) {
    pdx_span path = pdx_text_of(&fields[PATH]);
    uint64_t nodes = 0;
    for (size_t i = 0; whole->options[PDX_NODES] && i < path.size; i++)
        nodes += path.data[i] == '<' || path.data[i] == '>';
    return nodes == whole->options[PDX_NODES] &&
           (!whole->options[PDX_HAPLOTYPES] || fields[NAMES].via.array.size > 0);
}

static void put_name(pdx_buffer *out, pdx_span name) {
    pdx_buffer_span(out, name);
    pdx_buffer_put(out, '\n');
}

static void put_text(const slicer *from, const cli_item *read, const msgpack_object *row,
                     pdx_buffer *out) {
    if (from->whole->options[PDX_COUNT_ROWS])
        put_name(out, read->label);
    else
        cli_put_match(out, read, row, from->style);
}

static void put_capped(const slicer *from, pdx_span number, const cli_item *read,
                       const msgpack_object *fields, pdx_buffer *out) {
    const msgpack_object zero = {MSGPACK_OBJECT_POSITIVE_INTEGER, {.u64 = 0}};
    const msgpack_object none = {MSGPACK_OBJECT_ARRAY, {.array = {0, NULL}}};
    msgpack_object capped[] = {
        fields[QUERY_START],
        fields[QUERY_END],
        {MSGPACK_OBJECT_STR, {.str = {strlen(PDX_MEM_NO_PATH), PDX_MEM_NO_PATH}}},
        zero,
        zero,
        none,
        none};
    const uint64_t match[] = {fields[QUERY_START].via.u64, fields[QUERY_END].via.u64,
                              cli_is_capped(fields) ? PARTIAL_CAPPED : PARTIAL_IF_CAPPED};
    put_numbers(out, number, match, PDX_COUNT(match), '\t');
    put_text(from, read,
             &(msgpack_object){MSGPACK_OBJECT_ARRAY, {.array = {PDX_COUNT(capped), capped}}}, out);
}

static bool print_partial(const cli_stream *stream, const cli_item *item,
                          const msgpack_object *answer, pdx_buffer *out) {
    const slicer *from = stream->context;
    const cli_stream *whole = from->whole;
    bool counts = whole->options[PDX_COUNT_ROWS] != 0;
    cli_item read = *item;
    pdx_span number = pdx_span_cut(&read.label, '\t');
    if (counts && (pdx_is_number(answer) || pdx_is_list_of(answer, 0))) {
        const uint64_t tally[] = {0, 0, pdx_is_number(answer) ? answer->via.u64 : 0};
        put_numbers(out, number, tally, PDX_COUNT(tally), '\t');
        put_name(out, read.label);
        return true;
    }
    if (answer->type != MSGPACK_OBJECT_ARRAY)
        return false;
    for (size_t i = 0; i < answer->via.array.size; i++) {
        const msgpack_object *row = &answer->via.array.ptr[i];
        if (!cli_is_match(row, stream))
            return false;
        const msgpack_object *fields = row->via.array.ptr;
        if (whole->options[PDX_MAX_HITS] > 0 &&
            (i == 0 || row[-1].via.array.ptr[QUERY_START].via.u64 != fields[QUERY_START].via.u64))
            put_capped(from, number, &read, fields, out);
        if (cli_is_capped(fields))
            continue;
        bool is_kept = !cli_asks_for_smems(stream) || passes(whole, fields);
        const uint64_t match[] = {fields[QUERY_START].via.u64, fields[QUERY_END].via.u64, is_kept};
        put_numbers(out, number, match, PDX_COUNT(match), '\t');
        if (is_kept || counts)
            put_text(from, &read, row, out);
        else
            put_name(out, pdx_span_of(""));
    }
    return true;
}

static bool print_lines(const cli_stream *stream, const cli_item *item,
                        const msgpack_object *answer, pdx_buffer *out) {
    slicer *from = stream->context;
    cli_item read = *item;
    const pdx_span number = pdx_span_cut(&read.label, '\t');
    from->text.size = 0;
    if (!from->whole->print(from->whole, &read, answer, &from->text))
        return false;
    out->failed |= from->text.failed;
    for (pdx_span rest = pdx_buffer_view(&from->text); rest.size > 0;) {
        const uint64_t line[] = {from->lines++, 0, 1};
        put_numbers(out, number, line, PDX_COUNT(line), '\t');
        put_name(out, pdx_span_cut(&rest, '\n'));
    }
    return true;
}

/* An index that is no shard is the first of one. */
static bool describe_index(cli_session *session, uint64_t *header, pdx_error *error) {
    msgpack_object info;
    if (!cli_session_info(session, pdx_mem_kind.name, &info, error))
        return false;
    const msgpack_object *shard = pdx_map_get(&info, "shard");
    const msgpack_object *shards = pdx_map_get(&info, "shards");
    bool is_shard = pdx_is_number(shard) && pdx_is_number(shards);
    const msgpack_object *input = pdx_map_get(&info, is_shard ? "input_checksum" : "checksum");
    if (!pdx_is_text(input))
        return pdx_fail_response_shape(error);
    header[PARTIAL_SHARD] = is_shard ? shard->via.u64 : 1;
    header[PARTIAL_SHARDS] = is_shard ? shards->via.u64 : 1;
    header[PARTIAL_INPUT] = XXH3_64bits(pdx_text_of(input).data, pdx_text_of(input).size);
    return true;
}

static bool write_line(const char *first, const uint64_t *numbers, size_t count, pdx_error *error) {
    pdx_buffer line = {0};
    put_numbers(&line, pdx_span_of(first), numbers, count, '\n');
    bool ok = cli_write(&line, error);
    pdx_buffer_free(&line);
    return ok;
}

/* Of those that the header has no field for. */
static uint64_t hash_options(const cli_stream *stream, cli_match_style style) {
    uint64_t hash = 0;
    for (size_t i = PDX_OWN_OPTIONS; i < PDX_MAX_HITS; i++) {
        uint64_t value =
            stream->options[i] ? stream->options[i] : stream->method->options[i]->fallback;
        hash = XXH3_64bits_withSeed(&value, sizeof value, hash);
    }
    return hash + style.has_positions + (style.has_cigar ? 2 : 0);
}

/* `stream` is the whole one, but for its options and `print`. */
static bool write_slice(slicer *from, cli_stream *stream, cli_session *session, uint64_t *header,
                        pdx_error *error) {
    const bool has_cap = header[PARTIAL_MAX_HITS] > 0;
    header[PARTIAL_SLICE] = from->slice;
    header[PARTIAL_SLICES] = from->slices;
    header[PARTIAL_JSON] = stream->json;
    stream->next = next_of_slice;
    stream->context = from;
    bool ok = describe_index(session, header, error) &&
              write_line(has_cap ? PARTIAL_CAPPED_TITLE : PARTIAL_TITLE, header,
                         PARTIAL_MAX_HITS + has_cap, error) &&
              cli_stream_run(stream, session, error) &&
              write_line(PARTIAL_END, (const uint64_t[]){from->reads, from->hash}, 2, error);
    pdx_buffer_free(&from->read);
    pdx_buffer_free(&from->label);
    pdx_buffer_free(&from->text);
    return ok;
}

bool partial_write_lines(const cli_stream *whole, cli_session *session, uint32_t slice,
                         uint32_t slices, pdx_error *error) {
    const size_t size = (PDX_MAX_OPTIONS - PDX_COUNT_ROWS) * sizeof *whole->options;
    uint64_t header[PARTIAL_FIELDS] = {
        [PARTIAL_OPTIONS] =
            XXH3_64bits_withSeed(whole->options + PDX_COUNT_ROWS, size, pdx_id_of(whole->method))};
    cli_stream stream = *whole;
    stream.print = print_lines;
    return write_slice(&(slicer){whole, .slice = slice, .slices = slices}, &stream, session, header,
                       error);
}

bool partial_write(const cli_stream *whole, cli_match_style style, cli_session *session,
                   uint32_t slice, uint32_t slices, pdx_error *error) {
    uint64_t header[PARTIAL_FIELDS] = {
        [PARTIAL_OPTIONS] = hash_options(whole, style),
        [PARTIAL_SMEM] = cli_asks_for_smems(whole),
        [PARTIAL_COUNT] = whole->options[PDX_COUNT_ROWS],
        [PARTIAL_MAX_HITS] = whole->options[PDX_MAX_HITS],
    };
    slicer from = {.whole = whole, .style = style, .slice = slice, .slices = slices};
    cli_stream stream = *whole;
    stream.print = print_partial;
    /* Each SMEM of this shard may end some of another, whether it is wanted itself or not. */
    if (cli_asks_for_smems(whole)) {
        stream.options[PDX_HAPLOTYPE_NAMES] |= whole->options[PDX_HAPLOTYPES];
        stream.options[PDX_HAPLOTYPES] = stream.options[PDX_NODES] = 0;
        stream.options[PDX_COUNT_ROWS] = 0;
        /* It counts the rows that pass the filters. */
        if (whole->options[PDX_HAPLOTYPES] || whole->options[PDX_NODES])
            stream.options[PDX_MAX_HITS] = 0;
    }
    return write_slice(&from, &stream, session, header, error);
}
