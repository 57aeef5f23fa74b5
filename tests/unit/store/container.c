/* The .pdx container: what goes in comes out, and no damage goes unnoticed. */
#include "index/store/store.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "index/index.h"
#include "index/store/layout.h"
#include "index/store/writer.h"
#include "tests/support/sample_inputs.h"
#include "tests/support/test.h"

static const uint32_t numbers[] = {3, 1, 4, 1, 5, 9, 2, 6};

static pdx_span sample_file(const char *path, bool compress, const char *text) {
    pdx_writer *writer = pdx_writer_open(path, "sample", compress, NULL, &error);
    assert_ok(writer && pdx_writer_add_array(writer, "text", text, strlen(text), &error) &&
              pdx_writer_add(writer, "empty", NULL, 0, 8, &error) &&
              pdx_writer_add_array(writer, "numbers", numbers, PDX_COUNT(numbers), &error) &&
              pdx_writer_commit(writer, &error));
    pdx_writer_close(writer);
    return read_file(path);
}

static pdx_status load_status(pdx_span bytes) {
    pdx_store *store = pdx_store_load(write_bytes("changed.pdx", bytes), &error);
    pdx_store_free(store);
    return store ? PDX_OK : error.status;
}

TEST(sections_come_back_aligned_with_or_without_compression) {
    const char *text = random_text(3000000, "acgt");
    uint64_t checksums[2];
    for (int compress = 0; compress < 2; compress++) {
        pdx_span file = sample_file("x.pdx", compress, text);
        assert_int_equal(file.size < strlen(text), compress);
        assert_true(pdx_span_equal(file, sample_file("again.pdx", compress, text)));
        pdx_store *store = pdx_store_load("x.pdx", &error);
        const char *letters;
        const uint32_t *values;
        assert_ok(store && pdx_store_get_sized(store, "text", letters, strlen(text), &error) &&
                  pdx_store_get_sized(store, "numbers", values, PDX_COUNT(numbers), &error));
        assert_memory_equal(letters, text, strlen(text));
        assert_memory_equal(values, numbers, sizeof numbers);
        assert_int_equal((uintptr_t)values % 64, 0);
        assert_ok(pdx_store_get_sized(store, "empty", values, 0, &error));
        assert_fails(pdx_store_get_sized(store, "numbers", values, 7, &error), PDX_DAMAGED,
                     "numbers");
        assert_fails(pdx_store_get_sized(store, "absent", values, 0, &error), PDX_DAMAGED,
                     "absent");
        checksums[compress] = pdx_store_summarise(store)->checksum;
        pdx_store_free(store);
    }
    assert_int_equal(checksums[0], checksums[1]);
}

TEST(a_file_that_several_threads_read_is_checked_as_a_small_one_is) {
    const char *text = random_text(9000000, "acgt");
    for (int way = 0; way < 3; way++) {
        pdx_span file = sample_file("x.pdx", way == 0, text);
        const pdx_load_options options = {.map = way == 2};
        pdx_store *store = pdx_store_load_as("x.pdx", &options, &error);
        const char *letters;
        assert_ok(store && pdx_store_get_sized(store, "text", letters, strlen(text), &error));
        assert_memory_equal(letters, text, strlen(text));
        pdx_store_free(store);
        const pdx_file_header *header = (const void *)file.data;
        const size_t places[] = {header->table_offset - PDX_ALIGNMENT, file.size / 2};
        for (size_t i = 0; i < PDX_COUNT(places); i++) {
            ((char *)file.data)[places[i]] ^= 1;
            assert_fails(pdx_store_load_as(write_bytes("y.pdx", file), &options, &error),
                         PDX_DAMAGED, i == 0 ? "numbers" : "text");
        }
    }
}

TEST(a_long_array_is_checked_in_every_piece_and_at_their_seams) {
    enum { PIECE = 1 << 21, COUNT = 2 * PIECE + 5 };
    const size_t faults[] = {1, PIECE - 1, PIECE, PIECE + 1, COUNT - 2, COUNT};
    uint32_t *written = pdx_allocate(COUNT + 1, sizeof *written, &error);
    assert_ok(written);
    for (size_t f = 0; f < PDX_COUNT(faults); f++) {
        for (size_t i = 0; i < COUNT; i++)
            written[i] = (uint32_t)i;
        written[faults[f]] = COUNT;
        pdx_writer *writer = pdx_writer_open("x.pdx", "sample", false, NULL, &error);
        assert_ok(writer && pdx_writer_add_array(writer, "long", written, COUNT, &error) &&
                  pdx_writer_commit(writer, &error));
        pdx_writer_close(writer);
        pdx_store *store = pdx_store_load_as("x.pdx", &(pdx_load_options){.map = f % 2}, &error);
        const uint32_t *values;
        assert_ok(store);
        assert_int_equal(pdx_store_get_below(store, "long", &values, COUNT, COUNT, &error),
                         faults[f] == COUNT);
        assert_int_equal(
            pdx_store_get_partition(store, "long", &values, COUNT - 1, COUNT - 1, &error),
            faults[f] == COUNT);
        pdx_store_free(store);
    }
    pdx_free(written);
}

TEST(every_flipped_bit_is_refused) {
    for (int compress = 0; compress < 2; compress++) {
        pdx_span file = sample_file("x.pdx", compress, repeat("gattaca", 20));
        uint8_t *bytes = (uint8_t *)file.data;
        for (size_t bit = 0; bit < 8 * file.size; bit++) {
            bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
            assert_int_equal(load_status(file), bit < 64 ? PDX_NOT_AN_INDEX : PDX_DAMAGED);
            bytes[bit / 8] ^= (uint8_t)(1U << bit % 8);
        }
        assert_int_equal(load_status(file), PDX_OK);
    }
}

TEST(every_cut_and_any_addition_is_refused) {
    pdx_span file = sample_file("x.pdx", true, repeat("gattaca", 20));
    for (size_t size = 1; size < file.size; size++)
        assert_int_equal(load_status((pdx_span){file.data, size}), PDX_CUT_SHORT);
    assert_int_equal(load_status((pdx_span){file.data, file.size + 1}), PDX_DAMAGED);
}

static pdx_status open_status(bool map) {
    pdx_index *index = pdx_index_open_as("x.pdx", &(pdx_load_options){.map = map}, &error);
    pdx_index_close(index);
    return index ? PDX_OK : error.status;
}

static void flip_and_cut_everywhere(bool map) {
    pdx_span sound = read_file("x.pdx");
    int file = open("x.pdx", O_WRONLY | O_CLOEXEC);
    for (size_t at = 0; at < sound.size; at++) {
        const uint8_t flipped = (uint8_t)((uint8_t)sound.data[at] ^ 1U << random_below(8));
        assert_int_equal(pwrite(file, &flipped, 1, (off_t)at), 1);
        assert_int_equal(open_status(map), at < 8 ? PDX_NOT_AN_INDEX : PDX_DAMAGED);
        assert_int_equal(pwrite(file, sound.data + at, 1, (off_t)at), 1);
    }
    assert_int_equal(open_status(map), PDX_OK);
    for (size_t size = sound.size; size-- > 0;) {
        assert_int_equal(ftruncate(file, (off_t)size), 0);
        assert_int_equal(open_status(map), size > 0 ? PDX_CUT_SHORT : PDX_NOT_AN_INDEX);
    }
    close(file);
}

TEST(so_it_is_at_every_byte_of_an_index_of_each_kind) {
    const sample smallest[] = {{"mem", "a.gfa", .text = "S\ta\tAC\nL\ta\t+\ta\t+\nP\tp\ta+,a+\n"},
                               {"st", "a.txt", .text = "abab"},
                               {"paths", "a.nwk", .text = "(a,b)c;"},
                               {"join", "a.tsv", .text = "a\tb\n"},
                               {"lcp", "a.tsv", .text = "a\tb\tc\n"}};
    for (size_t i = 0; i < 3 * PDX_COUNT(smallest); i++) {
        sample_write_own(&smallest[i / 3]);
        assert_int_equal(
            sample_build(&smallest[i / 3], i % 3 == 0 ? "-o x.pdx" : "--no-compress -o x.pdx"),
            CLI_DONE);
        flip_and_cut_everywhere(i % 3 == 2);
    }
}

TEST(other_files_and_newer_ones_are_told_apart) {
    assert_int_equal(load_status(pdx_span_of("")), PDX_NOT_AN_INDEX);
    assert_int_equal(load_status(pdx_span_of(">chr\nACGT\n")), PDX_NOT_AN_INDEX);
    assert_int_equal(mkfifo("pipe.pdx", 0600), 0);
    assert_fails(pdx_index_open("pipe.pdx", &error), PDX_NOT_AN_INDEX, "pipe.pdx: not an index");
    pdx_span file = sample_file("x.pdx", true, "a");
    assert_fails(pdx_index_open("x.pdx", &error), PDX_NEWER_VERSION, "kind 'sample'");
    pdx_file_header *header = (pdx_file_header *)file.data;
    header->version = PDX_FORMAT_VERSION + 1;
    header->header_hash = pdx_header_hash(header);
    assert_int_equal(load_status(file), PDX_NEWER_VERSION);
}

TEST(nothing_changes_without_a_commit) {
    write_text("x.pdx", "the old index");
    pdx_writer *writer = pdx_writer_open("x.pdx", "sample", true, NULL, &error);
    assert_ok(writer && pdx_writer_add_array(writer, "numbers", numbers, 8, &error));
    pdx_writer_close(writer);
    assert_string_equal(read_file("x.pdx").data, "the old index");
    assert_int_equal(count_files(), 1);
    assert_fails(pdx_writer_open("no/x.pdx", "sample", true, NULL, &error), PDX_IO, "no/x.pdx");
    assert_fails(pdx_writer_open(".", "sample", true, NULL, &error), PDX_IO, "not a regular file");
}
