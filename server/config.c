#include "server/config.h"

#include <ini.h>
#include <inttypes.h>
#include <strings.h>
#include <uv.h>

#include "index/formats/lines.h"
#include "protocol/address.h"
#include "protocol/frame.h"

typedef enum setting_type { ADDRESS, SWITCH, NUMBER, SIZE } setting_type;

typedef struct setting {
    const char *name;
    size_t offset;
    setting_type type;
    uint64_t least, most;
    const char *fallback;
    const char *help;
} setting;

#define FIELD(name) #name, offsetof(pdx_config, name)
#define KIB UINT64_C(1024)
#define GIB (KIB * KIB * KIB)

enum { MAX_THREADS = 1024, MAX_LINE = 8192 };

static const setting settings[] = {
    {FIELD(listen), ADDRESS, 0, 0, PDX_DEFAULT_ADDRESS, "where to listen; port 0 picks a free one"},
    {FIELD(allow_remote), SWITCH, 0, 1, "no", "let anybody who reaches a non-loopback host query"},
    {FIELD(threads), NUMBER, 1, MAX_THREADS, NULL, "query workers (default: one a core)"},
    {FIELD(max_request), SIZE, KIB, 2 * GIB, "64M", "bytes in a request"},
    {FIELD(max_elements), NUMBER, 64, UINT32_MAX, "8000000", "elements in a request"},
    {FIELD(max_nesting), NUMBER, 4, PDX_MAX_NESTING, "16", "lists and maps inside each other"},
    {FIELD(max_reply), SIZE, KIB, 2 * GIB, "256M", "bytes in the answer to a query"},
    {FIELD(max_buffers), SIZE, 1024 * KIB, KIB *KIB *GIB, "2G", "all requests and replies held"},
    {FIELD(max_clients), NUMBER, 1, 1000000, "10000", "open connections"},
    {FIELD(max_pipeline), NUMBER, 1, 1000000, "256", "unanswered requests read from one client"},
    {FIELD(timeout_ms), NUMBER, 0, UINT32_MAX, "60000", "time for one query; 0 for no limit"},
    {FIELD(shutdown_ms), NUMBER, 0, UINT32_MAX, "5000", "time for queries to end after SIGTERM"},
};

_Static_assert(PDX_COUNT(settings) == PDX_SETTINGS, "PDX_SETTINGS counts the table");

bool pdx_config_init(pdx_config *config, pdx_error *error) {
    *config = (pdx_config){.threads = pdx_min(uv_available_parallelism(), MAX_THREADS)};
    for (const setting *each = settings; each < settings + PDX_SETTINGS; each++)
        if (each->fallback && !pdx_config_set(config, each->name, each->fallback, error))
            return false;
    return true;
}

void pdx_config_free(pdx_config *config) {
    pdx_free(config->listen);
    for (size_t i = 0; i < config->indexes.count; i++)
        pdx_free(config->indexes.items[i]);
    pdx_free(config->indexes.items);
}

void pdx_config_flags(pdx_flag *flags) {
    static const char *const arguments[] = {
        [ADDRESS] = "HOST:PORT", [SWITCH] = NULL, [NUMBER] = "N", [SIZE] = "SIZE"};
    for (size_t i = 0; i < PDX_SETTINGS; i++)
        flags[i] = (pdx_flag){.name = settings[i].name,
                              .argument = arguments[settings[i].type],
                              .help = settings[i].help};
}

static bool parse_switch(const char *text, uint64_t *value) {
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
    for (size_t i = 0; i < PDX_COUNT(words); i++) {
        *value = i % 2;
        if (strcasecmp(text, words[i]) == 0)
            return true;
    }
    return false;
}

static bool apply(pdx_config *config, const setting *which, const char *text, pdx_error *error) {
    char *field = (char *)config + which->offset;
    if (which->type == ADDRESS) {
        char *copy = NULL;
        if (!pdx_address_parse(&(pdx_address){0}, text, error) ||
            !(copy = pdx_format(error, "%s", text)))
            return false;
        pdx_free(*(char **)field);
        *(char **)field = copy;
        return true;
    }
    uint64_t *value = (uint64_t *)field;
    if (which->type == SWITCH)
        return parse_switch(text, value) ||
               pdx_fail(error, PDX_BAD_ARGUMENT, "%s must be yes or no, not '%s'", which->name,
                        text);
    bool parsed =
        (which->type == SIZE ? pdx_parse_size : pdx_parse_number)(pdx_span_of(text), value);
    return (parsed && *value >= which->least && *value <= which->most) ||
           pdx_fail(error, PDX_BAD_ARGUMENT,
                    "%s must be %s from %" PRIu64 " to %" PRIu64 ", not '%s'", which->name,
                    which->type == SIZE ? "a size, like 64M," : "a number", which->least,
                    which->most, text);
}

static bool add_index(pdx_config *config, pdx_span folder, const char *path, pdx_error *error) {
    if (path[0] == 0)
        return pdx_fail(error, PDX_BAD_ARGUMENT, "index needs a file or a folder");
    if (!pdx_reserve(&config->indexes, config->indexes.count + 1, error))
        return false;
    char *full =
        pdx_format(error, "%.*s%s", path[0] == '/' ? 0 : (int)folder.size, folder.data, path);
    if (full)
        config->indexes.items[config->indexes.count++] = full;
    return full != NULL;
}

bool pdx_config_set(pdx_config *config, const char *key, const char *value, pdx_error *error) {
    if (strcmp(key, "index") == 0)
        return add_index(config, pdx_span_of(""), value, error);
    for (const setting *each = settings; each < settings + PDX_SETTINGS; each++)
        if (strcmp(each->name, key) == 0)
            return apply(config, each, value, error);
    return pdx_fail(error, PDX_BAD_ARGUMENT, "unknown setting '%s'; 'pathdexd --help' lists them",
                    key);
}

bool pdx_config_fit_budget(pdx_config *config) {
    /* A request is held as read, as kept and as encoded; an unpacked element takes 24 bytes. */
    uint64_t bytes = config->max_buffers / 8;
    uint64_t elements = config->max_buffers / 256;
    bool lowers =
        config->max_request > bytes || config->max_reply > bytes || config->max_elements > elements;
    config->max_request = pdx_min(config->max_request, bytes);
    config->max_reply = pdx_min(config->max_reply, bytes);
    config->max_elements = pdx_min(config->max_elements, elements);
    return lowers;
}

typedef struct config_reader {
    pdx_config *config;
    pdx_span folder;
    pdx_lines lines;
    pdx_error *error;
    bool failed;
} config_reader;

/* Feeds inih from the input layer. Lines are trimmed, or an indented one would continue a value. */
static char *next_line(char *into, int room, void *context) {
    config_reader *in = context;
    pdx_span line;
    pdx_read read = in->failed ? PDX_READ_FAILED : pdx_lines_next(&in->lines, &line, in->error);
    if (read == PDX_READ_ONE) {
        line = pdx_span_trim(line);
        if (line.size + 2 < (size_t)room && !memchr(line.data, 0, line.size)) {
            snprintf(into, (size_t)room, "%.*s", (int)line.size, line.data);
            /* A no-break space, as text pasted from a web page has. */
            for (char *blank = into; (blank = strstr(blank, "\xc2\xa0")) != NULL;)
                blank[0] = blank[1] = ' ';
            return into;
        }
        pdx_lines_set_error(&in->lines, in->lines.number, in->error,
                            "the line has a NUL byte, or more than %d bytes", room - 3);
    }
    in->failed = read != PDX_READ_END;
    return NULL;
}

static int take_setting(void *context, const char *section, const char *key, const char *value) {
    config_reader *in = context;
    char unquoted[MAX_LINE];
    size_t size = strlen(value);
    (void)section;
    if (size >= 2 && value[0] == '"' && value[size - 1] == '"') {
        snprintf(unquoted, sizeof unquoted, "%.*s", (int)size - 2, value + 1);
        value = unquoted;
    }
    in->failed = !(strcmp(key, "index") == 0 ? add_index(in->config, in->folder, value, in->error)
                                             : pdx_config_set(in->config, key, value, in->error));
    if (in->failed)
        pdx_lines_locate(&in->lines, in->lines.number, in->error);
    return true;
}

bool pdx_config_read(pdx_config *config, const char *path, pdx_error *error) {
    static char comment_marks[] = ";#";
    const char *slash = strrchr(path, '/');
    config_reader in = {
        .config = config, .folder = {path, slash ? (size_t)(slash - path) + 1 : 0}, .error = error};
    ini_max_line = MAX_LINE;
    ini_inline_comment_prefixes = comment_marks;
    bool ok = pdx_lines_open(&in.lines, path, NULL, error);
    int bad_line = ok ? ini_parse_stream(next_line, &in, take_setting, &in) : 0;
    if (bad_line != 0)
        ok = pdx_lines_fail_at(&in.lines, (uint64_t)bad_line, error, "expected 'key = value'");
    pdx_lines_close(&in.lines);
    return ok && !in.failed;
}
