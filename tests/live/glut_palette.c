/* A color-index GLUT program: a wheel of twelve sectors that is drawn once, and then turns by its palette alone. */
#include <GL/glut.h>
#include <math.h>

enum { kSectors = 12, kFirstSector = 16, kBackground = 200 };

static int turn = 0;

/* Sector n has n / 11 of red, and the rest in blue. */
static void set_colors(void) {
    for (int sector = 0; sector < kSectors; ++sector) {
        const float red = (float)((sector + turn) % kSectors) / (kSectors - 1);
        glutSetColor(kFirstSector + sector, red, 0, 1 - red);
    }
}

static void advance(void) {
    ++turn;
    set_colors();
}

static void corner(int sector) {
    const double angle = 2 * M_PI * sector / kSectors;
    glVertex2d(0.9 * cos(angle), 0.9 * sin(angle));
}

static void draw(void) {
    glClearIndex(kBackground);
    glClear(GL_COLOR_BUFFER_BIT);
    glBegin(GL_TRIANGLES);
    for (int sector = 0; sector < kSectors; ++sector) {
        glIndexi(kFirstSector + sector);
        glVertex2i(0, 0);
        corner(sector);
        corner(sector + 1);
    }
    glEnd();
    glutSwapBuffers();
    glutIdleFunc(advance);
}

int main(int argc, char** argv) {
    glutInit(&argc, argv);
    glutInitDisplayMode(GLUT_INDEX | GLUT_DOUBLE);
    glutInitWindowSize(100, 100);
    glutCreateWindow("palette");
    glutSetColor(kBackground, 204 / 255.0F, 119 / 255.0F, 34 / 255.0F);
    set_colors();
    glutDisplayFunc(draw);
    glutMainLoop();
}
