#include "index/formats/tables/survey.h"

#include "index/base/names.h"
#include "index/formats/tables/scores.h"

typedef struct surveyor {
    pdx_survey *survey;
    pdx_names cells;
    pdx_u64s columns_of; /* by cell: a bit for each column that has it */
    size_t first_cells;  /* the distinct ones of the first row */
    pdx_error error;
} surveyor;

static void add_number(pdx_column *column, double value, size_t row) {
    bool is_first = column->numbers++ == 0;
    column->wholes += value >= 0 && value < 0x1p63 && value == (double)(uint64_t)value;
    column->counts_rows =
        row == 0 ? value == 0 || value == 1 : column->counts_rows && value == column->last + 1;
    column->rises |= !is_first && value > column->last;
    column->falls |= !is_first && value < column->last;
    column->least = is_first || value < column->least ? value : column->least;
    column->most = is_first || value > column->most ? value : column->most;
    column->last = value;
}

static void add_value(pdx_column *column, pdx_span cell, size_t row) {
    double values[2];
    bool by_point = pdx_parse_score(cell, '.', &values[0]);
    bool has_comma = pdx_span_has(cell, ',');
    bool by_comma = has_comma || (by_point && !column->needs_points[0])
                        ? pdx_parse_score(cell, ',', &values[1])
                        : false;
    if (!by_point && !by_comma) {
        column->words += !pdx_is_missing(cell);
        return;
    }
    column->has_comma |= has_comma;
    column->needs_points[0] |= !by_comma;
    column->needs_points[1] |= !by_point;
    add_number(column, values[!by_point], row);
}

static bool add_cell(surveyor *self, size_t c, pdx_span cell) {
    pdx_survey *survey = self->survey;
    uint32_t id;
    if (!pdx_names_add(&self->cells, cell, &id, &self->error) ||
        (id == self->columns_of.count && !pdx_push(&self->columns_of, 0, &self->error)))
        return false;
    survey->first_row_recurs |= id < self->first_cells;
    survey->columns[c].distinct += !(self->columns_of.items[id] >> c & 1);
    self->columns_of.items[id] |= UINT64_C(1) << c;
    add_value(&survey->columns[c], cell, survey->rows);
    return true;
}

static bool add_row(surveyor *self, const pdx_table *table) {
    pdx_survey *survey = self->survey;
    for (size_t c = 0; c < pdx_min(table->fields.count, PDX_SURVEY_COLUMNS); c++)
        if (table->fields.items[c].size > 0 && !add_cell(self, c, table->fields.items[c]))
            return false;
    survey->narrowest = pdx_min(survey->narrowest, table->width);
    survey->widest = pdx_max(survey->widest, table->width);
    survey->counts |= UINT64_C(1) << pdx_min(table->fields.count, PDX_SURVEY_COLUMNS - 1);
    if (survey->rows++ == 0)
        self->first_cells = self->columns_of.count;
    return true;
}

static void sum_up(const surveyor *self) {
    pdx_column *columns = self->survey->columns;
    for (size_t i = 0; i < self->columns_of.count; i++)
        for (uint64_t rest = self->columns_of.items[i]; rest != 0; rest &= rest - 1)
            columns[__builtin_ctzll(rest)].shares |= self->columns_of.items[i] & ~(rest & -rest);
    for (size_t c = 0; c < PDX_SURVEY_COLUMNS; c++)
        columns[c].counts_rows &= columns[c].numbers == self->survey->rows;
}

void pdx_survey_rows(pdx_table *table, size_t most, pdx_survey *survey) {
    surveyor self = {.survey = survey};
    const char *start = table->next;
    *survey = (pdx_survey){.narrowest = SIZE_MAX};
    while (survey->rows < most && pdx_table_peek(table) == PDX_READ_ONE)
        table->document->lacked_memory |= !add_row(&self, table);
    sum_up(&self);
    table->next = start;
    pdx_names_free(&self.cells);
    pdx_free(self.columns_of.items);
}
