#include "index/mem/build/seed_stages.h"

typedef struct stage_wave {
    pdx_task *task;
    void *context;
    size_t first;
} stage_wave;

static bool run_in_wave(void *context, size_t number, pdx_error *error) {
    const stage_wave *wave = context;
    return wave->task(wave->context, wave->first + number, error);
}

bool mem_run_stage(const mem_seed_build *build, const char *stage, pdx_task *task, void *context,
                   size_t count, pdx_error *error) {
    enum { WAVE = 32 };
    for (stage_wave wave = {task, context, 0}; wave.first < count; wave.first += WAVE) {
        pdx_report_progress(build->progress, stage, wave.first, count);
        if (!pdx_run_tasks(run_in_wave, &wave, pdx_min(WAVE, count - wave.first),
                           build->piece_count > 1, error))
            return false;
    }
    return true;
}
