/*
 * mems ADDRESS INDEX SEQUENCE...
 *
 * Prints the maximal exact matches of each sequence: first one blocking call, then a pipeline.
 *
 *     cc mems.c $(pkg-config --cflags --libs pathdex) -o mems
 */
#include <inttypes.h>
#include <pathdex.h>
#include <stdio.h>
#include <stdlib.h>

static bool print_nodes(pdx_client *client, const char *index, pdx_error *error) {
    msgpack_object info;
    pdx_client_pack_text(pdx_client_request(client, "info", 1, NULL), index);
    if (!pdx_client_wait(client, &info, error))
        return false;
    printf("%s has %" PRIu64 " nodes\n", index, pdx_client_field(&info, "nodes")->via.u64);
    return true;
}

/* mem.find(index, [sequence], {min_length: 12}). Returns its msgid. */
static uint64_t ask(pdx_client *client, const char *index, const char *sequence) {
    uint64_t msgid;
    msgpack_packer *params = pdx_client_request(client, "mem.find", 3, &msgid);
    pdx_client_pack_text(params, index);
    msgpack_pack_array(params, 1);
    pdx_client_pack_text(params, sequence);
    msgpack_pack_map(params, 1);
    pdx_client_pack_text(params, "min_length");
    msgpack_pack_int(params, 12);
    return msgid;
}

/* A row is [query_start, query_end, path, path_length, path_start]. */
static void print_rows(const char *sequence, msgpack_object_array rows) {
    for (size_t i = 0; i < rows.size; i++) {
        const msgpack_object *row = rows.ptr[i].via.array.ptr;
        printf("%s\t%" PRIu64 "\t%" PRIu64 "\t%.*s\n", sequence, row[0].via.u64, row[1].via.u64,
               (int)row[2].via.str.size, row[2].via.str.ptr);
    }
}

/* Responses come in any order. Msgids count up, so each says whose it is. */
static bool print_matches(pdx_client *client, const char *index, char **sequences, int count,
                          pdx_error *error) {
    uint64_t first = ask(client, index, sequences[0]);
    for (int i = 1; i < count; i++)
        ask(client, index, sequences[i]);
    for (int i = 0; i < count; i++) {
        pdx_response response;
        if (!pdx_client_receive(client, &response, error))
            return false;
        if (response.failed) {
            *error = response.error;
            return false;
        }
        print_rows(sequences[response.msgid - first], response.result.via.array.ptr[0].via.array);
    }
    return true;
}

int main(int argc, char **argv) {
    if (argc < 4) {
        fputs("usage: mems ADDRESS INDEX SEQUENCE...\n", stderr);
        return 2;
    }
    const pdx_client_options options = {
        .address = argv[1], .token = getenv("PATHDEX_TOKEN"), .retry_ms = 10000};
    pdx_error error;
    pdx_client *client = pdx_client_open(&options, &error);
    bool ok = client && print_nodes(client, argv[2], &error) &&
              print_matches(client, argv[2], argv + 3, argc - 3, &error);
    if (!ok)
        fprintf(stderr, "mems: %s\n", error.message);
    pdx_client_close(client);
    return ok ? 0 : 1;
}
