/* The readers of all that is not built into an index. The first byte picks one. */
#include <stdlib.h>

#include "clients/cli/input/query_words.h"
#include "clients/cli/json.h"
#include "clients/shell/words.h"
#include "index/formats/io/token_file.h"
#include "index/formats/node_labelled/node_labelled.h"
#include "server/config/reload.h"
#include "server/monitor/http_pages.h"
#include "tests/fuzz/common/fuzz.h"

#define INPUT "input"
#define TOKEN "only-for-the-fuzzer"

/* Each gets the input, which is also in that file, and some bits for its options. */
typedef bool (*reader)(pdx_span input, uint64_t bits, pdx_error *error);

static bool read_config(pdx_span input, uint64_t bits, pdx_error *error) {
    (void)input;
    pdx_config config;
    bool ok = pdx_config_load(&config, &(pdx_config_source){.file = bits & 1 ? INPUT : "./" INPUT},
                              error);
    pdx_config_free(&config);
    return ok;
}

static bool take_token(void *context, pdx_role role, pdx_span token, pdx_span indexes,
                       pdx_error *error) {
    (void)indexes;
    (void)context, (void)error;
    fuzz_require(role != PDX_ROLE_NONE && token.size >= PDX_SHORTEST_TOKEN &&
                     token.size <= PDX_LONGEST_TOKEN,
                 PDX_SHOW(token));
    return true;
}

static bool read_tokens(pdx_span input, uint64_t bits, pdx_error *error) {
    (void)input, (void)bits;
    return pdx_token_file_read(INPUT, take_token, NULL, error);
}

/* Of a daemon that has a token and no index. */
static pdx_server_state *server;

static bool read_http(pdx_span input, uint64_t bits, pdx_error *error) {
    (void)bits;
    pdx_buffer response = {0};
    pdx_http_respond(server, input, &response);
    fuzz_require(pdx_span_starts_with(pdx_buffer_view(&response), "HTTP/1."), "a status line");
    bool ok = pdx_buffer_ok(&response, error);
    pdx_buffer_free(&response);
    return ok;
}

static bool read_words(pdx_span input, uint64_t bits, pdx_error *error) {
    (void)input;
    cli_words words;
    bool ok = cli_words_open(&words, (cli_operands){(char *[]){INPUT}, 1}, bits & 1, error);
    const cli_shape shape = {.width = 1U << (bits >> 2) % 3,
                             .cells = bits & 1 ? CLI_PLAIN : CLI_PATTERNS};
    ok = ok && (bits & 2 || cli_words_as_table(&words, shape, error));
    pdx_read read = PDX_READ_FAILED;
    while (ok && (read = cli_words_begin_query(&words, error)) == PDX_READ_ONE)
        for (pdx_span word; cli_words_next(&words, &word);)
            pdx_excerpt_of(word);
    cli_words_close(&words);
    return read == PDX_READ_END;
}

static bool read_shell_line(pdx_span input, uint64_t bits, pdx_error *error) {
    (void)bits;
    shell_line line = {0};
    bool ok = shell_split(&line, input, error);
    shell_line_free(&line);
    return ok;
}

static bool read_query_trees(pdx_span input, uint64_t bits, pdx_error *error) {
    (void)input;
    const pdx_node_labelled_options options = {
        .is_query = true, .is_argument = bits & 1, .linkages = bits & 2, .skip_invalid = bits & 4};
    pdx_node_labelled trees = {0};
    bool ok = pdx_node_labelled_read(&trees, INPUT, &options, NULL, error);
    for (size_t node = 0; ok && node < trees.node_labels.count; node++)
        fuzz_require(trees.parents.items[node] < node || trees.parents.items[node] == PDX_NONE,
                     "a query is a forest in preorder");
    pdx_node_labelled_free(&trees);
    return ok;
}

static bool read_json(pdx_span input, uint64_t bits, pdx_error *error) {
    (void)bits;
    pdx_buffer packed = {0};
    msgpack_packer packer = pdx_packer(&packed);
    char *text = strndup(input.data, input.size);
    bool ok = cli_json_pack(&packer, text, error);
    free(text);
    pdx_buffer_free(&packed);
    return ok;
}

/* The command reports its own errors. */
static bool read_partials(pdx_span input, uint64_t bits, pdx_error *error) {
    (void)error;
    const sample parts = {.files = bits & 1 ? "a" : "a b"};
    sample_write(&parts, input);
    fuzz_require(run_in_process(&cli_gather, parts.files) != CLI_USAGE, parts.files);
    return true;
}

static const struct {
    reader read;
    const char *seed;
} choices[] = {
    {read_config, "# note\n[daemon]\nlisten = [::1]:7739 ; why\nallow_remote = no\nthreads: 2\n"
                  "max_request = 1MiB\nindex = \"a b.pdx\"\n  index\xc2\xa0= /x\n"},
    {read_config, "listen = localhost:0\ntimeout_ms = 0\nmax_buffers = 2G\n"},
    {read_config, "listen = unix:a.sock\nhttp = 127.0.0.1:0\nsocket_mode = 660\nlog_level = debug\n"
                  "token_file = t\nmmap = on\n"},
    {read_tokens, "# note\nadmin " TOKEN "\n" TOKEN "2\n"},
    {read_http, "GET /metrics?a=b HTTP/1.1\r\nHost: x\r\nAuthorization: Bearer " TOKEN "\r\n\r\n"},
    {read_http, "HEAD /readyz HTTP/1.0\n\n"},
    {read_words, "1 2\n\"a,b\",c\td \n"},
    {read_words, "Title\n# note\n,target,source\n-,-\n0,\"1\",2\n"},
    {read_shell_line, "find \"a\\\"\\n\" 'b c' page=2 # note"},
    {read_query_trees, "A/B\\x41/C\n"},
    {read_query_trees, "Gal(b1-4)[Fuc(a1-3)]GlcNAc"},
    {read_query_trees, "digraph { a -> b; a -> c }"},
    {read_query_trees, "(A,(B)C)D;"},
    {read_json, "[\"x\\u0000\", [1, -2, 0.5], {\"a\": true, \"b\": null}]"},
    {read_partials, "pathdex partial 1\t1\t1\t2\t1\t7\t7\t1\t0\t0\n0\t0\t5\t1\ta\n0\t2\t9\t0\t\n"
                    "end\t2\t7\n\fpathdex partial 1\t2\t1\t2\t1\t7\t7\t1\t0\t0\n0\t0\t5\t1\tb\n"
                    "1\t3\t8\t1\tc\nend\t2\t7\n"},
    {read_partials, "pathdex partial 1\t1\t1\t1\t2\t7\t7\t0\t1\t1\n0\t0\t0\t5\ta\nend\t2\t7\n"
                    "\fpathdex partial 1\t1\t2\t1\t2\t7\t7\t0\t1\t1\n1\t0\t0\t9\tb\nend\t2\t7\n"},
};

void fuzz_prepare(void) {
    static const pdx_config_source source = {.file = "server.conf"};
    pdx_error error;
    put_file("tokens", pdx_span_of(TOKEN));
    put_file(source.file, pdx_span_of("token_file = tokens\n"));
    server = pdx_server_state_open(&source, &error);
    fuzz_require(server && pdx_load(server, &error), error.message);
    fuzz_require(freopen("/dev/null", "w", stdout), "for what gather prints");
    for (size_t i = 0; i < PDX_COUNT(choices); i++)
        fuzz_seed(i, pdx_span_of(choices[i].seed));
}

void fuzz_one(pdx_span input) {
    uint64_t first = fuzz_take(&input, 1);
    pdx_error error = {PDX_OK, ""};
    put_file(INPUT, input);
    bool ok = choices[first % PDX_COUNT(choices)].read(input, first / PDX_COUNT(choices), &error);
    fuzz_require(ok || (error.status != PDX_OK && error.status != PDX_INTERNAL &&
                        pdx_is_printable(pdx_span_of(error.message))),
                 error.message);
}
