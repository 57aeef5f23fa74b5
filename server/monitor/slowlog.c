#include "server/monitor/slowlog.h"

#include "protocol/codes.h"

void pdx_slowlog_add(pdx_slowlog *log, const pdx_slow_request *request) {
    uv_mutex_lock(&log->lock);
    log->ring[log->count++ % PDX_SLOWLOG_SIZE] = *request;
    uv_mutex_unlock(&log->lock);
}

void pdx_slowlog_pack(pdx_slowlog *log, msgpack_packer *packer) {
    uv_mutex_lock(&log->lock);
    size_t count = pdx_min(log->count, PDX_SLOWLOG_SIZE);
    msgpack_pack_array(packer, count);
    for (uint64_t id = log->count; id > log->count - count; id--) {
        const pdx_slow_request *slow = &log->ring[(id - 1) % PDX_SLOWLOG_SIZE];
        msgpack_pack_map(packer, 9);
        pdx_pack_number_entry(packer, "id", id);
        pdx_pack_number_entry(packer, "time", slow->time);
        pdx_pack_number_entry(packer, "microseconds", slow->microseconds);
        pdx_pack_text_entry(packer, "method", slow->method->name);
        pdx_pack_text_entry(packer, "index", slow->index);
        pdx_pack_number_entry(packer, "items", slow->items);
        pdx_pack_number_entry(packer, "request_bytes", slow->bytes);
        pdx_pack_text_entry(packer, "outcome",
                            slow->status == PDX_OK ? "ok" : pdx_code_name(slow->status));
        pdx_pack_text_entry(packer, "client", slow->client.text);
    }
    uv_mutex_unlock(&log->lock);
}
