// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/sequence.hpp"

#include "oledctl/drawing/encoding.hpp"
#include "oledctl/listing/code.hpp"
#include "oledctl/listing/hexadecimal.hpp"
#include "oledctl/listing/preprocessor.hpp"
#include "oledctl/listing/python.hpp"

#include <algorithm>

namespace pmoled::listing {
namespace {

/// Only comments need more than ASCII, so their encoding does not matter.
std::string read_as_ascii(const std::string& path) {
    constexpr size_t longest = 1 << 20;
    const auto bytes = read_whole_file(path, longest + 1);
    if (!bytes)
        throw_os_error("cannot read " + path);
    if (bytes->size() > longest)
        throw UsageError(path + " is longer than 1 MiB", "Save only the start-up code.");
    TextDecoder decoder;
    const std::u32string characters = decoder.decode(*bytes, true);
    if (decoder.doubts().zeros || bytes->starts_with("%PDF"))
        throw UsageError(path + " is not a text file",
                         "Copy the start-up code into a text editor, and save it from there.");

    std::string text;
    for (size_t at = 0; at < characters.size(); at++) {
        char32_t c = characters[at];
        if (c == '\r' && characters[at + 1] == '\n')
            continue;
        // A Chinese sheet may have the full-width forms of these signs in its code.
        if (c == U'\uff08' || c == U'\uff09' || c == U'\uff0c' || c == U'\uff1b')
            c -= 0xfee0;
        text += c == '\r' ? '\n' : c < 0x80 ? static_cast<char>(c) : ' ';
    }
    return text;
}

bool is_python(const std::string& path, const std::string& text) {
    const bool has_semicolon = text.find(';') != text.npos;
    return path.ends_with(".py") || std::ranges::any_of(lines_of(text), [&](std::string_view line) {
               line = without_blanks(line);
               if (!has_semicolon && line.starts_with("if ") && line.ends_with(':'))
                   return true;
               return line.starts_with("def ") || line.starts_with("self.");
           });
}

std::vector<Sequence> sequences_in_tokens(Tokens tokens) {
    std::vector<Sequence> found = sequences_in_code(outline_of(tokens));
    if (!found.empty() || tokens.empty() || std::ranges::count(tokens, "=", &Token::text))
        return found;
    // It may be the inside of a table.
    tokens.insert(tokens.begin(), {{"send_commands"}, {"("}, {"{"}});
    tokens.insert(tokens.end(), {{"}"}, {")"}});
    return sequences_in_code(outline_of(tokens));
}

std::vector<Sequence> sequences_in_text(const std::string& path, const std::string& text) {
    if (is_python(path, text))
        return sequences_in_tokens(python_as_c(tokenize(text, Language::Python)));
    const Tokens tokens = tokenize(text, Language::C);
    if (const std::vector<Byte> bytes = hexadecimal_bytes(tokens); !bytes.empty())
        return {{"the hexadecimal bytes", bytes}};

    std::vector<Sequence> all;
    for (const Macros& macros : ways_to_build(tokens)) {
        Tokens code = preprocess(tokens, macros);
        // Without any semicolon, the statements end with their lines.
        if (!std::ranges::count(code, ";", &Token::text) &&
            std::ranges::none_of(tokens, &Token::is_directive) &&
            std::ranges::count(code, "=", &Token::text) &&
            !std::ranges::count(code, "{", &Token::text))
            code = python_as_c(tokens);
        for (Sequence& sequence : sequences_in_tokens(std::move(code))) {
            for (const auto& [name, value] : macros)
                sequence.origin += ", with " + name + "=" + value;
            all.push_back(std::move(sequence));
        }
    }
    return all;
}

} // namespace

std::vector<Sequence> read_sequences(const std::string& path) {
    constexpr size_t most_sequences = 32;
    std::vector<Sequence> different;
    for (Sequence& sequence : sequences_in_text(path, read_as_ascii(path))) {
        if (!std::ranges::count(different, sequence.bytes, &Sequence::bytes))
            different.push_back(std::move(sequence));
        if (different.size() > most_sequences)
            throw UsageError(path + " starts a chip in too many ways",
                             "Save only the start-up code for your panel.");
    }
    if (different.empty())
        throw UsageError(
            "found no start-up code in " + path,
            "It should be calls or a table in C or Python, or bytes such as AE D5 80 A8 3F.\n"
            "No #include or import is followed. If the commands' names are defined in another\n"
            "file, join the two: cat oled.h oled.c >listing.c");
    return different;
}

} // namespace pmoled::listing
