#include "clients/cli/draw/dot_plot.h"

#include "clients/cli/draw/draw.h"
#include "clients/cli/draw/escape.h"

/* In pixels. */
enum { LEFT = 84, RIGHT = 36, TOP = 84, HEIGHT = 340, WIDTH = 720, NARROWEST = 200, GAP = 28 };
enum { BELOW_AXIS = 28, LANE = 20, FOOT = 34, LETTER = 7 };

/* Nodes are drawn as boxes under a panel if they fit these, and are that wide on average. */
enum { MAX_BOXES = 128, MAX_LANES = 8, BOX_WIDTH = 8 };

typedef struct frame {
    const draw_plot *plot;
    size_t number;
    double left, width;
    size_t begin, end;
    uint32_t boxes[MAX_BOXES];
    size_t lanes[MAX_BOXES];
    size_t box_count, lane_count;
    size_t nodes; /* in view */
} frame;

static double x_of(const frame *view, size_t at) {
    at = pdx_min(pdx_max(at, view->begin), view->end);
    return view->left +
           view->width * (double)(at - view->begin) / (double)(view->end - view->begin);
}

static double y_of(const draw_plot *plot, size_t at) {
    return TOP + HEIGHT - HEIGHT * (double)at / (double)pdx_max(plot->query_length, 1);
}

static size_t end_of(const draw_plot *plot, uint32_t node) {
    return plot->axis.starts[node] + pdx_mem_node_length(plot->index, node);
}

static void put_node_name(const draw_plot *plot, uint32_t node) {
    draw_svg_text(pdx_mem_node_name(plot->index, node, &(pdx_mem_name_room){0}));
}

/* Puts each box, from left to right, in the first lane that is free. */
static void fill_lanes(frame *view) {
    size_t ends[MAX_LANES] = {0};
    for (size_t i = 0; i < view->box_count; i++) {
        size_t lane = 0;
        while (lane < MAX_LANES && ends[lane] > view->plot->axis.starts[view->boxes[i]])
            lane++;
        if (lane == MAX_LANES) {
            view->box_count = view->lane_count = 0;
            return;
        }
        ends[lane] = end_of(view->plot, view->boxes[i]);
        view->lanes[i] = lane;
        view->lane_count = pdx_max(view->lane_count, lane + 1);
    }
}

static void add_box(frame *view, uint32_t node) {
    const uint32_t *starts = view->plot->axis.starts;
    size_t at = view->box_count++;
    for (; at > 0 && starts[view->boxes[at - 1]] > starts[node]; at--)
        view->boxes[at] = view->boxes[at - 1];
    view->boxes[at] = node;
}

/* A panel shows its matches and a margin, as far as its component goes. */
static void set_frame(frame *view, const draw_plot *plot, size_t number, double width) {
    const draw_panel *panel = &plot->panels[number];
    size_t margin = pdx_max((panel->end - panel->begin) / 20, 8);
    *view = (frame){.plot = plot,
                    .number = number,
                    .left = LEFT + (double)number * (width + GAP),
                    .width = width,
                    .begin = panel->begin - pdx_min(panel->begin, margin),
                    .end = panel->end};
    for (uint32_t node = panel->component; node < pdx_mem_nodes(plot->index); node++) {
        if (plot->axis.components[node] != panel->component ||
            plot->axis.starts[node] >= panel->end + margin || end_of(plot, node) <= view->begin)
            continue;
        view->end = pdx_max(view->end, pdx_min(end_of(plot, node), panel->end + margin));
        if (view->nodes++ < MAX_BOXES)
            add_box(view, node);
    }
    if (view->nodes > MAX_BOXES || (double)(view->nodes * BOX_WIDTH) > width)
        view->box_count = 0;
    fill_lanes(view);
}

/* The least of 1, 2, 5, 10, 20 and so on that gives at most `count` intervals. */
static size_t tick_step(size_t range, size_t count) {
    static const size_t firsts[] = {1, 2, 5};
    for (size_t power = 1;; power *= 10)
        for (size_t i = 0; i < PDX_COUNT(firsts); i++)
            if (firsts[i] * power * count >= range)
                return firsts[i] * power;
}

static void put_number(size_t number) {
    size_t unit = 1;
    while (number / unit >= 1000)
        unit *= 1000;
    printf("%zu", number / unit);
    while ((unit /= 1000) > 0)
        printf(",%03zu", number / unit % 1000);
}

static void put_tick(double x, double y, const char *anchor, size_t number) {
    printf("<text class=\"small\" x=\"%.1f\" y=\"%.1f\" text-anchor=\"%s\">", x, y, anchor);
    put_number(number);
    puts("</text>");
}

static void put_line(const char *kind, double x1, double y1, double x2, double y2) {
    printf("<line class=\"%s\" x1=\"%.1f\" y1=\"%.1f\" x2=\"%.1f\" y2=\"%.1f\">", kind, x1, y1, x2,
           y2);
}

static void put_frame(const frame *view) {
    const draw_plot *plot = view->plot;
    size_t step = tick_step(plot->query_length, 8);
    for (size_t at = 0; at <= plot->query_length; at += step) {
        put_line("grid", view->left, y_of(plot, at), view->left + view->width, y_of(plot, at));
        puts("</line>");
        if (view->number == 0)
            put_tick(LEFT - 8, y_of(plot, at) + 4, "end", at);
    }
    printf("<rect class=\"frame\" x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\"/>\n", view->left,
           TOP, view->width, HEIGHT);
}

static void put_graph_ticks(const frame *view) {
    size_t step =
        tick_step(view->end - view->begin, (size_t)view->width / (view->end < 100000 ? 48 : 90));
    for (size_t at = (view->begin + step - 1) / step * step; at <= view->end; at += step) {
        put_line("grid", x_of(view, at), TOP, x_of(view, at), TOP + HEIGHT + 4);
        puts("</line>");
        put_tick(x_of(view, at), TOP + HEIGHT + 17, "middle", at);
    }
}

/* As much of a name as fits, with "…" if that is not all. */
static void put_fitted(pdx_span name, double width) {
    size_t size = 0;
    for (size_t count = 1; size < name.size && (double)(count * LETTER) <= width; count++)
        size += pdx_max(pdx_utf8_size(pdx_span_skip(name, size)), 1);
    draw_svg_text((pdx_span){name.data, size});
    fputs(size < name.size ? "…" : "", stdout);
}

static void put_box(const frame *view, uint32_t node, size_t lane) {
    pdx_mem_name_room room;
    pdx_span name = pdx_mem_node_name(view->plot->index, node, &room);
    double left = x_of(view, view->plot->axis.starts[node]);
    double width = x_of(view, end_of(view->plot, node)) - left;
    size_t top = TOP + HEIGHT + BELOW_AXIS + lane * LANE;
    fputs("<g><title>", stdout);
    draw_svg_text(name);
    printf("</title><rect class=\"node\" x=\"%.1f\" y=\"%zu\" width=\"%.1f\" height=\"%d\" "
           "rx=\"3\"/>",
           left, top, width, LANE - 4);
    if ((double)(pdx_min(name.size, 8) * LETTER) <= width) {
        printf("<text x=\"%.1f\" y=\"%zu\" font-size=\"11\" text-anchor=\"middle\">",
               left + width / 2, top + 12);
        put_fitted(name, width);
        fputs("</text>", stdout);
    }
    puts("</g>");
}

static void put_nodes(const frame *view) {
    for (size_t i = 0; i < view->box_count; i++)
        put_box(view, view->boxes[i], view->lanes[i]);
    if (view->box_count > 0)
        return;
    pdx_mem_name_room room;
    pdx_span name =
        pdx_mem_node_name(view->plot->index, view->plot->panels[view->number].component, &room);
    printf("<text class=\"small\" x=\"%.1f\" y=\"%d\" text-anchor=\"middle\">",
           view->left + view->width / 2, TOP + HEIGHT + BELOW_AXIS + 12);
    put_number(view->nodes);
    fputs(" nodes; component ", stdout);
    put_fitted(name, view->width - 20 * LETTER);
    puts("</text>");
}

static void put_stroke(const frame *view, const draw_stroke *stroke) {
    const draw_plot *plot = view->plot;
    double y = y_of(plot, stroke->query_start);
    if (stroke->goes_on) {
        put_line("jump", x_of(view, stroke[-1].to), y, x_of(view, stroke->from), y);
        puts("</line>");
    }
    put_line(stroke->from < stroke->to ? "forward" : "reverse", x_of(view, stroke->from), y,
             x_of(view, stroke->to), y_of(plot, stroke->query_end));
    printf("<title>query %zu-%zu, graph %zu-%zu, ", stroke->query_start, stroke->query_end,
           stroke->from, stroke->to);
    put_node_name(plot, stroke->first_node);
    if (stroke->last_node != stroke->first_node) {
        fputs(" to ", stdout);
        put_node_name(plot, stroke->last_node);
    }
    puts("</title></line>");
}

static void put_heading(const draw_plot *plot, const char *caption, size_t width, size_t height) {
    printf("<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" height=\"%zu\" "
           "viewBox=\"0 0 %zu %zu\" font-family=\"Helvetica, Arial, sans-serif\" font-size=\"13\" "
           "fill=\"" DRAW_INK "\">\n<title>",
           width, height, width, height);
    draw_svg_text(plot->query_name);
    fputs(" against ", stdout);
    draw_svg_text(plot->index_name);
    printf("</title>\n<style>\n"
           ".small { font-size: 11px; fill: " DRAW_MUTED " }\n"
           ".frame { fill: none; stroke: " DRAW_LINE " }\n"
           ".grid { stroke: #e8ebee }\n"
           ".node { fill: " DRAW_PAPER "; stroke: " DRAW_LINE " }\n"
           ".jump { stroke: " DRAW_MUTED "; stroke-dasharray: 2 3 }\n"
           ".forward, .reverse { stroke-width: 2.5; stroke-linecap: round; stroke-opacity: 0.85 }\n"
           ".forward { stroke: " DRAW_BLUE " }\n"
           ".reverse { stroke: " DRAW_RED " }\n"
           "</style>\n<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n"
           "<text x=\"%d\" y=\"32\" font-size=\"17\" font-weight=\"bold\">",
           LEFT);
    put_fitted(plot->query_name, WIDTH / 3.0);
    fputs(" against ", stdout);
    put_fitted(plot->index_name, WIDTH / 5.0);
    printf("</text>\n<text x=\"%d\" y=\"62\" fill=\"" DRAW_MUTED "\">", LEFT);
    put_number(plot->rows);
    printf(" %s</text>\n", caption);
}

static void put_legend(size_t width, size_t height) {
    static const char *const entries[][2] = {
        {"forward", "forward"}, {"reverse", "reverse"}, {"jump", "over a link"}};
    for (size_t i = 0; i < PDX_COUNT(entries); i++) {
        size_t x = width - RIGHT - 290 + i * 95;
        printf("<path class=\"%s\" d=\"M%zu 58h22\"/><text x=\"%zu\" y=\"62\">%s</text>\n",
               entries[i][0], x, x + 29, entries[i][1]);
    }
    printf(
        "<text transform=\"translate(22 %d) rotate(-90)\" text-anchor=\"middle\">position in the "
        "query</text>\n"
        "<text x=\"%zu\" y=\"%zu\" text-anchor=\"middle\">position in the graph</text>\n",
        TOP + HEIGHT / 2, (LEFT + width - RIGHT) / 2, height - 14);
}

void draw_plot_print(const draw_plot *plot, const char *caption) {
    frame views[DRAW_MAX_PANELS];
    size_t panels = plot->panel_count;
    size_t count = pdx_max(panels, 1);
    size_t each = pdx_max((WIDTH + GAP) / count, NARROWEST + GAP) - GAP;
    size_t lanes = 1;
    for (size_t i = 0; i < panels; i++) {
        set_frame(&views[i], plot, i, (double)each);
        lanes = pdx_max(lanes, views[i].lane_count);
    }
    size_t width = LEFT + count * (each + GAP) - GAP + RIGHT;
    size_t height = TOP + HEIGHT + BELOW_AXIS + lanes * LANE + FOOT;
    put_heading(plot, caption, width, height);
    put_legend(width, height);
    if (panels == 0)
        put_frame(&(frame){.plot = plot, .left = LEFT, .width = WIDTH});
    for (size_t i = 0; i < panels; i++) {
        put_graph_ticks(&views[i]);
        put_frame(&views[i]);
        put_nodes(&views[i]);
        for (size_t k = 0; k < plot->strokes.count; k++)
            if (plot->strokes.items[k].panel == i)
                put_stroke(&views[i], &plot->strokes.items[k]);
    }
    puts("</svg>");
}
