/* The commands of the st kind: build st, and st reach, locus, nodes, contains and subpatterns. */
#include "index/st/st.h"

#include "clients/cli/commands/build.h"
#include "clients/cli/input/query_words.h"
#include "clients/cli/json.h"
#include "clients/cli/output_row.h"
#include "clients/cli/query_stream.h"
#include "index/formats/io/latin1.h"

typedef struct build_options {
    pdx_text_format format;
    bool has_max_memory;
    uint64_t max_memory;
} build_options;

static bool build(cli_operands inputs, const void *context, pdx_writer *writer,
                  const pdx_progress *progress, pdx_error *error) {
    const build_options *options = context;
    pdx_text text = {0};
    bool ok = true;
    for (size_t i = 0; ok && i < inputs.count; i++)
        ok = pdx_text_read(&text, inputs.words[i], options->format, progress, error);
    uint64_t memory = options->has_max_memory ? options->max_memory : pdx_st_default_memory(&text);
    ok = ok && pdx_st_build(&text, pdx_min(memory, PDX_MAX_INTEGER), writer, progress, error);
    pdx_text_free(&text);
    return ok;
}

static cli_exit run_build(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {
        CLI_BUILD_FLAGS,
        {"format", 0, "WORD", "text, raw, fasta or fastq (default: from the content)", NULL},
        {"max_memory", 0, "SIZE", "for the labels (default: 100 bytes a letter, at least 1G)",
         NULL},
    };
    cli_operands inputs;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, SIZE_MAX, &inputs, &status))
        return status;
    const char *format = flags[CLI_BUILD_FLAG_COUNT].value;
    const char *memory = flags[CLI_BUILD_FLAG_COUNT + 1].value;
    build_options options = {.has_max_memory = memory != NULL};
    pdx_error error;
    if ((format && !pdx_text_format_named(format, &options.format, &error)) ||
        !cli_parse_max_memory(memory, &options.max_memory, &error))
        return cli_usage_error(command, "%s", error.message);
    return cli_build(command, pdx_st_kind.name, flags, inputs, build, &options);
}

typedef struct query_source {
    const pdx_method *method;
    cli_words words;
    bool only_patterns; /* digits are no number */
    bool json;
    bool noted_bytes, noted_figure;
    pdx_buffer label; /* the query as the output repeats it */
    /* st.subpatterns: all patterns, which are its one item. */
    pdx_texts patterns;
    bool patterns_sent;
} query_source;

/* Digits, perhaps after a minus: so one that is out of bounds is an error, and no pattern. */
static bool is_number(const query_source *source, pdx_span word) {
    word = pdx_span_trim(word);
    size_t first = pdx_span_starts_with(word, "-");
    size_t end = first;
    while (end < word.size && pdx_is_digit(word.data[end]))
        end++;
    return !source->only_patterns && end > first && end == word.size;
}

/* The text is bytes in any encoding, so a pattern is too. */
static void note_bytes(query_source *source, pdx_span pattern) {
    if (source->noted_bytes || !source->words.from_file ||
        pdx_lines_are_ascii(&source->words.lines) || pdx_is_utf8(pattern))
        return;
    source->noted_bytes = true;
    pdx_lines_note(&source->words.lines, source->words.lines.number,
                   "'%s' is not UTF-8, and matches only a text in the same encoding",
                   PDX_SHOW(pattern));
}

/* A data frame writes the id 7 as 7.0, and a spreadsheet may end in a row of sums. */
static void note_figure(query_source *source, pdx_span pattern) {
    if (source->noted_figure || source->only_patterns || !source->words.from_file)
        return;
    bool is_id = pdx_span_ends_with(pattern, ".0") &&
                 is_number(source, (pdx_span){pattern.data, pattern.size - 2});
    source->noted_figure = is_id || (source->words.table.lines && pdx_is_total(pattern));
    if (source->noted_figure)
        pdx_lines_note(&source->words.lines, source->words.lines.number,
                       "'%s' is taken as a pattern; %s", PDX_SHOW(pattern),
                       is_id ? "write a number without the .0, or give the file a header"
                             : "remove the line if it holds sums");
}

static bool pack_word(query_source *source, pdx_span word, msgpack_packer *packer,
                      pdx_error *error) {
    uint64_t number;
    if (source->label.size > 0)
        pdx_buffer_put(&source->label, source->json ? ',' : '\t');
    if (!is_number(source, word)) {
        note_bytes(source, word);
        note_figure(source, word);
        pdx_pack_span(packer, word);
        cli_put_text(&source->label, word, source->json);
    } else if (pdx_parse_number(pdx_span_trim(word), &number)) {
        msgpack_pack_uint64(packer, number);
        pdx_buffer_number(&source->label, number);
    } else {
        return pdx_fail(error, PDX_BAD_INPUT, "%s is out of bounds for an id or a position",
                        PDX_SHOW(word));
    }
    return true;
}

enum { MAX_WORDS = 4 };

/* A node is one word. A range is a pattern or two numbers. Returns how many words, or 0. */
static size_t take_words(query_source *source, pdx_span *words) {
    pdx_item_type type = source->method->item_type;
    size_t operands = type == PDX_ITEM_TWO_NODES || type == PDX_ITEM_TWO_RANGES ? 2 : 1;
    size_t count = 0;
    for (; operands > 0; operands--) {
        if (!cli_words_next(&source->words, &words[count++]))
            return 0;
        if (type == PDX_ITEM_TWO_RANGES && is_number(source, words[count - 1]) &&
            !(cli_words_next(&source->words, &words[count]) && is_number(source, words[count++])))
            return 0;
    }
    return cli_words_end_query(&source->words) ? count : 0;
}

static const char *shape_of(const pdx_method *method) {
    return method->item_type == PDX_ITEM_TWO_RANGES
               ? "a query is two ranges, each a pattern or two positions"
               : "a query is two nodes, each an id or a pattern";
}

static pdx_read next_query(void *context, msgpack_packer *packer, cli_item *item,
                           pdx_error *error) {
    query_source *source = context;
    pdx_read read = cli_words_begin_query(&source->words, error);
    if (read != PDX_READ_ONE)
        return cli_limited(read, &source->words.lines, error);
    pdx_span words[MAX_WORDS];
    size_t count = take_words(source, words);
    bool ok = count > 0 || pdx_fail(error, PDX_BAD_INPUT, "%s", shape_of(source->method));
    if (count > 1)
        msgpack_pack_array(packer, count);
    source->label.size = 0;
    for (size_t i = 0; ok && i < count; i++)
        ok = pack_word(source, words[i], packer, error);
    if (!ok) {
        cli_words_locate(&source->words, error);
        return PDX_READ_FAILED;
    }
    *item = (cli_item){.label = pdx_buffer_view(&source->label)};
    return pdx_buffer_ok(&source->label, error) ? PDX_READ_ONE : PDX_READ_FAILED;
}

static pdx_read all_patterns(void *context, msgpack_packer *packer, cli_item *item,
                             pdx_error *error) {
    query_source *source = context;
    if (source->patterns_sent)
        return PDX_READ_END;
    source->patterns_sent = true;
    pdx_read read;
    for (pdx_span word; (read = cli_words_begin_query(&source->words, error)) == PDX_READ_ONE &&
                        cli_words_next(&source->words, &word);) {
        note_bytes(source, word);
        if (!pdx_texts_add(&source->patterns, word, error))
            return PDX_READ_FAILED;
    }
    if (read == PDX_READ_FAILED)
        return PDX_READ_FAILED;
    pdx_name_list patterns = pdx_texts_list(&source->patterns);
    msgpack_pack_array(packer, patterns.count);
    for (size_t i = 0; i < patterns.count; i++)
        pdx_pack_span(packer, pdx_name_at(&patterns, i));
    *item = (cli_item){.label = pdx_span_of("the patterns")};
    return PDX_READ_ONE;
}

static bool is_two_numbers(const msgpack_object *pair) {
    return pdx_is_list_of(pair, 2) && pdx_is_number(&pair->via.array.ptr[0]) &&
           pdx_is_number(&pair->via.array.ptr[1]);
}

/* Nil is "*". */
static void put_scalar(pdx_buffer *out, const msgpack_object *value) {
    pdx_buffer_put(out, '\t');
    if (value->type == MSGPACK_OBJECT_NIL)
        pdx_buffer_put(out, '*');
    else
        cli_json_write(out, value);
}

/* Like "1-5,12-12". */
static bool put_intervals(pdx_buffer *out, const msgpack_object *intervals, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (!is_two_numbers(&intervals[i]))
            return false;
        pdx_buffer_put(out, i > 0 ? ',' : '\t');
        pdx_buffer_number(out, intervals[i].via.array.ptr[0].via.u64);
        pdx_buffer_put(out, '-');
        pdx_buffer_number(out, intervals[i].via.array.ptr[1].via.u64);
    }
    return true;
}

static bool put_node(pdx_buffer *out, const msgpack_object *node) {
    static const char *const keys[] = {"id", "start", "length", "parent", "link"};
    const msgpack_object *labels = pdx_map_get(node, "labels");
    for (size_t i = 0; i < PDX_COUNT(keys); i++)
        put_scalar(out, pdx_map_get(node, keys[i]));
    if (node->type == MSGPACK_OBJECT_NIL) {
        pdx_buffer_text(out, "\t*\t*");
        return true;
    }
    return labels->type == MSGPACK_OBJECT_ARRAY &&
           put_intervals(out, pdx_map_get(node, "interval"), 1) &&
           put_intervals(out, labels->via.array.ptr, labels->via.array.size);
}

static bool print_answer(const cli_stream *stream, const cli_item *query,
                         const msgpack_object *answer, pdx_buffer *out) {
    bool sound = true;
    pdx_buffer_text(out, stream->json ? "{\"query\":[" : "");
    pdx_buffer_span(out, query->label);
    if (stream->json) {
        pdx_buffer_text(out, "],\"answer\":");
        cli_json_write(out, answer);
    } else if (stream->method->item_type == PDX_ITEM_NODE) {
        sound = put_node(out, answer);
    } else {
        put_scalar(out, answer);
    }
    pdx_buffer_text(out, stream->json ? "}\n" : "\n");
    return sound;
}

static bool print_pair(const cli_stream *stream, const msgpack_object *pair, pdx_buffer *out) {
    static const char *const before[][4] = {{"", "\t", "\t", "\t"},
                                            {"{\"i\":", ",\"j\":", ",\"outer\":", ",\"inner\":"}};
    const query_source *source = stream->context;
    pdx_name_list patterns = pdx_texts_list(&source->patterns);
    for (size_t field = 0; field < PDX_COUNT(before[0]); field++) {
        uint64_t place = pair->via.array.ptr[field % 2].via.u64;
        if (place >= patterns.count)
            return false;
        pdx_buffer_text(out, before[stream->json][field]);
        if (field < 2)
            pdx_buffer_number(out, place);
        else
            cli_put_text(out, pdx_name_at(&patterns, place), stream->json);
    }
    pdx_buffer_text(out, stream->json ? "}\n" : "\n");
    return true;
}

static bool print_pairs(const cli_stream *stream, const cli_item *item,
                        const msgpack_object *answer, pdx_buffer *out) {
    (void)item;
    if (pdx_is_number(answer)) {
        pdx_buffer_number(out, answer->via.u64);
        pdx_buffer_put(out, '\n');
        return true;
    }
    bool sound = answer->type == MSGPACK_OBJECT_ARRAY;
    for (size_t i = 0; sound && i < answer->via.array.size; i++)
        sound = is_two_numbers(&answer->via.array.ptr[i]) &&
                print_pair(stream, &answer->via.array.ptr[i], out);
    return sound;
}

/* So that a mistake in the arguments is wrong usage, and comes before any answer. */
static bool arguments_fit(query_source trial) {
    pdx_span words[MAX_WORDS];
    while (!trial.words.from_file && trial.words.arguments.count > 0)
        if (take_words(&trial, words) == 0)
            return false;
    return true;
}

static bool prepare_file(query_source *source, cli_session *session, pdx_error *error) {
    pdx_item_type type = source->method->item_type;
    size_t width = type == PDX_ITEM_NODE ? 1 : (type == PDX_ITEM_TWO_NODES ? 2 : MAX_WORDS);
    msgpack_object info;
    if (!cli_session_info(session, source->method->kind, &info, error))
        return false;
    const msgpack_object *format = pdx_map_get(&info, "format");
    source->words.lines.longest = cli_longest_item(session);
    source->words.has_only_letters =
        pdx_is_text(format) && pdx_span_is(pdx_text_of(format), "fasta");
    return source->only_patterns ||
           cli_words_as_table(&source->words, (cli_shape){.width = width, .cells = CLI_PATTERNS},
                              error);
}

static cli_exit run_query(const cli_command *command, int argc, char **argv) {
    char name[32];
    snprintf(name, sizeof name, "st.%s", command->name + strlen("st "));
    const pdx_method *method = pdx_method_named(pdx_span_of(name));
    pdx_item_type type = method->item_type;
    bool takes_numbers = type != PDX_ITEM_TEXT && type != PDX_ITEM_TEXTS;
    pdx_flag flags[CLI_SESSION_FLAG_COUNT + PDX_MAX_OPTIONS] = {CLI_SESSION_FLAGS};
    pdx_flag *own = flags + CLI_SESSION_FLAG_COUNT;
    size_t own_count = cli_option_flags(method, own);
    /* Here patterns are always allowed, so the flag of that option says that all words are some. */
    if (takes_numbers)
        own[own_count - 1].help = "take every word as a pattern, even one of digits";
    cli_operands operands;
    cli_exit status;
    if (!cli_parse(command, flags, CLI_SESSION_FLAG_COUNT + own_count, argc, argv, 2, SIZE_MAX,
                   &operands, &status))
        return status;
    query_source source = {.method = method, .json = flags[CLI_JSON].value != NULL};
    cli_stream stream = {.method = method,
                         .next = type == PDX_ITEM_TEXTS ? all_patterns : next_query,
                         .print = type == PDX_ITEM_TEXTS ? print_pairs : print_answer,
                         .context = &source,
                         .json = source.json,
                         .limits_items = type != PDX_ITEM_TEXTS};
    pdx_error error;
    if (!cli_options_from_flags(&stream, own, &error))
        return cli_usage_error(command, "%s", error.message);
    source.only_patterns = !takes_numbers || stream.options[PDX_PATTERNS];
    stream.options[PDX_PATTERNS] |= takes_numbers;
    cli_session session = {0};
    bool ok = cli_words_open(&source.words, (cli_operands){operands.words + 1, operands.count - 1},
                             takes_numbers && type != PDX_ITEM_NODE, &error);
    if (ok && !arguments_fit(source))
        return cli_usage_error(command, "%s%s", shape_of(method),
                               operands.count == 2 ? ", and there is no such file" : "");
    const char *only =
        ok && operands.count == 2 && !source.words.from_file ? operands.words[1] : NULL;
    if (only && type == PDX_ITEM_TEXTS)
        return cli_usage_error(command, "there is no file '%s', and one pattern makes no pairs",
                               only);
    if (only && strpbrk(only, "./"))
        cli_say("note: there is no file '%s', so that is the pattern", only);
    ok = ok && cli_session_open(&session, flags, operands.words[0], "st", true, &error) &&
         (!source.words.from_file || prepare_file(&source, &session, &error)) &&
         cli_stream_run(&stream, &session, &error);
    pdx_client_close(session.client);
    cli_words_close(&source.words);
    pdx_buffer_free(&source.label);
    pdx_texts_free(&source.patterns);
    return cli_finish(ok, &error);
}

const cli_command cli_build_st = {
    .name = "build st",
    .operands = "[options] INPUT... -o NAME.pdx",
    .summary = "Index a text or FASTA for which substrings occur in which",
    .example = "genome.fa.gz -o genome.pdx",
    .run = run_build,
};

const cli_command cli_st_reach = {
    .name = "st reach",
    .operands = "INDEX (U V)... | FILE | -",
    .summary = "Say whether the string of node V occurs in that of node U",
    .example = "genome 17 4096 GATTACA TTA",
    .run = run_query,
};

const cli_command cli_st_locus = {
    .name = "st locus",
    .operands = "INDEX PATTERN... | FILE | -",
    .summary = "Print the highest node whose string starts with each pattern",
    .example = "genome GATTACA",
    .run = run_query,
};

const cli_command cli_st_nodes = {
    .name = "st nodes",
    .operands = "INDEX (ID | PATTERN)... | FILE | -",
    .summary = "Print each node's id, start, length, parent, link, interval and labels",
    .example = "genome 17 GATTACA",
    .run = run_query,
};

const cli_command cli_st_contains = {
    .name = "st contains",
    .operands = "INDEX (A B C D)... | FILE | -",
    .summary = "Say whether text[C:D] occurs in text[A:B]; a pattern may stand for either",
    .example = "genome 0 100000 GATTACA",
    .run = run_query,
};

const cli_command cli_st_subpatterns = {
    .name = "st subpatterns",
    .operands = "INDEX PATTERN... | FILE | -",
    .summary = "Print the pairs of patterns of the text in which the first holds the second",
    .example = "genome patterns.txt --proper",
    .run = run_query,
};
