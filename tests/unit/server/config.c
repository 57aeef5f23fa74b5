/* The configuration file, as people write one. */
#include "server/config/config.h"
#include "tests/support/test.h"

static void free_config(void *config) {
    pdx_config_free(config);
    pdx_free(config);
}

static const pdx_config *config_of(const char *text) {
    pdx_config *config = pdx_allocate_zeroed(1, sizeof *config, &error);
    assert_ok(config);
    at_end(free_config, config);
    const pdx_config_source source = {.file = write_text("d.conf", text)};
    assert_ok(pdx_config_load(config, &source, &error));
    return config;
}

#define NBSP "\302\240"

TEST(a_path_is_read_as_it_is_meant) {
    const char *const cases[][2] = {
        {"index = run 2  # why", "run 2"},
        {"index = run#2;3\t; why", "run#2;3"},
        {"index = voilà", "voilà"},
        {"index=#2", "#2"},
        {"index = \"run #2\"", "run #2"},
        {"index: 'run ;2' # it's \"new\"", "run ;2"},
        {"index = \" it's \"", " it's "},
        {"index = Ann's # or Bob's", "Ann's"},
        {"index = a='b # c'", "a='b"},
        {"index = \"a", "\"a"},
        {"index" NBSP "=" NBSP "run" NBSP "2" NBSP "#" NBSP "why", "run 2"},
        {"index =" NBSP "\"run" NBSP "2\"" NBSP, "run" NBSP "2"},
    };
    for (size_t i = 0; i < PDX_COUNT(cases); i++) {
        const pdx_config *config = config_of(cases[i][0]);
        assert_int_equal(config->indexes.count, 1);
        assert_string_equal(config->indexes.items[0], cases[i][1]);
    }
}

TEST(an_indented_line_is_a_setting_of_its_own) {
    const char *const indents[] = {"  ", "\t", NBSP NBSP, NBSP " ", "\240"};
    for (size_t i = 0; i < PDX_COUNT(indents); i++) {
        const pdx_config *config = config_of(format(
            "[daemon] # main\nindex = a\n%s# index = b\n%sthreads = 7\n", indents[i], indents[i]));
        assert_int_equal(config->indexes.count, 1);
        assert_int_equal(config->threads, 7);
    }
}

TEST(a_key_may_be_spelt_as_its_flag) {
    assert_int_equal(config_of("max-index-memory = '2 K'\n")->max_index_memory, 2048);
}
