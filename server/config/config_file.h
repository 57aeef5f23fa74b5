/* A file of lines like "key = value". */
#ifndef PDX_SERVER_CONFIG_CONFIG_FILE_H
#define PDX_SERVER_CONFIG_CONFIG_FILE_H

#include "index/base/error.h"
#include "index/base/text.h"

/* `folder` is the file's, with its last slash. An error gets the file and the line put in front. */
typedef bool pdx_setting_taker(void *context, pdx_span folder, const char *key, const char *value,
                               pdx_error *error);

bool pdx_config_file_read(const char *path, pdx_setting_taker *take, void *context,
                          pdx_error *error);

#endif
