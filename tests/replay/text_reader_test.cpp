#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <random>

#include "replay/functions.hpp"
#include "replay/text/reader.hpp"

namespace ochre::replay {
namespace {

/// Small chunks put a boundary inside every kind of token and character.
class Chunks final : public io::ByteSource {
public:
    explicit Chunks(std::string_view text) : rest_(reinterpret_cast<const std::uint8_t*>(text.data()), text.size()) {}

private:
    io::Bytes produce() override {
        const io::Bytes chunk = rest_.first(std::min<std::size_t>(rest_.size(), 5));
        rest_ = rest_.subspan(chunk.size());
        return chunk;
    }
    io::Bytes rest_;
};

std::string show(const Call& call, const Value& value) {
    if (value.kind == Value::Kind::kMissing) return "?";
    if (value.kind == Value::Kind::kBytes) return fmt::format("<{}>", fmt::join(call.bytes(value), " "));
    if (value.kind == Value::Kind::kNumbers) return fmt::format("{{{}}}", fmt::join(call.numbers(value), " "));
    return fmt::to_string(value.as_real());
}

/// The calls in a plain spelling, and then any refusal with its line.
std::string read(std::string_view text) {
    Chunks source(text);
    const auto reader = open_text(source);
    std::string calls;
    try {
        while (const Call* call = reader->next()) {
            calls += call->name;
            for (int i = 0; i < call->function->arity; ++i) calls += " " + show(*call, call->arguments[i]);
            calls += ";";
        }
    } catch (const Refusal& refusal) {
        calls += reader->place() + ": " + refusal.what();
    }
    return calls;
}

std::string value_of(std::string_view expression) { return read(fmt::format("glIndexd({})", expression)).substr(9); }

TEST(ReplayText, TakesCallsAsTypedInC) {
    EXPECT_EQ(read("#include <GL/gl.h>\n\tglBegin( GL_QUADS );  glEnd();; // note\n/* a\nb */ glFlush ()"),
              "glBegin 7;glEnd;glFlush;");
    EXPECT_EQ(read("glClear(GL_COLOR_BUFFER_BIT |\n GL_DEPTH_BUFFER_BIT)"), "glClear 16640;");
    EXPECT_EQ(read("glColor3fv((const GLfloat[]){\n1.0f, .5F,\n-2.,\n})"), "glColor3fv {1 0.5 -2};");
    EXPECT_EQ(read(R"(glCallLists(3, GL_UNSIGNED_BYTE, "a\n\101"))"), "glCallLists 3 5121 <97 10 65>;");
}

TEST(ReplayText, NumbersAndOperatorsAreCs) {
    for (const auto& [expression, expected] : std::initializer_list<std::pair<const char*, const char*>>{
             {"0xFFu", "255"},       {"0x1Ful", "31"},     {"010", "8"},         {"0b101", "5"},
             {"1e-2", "0.01"},       {"0x1.8p1", "3"},     {"0xE+1", "15"},      {"0.1f", "0.10000000149011612"},
             {"7 / 2", "3"},         {"-7 / 2", "-3"},     {"7 / 2.0", "3.5"},   {"-7 % 4", "-3"},
             {"2 + 3 * 4", "14"},    {"10 - 3 - 2", "5"},  {"1 << 2 + 1", "8"},  {"6 & 3 ^ 1 | 8", "11"},
             {"1 < 2 == 1", "1"},    {"0 && 1 || 2", "1"}, {"!3 + ~0", "-1"},    {"0 ? 1 : 0 ? 2 : 3", "3"},
             {"(GLubyte)300", "44"}, {"(int)-2.9", "-2"},  {"hypot(3, 4)", "5"}, {"clamp(9, 0, 4)", "4"},
             {"cos(M_PI)", "-1"},    {"-inf", "-inf"}}) {
        EXPECT_EQ(value_of(expression), std::string(expected) + ";") << expression;
    }
}

TEST(ReplayText, RepeatsStatementsAndItems) {
    EXPECT_EQ(read("let n = 2\nrepeat n as i {\n repeat i + 1 as j { let k = 10 * i\n glVertex2i(k, j) }\n}\nglEnd()"),
              "glVertex2i 0 0;glVertex2i 10 0;glVertex2i 10 1;glEnd;");
    EXPECT_EQ(
        read("glColor3fv({9, repeat 2 {1, 2}, repeat 0 {5} repeat 3 as i { let s = i * i, i == 1 ? {7, 7} : s }})"),
        "glColor3fv {9 1 2 1 2 0 7 7 4};");
    EXPECT_EQ(read("let x = 1\nrepeat 1 { let x = x + 1; glIndexi(x) }\nglIndexi(x)"), "glIndexi 2;glIndexi 1;");
}

TEST(ReplayText, TakesLinesOfApitraceDump) {
    EXPECT_EQ(
        read("// process.name = \"a\"\n"
             "3 glViewport(x = 0, y = 1, width = 640, height = 480) // fake\n"
             "14 @2 glGenLists(range = 1) = 1\n\n"
             "15 glGenTextures(n = 1, textures = &4)\n"
             "16 glGetIntegerv(pname = GL_RED_BITS, params = ?) // incomplete\n"
             "17 \x1B[1mglXCreateContext\x1B[0m(dpy = 0x10, vis = &{visual = 0x2, visualid = 9}, shareList = NULL, "
             "direct = True) = 0x55e72b2598c0\n"),
        "glViewport 0 1 640 480;glGenLists 1;glGenTextures 1 {4};glGetIntegerv 3410 ?;glXCreateContext 16 {2 9} 0;");
}

TEST(ReplayText, ReadsEveryEncodingAndLineEnd) {
    const std::u32string text = U"glBegin(1) // caf\u00E9 \U0001F600\r\nglEnd(\u00A0)\rglFlush()\noops";
    for (const std::size_t width : {2, 4}) {
        for (const bool big_endian : {false, true}) {
            for (const std::u32string& marked : {text, U"\uFEFF" + text}) {
                std::string bytes;
                const auto put = [&](char32_t unit) {
                    for (std::size_t i = 0; i < width; ++i) {
                        bytes += static_cast<char>(unit >> (8 * (big_endian ? width - 1 - i : i)));
                    }
                };
                for (const char32_t c : marked) {
                    if (width == 2 && c > 0xFFFF) put(0xD83D);
                    put(width == 2 && c > 0xFFFF ? 0xDE00 : c);
                }
                EXPECT_EQ(read(bytes), "glBegin 1;glEnd;glFlush;:4: unknown function 'oops'");
            }
        }
    }
    EXPECT_EQ(read("\xEF\xBB\xBFglEnd() // caf\xE9\r\nglFlush()\r\n\x1A"), "glEnd;glFlush;");
}

TEST(ReplayText, RefusalsGiveLineAndCause) {
    for (const auto& [text, expected] : std::initializer_list<std::pair<std::string, const char*>>{
             {"\n\nglVertx3f(1, 2, 3)", ":3: unknown function 'glVertx3f'; did you mean glVertex3f?"},
             {"glBegin(GL_TRIANGELS)", ":1: unknown name 'GL_TRIANGELS'; did you mean GL_TRIANGLES?"},
             {"glColor3f(0,5, 1, 1)", ":1: glColor3f(red, green, blue) takes 3 arguments, not 4"},
             {"glColor3f(blue = 1, green = 0, red = 0)", ":1: 'blue' is out of place in glColor3f(red, green, blue)"},
             {"glVertexPointer(3, GL_FLOAT, 0, blob(96))", ":1: blob(N) carries no data"},
             {"format 2", ":1: this version reads format 1 only, not 2"},
             {"format one", ":1: expected the number of a format, but found 'one'"},
             {"glIndexf(1.2.3)", ":1: '1.2.3' is not a number"},
             {"glIndexi(09)", ":1: '09' is not a number"},
             {"glIndexf(\xE2\x88\x92 1)", ":1: unexpected character U+2212"},
             {"glEnd() glEnd()", ":1: expected the end of the line, but found 'glEnd'"},
             {"repeat 2 {\nglEnd()\n", ":3: expected ',' or the '}' of the repeat on line 1"},
             {"repeat 2 as i {\n\nglIndexi(1 / i)\n}", ":3: division by zero"},
             {"repeat 1.5 {}", ":1: repeat takes a whole number from 0, not 1.5"},
             {"repeat 1e18 {}", ":1: over the limit of 67,108,864 repeats without a call"},
             {"glIndexi(1.5 % 2)", ":1: %, ~, &, |, ^, << and >> take integers"},
             {"\n/* open\n\n", ":2: this comment is never closed"},
             {"glIndexi(" + std::string(100000, '('), ":1: nested deeper than the limit of 200"},
             {fmt::format("glIndexi({})", fmt::join(std::vector(100000, 1), "+")), ":1: nested deeper"}}) {
        EXPECT_EQ(read(text).substr(0, std::string_view(expected).size()), expected);
    }
}

TEST(ReplayText, PastedCIsToldWhatToWriteInstead) {
    for (const auto& [text, expected] : std::initializer_list<std::pair<const char*, const char*>>{
             {"for (int i = 0; i < 3; i++) {}", ":1: a trace has no 'for'; a loop is `repeat"},
             {"repeat 2 {\nwhile (1) {}}", ":2: a trace has no 'while'; a loop is `repeat"},
             {"glColor3fv({for (;;) 1})", "a loop is `repeat"},
             {"if (1) glEnd()", "a condition is `repeat"},
             {"float x = 1.5f;", "a trace has no 'float'; name a number with `let"},
             {"static const GLfloat v[] = {1, 2};", "write an array in its call"},
             {"let int i = 0", "a trace has no 'int'"},
             {"void display(void) {", "defines no functions"},
             {"x = 1", "write `let x = VALUE`"},
             {"let i = 0; i++", "count with `repeat N as i`"},
             {"\n#define N 3\nglIndexi(N)", ":3: unknown name 'N'; the #define on line 2 is a comment here"},
             {"# define SQ(x) x * x\nglIndexi(SQ(2))", "the #define on line 1"},
             {"#include \"scene.h\"\ndraw_scene()", "the #include on line 1 is a comment here"},
             {"glutSolidTeapot(1)", "of GLU and GLUT a trace has only"}}) {
        EXPECT_NE(read(text).find(expected), std::string::npos) << read(text);
    }
    EXPECT_EQ(read("#define N 3\nlet var = 2; glIndexi(var)"), "glIndexi 2;");
}

TEST(ReplayText, DamageAfterALineNeverChangesThatLine) {
    const std::string sample =
        "repeat 3 as i { let a = i ? sin(i) : 0x1F; glColor3fv({a, repeat 2 {(int)a << 1}}) }\n"
        "7 @1 glCallLists(n = 2, type = GL_BYTE, lists = \"a\\n\") = &{x = 1.5f} /* c */\n";
    std::mt19937 random(1);
    int refused = 0;
    for (int round = 0; round < 3000; ++round) {
        std::string text = sample;
        for (int i = 0; i < 2; ++i) text[random() % text.size()] = sample[random() % sample.size()];
        const std::string calls = read("glIndexi(5)\n" + text);
        ASSERT_TRUE(calls.starts_with("glIndexi 5;")) << text;
        refused += calls.ends_with(";") ? 0 : 1;
    }
    EXPECT_GT(refused, 1500);
    EXPECT_LT(refused, 3000);
}

}  // namespace
}  // namespace ochre::replay
