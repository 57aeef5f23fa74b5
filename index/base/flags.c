#include "index/base/flags.h"

#include <getopt.h>
#include <string.h>

enum { MAX_FLAGS = 48, FIRST_LONG = 256 };

pdx_flag_name pdx_flag_spelling(const pdx_flag *flag) {
    pdx_flag_name name;
    snprintf(name.text, sizeof name.text, "--%s", flag->name);
    for (char *c = name.text; (c = strchr(c, '_')) != NULL;)
        *c = '-';
    return name;
}

static pdx_flag *flag_for(pdx_flag *flags, size_t count, int code) {
    for (size_t i = 0; i < count && code != 0; i++)
        if (code == FIRST_LONG + (int)i || code == flags[i].letter)
            return &flags[i];
    return NULL;
}

static bool refuse(const pdx_flag *flag, const char *word, pdx_error *error) {
    if (flag)
        return pdx_fail(error, PDX_BAD_ARGUMENT, "%s %s", pdx_flag_spelling(flag).text,
                        flag->argument ? "needs a value" : "takes no value");
    if (optopt != 0)
        return pdx_fail(error, PDX_BAD_ARGUMENT, "unknown option '-%c'", optopt);
    return pdx_fail(error, PDX_BAD_ARGUMENT, "unknown option '%s'", word);
}

/* The values of one flag. */
typedef struct collector {
    const pdx_flag *flag;
    const char **values;
    size_t count;
} collector;

static bool parse(pdx_flag *flags, size_t count, int argc, char **argv, collector *kept,
                  pdx_error *error) {
    struct option options[MAX_FLAGS + 1] = {0};
    pdx_flag_name names[MAX_FLAGS];
    char letters[2 * MAX_FLAGS + 1] = "";
    if (count > MAX_FLAGS)
        return pdx_fail(error, PDX_INTERNAL, "more than %d flags", MAX_FLAGS);
    for (size_t i = 0, used = 0; i < count; i++) {
        names[i] = pdx_flag_spelling(&flags[i]);
        options[i] = (struct option){names[i].text + 2, flags[i].argument != NULL, NULL,
                                     FIRST_LONG + (int)i};
        if (flags[i].letter)
            letters[used++] = flags[i].letter;
        if (flags[i].letter && flags[i].argument)
            letters[used++] = ':';
    }
    opterr = optind = 0;
    for (int code; (code = getopt_long(argc, argv, letters, options, NULL)) != -1;) {
        pdx_flag *flag = flag_for(flags, count, code);
        if (!flag)
            return refuse(flag_for(flags, count, optopt), argv[optind - 1], error);
        flag->value = flag->argument ? optarg : "yes";
        if (flag == kept->flag)
            kept->values[kept->count++] = flag->value;
    }
    return true;
}

bool pdx_flags_parse(pdx_flag *flags, size_t count, int argc, char **argv, int *first_operand,
                     pdx_error *error) {
    const bool ok = parse(flags, count, argc, argv, &(collector){0}, error);
    *first_operand = optind;
    return ok;
}

size_t pdx_flags_values(pdx_flag *flags, size_t count, const pdx_flag *repeated, int argc,
                        char **argv, const char **values) {
    collector kept = {repeated, values, 0};
    pdx_error ignored;
    parse(flags, count, argc, argv, &kept, &ignored);
    return kept.count;
}

void pdx_flags_help(const pdx_flag *flags, size_t count, FILE *out) {
    for (const pdx_flag *flag = flags; flag < flags + count; flag++) {
        char letter[] = {'-', flag->letter, ',', 0};
        char words[80];
        snprintf(words, sizeof words, "%s %s", pdx_flag_spelling(flag).text,
                 flag->argument ? flag->argument : "");
        fprintf(out, "  %3s %-22s %s\n", flag->letter ? letter : "", words, flag->help);
    }
}
