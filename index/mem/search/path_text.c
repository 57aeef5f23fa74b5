#include "index/mem/search/path_text.h"

/* Most names are short, and a copy of a fixed size needs no call. */
enum { SHORT = 16 };

static inline void put_named_step(pdx_buffer *text, pdx_name_list names, const char *end,
                                  uint32_t step) {
    pdx_span name = pdx_name_at(&names, step >> 1);
    if (!pdx_buffer_reserve(text, 1 + name.size + SHORT))
        return;
    char *out = text->data + text->size;
    text->size += 1 + name.size;
    *out++ = step & 1 ? '<' : '>';
    if (name.size <= SHORT && end - name.data >= SHORT)
        memcpy(out, name.data, SHORT);
    else
        memcpy(out, name.data, name.size);
}

static inline void put_numbered_step(pdx_buffer *text, const mem_node_names *names, uint32_t step) {
    if (!pdx_buffer_reserve(text, 1 + PDX_WIDEST_NUMBER))
        return;
    char *out = text->data + text->size;
    *out++ = step & 1 ? '<' : '>';
    text->size = (size_t)(pdx_put_number(out, mem_node_number(names, step >> 1)) - text->data);
}

bool mem_extension_path(mem_extension *extension, const pdx_mem *index, pdx_span *path,
                        pdx_error *error) {
    const pdx_name_list names = index->names.table.list;
    const char *end = index->names.runs > 0 ? NULL : names.bytes + names.ends[names.count - 1];
    pdx_buffer *text = &extension->text;
    mem_frame *frame = extension->frames.items + extension->spelled;
    const mem_frame *last = extension->frames.items + extension->frames.count - 1;
    text->size = extension->spelled > 0 ? frame[-1].text_end : 0;
    for (uint32_t nodes = extension->spelled > 0 ? frame[-1].nodes : 0; frame <= last;) {
        const uint32_t left = frame->nodes - ++nodes;
        const uint32_t step =
            left == 0 ? frame->step : mem_chain_step_before(&index->chains, frame->step, left);
        if (end)
            put_named_step(text, names, end, step);
        else
            put_numbered_step(text, &index->names, step);
        frame->text_end = text->size;
        frame += left == 0;
    }
    extension->spelled = extension->frames.count;
    *path = pdx_buffer_view(text);
    return pdx_buffer_ok(text, error);
}
