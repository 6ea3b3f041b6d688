// Fuzzes the text reader, and the player and driver behind it. The input is a trace file.
#include <algorithm>
#include <array>
#include <random>

#include "tests/fuzz/fuzz.hpp"

namespace {

constexpr std::array kNumbers{"0",     "1",          "-1",          "2",           "3",    "7",      "16",      "17",
                              "64",    "255",        "256",         "2048",        "4097", "65535",  "65536",   "0.5",
                              "1e-40", "2147483647", "-2147483648", "0xFFFFFFFFu", "1e38", "-1e300", "sqrt(-1)"};

/// Replaces the first argument or array element after a place: a GL constant by another of the text, else by a number.
void change_a_value(std::string& text, std::size_t place, std::minstd_rand& random) {
    const auto word_end = [&](std::size_t start) { return std::min(text.find_first_of(",)}\n", start), text.size()); };
    const std::size_t opening = text.find_first_of("(,{", place);
    if (opening == std::string::npos) return;
    const std::size_t other = text.find("GL_", random() % text.size());
    const std::string value = text.find("GL_", opening) <= opening + 2 && other != std::string::npos
                                  ? text.substr(other, word_end(other) - other)
                                  : kNumbers[random() % kNumbers.size()];
    text.replace(opening + 1, word_end(opening + 1) - opening - 1, value);
}

std::string line_at(const std::string& text, std::size_t place) {
    const std::size_t start = text.rfind('\n', place) + 1;
    return text.substr(start, text.find('\n', start) - start) + "\n";
}

void insert_line(std::string& text, std::size_t place, const std::string& line) {
    text.insert(std::min(text.find('\n', place), text.size() - 1) + 1, line);
}

}  // namespace

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    ochre::fuzz::play_trace({data, size});
    return 0;
}

/// Most changes to bytes end in a syntax error. So two in three change a value, or bring in a line of an earlier input.
std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size, std::size_t capacity, unsigned seed) {
    static std::array<std::string, 1024> lines;
    std::minstd_rand random(seed);
    const std::uint32_t choice = random() % 3;
    if (choice == 0 || size == 0) return LLVMFuzzerMutate(data, size, capacity);
    std::string text(data, data + size);
    lines[random() % lines.size()] = line_at(text, random() % size);
    if (choice == 1) {
        change_a_value(text, random() % size, random);
    } else {
        insert_line(text, random() % size, lines[random() % lines.size()]);
    }
    return text.copy(reinterpret_cast<char*>(data), capacity);
}
