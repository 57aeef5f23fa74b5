#include "server/config/config.h"

#include <inttypes.h>
#include <stdlib.h>
#include <strings.h>
#include <uv.h>

#include "protocol/address.h"
#include "protocol/frame.h"
#include "server/config/config_file.h"
#include "server/monitor/log.h"

typedef enum setting_type {
    ADDRESSES,
    ADDRESS,
    PATH,
    SWITCH,
    NUMBER,
    SIZE,
    MODE,
    LEVEL
} setting_type;

typedef struct setting {
    const char *name;
    size_t offset;
    bool is_fixed; /* until a restart */
    setting_type type;
    uint64_t least, most;
    const char *fallback;
    const char *help;
} setting;

#define FIELD(name) #name, offsetof(pdx_config, name), false
#define FIXED(name) #name, offsetof(pdx_config, name), true
#define TIME NUMBER, 0, UINT32_MAX
#define KIB UINT64_C(1024)
#define GIB (KIB * KIB * KIB)
#define PIB (KIB * KIB * GIB)

enum { MAX_THREADS = 1024, MAX_LOOPS = 64, CORES_PER_LOOP = 4 };

static const setting settings[] = {
    {FIXED(listen), ADDRESSES, 0, 0, PDX_DEFAULT_ADDRESS, "or unix:PATH, or several with commas"},
    {FIXED(socket_mode), MODE, 0, 0777, "660", "permissions of a Unix socket"},
    {FIXED(http), ADDRESS, 0, 0, NULL, "where to serve /metrics, /healthz and /readyz"},
    {FIELD(token_file), PATH, 0, 0, NULL, "the tokens that clients must present"},
    {FIELD(tls_certificate), PATH, 0, 0, NULL, "serve TCP through TLS, with this PEM chain"},
    {FIELD(tls_key), PATH, 0, 0, NULL, "the certificate's PEM key"},
    {FIELD(allow_remote), SWITCH, 0, 1, "no",
     "listen beyond loopback without tokens: anybody may query"},
    {FIXED(threads), NUMBER, 1, MAX_THREADS, NULL, "query workers (default: one a core)"},
    {FIXED(loops), NUMBER, 1, MAX_LOOPS, NULL, "socket threads (default: one for four cores)"},
    {FIELD(max_index_memory), SIZE, 0, PIB, "0", "all indexes in memory; 0 for no limit"},
    {FIELD(mmap), SWITCH, 0, 1, "no", "map uncompressed indexes in place of reading them"},
    {FIELD(mlock), SWITCH, 0, 1, "no", "keep indexes from being paged out"},
    {FIELD(max_request), SIZE, KIB, 2 * GIB, "64M", "bytes in a request"},
    {FIELD(max_elements), NUMBER, 64, UINT32_MAX, "8000000", "elements in a request"},
    {FIELD(max_nesting), NUMBER, 4, PDX_MAX_NESTING, "16", "lists and maps inside each other"},
    {FIELD(max_reply), SIZE, KIB, 2 * GIB, "256M", "bytes in the answer to a query"},
    {FIELD(max_buffers), SIZE, 1024 * KIB, PIB, "2G", "all requests and replies held"},
    {FIELD(max_clients), NUMBER, 1, 1000000, "10000", "open connections"},
    {FIELD(max_pipeline), NUMBER, 1, 1000000, "256", "unanswered requests read from one client"},
    {FIELD(max_queue), NUMBER, 1, UINT32_MAX, "16384", "queries of all clients that wait or run"},
    {FIELD(timeout_ms), TIME, "60000", "time for one query; 0 for no limit"},
    {FIELD(shutdown_ms), TIME, "5000", "time for queries to end after SIGTERM"},
    {FIELD(auth_timeout_ms), TIME, "10000", "time for a client to present its token"},
    {FIELD(idle_timeout_ms), TIME, "0", "time for a client to be silent; 0 for no limit"},
    {FIELD(read_timeout_ms), TIME, "60000", "time for a request, or each 64 KiB of it, to come"},
    {FIELD(write_timeout_ms), TIME, "300000", "time for a client to read none of its replies"},
    {FIELD(log_level), LEVEL, 0, 0, "info", "error, warning, info or debug"},
    {FIELD(slow_ms), TIME, "100", "requests that take this long enter the slowlog"},
};

_Static_assert(PDX_COUNT(settings) == PDX_SETTINGS, "PDX_SETTINGS counts the table");

static bool is_text(const setting *which) {
    return which->type <= PATH;
}

static void *field_of(const pdx_config *config, const setting *which) {
    return (char *)config + which->offset;
}

void pdx_config_free(pdx_config *config) {
    for (const setting *each = settings; each < settings + PDX_SETTINGS; each++)
        if (is_text(each))
            pdx_free(*(char **)field_of(config, each));
    for (size_t i = 0; i < config->indexes.count; i++)
        pdx_free(config->indexes.items[i]);
    pdx_free(config->indexes.items);
}

void pdx_config_flags(pdx_flag *flags) {
    static const char *const arguments[] = {
        [ADDRESSES] = "HOST:PORT", [ADDRESS] = "HOST:PORT", [PATH] = "FILE",
        [SWITCH] = NULL,           [NUMBER] = "N",          [SIZE] = "SIZE",
        [MODE] = "OCTAL",          [LEVEL] = "WORD"};
    for (size_t i = 0; i < PDX_SETTINGS; i++)
        flags[i] = (pdx_flag){.name = settings[i].name,
                              .argument = arguments[settings[i].type],
                              .help = settings[i].help};
}

/* Gives the place of the word in a list that ends in NULL. */
static bool parse_word(const char *text, const char *const *words, uint64_t *place) {
    for (*place = 0; words[*place]; ++*place)
        if (strcasecmp(text, words[*place]) == 0)
            return true;
    return false;
}

static bool parse_mode(const char *text, uint64_t *value) {
    size_t digits = strspn(text, "01234567");
    *value = strtoull(text, NULL, 8);
    return digits > 0 && text[digits] == 0;
}

static bool parse_number(const setting *which, const char *text, uint64_t *value,
                         pdx_error *error) {
    static const char *const switches[] = {"no", "yes", "false", "true", "off",
                                           "on", "0",   "1",     NULL};
    static const char *const levels[] = {"error", "warning", "info", "debug", NULL};
    if (which->type == SWITCH) {
        bool known = parse_word(text, switches, value);
        *value %= 2;
        return known ||
               pdx_fail_argument(error, "%s must be yes or no, not '%s'", which->name, text);
    }
    if (which->type == LEVEL)
        return parse_word(text, levels, value) ||
               pdx_fail_argument(error, "%s must be %s, not '%s'", which->name, which->help, text);
    if (which->type == MODE)
        return (parse_mode(text, value) && *value <= which->most) ||
               pdx_fail_argument(error, "%s must be octal, like 660, not '%s'", which->name, text);
    bool parsed =
        (which->type == SIZE ? pdx_parse_size : pdx_parse_number)(pdx_span_of(text), value);
    return (parsed && *value >= which->least && *value <= which->most) ||
           pdx_fail_argument(error, "%s must be %s from %" PRIu64 " to %" PRIu64 ", not '%s'",
                             which->name, which->type == SIZE ? "a size, like 64M," : "a number",
                             which->least, which->most, text);
}

static bool check_text(const setting *which, const char *text, pdx_error *error) {
    pdx_addresses list;
    if (which->type == PATH)
        return text[0] != 0 || pdx_fail_argument(error, "%s needs a file", which->name);
    if (!pdx_addresses_parse(&list, text, error))
        return false;
    for (size_t i = 0; i < list.count; i++)
        if (list.items[i].tls)
            return pdx_fail_argument(error, "%s takes no tls://; tls_certificate turns TLS on",
                                     which->name);
    return which->type == ADDRESSES || list.count == 1 ||
           pdx_fail_argument(error, "%s takes one address", which->name);
}

static char *path_from(pdx_span folder, const char *path, pdx_error *error) {
    return pdx_format(error, "%.*s%s", path[0] == '/' ? 0 : (int)folder.size, folder.data, path);
}

static bool apply(pdx_config *config, const setting *which, pdx_span folder, const char *text,
                  pdx_error *error) {
    if (!is_text(which))
        return parse_number(which, text, field_of(config, which), error);
    char **field = field_of(config, which);
    if (!check_text(which, text, error))
        return false;
    pdx_free(*field);
    *field = path_from(which->type == PATH ? folder : pdx_span_of(""), text, error);
    return *field != NULL;
}

static bool add_index(pdx_config *config, pdx_span folder, const char *path, pdx_error *error) {
    if (path[0] == 0)
        return pdx_fail(error, PDX_BAD_ARGUMENT, "index needs a file or a folder");
    if (!pdx_reserve(&config->indexes, config->indexes.count + 1, error))
        return false;
    char *full = path_from(folder, path, error);
    if (full)
        config->indexes.items[config->indexes.count++] = full;
    return full != NULL;
}

/* As in the sample file, or as --help shows it. */
static bool is_key_of(const setting *which, const char *key) {
    pdx_flag_name flag = pdx_flag_spelling(&(pdx_flag){.name = which->name});
    return strcmp(which->name, key) == 0 || strcmp(flag.text + strlen("--"), key) == 0;
}

/* The key "index" adds a file or a folder; any other replaces its value. */
static bool set(void *config, pdx_span folder, const char *key, const char *value,
                pdx_error *error) {
    if (strcmp(key, "index") == 0)
        return add_index(config, folder, value, error);
    for (const setting *each = settings; each < settings + PDX_SETTINGS; each++)
        if (is_key_of(each, key))
            return apply(config, each, folder, value, error);
    return pdx_fail(error, PDX_BAD_ARGUMENT, "unknown setting '%s'; 'pathdexd --help' lists them",
                    key);
}

bool pdx_config_keep_fixed(pdx_config *config, const pdx_config *running, pdx_texts *names,
                           pdx_error *error) {
    for (const setting *each = settings; each < settings + PDX_SETTINGS; each++) {
        bool differs = false;
        if (each->is_fixed && is_text(each)) {
            char **text = field_of(config, each);
            const char *kept = *(char **)field_of(running, each);
            differs = *text && kept ? strcmp(*text, kept) != 0 : *text != kept;
            pdx_free(*text);
            *text = kept ? pdx_format(error, "%s", kept) : NULL;
            if (kept && !*text)
                return false;
        } else if (each->is_fixed) {
            uint64_t *number = field_of(config, each);
            differs = *number != *(uint64_t *)field_of(running, each);
            *number = *(uint64_t *)field_of(running, each);
        }
        if (differs && !pdx_texts_add(names, pdx_span_of(each->name), error))
            return false;
    }
    return true;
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

static bool apply_flags(pdx_config *config, const pdx_flag *flags, pdx_error *error) {
    for (size_t i = 0; flags && i < PDX_SETTINGS; i++)
        if (flags[i].value && !apply(config, &settings[i], pdx_span_of(""), flags[i].value, error))
            return false;
    return true;
}

bool pdx_config_check_flags(const pdx_flag *flags, pdx_error *error) {
    pdx_config config = {0};
    bool ok = apply_flags(&config, flags, error);
    pdx_config_free(&config);
    return ok;
}

bool pdx_config_load(pdx_config *config, const pdx_config_source *source, pdx_error *error) {
    size_t cores = uv_available_parallelism();
    *config =
        (pdx_config){.threads = pdx_min(cores, MAX_THREADS),
                     .loops = pdx_min((cores + CORES_PER_LOOP - 1) / CORES_PER_LOOP, MAX_LOOPS)};
    for (const setting *each = settings; each < settings + PDX_SETTINGS; each++)
        if (each->fallback && !apply(config, each, pdx_span_of(""), each->fallback, error))
            return false;
    if ((source->file && !pdx_config_file_read(source->file, set, config, error)) ||
        !apply_flags(config, source->flags, error))
        return false;
    for (const char *const *path = source->indexes; path && *path; path++)
        if (!add_index(config, pdx_span_of(""), *path, error))
            return false;
    if (source->quiet)
        config->log_level = pdx_min(config->log_level, PDX_LOG_WARNING);
    return true;
}
