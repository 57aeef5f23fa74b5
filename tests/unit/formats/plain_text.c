/* What `build st` takes for its text. */
#include "tests/support/indexes.h"

TEST(a_text_is_its_bytes_and_fasta_its_letters) {
    const struct {
        pdx_span file;
        pdx_text_format format;
        pdx_span text; /* with its terminators */
    } cases[] = {
        {BYTES("a\r\n\0b \n\n"), PDX_TEXT_ANY, BYTES("a\r\n\0b \n\0")},
        {BYTES("ab\r\n"), PDX_TEXT_ANY, BYTES("ab\0")},
        {BYTES("\357\273\277Ab\r"), PDX_TEXT_ANY, BYTES("\357\273\277Ab\r\0")},
        {BYTES("# title\n> quote"), PDX_TEXT_ANY, BYTES("# title\n> quote\0")},
        {BYTES(">a\nb\n"), PDX_TEXT_PLAIN, BYTES(">a\nb\0")},
        {BYTES("\x1f\x8b\n"), PDX_TEXT_RAW, BYTES("\x1f\x8b\n\0")},
        {BYTES("\357\273\277\r\n>a x\r\nac\r\nG*\r\n>e\r\n>a\r\nu"), PDX_TEXT_ANY,
         BYTES("ACG*\0U\0")},
        {BYTES("\xff\xfe>\0a\0\n\0c\0"), PDX_TEXT_ANY, BYTES("C\0")},
        {BYTES("@r\nAC\n+\nII\n"), PDX_TEXT_ANY, BYTES("AC\0")},
        {BYTES("@a\nb c\n+"), PDX_TEXT_ANY, BYTES("@a\nb c\n+\0")},
        {BYTES("@r\nAC\n+\nII\n"), PDX_TEXT_FASTA, BYTES("AC\0")},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        pdx_text text = {0};
        assert_ok(
            pdx_text_read(&text, write_bytes("in", cases[i].file), cases[i].format, NULL, &error));
        require(pdx_span_equal(pdx_buffer_view(&text.bytes), cases[i].text), "case %zu gives '%s'",
                i, PDX_SHOW(pdx_buffer_view(&text.bytes)));
        pdx_text_free(&text);
    }
}

TEST(an_empty_or_malformed_text_is_named) {
    const char *const cases[][2] = {
        {"", "in: the text is empty"},
        {"\n", "in: the text is empty"},
        {">a\n>b\n", "in: the text is empty"},
        {">a\nAC\nA1\n", "in:3: '1' is not a letter"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        pdx_text text = {0};
        assert_fails(
            pdx_text_read(&text, write_text("in", cases[i][0]), PDX_TEXT_ANY, NULL, &error),
            PDX_BAD_INPUT, cases[i][1]);
        pdx_text_free(&text);
    }
}
