/* pathdexd: its command line. */

#include "index/base/file_io.h"
#include "server/daemon.h"
#include "server/monitor/log.h"

enum { CONFIG, STDIO, QUIET, HELP, VERSION, OWN_FLAGS, ALL_FLAGS = OWN_FLAGS + PDX_SETTINGS };
enum { EXIT_DONE, EXIT_FAILED, EXIT_USAGE };

static void print_help(const pdx_flag *flags) {
    puts("Usage: pathdexd [options] [NAME.pdx | FOLDER]...\n\n"
         "Keeps the indexes in memory and answers MessagePack-RPC, on 127.0.0.1:7739 by default.\n"
         "Example: pathdexd covid.pdx\n\nOptions:");
    pdx_flags_help(flags, OWN_FLAGS, stdout);
    puts("\nSettings, which are also the keys of the file, with _ for -:");
    pdx_flags_help(flags + OWN_FLAGS, PDX_SETTINGS, stdout);
}

static int usage_error(const pdx_error *error) {
    pdx_log(PDX_LOG_ERROR, "%s", error->message);
    fputs("Try 'pathdexd --help'.\n", stderr);
    return EXIT_USAGE;
}

static int run(const pdx_flag *flags, char **paths) {
    const pdx_config_source source = {flags[CONFIG].value, flags + OWN_FLAGS,
                                      (const char *const *)paths, flags[QUIET].value != NULL};
    pdx_error error;
    if (!pdx_config_check_flags(source.flags, &error))
        return usage_error(&error);
    /* Large buffers come and go with every batch, and fresh pages for each would all fault. */
    pdx_memory_keep_freed(4 << 20, 16 << 20);
    if (pdx_daemon_run(&source, flags[STDIO].value != NULL, &error))
        return EXIT_DONE;
    pdx_log(PDX_LOG_ERROR, "%s", error.message);
    return EXIT_FAILED;
}

int main(int argc, char **argv) {
    pdx_flag flags[ALL_FLAGS] = {
        [CONFIG] = {"config", 'c', "FILE", "read settings from a file; flags override it", NULL},
        [STDIO] = {"stdio", 0, NULL, "serve one client on standard input and output", NULL},
        [QUIET] = {"quiet", 'q', NULL, "log only problems", NULL},
        [HELP] = {"help", 'h', NULL, "show this help", NULL},
        [VERSION] = {"version", 0, NULL, "show the version", NULL},
    };
    pdx_reserve_standard_streams();
    pdx_config_flags(flags + OWN_FLAGS);
    pdx_error error;
    int first_path;
    if (!pdx_flags_parse(flags, ALL_FLAGS, argc, argv, &first_path, &error))
        return usage_error(&error);
    if (flags[HELP].value) {
        print_help(flags);
        return EXIT_DONE;
    }
    if (flags[VERSION].value) {
        puts("pathdexd " PDX_VERSION);
        return EXIT_DONE;
    }
    return run(flags, argv + first_path);
}
