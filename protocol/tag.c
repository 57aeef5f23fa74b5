#include "protocol/tag.h"

/* What the first byte of an element says. */
typedef struct tag_format {
    uint8_t type;
    uint8_t field; /* bytes of the big-endian value or length that follows */
    uint8_t rest;  /* further bytes of fixed size */
} tag_format;

enum {
    NUMBER = PDX_TAG_NUMBER,
    TEXT = PDX_TAG_TEXT,
    FLAG = PDX_TAG_FLAG,
    NIL = PDX_TAG_NIL,
    OTHER = PDX_TAG_OTHER,
    LIST = PDX_TAG_LIST,
    MAP = PDX_TAG_MAP,
    UNUSED = PDX_TAG_UNUSED,
};

/* For the first bytes 0xc0 to 0xdf. */
static const tag_format formats[] = {
    {NIL, 0, 0},    {UNUSED, 0, 0}, {FLAG, 0, 0},   {FLAG, 0, 0},   /* nil, -, false, true */
    {OTHER, 1, 0},  {OTHER, 2, 0},  {OTHER, 4, 0},                  /* bin */
    {OTHER, 1, 1},  {OTHER, 2, 1},  {OTHER, 4, 1},                  /* ext */
    {OTHER, 0, 4},  {OTHER, 0, 8},                                  /* float */
    {NUMBER, 1, 0}, {NUMBER, 2, 0}, {NUMBER, 4, 0}, {NUMBER, 8, 0}, /* uint */
    {NUMBER, 1, 0}, {NUMBER, 2, 0}, {NUMBER, 4, 0}, {NUMBER, 8, 0}, /* int */
    {OTHER, 0, 2},  {OTHER, 0, 3},  {OTHER, 0, 5},  {OTHER, 0, 9},  /* fixext 1 to 8 */
    {OTHER, 0, 17},                                                 /* fixext 16 */
    {TEXT, 1, 0},   {TEXT, 2, 0},   {TEXT, 4, 0},                   /* str */
    {LIST, 2, 0},   {LIST, 4, 0},   {MAP, 2, 0},    {MAP, 4, 0},
};

pdx_tag pdx_tag_read_wide(const uint8_t *bytes, size_t available) {
    uint8_t first = bytes[0];
    tag_format format = formats[first - 0xc0];
    if (available <= format.field)
        return (pdx_tag){PDX_TAG_CUT, 0, 0};
    pdx_tag tag = {format.type, first == 0xc3, 1U + format.field + format.rest};
    for (size_t i = 1; i <= format.field; i++)
        tag.value = tag.value << 8 | bytes[i];
    if (format.type == TEXT || format.type == OTHER)
        tag.size += tag.value;
    if (format.type == MAP)
        tag.value *= 2;
    if (first >= 0xd0 && first <= 0xd3 && bytes[1] >= 0x80)
        tag.type = PDX_TAG_OTHER;
    return tag;
}
