/* pathdex info and pathdex verify. */
#include "clients/cli/json.h"
#include "clients/cli/session.h"
#include "index/index.h"

static void write_value(pdx_buffer *out, const msgpack_object *value) {
    pdx_buffer_put(out, '\t');
    cli_tsv_value(out, value);
}

/* A line for each field, and for each entry of one that is a list. */
static void write_table(pdx_buffer *out, const msgpack_object *map) {
    for (size_t i = 0; i < map->via.map.size; i++) {
        const msgpack_object *value = &map->via.map.ptr[i].val;
        bool is_list = value->type == MSGPACK_OBJECT_ARRAY;
        for (size_t line = 0; line < (is_list ? value->via.array.size : 1); line++) {
            pdx_buffer_span(out, pdx_text_of(&map->via.map.ptr[i].key));
            for (size_t f = 0; is_list && f < value->via.array.ptr[line].via.map.size; f++)
                write_value(out, &value->via.array.ptr[line].via.map.ptr[f].val);
            if (!is_list)
                write_value(out, value);
            pdx_buffer_put(out, '\n');
        }
    }
}

/* By way of the map that the method `info` returns, so that the two cannot differ. */
static bool print_info(const pdx_index *index, const char *path, bool json, pdx_error *error) {
    pdx_info info;
    pdx_buffer packed = {0};
    pdx_buffer text = {0};
    msgpack_packer packer = pdx_packer(&packed);
    msgpack_unpacked map;
    msgpack_unpacked_init(&map);
    pdx_index_describe(index, &info);
    pdx_pack_info(&packer, pdx_index_name(path), &info, SIZE_MAX);
    if (packed.failed ||
        msgpack_unpack_next(&map, packed.data, packed.size, NULL) != MSGPACK_UNPACK_SUCCESS) {
        text.failed = true;
    } else if (json) {
        cli_json_write(&text, &map.data);
        pdx_buffer_put(&text, '\n');
    } else {
        write_table(&text, &map.data);
    }
    bool ok = cli_write(&text, error);
    msgpack_unpacked_destroy(&map);
    pdx_buffer_free(&packed);
    pdx_buffer_free(&text);
    return ok;
}

static cli_exit run_info(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {CLI_HELP_FLAG, {"json", 0, NULL, "print one JSON object", NULL}};
    cli_operands paths;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, 1, &paths, &status))
        return status;
    pdx_error error;
    pdx_index *index = pdx_index_open(paths.words[0], &error);
    if (!index && error.status == PDX_IO && !cli_is_index_file(paths.words[0]))
        pdx_error_set(&error, PDX_IO, "%s; for an index of the daemon, use 'pathdex call info %s'",
                      error.message, paths.words[0]);
    bool ok = index && print_info(index, paths.words[0], flags[1].value != NULL, &error);
    pdx_index_close(index);
    return cli_finish(ok, &error);
}

static cli_exit run_verify(const cli_command *command, int argc, char **argv) {
    pdx_flag flags[] = {CLI_HELP_FLAG};
    cli_operands paths;
    cli_exit status;
    if (!cli_parse(command, flags, PDX_COUNT(flags), argc, argv, 1, SIZE_MAX, &paths, &status))
        return status;
    for (size_t i = 0; i < paths.count; i++) {
        pdx_error error;
        pdx_index *index = pdx_index_open(paths.words[i], &error);
        if (index)
            printf("%s: ok (%s, checksum %s)\n", paths.words[i], index->kind->name,
                   index->checksum);
        else
            status = cli_finish(false, &error);
        pdx_index_close(index);
    }
    return status;
}

const cli_command cli_info = {
    .name = "info",
    .operands = "NAME.pdx",
    .summary = "Show an index's sizes, build options and checksum",
    .example = "covid.pdx",
    .run = run_info,
};

const cli_command cli_verify = {
    .name = "verify",
    .operands = "NAME.pdx...",
    .summary = "Check every byte of an index file",
    .example = "covid.pdx",
    .run = run_verify,
};
