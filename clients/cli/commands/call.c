/* pathdex call: any method, with JSON in and out. */
#include "clients/cli/json.h"
#include "clients/cli/session.h"
#include "index/index.h"
#include "protocol/methods.h"

static bool call(const pdx_flag *flags, cli_operands words, const char *file,
                 const pdx_buffer *params, pdx_error *error) {
    cli_session session;
    msgpack_object result;
    /* These are how a script asks how the daemon is. */
    bool probes = pdx_span_is_any(pdx_span_of(words.words[0]), "ping hello stats");
    bool ok = cli_session_open(&session, flags, file, NULL, !probes, error);
    if (ok) {
        msgpack_packer *packer =
            pdx_client_request(session.client, words.words[0], words.count - 1, NULL);
        pdx_pack_write(packer->data, params->data, params->size);
        ok = pdx_client_wait(session.client, &result, error) && cli_json_print(&result, error);
    }
    pdx_client_close(session.client);
    return ok;
}

static cli_exit run_call(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {CLI_SESSION_FLAGS};
    cli_operands words;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, SIZE_MAX, &words, &status))
        return status;
    const pdx_method *method = pdx_method_named(pdx_span_of(words.words[0]));
    if (method && method->signature == PDX_TAKES_TOKEN)
        return cli_usage_error(command, "other users can see a command line; give --token-file");
    bool takes_index = method && pdx_takes_index(method);
    const char *file = NULL;
    pdx_error error;
    pdx_buffer params = {0};
    msgpack_packer packer = pdx_packer(&params);
    for (size_t i = 1; i < words.count && status == CLI_DONE; i++) {
        const char *word = words.words[i];
        /* An index may be named 2024 or true, so its name is JSON only in quotes. */
        if (i == 1 && takes_index && word[0] != '"') {
            file = cli_is_index_file(word) ? word : NULL;
            pdx_pack_span(&packer, file ? pdx_index_name(file) : pdx_span_of(word));
        } else if (!cli_json_pack(&packer, word, &error)) {
            status = cli_usage_error(command, "argument %zu: %s", i, error.message);
        }
    }
    if (status == CLI_DONE)
        status = cli_finish(
            pdx_buffer_ok(&params, &error) && call(flags, words, file, &params, &error), &error);
    pdx_buffer_free(&params);
    return status;
}

const cli_command cli_call = {
    .name = "call",
    .operands = "METHOD [JSON...]",
    .summary = "Call any method, and print its result as JSON",
    .example = "mem.find covid '[\"ATGTTTGTTTTTCTTGTTTTATTG\"]' '{\"min_length\": 12}'",
    .run = run_call,
};
