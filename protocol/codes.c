#include "protocol/codes.h"

#include <stdio.h>

typedef struct wire_code {
    const char *name;
    pdx_status status;
    bool fault; /* the request was wrong */
} wire_code;

static const wire_code codes[] = {
    {"internal", PDX_INTERNAL, false},        {"unknown_method", PDX_UNKNOWN_METHOD, true},
    {"bad_argument", PDX_BAD_ARGUMENT, true}, {"no_index", PDX_NO_INDEX, true},
    {"wrong_kind", PDX_WRONG_KIND, true},     {"too_large", PDX_TOO_LARGE, true},
    {"stale_page", PDX_STALE_PAGE, true},     {"denied", PDX_DENIED, true},
    {"loading", PDX_LOADING, false},          {"busy", PDX_BUSY, false},
    {"timeout", PDX_TIMEOUT, false},          {"cancelled", PDX_CANCELLED, false},
};

static const wire_code *code_of(pdx_status status) {
    for (size_t i = 0; i < PDX_COUNT(codes); i++)
        if (codes[i].status == status)
            return &codes[i];
    return &codes[0];
}

const char *pdx_code_name(pdx_status status) {
    return code_of(status)->name;
}

void pdx_pack_error(msgpack_packer *packer, const pdx_error *error) {
    char text[PDX_MESSAGE_SIZE + 32];
    snprintf(text, sizeof text, "%s: %s", pdx_code_name(error->status), error->message);
    msgpack_pack_array(packer, 2);
    msgpack_pack_int(packer, code_of(error->status)->fault);
    pdx_pack_text(packer, text);
}

void pdx_unpack_error(const msgpack_object *object, pdx_error *error) {
    pdx_span text = pdx_span_of("internal: the server sent an error of an unknown shape");
    if (pdx_is_list_of(object, 2) && pdx_is_text(&object->via.array.ptr[1]))
        text = pdx_text_of(&object->via.array.ptr[1]);
    pdx_escape(text, error->message, sizeof error->message);
    pdx_span name = pdx_span_cut(&text, ':');
    error->status = PDX_INTERNAL;
    for (size_t i = 0; i < PDX_COUNT(codes); i++)
        if (pdx_span_is(name, codes[i].name))
            error->status = codes[i].status;
}
