// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/setup/block.hpp"

#include "common/file.hpp"
#include "oledctl/cli/error.hpp"

#include <algorithm>

namespace pmoled {
namespace {

/// In the first mark, remembers that the file had no last newline.
constexpr std::string_view added_newline = " (and added the newline before them)";

/// Where each line's text starts.
std::vector<size_t> line_starts(const FileContent& file) {
    if (file.text.find('\0') != std::string::npos)
        throw Error(file.path + " has NUL bytes", "Save it as plain ASCII or UTF-8.");
    std::vector<size_t> starts;
    for (size_t at = file.text.starts_with("\xef\xbb\xbf") ? 3 : 0; at < file.text.size();) {
        starts.push_back(at);
        at = std::min(file.text.find('\n', at), file.text.size()) + 1;
    }
    return starts;
}

struct AroundBlock {
    std::string before, block, after;
    std::string newline;

    explicit AroundBlock(const FileContent& file) {
        const std::string& text = file.text;
        size_t begin = text.size(), end = text.size();
        std::string marks;
        for (const size_t start : line_starts(file)) {
            const std::string_view line = std::string_view(text).substr(
                std::min(text.find_first_not_of(" \t", start), text.size()));
            if (line.starts_with(block_begin_mark)) {
                marks += 'B';
                begin = start;
            } else if (line.starts_with(block_end_mark)) {
                marks += 'E';
                end = std::min(text.find('\n', start), text.size() - 1) + 1;
            }
        }
        if (!marks.empty() && marks != "BE")
            throw Error(file.path + " must have one '" + std::string(block_begin_mark) +
                        "' line and then one '" + std::string(block_end_mark) +
                        "' line, or neither");
        before = text.substr(0, begin);
        block = text.substr(begin, end - begin);
        after = text.substr(end);
        // A block keeps its own line ends. The rest of the file may mislead: where that ends in a
        // lone CR, the newline that was added before the block makes a CRLF of it.
        newline = (block.empty() ? text : block).find("\r\n") == text.npos ? "\n" : "\r\n";
    }

    /// Does for what is added to `before` what the block's [all] does for the lines below it.
    void end_filters_before() {
        bool filtered = false;
        for (const std::string& line : lines_of(before))
            if (const size_t at = line.find_first_not_of(" \t"); at != line.npos && line[at] == '[')
                filtered = line.compare(at, 5, "[all]") != 0;
        before += filtered ? "[all]" + newline : "";
    }
};

} // namespace

void set_block(FileContent& file, const std::vector<std::string>& lines) {
    AroundBlock parts(file);
    std::string mark = parts.block.substr(0, parts.block.find_first_of("\r\n"));
    if (mark.empty()) {
        mark = std::string(block_begin_mark) + ": oledctl setup rewrites these lines";
        if (!parts.before.empty() && !parts.before.ends_with('\n')) {
            parts.before += parts.newline;
            mark += added_newline;
        }
    }
    file.text = parts.before + mark + parts.newline + "[all]" + parts.newline;
    for (const std::string& line : lines)
        file.text += line + parts.newline;
    file.text += std::string(block_end_mark) + parts.newline + parts.after;
}

void remove_block(FileContent& file) {
    AroundBlock parts(file);
    if (!parts.after.empty()) {
        // Lines that were added after the block were under its [all], and must stay so.
        parts.end_filters_before();
    } else if (parts.block.find(added_newline) != std::string::npos &&
               parts.before.ends_with(parts.newline)) {
        parts.before.resize(parts.before.size() - parts.newline.size());
    }
    file.text = parts.before + parts.after;
}

void move_out_of_block(FileContent& file, const std::set<int>& ours, int first_panel) {
    AroundBlock parts(file);
    int number = static_cast<int>(std::ranges::count(parts.before, '\n'));
    std::string above, block, below;
    bool has_all = false;
    for (size_t at = 0, end = 0; at < parts.block.size(); at = end) {
        end = std::min(parts.block.find('\n', at), parts.block.size() - 1) + 1;
        std::string line = parts.block.substr(at, end - at);
        number++;
        if (at == 0 || end == parts.block.size()) {
            block += line;
            continue;
        }
        if (!has_all && above.empty() && line.starts_with("[all]")) {
            has_all = true;
            block += line;
            continue;
        }
        if (ours.contains(number)) {
            // A comment at the end of one of setup's lines is the user's.
            const size_t comment = std::min(line.find('#'), line.size());
            block += line.substr(0, comment) + (comment < line.size() ? parts.newline : "");
            line.erase(0, comment);
        }
        (number < first_panel || !has_all ? above : below) += line;
    }
    if (has_all && !above.empty())
        parts.end_filters_before();
    if (!below.empty() && !block.ends_with('\n'))
        block += parts.newline;
    file.text = parts.before + above + block + below + parts.after;
}

void comment_out(FileContent& file, const std::set<int>& lines, std::string_view mark) {
    const std::vector<size_t> starts = line_starts(file);
    // A file that is included twice has each of its lines twice, so one may be a comment by now.
    for (auto line = lines.rbegin(); line != lines.rend(); ++line)
        if (const size_t start = starts.at(*line - 1); file.text[start] != '#')
            file.text.insert(start, mark);
}

void uncomment(FileContent& file, std::string_view mark) {
    const std::vector<size_t> starts = line_starts(file);
    for (auto start = starts.rbegin(); start != starts.rend(); ++start)
        if (file.text.compare(*start, mark.size(), mark) == 0)
            file.text.erase(*start, mark.size());
}

} // namespace pmoled
