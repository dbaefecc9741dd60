// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <string>

struct json_t;

namespace pmoled {

/// A JSON value for output. Copies share their members.
class Json {
public:
    /// null
    Json();
    Json(bool value);
    Json(std::integral auto value) : Json(integer(static_cast<int64_t>(value))) {}
    Json(double value);
    /// Bytes that are not UTF-8 become U+FFFD.
    Json(const std::string& text);
    Json(const char* text) : Json(std::string(text)) {}

    static Json object(std::initializer_list<std::pair<const char*, Json>> members);
    static Json array();
    /// null if the text is empty.
    static Json optional(const std::string& text) { return text.empty() ? Json() : Json(text); }

    void set(const char* key, const Json& value);
    void push(const Json& value);

    /// On one line, with no newline.
    std::string line() const;
    /// Indented, on standard output.
    void print() const;

private:
    explicit Json(json_t* owned);
    static Json integer(int64_t value);
    std::string dump(size_t flags) const;

    std::shared_ptr<json_t> value_;
};

} // namespace pmoled
