// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/cli/json.hpp"

#include <cstdio>
#include <cstdlib>

#include <jansson.h>
#include <utf8proc.h>

namespace pmoled {
namespace {

/// Replaces what is not UTF-8: a label can hold any bytes, or be cut off within a character.
json_t* new_string(const std::string& text) {
    std::string valid;
    for (size_t at = 0; at < text.size();) {
        utf8proc_int32_t code = 0;
        const auto length =
            utf8proc_iterate(reinterpret_cast<const utf8proc_uint8_t*>(&text[at]),
                             static_cast<utf8proc_ssize_t>(text.size() - at), &code);
        valid += length > 0 ? text.substr(at, length) : "\uFFFD";
        at += length > 0 ? length : 1;
    }
    return json_stringn(valid.data(), valid.size());
}

} // namespace

Json::Json(json_t* owned) : value_(owned, [](json_t* value) { json_decref(value); }) {
    if (!owned)
        throw std::bad_alloc();
}

Json::Json() : Json(json_null()) {}
Json::Json(bool value) : Json(json_boolean(value)) {}
Json::Json(double value) : Json(json_real(value)) {}
Json::Json(const std::string& text) : Json(new_string(text)) {}

Json Json::integer(int64_t value) {
    return Json(json_integer(value));
}

Json Json::object(std::initializer_list<std::pair<const char*, Json>> members) {
    Json object(json_object());
    for (const auto& [key, value] : members)
        object.set(key, value);
    return object;
}

Json Json::array() {
    return Json(json_array());
}

void Json::set(const char* key, const Json& value) {
    json_object_set(value_.get(), key, value.value_.get());
}

void Json::push(const Json& value) {
    json_array_append(value_.get(), value.value_.get());
}

std::string Json::dump(size_t flags) const {
    const std::unique_ptr<char, void (*)(void*)> text(
        json_dumps(value_.get(), flags | JSON_ENCODE_ANY | JSON_REAL_PRECISION(12)), std::free);
    if (!text)
        throw std::bad_alloc();
    return text.get();
}

std::string Json::line() const {
    return dump(JSON_COMPACT);
}

void Json::print() const {
    std::puts(dump(JSON_INDENT(2)).c_str());
}

} // namespace pmoled
