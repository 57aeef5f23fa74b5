/* Numbers, UTF-8, escaping and the name table. */
#include <errno.h>

#include "index/base/names.h"
#include "tests/support/test.h"

TEST(sizes_take_units_and_refuse_all_else) {
    const struct {
        const char *text;
        uint64_t value;
    } good[] = {
        {"0", 0}, {"12B", 12}, {"64M", 64 << 20}, {"1 kib", 1024}, {"2GB", UINT64_C(2) << 30}};
    const char *const bad[] = {"", "M", "-1", "1.5G", "64Q", "18446744073709551616", "99999999T"};
    uint64_t value;
    for (size_t i = 0; i < PDX_COUNT(good); i++) {
        assert_true(pdx_parse_size(pdx_span_of(good[i].text), &value));
        assert_int_equal(value, good[i].value);
    }
    for (size_t i = 0; i < PDX_COUNT(bad); i++)
        assert_false(pdx_parse_size(pdx_span_of(bad[i]), &value));
}

TEST(excerpts_are_one_line_of_utf8) {
    assert_string_equal(PDX_SHOW(pdx_span_of("Zürich 🧬")), "Zürich 🧬");
    assert_string_equal(PDX_SHOW(pdx_span_of("a\nb\033[0m\xe9")), "a\\x0ab\\x1b[0m\\xe9");
    assert_string_equal(PDX_SHOW(pdx_span_of("\xc0\x80\xed\xa0\x80")), "\\xc0\\x80\\xed\\xa0\\x80");
    pdx_excerpt cut = pdx_excerpt_of(pdx_span_of(repeat("é", 200)));
    assert_true(pdx_is_printable(pdx_span_of(cut.text)));
    assert_true(pdx_span_ends_with(pdx_span_of(cut.text), "é..."));
}

TEST(a_long_error_stays_utf8) {
    for (size_t shift = 0; shift < 4; shift++) {
        pdx_error_set(&error, PDX_IO, "%s%s", repeat("x", shift), repeat("🧬", 1000));
        pdx_error_prefix(&error, "place");
        assert_true(pdx_is_printable(pdx_span_of(error.message)));
        assert_true(pdx_span_starts_with(pdx_span_of(error.message), "place: "));
    }
}

TEST(a_long_path_leaves_room_for_the_line_and_the_cause) {
    for (size_t length = 470; length < 2000; length++) {
        const char *path = format("/%s/in.txt", repeat("é", length));
        errno = ENOENT;
        pdx_error_set_errno(&error, "%s: cannot open", path);
        assert_has(error.message, "éé/in.txt: cannot open: No such file or directory");
        pdx_error_set(&error, PDX_BAD_INPUT, "the name is empty");
        pdx_error_prefix(&error, "%s:12", path);
        assert_has(error.message, "éé/in.txt:12: the name is empty");
        assert_true(pdx_span_starts_with(pdx_span_of(error.message), "/éé"));
        assert_null(strchr(error.message, '\\'));
    }
}

TEST(names_keep_their_ids_as_the_table_grows) {
    pdx_names names = {0};
    uint32_t id;
    assert_false(pdx_names_find(&names, pdx_span_of("0"), &id));
    for (size_t i = 0; i < 2000; i++) {
        assert_ok(pdx_names_add(&names, pdx_span_of(format("%zu", i % 1000)), &id, &error));
        assert_int_equal(id, i % 1000);
    }
    pdx_name_list list = pdx_names_list(&names);
    assert_int_equal(list.count, 1000);
    assert_true(pdx_span_is(pdx_name_at(&list, 731), "731"));
    assert_false(pdx_names_find(&names, pdx_span_of("1000"), &id));
    for (size_t round = 0; round < 100; round++) {
        const pdx_name_table table = round > 0 ? pdx_names_table(&names) : (pdx_name_table){0};
        pdx_span asked[PDX_NAME_GROUP];
        uint32_t ids[PDX_NAME_GROUP];
        size_t first = 15 * round;
        for (size_t i = 0; i < PDX_NAME_GROUP; i++)
            asked[i] = pdx_span_of(format("%zu", first + i));
        pdx_name_table_find_all(&table, asked, PDX_NAME_GROUP, ids);
        for (size_t i = 0; i < PDX_NAME_GROUP; i++)
            assert_int_equal(ids[i], round > 0 && first + i < 1000 ? first + i : PDX_NONE);
    }
    pdx_names_free(&names);
}

TEST(an_impossible_allocation_is_an_error) {
    pdx_u64s vector = {0};
    assert_fails(pdx_allocate(SIZE_MAX / 2, 4, &error), PDX_NO_MEMORY, "out of memory");
    assert_fails(pdx_reserve(&vector, SIZE_MAX / 4, &error), PDX_NO_MEMORY, "out of memory");
    assert_int_equal(vector.capacity, 0);
}

TEST(numbers_of_every_length_are_written_as_printf_does) {
    for (size_t round = 0; round < 30000; round++) {
        size_t power = 1;
        for (size_t i = round % 20; i > 0; i--)
            power *= 10;
        size_t value = round < 40      ? power - round / 20
                       : round < 11000 ? round - 41
                                       : random_below(SIZE_MAX) >> round % 64;
        pdx_buffer text = {0};
        pdx_buffer_number(&text, value);
        assert_string_equal(keep_text(&text), format("%zu", value));
    }
}
