/* Requests without sockets: roles, token files, and the rule for addresses beyond loopback. */
#include "server/config/reload.h"
#include "server/in_process.h"
#include "tests/support/daemon_control.h"

#include "tests/support/indexes.h"

static void close_in_process(void *in_process) {
    pdx_in_process_close(in_process);
}

static pdx_in_process *open_in_process(const char *settings, pdx_origin origin) {
    static const pdx_config_source source = {.file = "d.conf", .quiet = true};
    write_text(source.file, settings);
    pdx_in_process *in_process = pdx_in_process_open(&source, origin, &error);
    if (in_process)
        at_end(close_in_process, in_process);
    return in_process;
}

static const char *answer(pdx_in_process *in_process, const char *method, const char *params) {
    pdx_span request = pack_json(format("[0, 1, \"%s\", %s]", method, params));
    pdx_buffer response = {0};
    assert_ok(pdx_in_process_answer(in_process, &request, &response, &error));
    size_t size = response.size;
    return unpack_all((pdx_span){keep_text(&response), size});
}

TEST(a_client_from_afar_without_tokens_may_query_but_not_administer) {
    build_endless_index("");
    pdx_in_process *afar = open_in_process("index = x.pdx\n", PDX_FROM_AFAR);
    assert_ok(afar);
    assert_string_equal(answer(afar, "mem.find", WORKER_QUERY), "[1,1,null," WORKER_ANSWER "]\n");
    assert_has(answer(afar, "auth", "[\"" ADMIN_TOKEN "\"]"), "\"query\"");
    assert_has(answer(afar, "reload", "[]"), "denied: reload needs a client on the daemon's own");
    assert_has(answer(open_in_process("index = x.pdx\n", PDX_FROM_THIS_HOST), "reload", "[]"),
               "\"unchanged\":[\"x\"]");
}

TEST(only_tokens_or_the_plain_word_open_an_address_beyond_loopback) {
    const char *const settings[] = {"", "token_file = tokens\n", "allow_remote = yes\n"};
    write_tokens();
    for (size_t i = 0; i < PDX_COUNT(settings); i++) {
        const pdx_config_source source = {.file = write_text("d.conf", settings[i])};
        pdx_snapshot *snapshot = pdx_snapshot_read(&source, NULL, &error);
        assert_ok(snapshot);
        bool allowed = pdx_snapshot_may_expose(snapshot, "somewhere:7739", &error);
        pdx_snapshot_release(snapshot);
        assert_int_equal(allowed, i > 0);
    }
}

TEST(addresses_share_a_port_only_where_they_name_one) {
    const bool shares[] = {true, false, true, false, false, false, false};
    pdx_addresses list;
    assert_ok(
        pdx_addresses_parse(&list, "[::]:7739, a:7740, b:07739, a:0, b:0, unix:a, unix:b", &error));
    assert_int_equal(list.count, PDX_COUNT(shares));
    for (size_t i = 0; i < list.count; i++)
        assert_int_equal(pdx_addresses_share_port(&list, i), shares[i]);
}

TEST(a_reload_cannot_take_the_tokens_from_an_exposed_daemon) {
    const pdx_config_source source = {.file = write_text("d.conf", "token_file = tokens\n"),
                                      .quiet = true};
    pdx_buffer result = {0};
    write_tokens();
    pdx_server_state *server = pdx_server_state_open(&source, &error);
    assert_ok(server && pdx_load(server, &error));
    server->exposed = (pdx_address_name){"somewhere:7739"};
    write_text("d.conf", "listen = 127.0.0.1:0\n");
    assert_fails(pdx_reload(server, &result, &error), PDX_INTERNAL,
                 "somewhere:7739 is not a loopback");
    assert_int_equal(server->snapshot->tokens.count, 3);
    pdx_server_state_close(server);
}

static pdx_in_process *open_with_tokens(pdx_span file) {
    assert_int_equal(chmod(write_bytes("tokens", file), 0600), 0);
    return open_in_process("token_file = tokens\n", PDX_FROM_AFAR);
}

TEST(token_files_are_read_as_people_save_them) {
    const char *const files[][2] = {
        {QUERY_TOKEN, "\"query\""},
        {"\357\273\277# the lab\r\n\r\n  Admin\t" QUERY_TOKEN "  # a note\r\n", "\"admin\""},
        {"admin\302\240" QUERY_TOKEN "\302\240\rquery " ADMIN_TOKEN "\r", "\"admin\""},
        {QUERY_TOKEN "\nquery " QUERY_TOKEN "\n", "\"query\""},
        {"metrics " QUERY_TOKEN "\n", "denied: "},
        {"admin " QUERY_TOKEN "0\n", "denied: "},
        {"admin " ADMIN_TOKEN "\n#admin " QUERY_TOKEN "\n", "denied: "},
    };
    for (size_t i = 0; i < PDX_COUNT(files); i++) {
        pdx_in_process *in_process = open_with_tokens(pdx_span_of(files[i][0]));
        assert_ok(in_process);
        assert_has(answer(in_process, "auth", "[\"" QUERY_TOKEN "\"]"), files[i][1]);
    }
}

TEST(a_bad_token_file_names_its_line_and_no_token) {
    const char *const files[][2] = {
        {"# none\n", "tokens: it holds no token"},
        {"\nadmin 0123456789\n", "tokens:2: a token must have 16 to 512 characters"},
        {repeat("0123456789", 52), "tokens:1: a token must have 16 to 512 characters"},
        {"admin\n", "tokens:1: a token must have"},
        {"root " ADMIN_TOKEN "\n", "tokens:1: expected a token, alone or after the word"},
        {ADMIN_TOKEN " admin\n", "tokens:1: expected a token"},
        {"admin \"" ADMIN_TOKEN "\"\n", "tokens:1: character 1 of the token is not"},
        {"admin," ADMIN_TOKEN "\n", "tokens:1: character 6 of the token is not"},
        {ADMIN_TOKEN "\nadmin " ADMIN_TOKEN "\n", "tokens:2: an earlier line gives this token"},
    };
    for (size_t i = 0; i < PDX_COUNT(files); i++) {
        assert_fails(open_with_tokens(pdx_span_of(files[i][0])), PDX_BAD_INPUT, files[i][1]);
        assert_null(strstr(error.message, "0123456789"));
    }
}
