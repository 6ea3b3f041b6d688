/* Draws two color-index frames through the C API, and checks what that reports. */
#include <GL/gl.h>
#include <ochre/context.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition)                                                               \
    if (!(condition)) {                                                                \
        fprintf(stderr, "line %d: not %s: %s\n", __LINE__, #condition, ochre_error()); \
        exit(3);                                                                       \
    }

int main(void) {
    struct ochre_context* context = ochre_create_context(16, 8, OCHRE_INDEX8, OCHRE_NO_DEPTH, NULL);
    CHECK(context != NULL);
    CHECK(ochre_make_current(context) == 0);
    CHECK(ochre_create_context(5000, 8, OCHRE_RGB565, OCHRE_DEPTH16, context) == NULL);
    CHECK(strstr(ochre_error(), "5000x8") != NULL);

    const uint8_t colors[] = {255, 0, 0, 0, 0, 255};
    for (size_t frame = 0; frame < 2; ++frame) {
        CHECK(ochre_load_display_palette(9, 1, &colors[3 * frame]) == 0);
        glIndexi(9);
        glRecti(-1, -1, 1, 1);
        CHECK(ochre_swap_buffers(context) == 0);
    }
    CHECK(ochre_load_display_palette(255, 2, colors) != 0);

    uint64_t value = 0;
    CHECK(ochre_read_counter("fragments", &value) == 0 && value == 2 * 16 * 8);
    CHECK(ochre_read_counter("cycles", &value) == 0 && value > 0);
    printf("%llu\n", (unsigned long long)value);
    CHECK(ochre_read_counter("speed", &value) != 0);
    CHECK(ochre_get_proc_address("glColorTableEXT") != NULL);
    glEnable(GL_TEXTURE_RECTANGLE_ARB);
    CHECK(ochre_destroy_context(context) == 0);
    return 0;
}
