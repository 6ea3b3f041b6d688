/* Calls every function of ochre/context.h. Draws one RGBA frame and one color-index frame. */
#include <GL/gl.h>
#include <ochre/context.h>

#include "check.h"

_Static_assert(OCHRE_RGBA8888 == 0 && OCHRE_RGB888 == 1 && OCHRE_RGB565 == 2 && OCHRE_INDEX8 == 3, "colors");
_Static_assert(OCHRE_NO_DEPTH == 0 && OCHRE_DEPTH16 == 1 && OCHRE_DEPTH24 == 2 && OCHRE_DEPTH24_STENCIL8 == 3,
               "depths");

int main(void) {
    struct ochre_context* rgba = ochre_create_context(16, 8, OCHRE_RGBA8888, OCHRE_DEPTH16, NULL);
    struct ochre_context* index = ochre_create_context(16, 8, OCHRE_INDEX8, OCHRE_NO_DEPTH, rgba);
    CHECK(rgba != NULL && index != NULL);

    CHECK(ochre_make_current(rgba) == 0);
    glNewList(1, GL_COMPILE);
    glRecti(0, 0, 1, 1);
    glEndList();
    glClearColor(0, 0, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glColor3ub(204, 119, 34);
    glCallList(1);
    GLubyte pixel[4] = {0};
    glReadPixels(12, 6, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, pixel);
    CHECK(pixel[0] == 204 && pixel[1] == 119 && pixel[2] == 34);
    CHECK(ochre_swap_buffers(rgba) == 0);

    CHECK(ochre_make_current(index) == 0);
    const uint8_t colors[] = {255, 0, 0, 0, 255, 0};
    CHECK(ochre_load_display_palette(1, 2, colors) == 0);
    glClearIndex(1);
    glClear(GL_COLOR_BUFFER_BIT);
    glIndexi(2);
    glCallList(1);
    CHECK(ochre_swap_buffers(index) == 0);

    uint64_t value = 0;
    CHECK(ochre_read_counter("frames", &value) == 0 && value == 2);
    CHECK(ochre_read_counter("fragments", &value) == 0 && value == 2 * 8 * 4);
    CHECK(ochre_read_counter("cmdproc.packets", &value) == 0 && value > 0);
    CHECK(ochre_read_counter("no such thing", &value) == -1 && ochre_error()[0] != '\0');
    CHECK(ochre_get_proc_address("glColorTableEXT") != NULL && ochre_get_proc_address("glNoSuchThing") == NULL);
    CHECK(ochre_make_current(NULL) == 0);
    CHECK(ochre_destroy_context(index) == 0 && ochre_destroy_context(rgba) == 0);
    return 0;
}
