#include "server/exec/result_sink.h"

void pdx_sink_end_list(pdx_sink *sink) {
    msgpack_packer packer = pdx_packer(&sink->out);
    if (sink->counting) {
        msgpack_pack_uint64(&packer, sink->rows);
    } else if (sink->rows == 0) {
        msgpack_pack_array(&packer, 0);
    } else if (!sink->out.failed) {
        uint32_t size = __builtin_bswap32((uint32_t)sink->rows);
        memcpy(sink->out.data + sink->header_at + 1, &size, sizeof size);
    }
    sink->rows = 0;
}

void pdx_sink_skip_to(pdx_sink *sink, size_t item) {
    for (; sink->item < item; sink->item++)
        pdx_sink_end_list(sink);
}

pdx_verdict pdx_sink_offer(pdx_sink *sink, size_t item) {
    pdx_sink_skip_to(sink, item);
    if (sink->counting) {
        sink->rows++;
        return PDX_ROW_COUNTED;
    }
    if (sink->page_rows == 0 || (sink->has_rows && sink->out.size >= sink->page_bytes))
        return PDX_ROW_REFUSED;
    if (sink->rows == 0) {
        /* The widest header, whose size is filled in when the answer ends. */
        msgpack_packer packer = pdx_packer(&sink->out);
        sink->header_at = sink->out.size;
        msgpack_pack_array(&packer, UINT32_MAX);
    }
    sink->page_rows--;
    sink->rows++;
    sink->has_rows = true;
    return PDX_ROW_WANTED;
}
