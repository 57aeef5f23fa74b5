#include "tests/fuzz/common/readers.h"

#include <stdlib.h>

#include "tests/support/all_queries.h"
#include "tests/support/encodings.h"

enum { MAX_CHOICES = 128 };

static const sample *choices[MAX_CHOICES];
static size_t choice_count;

static void add_seeds(const sample *which) {
    pdx_buffer text = sample_text(which);
    fuzz_seed(2 * choice_count + 1, pdx_buffer_view(&text));
    /* The input layer is the same for every format. */
    for (packing how = AS_IT_IS; how < (choice_count == 0 ? PACKINGS : AS_IT_IS + 1); how++) {
        pdx_buffer packed = {0};
        append_packed(&packed, pdx_buffer_view(&text), how);
        fuzz_seed(2 * choice_count, pdx_buffer_view(&packed));
        pdx_buffer_free(&packed);
    }
    pdx_buffer_free(&text);
}

/* Formats that are only recognised, so that no sample has them. */
static void add_refused_seeds(void) {
    static const char *const texts[] = {
        "% x\n*Vertices 2\n",
        "/* x */ Version 1\ngraph [\n]",
        "3 2\n0 2 1 2\n1 0\n2 0\n",
        "1 a\n2 b\n#\n1 2\n",
        "# a\nb 0.5\n# b\nc\n",
        "a 1\nb {}\nb 0\n",
        "dl n=2\n",
        "graph TD\na --> b\n",
        "<r:x>\n</r:x>",
        ",a,b\na,0,1\nb,0,0\n",
        "0 1 0\n0 0 1\n0 0 0\n",
        "[{\"a\": 1}]",
    };
    for (size_t i = 0; i < PDX_COUNT(texts); i++)
        fuzz_seed(0, pdx_span_of(texts[i]));
}

void readers_prepare(const char *kind) {
    if (strcmp(kind, "join") == 0)
        add_refused_seeds();
    for (const sample *each = samples; each < samples + sample_count; each++)
        if (strcmp(each->kind, kind) == 0) {
            add_seeds(each);
            choices[choice_count++] = each;
        }
}

void readers_seed_file(size_t first, const char *name) {
    const char *folder = getenv("PATHDEX_INPUTS");
    char bytes[4096];
    snprintf(bytes, sizeof bytes, "%s/%s", folder ? folder : "", name);
    FILE *file = folder ? fopen(bytes, "rb") : NULL;
    fuzz_require(file || !folder, name);
    if (!file)
        return;
    fuzz_seed(first, (pdx_span){bytes, fread(bytes, 1, sizeof bytes, file)});
    fclose(file);
}

void readers_build(const sample *which, pdx_span input, const char *words) {
    char more[128];
    uint64_t digest = input.size;
    snprintf(more, sizeof more, "--no-compress -o x.pdx %s", words);
    sample_write(which, input);
    cli_exit status = sample_build(which, more);
    fuzz_require(status != CLI_USAGE, which->files);
    if (status != CLI_DONE)
        return;
    pdx_error error;
    pdx_index *index = pdx_index_open("x.pdx", &error);
    fuzz_require((index && exercise(index, input, &digest, &error)) ||
                     error.status == PDX_NO_MEMORY,
                 error.message);
    pdx_index_close(index);
}

void readers_try(pdx_span input) {
    uint64_t first = fuzz_take(&input, 1);
    const sample *which = choices[first / 2 % choice_count];
    char format[64];
    snprintf(format, sizeof format, "--format %s", which->format);
    readers_build(which, input, first % 2 ? format : "");
}
