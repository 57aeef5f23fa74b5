/* The input layer: compression, encodings and line ends. */
#include "index/formats/io/lines.h"

#include <stdlib.h>

#include "tests/support/encodings.h"
#include "tests/support/test.h"

/* The lines, each ended by \n, or NULL and `error`. */
static const char *lines_of(pdx_span bytes) {
    pdx_lines lines;
    pdx_buffer all = {0};
    pdx_read read = PDX_READ_FAILED;
    if (pdx_lines_open(&lines, write_bytes("in.txt", bytes), NULL, &error)) {
        for (pdx_span line; (read = pdx_lines_next(&lines, &line, &error)) == PDX_READ_ONE;) {
            pdx_buffer_span(&all, line);
            pdx_buffer_put(&all, '\n');
        }
    }
    pdx_lines_close(&lines);
    const char *text = keep_text(&all);
    return read == PDX_READ_END ? text : NULL;
}

static void assert_lines(pdx_span bytes, const char *wanted) {
    const char *got = lines_of(bytes);
    assert_ok(got);
    require(strcmp(got, wanted) == 0, "got '%.80s', wanted '%.80s'", got, wanted);
}

static pdx_span join(pdx_span a, pdx_span b) {
    pdx_buffer both = {0};
    pdx_buffer_span(&both, a);
    pdx_buffer_span(&both, b);
    return (pdx_span){keep_text(&both), a.size + b.size};
}

static pdx_span compressed(packing codec, const char *text) {
    pdx_buffer packed = {0};
    append_packed(&packed, pdx_span_of(text), codec);
    size_t size = packed.size;
    return (pdx_span){keep_text(&packed), size};
}

TEST(every_line_end_gives_the_same_lines) {
    const char *const files[] = {"a\n\nb c\n", "a\r\n\r\nb c\r\n", "a\r\rb c\r", "a\n\r\nb c",
                                 "\357\273\277a\n\n\357\273\277b c\n"};
    for (size_t i = 0; i < PDX_COUNT(files); i++)
        assert_lines(pdx_span_of(files[i]), "a\n\nb c\n");
    assert_lines(pdx_span_of(""), "");
    /* With three bytes a line, some CRLF lies across the end of every kind of buffer. */
    assert_lines(pdx_span_of(repeat("x\r\n", 200000)), repeat("x\n", 200000));
}

TEST(utf16_becomes_utf8) {
    pdx_buffer wide = {0};
    for (size_t i = 0; i < 30000; i++)
        pdx_buffer_append(&wide, "\xe9\0\x3e\xd8\xec\xdd\r\0\n\0", 10);
    size_t size = wide.size;
    pdx_span file = join(pdx_span_of("\xff\xfe"), (pdx_span){keep_text(&wide), size});
    assert_lines(file, repeat("é🧬\n", 30000));
    assert_lines((pdx_span){"\xfe\xff\0a\0\n\0b", 8}, "a\nb\n");
    assert_lines((pdx_span){"a\0b\0\n\0", 6}, "ab\n");
    assert_fails(lines_of((pdx_span){"\xff\376a\0\n\0b", 7}), PDX_BAD_INPUT,
                 "in.txt:2: the text is not valid UTF-16LE");
}

TEST(utf16_without_a_mark_may_start_in_any_script) {
    assert_lines(BYTES("\x2d\x4e\x87\x65\x2d\x4e\x87\x65\x2d\x4e\x87\x65\n\0a\0"),
                 "中文中文中文\na\n");
    assert_lines(BYTES("\x04\x34\x04\x30\0\r\0\n"), "да\n");
    assert_fails(lines_of(BYTES("a b\nc\0\n\0d e\n")), PDX_BAD_INPUT,
                 "in.txt:2: the line holds NUL");
}

TEST(latin1_becomes_utf8) {
    assert_lines(pdx_span_of("caf\xe9 é\n\x80\x81\x9f\xff"), "café é\n€\xc2\x81Ÿÿ\n");
    /* Characters lie across the ends of buffers, and plain buffers come between the others. */
    const char *plain = repeat("abc\n", 50000);
    assert_lines(
        pdx_span_of(
            format("%s%s\xe9%s\n%s\xe9", repeat("€a\n", 70000), plain, repeat("a", 200000), plain)),
        format("%s%sé%s\n%sé\n", repeat("€a\n", 70000), plain, repeat("a", 200000), plain));
}

TEST(a_reader_may_keep_the_bytes) {
    pdx_lines lines;
    pdx_span line;
    assert_ok(pdx_lines_open(&lines, write_bytes("in", BYTES("a\xe9\0\n\xe9\0")), NULL, &error));
    lines.keeps_bytes = true;
    assert_ok(pdx_lines_next(&lines, &line, &error) == PDX_READ_ONE);
    assert_true(pdx_span_equal(line, BYTES("a\xe9\0")));
    assert_ok(pdx_lines_next(&lines, &line, &error) == PDX_READ_ONE);
    assert_true(pdx_span_equal(line, BYTES("\xe9\0")));
    pdx_lines_close(&lines);
}

TEST(compressed_files_may_be_joined) {
    const char *first = format("%s\n", random_text(400000, "ACGTACGTACGT\n"));
    for (packing codec = AS_GZIP; codec <= AS_ZSTD; codec++)
        assert_lines(join(join(compressed(codec, first), compressed(codec, "last\n")),
                          compressed(codec, "")),
                     format("%slast\n", first));
}

TEST(a_compressed_file_that_is_cut_is_an_error) {
    for (packing codec = AS_GZIP; codec <= AS_ZSTD; codec++) {
        pdx_span file = compressed(codec, random_text(600, "ACGT\n"));
        for (size_t size = 6; size < file.size; size++)
            assert_fails(lines_of((pdx_span){file.data, size}), PDX_BAD_INPUT, "is cut short");
        assert_fails(lines_of(join(file, pdx_span_of("some other bytes"))), PDX_BAD_INPUT,
                     "is damaged");
    }
}

/* A member of gzip with the extra field of BGZF. No reader here needs the size in that field. */
static pdx_span bgzf_block(const char *text) {
    return join(BYTES("\x1f\x8b\x08\x04\0\0\0\0\0\x03\x06\0BC\x02\0\0\0"),
                pdx_span_skip(compressed(AS_GZIP, text), 10));
}

TEST(bgzf_that_is_cut_between_blocks_is_an_error) {
    const pdx_span cut = join(bgzf_block("a\n"), bgzf_block("b\n"));
    const pdx_span whole = join(cut, bgzf_block(""));
    const pdx_span plain = compressed(AS_GZIP, "c\n");
    assert_lines(whole, "a\nb\n");
    assert_lines(join(whole, plain), "a\nb\nc\n");
    const pdx_span files[] = {cut, join(whole, cut), join(plain, cut), join(cut, BYTES("\0\0\0"))};
    for (size_t i = 0; i < PDX_COUNT(files); i++)
        assert_fails(lines_of(files[i]), PDX_BAD_INPUT, "it lacks the block that ends BGZF");
}

TEST(zstd_may_have_skippable_frames_of_every_kind) {
    const pdx_span frame = compressed(AS_ZSTD, "a\n");
    for (char kind = 0x50; kind < 0x60; kind++) {
        const pdx_span skipped = join((pdx_span){&kind, 1}, BYTES("\x2a\x4d\x18\3\0\0\0xyz"));
        const pdx_span file = join(join(join(skipped, frame), join(skipped, frame)), skipped);
        assert_lines(file, "a\na\n");
        assert_fails(lines_of((pdx_span){file.data, file.size - 1}), PDX_BAD_INPUT, "cut short");
    }
}

/* A block may have code tables that it never uses, and a change there does no harm. */
TEST(a_changed_byte_of_bzip2_never_gives_other_lines) {
    const char *text = format("%s\n", random_text(600, "ACGT\n"));
    pdx_span file = compressed(AS_BZIP2, text);
    size_t refused = 0;
    for (size_t at = 10; at < file.size; at++) {
        ((char *)file.data)[at] ^= (char)0xff;
        const char *lines = lines_of(file);
        assert_true(lines ? strcmp(lines, text) == 0 : error.status == PDX_BAD_INPUT);
        refused += !lines;
        ((char *)file.data)[at] ^= (char)0xff;
    }
    assert_true(refused > file.size / 2);
}

TEST(text_may_start_as_bzip2_does) {
    assert_lines(pdx_span_of("BZh9 BZh1\n"), "BZh9 BZh1\n");
}

TEST(what_is_not_text_is_named) {
    assert_fails(lines_of(pdx_span_of("PK\3\4....")), PDX_BAD_INPUT, "in.txt: zip");
    assert_fails(lines_of((pdx_span){keep(calloc(1000000, 1)), 1000000}), PDX_BAD_INPUT,
                 "in.txt:1: the line holds NUL bytes");
}
