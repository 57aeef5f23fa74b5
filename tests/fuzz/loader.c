/*
 * The index loader, past its checksums. The first byte picks a sample's index, and the rest are
 * edits of its sections and of their container. The file gets fresh checksums. It must be refused,
 * or else be safe to query.
 */
#include <stdlib.h>
#include <zstd.h>

#include "index/formats/sequences/plain_text.h"
#include "index/store/layout.h"
#include "tests/fuzz/common/fuzz.h"
#include "tests/support/all_queries.h"

enum { MAX_SAMPLES = 256, MAX_SECTIONS = 128, MAX_EDITS = 16, MAX_SECTION = 1 << 16 };

typedef enum edit_type {
    SET_BYTE,
    FLIP_BIT,
    SET_SMALL,
    SET_WORD,
    ADD_TO_WORD,
    COPY_WORD,
    SET_LONG,
    FILL,
    RESIZE,
    HIDE,
    COMPRESS, /* and perhaps change a byte of that */
    SET_IN_TABLE,
    SET_IN_HEADER,
    EDIT_TYPES
} edit_type;

typedef struct edit {
    size_t section, place;
    edit_type type;
    uint32_t value;
} edit;

static pdx_buffer files[MAX_SAMPLES], texts[MAX_SAMPLES];

void fuzz_prepare(void) {
    for (size_t i = 0; i < sample_count; i++) {
        pdx_error error;
        texts[i] = sample_text(&samples[i]);
        sample_write(&samples[i], pdx_buffer_view(&texts[i]));
        fuzz_require(sample_build(&samples[i], "--no-compress -o x.pdx") == CLI_DONE &&
                         pdx_read_whole("x.pdx", true, &files[i], NULL, &error),
                     samples[i].files);
        fuzz_seed(i, (pdx_span){(const char[8]){FLIP_BIT, (char)i}, 8});
    }
}

/* `width` bytes at a multiple of that. */
static void put_number(pdx_buffer *bytes, size_t place, uint64_t value, size_t width) {
    if (bytes->size >= width)
        memcpy(bytes->data + place % (bytes->size / width) * width, &value, width);
}

static uint32_t number_at(const pdx_buffer *bytes, size_t place, size_t width) {
    uint32_t value = 0;
    if (bytes->size >= width)
        memcpy(&value, bytes->data + place % (bytes->size / width) * width, width);
    return value;
}

static void resize(pdx_buffer *bytes, size_t size) {
    while (bytes->size < size)
        pdx_buffer_put(bytes, 0);
    bytes->size = size;
}

static void change_section(pdx_buffer *bytes, const edit *change) {
    size_t place = change->place;
    uint32_t value = change->value;
    switch (change->type) {
    case SET_BYTE:
        put_number(bytes, place, value, 1);
        break;
    case FLIP_BIT:
        put_number(bytes, place, number_at(bytes, place, 1) ^ 1U << value % 8, 1);
        break;
    case SET_SMALL:
        put_number(bytes, place, (uint64_t)(int8_t)value, 4);
        break;
    case SET_WORD:
        put_number(bytes, place, value, 4);
        break;
    case ADD_TO_WORD:
        put_number(bytes, place, number_at(bytes, place, 4) + value % 9 - 4, 4);
        break;
    case COPY_WORD:
        put_number(bytes, place, number_at(bytes, value, 4), 4);
        break;
    case SET_LONG:
        put_number(bytes, place, (uint64_t)(int8_t)value << (value >> 8) % 64, 8);
        break;
    case FILL:
        for (size_t i = 0; i <= (value >> 8) % 256; i++)
            put_number(bytes, place + i, (uint64_t)(int8_t)value, 4);
        break;
    case RESIZE:
        resize(bytes, value % 2 ? place % (2 * bytes->size + 1) % MAX_SECTION
                                : (bytes->size + value % 64 - 32) % MAX_SECTION);
        break;
    default:
        break;
    }
}

static void compress(pdx_buffer *bytes, const edit *change) {
    pdx_buffer packed = {0};
    resize(&packed, ZSTD_compressBound(bytes->size));
    packed.size = ZSTD_compress(packed.data, packed.size, bytes->data, bytes->size, 1);
    if (change->value % 2)
        put_number(&packed, change->place, change->value >> 8, 1);
    pdx_buffer_free(bytes);
    *bytes = packed;
}

static void append_section(pdx_buffer *file, pdx_section_entry *entry, pdx_span content,
                           const edit *edits, size_t number) {
    pdx_buffer bytes = {0};
    const edit *compression = NULL;
    pdx_buffer_span(&bytes, content);
    for (const edit *change = edits; change->type != EDIT_TYPES; change++) {
        if (change->section != number)
            continue;
        change_section(&bytes, change);
        compression = change->type == COMPRESS ? change : compression;
        if (change->type == HIDE)
            entry->name[0] = '?';
    }
    entry->size = bytes.size;
    entry->hash = XXH3_64bits(bytes.data, bytes.size);
    entry->codec = compression ? PDX_CODEC_ZSTD : PDX_CODEC_NONE;
    if (compression)
        compress(&bytes, compression);
    entry->offset = file->size;
    entry->stored_size = bytes.size;
    entry->stored_hash = XXH3_64bits(bytes.data, bytes.size);
    pdx_buffer_span(file, pdx_buffer_view(&bytes));
    resize(file, file->size + pdx_padding_after(file->size));
    pdx_buffer_free(&bytes);
}

static void change_bytes(void *bytes, size_t size, const edit *edits, edit_type type) {
    for (const edit *change = edits; change->type != EDIT_TYPES; change++)
        if (change->type == type)
            ((uint8_t *)bytes)[change->place % size] = (uint8_t)change->value;
}

static void write_changed(pdx_span sound, pdx_span input) {
    pdx_file_header header;
    pdx_section_entry table[MAX_SECTIONS];
    memcpy(&header, sound.data, sizeof header);
    size_t table_size = header.section_count * sizeof *table;
    fuzz_require(table_size > 0 && table_size <= sizeof table, header.kind);
    memcpy(table, sound.data + header.table_offset, table_size);

    edit edits[MAX_EDITS + 1];
    size_t count = 0;
    for (; count < MAX_EDITS && input.size > 0; count++) {
        edits[count].type = (edit_type)(fuzz_take(&input, 1) % EDIT_TYPES);
        edits[count].section = fuzz_take(&input, 1) % (table_size / sizeof *table);
        edits[count].place = fuzz_take(&input, 2);
        edits[count].value = (uint32_t)fuzz_take(&input, 4);
    }
    edits[count].type = EDIT_TYPES;

    pdx_buffer file = {0};
    pdx_buffer_append(&file, &header, sizeof header);
    for (size_t i = 0; i < header.section_count; i++)
        append_section(&file, &table[i], (pdx_span){sound.data + table[i].offset, table[i].size},
                       edits, i);
    change_bytes(table, table_size, edits, SET_IN_TABLE);
    header.table_offset = file.size;
    header.table_hash = XXH3_64bits(table, table_size);
    pdx_buffer_append(&file, table, table_size);
    header.file_size = file.size;
    change_bytes(&header, sizeof header, edits, SET_IN_HEADER);
    header.header_hash = pdx_header_hash(&header);
    memcpy(file.data, &header, sizeof header);
    put_file("changed.pdx", pdx_buffer_view(&file));
    pdx_buffer_free(&file);
}

void fuzz_one(pdx_span input) {
    size_t which = fuzz_take(&input, 1) % sample_count;
    uint64_t digest = XXH3_64bits(input.data, input.size);
    write_changed(pdx_buffer_view(&files[which]), input);
    pdx_error error;
    pdx_index *index = pdx_index_open("changed.pdx", &error);
    fuzz_require((index && exercise(index, pdx_buffer_view(&texts[which]), &digest, &error)) ||
                     error.status != PDX_INTERNAL,
                 error.message);
    pdx_index_close(index);
}
