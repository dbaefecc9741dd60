// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/listing/code.hpp"

#include "oledctl/listing/senders.hpp"

#include <algorithm>

namespace pmoled::listing {
namespace {

/// Start-up code has at least this many different settings, unless nothing in the file has.
constexpr size_t usual_settings = 3;

size_t count_settings(const std::vector<Byte>& bytes) {
    std::set<uint8_t> opcodes;
    for (const Byte& byte : bytes)
        if (!byte.is_data && is_setting_opcode(byte.value))
            opcodes.insert(*byte.value);
    return opcodes.size();
}

/// Whether this is the opcode of a setting, or of one that turns the picture.
bool changes_panel(const Byte& byte) {
    const int value = byte.value.value_or(0);
    return is_setting_opcode(value) || (value & ~1) == 0xa0 || (value & ~8) == 0xc0;
}

Byte doubt_about(TokenSpan code) {
    return {.value = {}, .line = code[0].line, .text = spelling(code), .is_doubt = true};
}

/// One way through some code.
struct Route {
    std::vector<Byte> bytes;
    /// It has returned, so what follows in its function does not count.
    bool ended = false;
    /// It goes through a function that starts the chip by itself.
    bool calls_start_up = false;
    /// It has settings besides that function's.
    bool has_own_settings = false;
    /// There were more bytes or routes than are followed.
    bool cut_short = false;

    static Route of(const std::vector<Byte>& bytes) {
        return {.bytes = bytes, .has_own_settings = count_settings(bytes) > 0};
    }
    bool operator==(const Route&) const = default;
};
using Routes = std::vector<Route>;

void add_route(Routes& routes, Route route) {
    constexpr size_t most_routes = 16;
    if (std::ranges::count(routes, route))
        return;
    if (routes.size() < most_routes)
        routes.push_back(std::move(route));
    else
        for (Route& other : routes)
            other.cut_short = true;
}

void append(Route& route, const Route& next) {
    constexpr size_t most_bytes = 1024;
    if (route.ended)
        return;
    route.cut_short |= next.cut_short || route.bytes.size() + next.bytes.size() > most_bytes;
    if (route.bytes.size() + next.bytes.size() <= most_bytes)
        route.bytes.insert(route.bytes.end(), next.bytes.begin(), next.bytes.end());
    route.ended = next.ended;
    route.calls_start_up |= next.calls_start_up;
    route.has_own_settings |= next.has_own_settings;
}

struct Table {
    std::string origin;
    std::vector<Byte> bytes;

    /// A font or a picture has such bytes too, but is longer.
    bool is_short() const { return !bytes.empty() && bytes.size() <= 100; }
    bool starts_chip() const { return is_short() && count_settings(bytes) >= usual_settings; }
    bool may_be_commands() const { return is_short() && changes_panel(bytes[0]); }
    bool operator==(const Table&) const = default;
};

struct Scope {
    std::map<std::string, Value> values;
    std::map<std::string, Table> tables;
};

/// Whether the bracket at `at` starts a list, and not a call's arguments, an index or a sum.
bool starts_list(TokenSpan tokens, size_t at) {
    if (!tokens[at].opens())
        return false;
    const bool follows_operand =
        at > 0 && tokens[at - 1] != "in" && (tokens[at - 1].is_word() || tokens[at - 1].closes());
    const TokenSpan inside = inside_brackets(tokens, at);
    return tokens[at] == "{" ||
           (!follows_operand &&
            (tokens[at] == "[" || find_outside_brackets(inside, ",") < inside.size()));
}

/// Whether the name at `at`, with these in its brackets, is declared there and not called.
bool is_declaration(TokenSpan tokens, size_t at, TokenSpan inside) {
    if (at == 0 || !tokens[at - 1].is_name() || tokens[at - 1] == "return")
        return false;
    return inside.empty() || inside[0] == "void" ||
           (inside.size() > 1 && inside[0].is_name() && (inside[1].is_name() || inside[1] == "*"));
}

class CodeReader {
public:
    explicit CodeReader(const Outline& outline) : outline_(outline) {
        // The constants have to be known to tell the senders, and those to follow any call.
        follow(outline.rest);
        senders_ = Senders(outline, value_of_);
        for (const Function& function : outline.functions)
            functions_.emplace(function.name, &function);
    }

    std::vector<Sequence> read() {
        scopes_ = {Scope{}};
        unseen_.clear();
        consider("the code outside all functions", follow(outline_.rest));
        for (const Function& function : outline_.functions)
            if (!senders_.has(function.name))
                consider(function.name + "() in line " + std::to_string(function.line),
                         follow_function(function, {}));
        for (const auto& [origin, table] : tables_)
            if (table.starts_chip() && !sent_tables_.contains(origin))
                found_.push_back({origin, table.bytes});
        return found_.empty() ? short_ones_ : found_;
    }

private:
    void consider(const std::string& origin, const Routes& routes) {
        for (const Route& route : routes) {
            const bool usual = count_settings(route.bytes) >= usual_settings;
            if (!route.has_own_settings)
                continue;
            if (route.cut_short && usual && !route.calls_start_up)
                throw too_involved(origin);
            if (route.cut_short)
                continue;
            if (usual)
                found_.push_back({origin, route.bytes, unseen_});
            else if (functions_.empty() || std::ranges::count(route.bytes, Byte{0xaf}))
                short_ones_.push_back({origin, route.bytes, unseen_});
        }
        unseen_.clear();
    }

    static UsageError too_involved(const std::string& what) {
        return UsageError(what + " has too many branches or calls to follow",
                          "Save only the start-up code, without the branches for other panels.");
    }

    /// What a name means in the function that is being read, or else outside all functions.
    template <class Map>
    typename Map::mapped_type* look_up(Map Scope::*map, const std::string& name) {
        Map& inner = scopes_.back().*map;
        Map& outer = scopes_.front().*map;
        return inner.contains(name) ? &inner[name] : outer.contains(name) ? &outer[name] : nullptr;
    }

    Routes follow(const Block& block) {
        Routes routes(1);
        for (const Statement& statement : block) {
            spend(statement.tokens.size());
            if (statement.kind == Statement::Kind::Plain) {
                extend(routes, follow_plain(statement.tokens));
                continue;
            }
            extend(routes, follow_calls(statement.tokens));
            extend(routes, statement.kind == Statement::Kind::Loop ? follow_loop(statement)
                                                                   : follow_branch(statement));
        }
        return routes;
    }

    /// Makes every way through `routes` go on through each of `next`.
    void extend(Routes& routes, const Routes& next) {
        if (next.size() == 1) {
            for (Route& route : routes)
                append(route, next[0]);
            return;
        }
        for (const Route& first : std::exchange(routes, {})) {
            for (const Route& second : next) {
                Route both = first;
                spend(both.bytes.size() / 4);
                append(both, second);
                add_route(routes, std::move(both));
            }
        }
    }

    void spend(size_t steps) {
        steps_ += steps + 1;
        if (steps_ > 3'000'000)
            throw too_involved("the listing");
    }

    /// Follows a block that may or may not be run, and returns the values from before it.
    std::pair<Routes, std::map<std::string, Value>> follow_perhaps(const Block& block) {
        auto before = scopes_.back().values;
        spend(before.size());
        return {follow(block), std::move(before)};
    }

    void forget_differences(const std::map<std::string, Value>& other) {
        auto& values = scopes_.back().values;
        for (const auto& [name, value] : other)
            values.emplace(name, std::nullopt);
        for (auto& [name, value] : values)
            if (!other.contains(name) || other.at(name) != value)
                value.reset();
    }

    Routes follow_branch(const Statement& branch) {
        if (const Value condition = evaluate(branch.tokens, value_of_))
            return follow(*condition ? branch.body : branch.otherwise);
        auto [routes, values] = follow_perhaps(branch.body);
        std::swap(scopes_.back().values, values);
        for (const Route& route : follow(branch.otherwise))
            add_route(routes, route);
        forget_differences(values);
        // A return with nothing sent is a check for errors.
        std::erase_if(routes,
                      [](const Route& route) { return route.ended && route.bytes.empty(); });
        return routes.empty() ? Routes(1) : routes;
    }

    Routes follow_loop(const Statement& loop) {
        for (size_t at = 1; at < loop.tokens.size(); at++)
            if (loop.tokens[at] == "=" || loop.tokens[at] == "in")
                scopes_.back().values[loop.tokens[at - 1].text].reset();
        auto [routes, before] = follow_perhaps(loop.body);
        forget_differences(before);
        std::erase_if(routes, [](const Route& route) {
            return !count_settings(route.bytes) &&
                   std::ranges::none_of(route.bytes, &Byte::is_doubt);
        });
        return routes.empty() ? Routes(1) : routes;
    }

    Routes follow_plain(TokenSpan tokens) {
        const size_t equals = find_outside_brackets(tokens, "=");
        if (equals > 0 && equals < tokens.size())
            return follow_assignment(tokens.first(equals), tokens.subspan(equals + 1));
        Routes routes = follow_calls(tokens);
        for (const std::string_view sign :
             {"++", "--", "+=", "-=", "*=", "/=", "%=", "|=", "&=", "^=", "<<=", ">>="})
            if (const size_t at = find_outside_brackets(tokens, sign); at < tokens.size())
                forget(at ? tokens.first(at) : tokens);
        if (tokens[0] == "return")
            extend(routes, {Route{.bytes = {}, .ended = true}});
        return routes;
    }

    /// The name that an assignment is to; empty if there is none.
    static std::string assigned_name(TokenSpan target) {
        const size_t end =
            std::min(find_outside_brackets(target, "["), find_outside_brackets(target, ":"));
        return end ? target[end - 1].text : "";
    }

    /// The code has changed a variable, or a part of a table, in a way that is not followed.
    void forget(TokenSpan target) {
        const std::string name = assigned_name(target);
        scopes_.back().values[name].reset();
        if (Table* table = look_up(&Scope::tables, name))
            table->bytes.push_back({std::nullopt, target[0].line, false, spelling(target)});
    }

    Routes follow_assignment(TokenSpan target, TokenSpan source) {
        const std::string name = assigned_name(target);
        // Python's bytes(...) and bytearray(...) may stand round a list.
        const size_t open = source.size() > 2 && source[0].text.starts_with("byte") ? 2 : 0;
        if (open < source.size() && starts_list(source, open)) {
            Table table =
                table_of("the table " + name + " in line " + std::to_string(target[0].line),
                         inside_brackets(source, open));
            if (const size_t plus = find_outside_brackets(source, "+"); plus < source.size())
                table.bytes.push_back(doubt_about(source.subspan(plus)));
            tables_[table.origin] = scopes_.back().tables[name] = table;
            return Routes(1);
        }
        const Value value = evaluate(source, value_of_);
        // Once a function changes a global variable, its first value cannot be relied on.
        auto& globals = scopes_.front().values;
        if (scopes_.size() > 1 && (target.size() == 1 || target[0] == "self") &&
            globals.contains(name) && globals[name] != value)
            globals[name].reset();
        if (value && target.back() != "]") {
            scopes_.back().values[name] = value;
            return Routes(1);
        }
        Routes routes = follow_calls(source);
        forget(target);
        return routes;
    }

    Table table_of(const std::string& origin, TokenSpan list) {
        Table table{origin, {}};
        for (const TokenSpan item : split_at_commas(list))
            table.bytes.push_back(byte_of(item, value_of_));
        return table;
    }

    /// The table that is written or named at `at`, if any. Then `at` is moved to its end.
    std::optional<Table> table_at(TokenSpan tokens, size_t& at) {
        if (starts_list(tokens, at)) {
            const TokenSpan list = inside_brackets(tokens, at);
            at += list.size() + 1;
            return table_of("", list);
        }
        const Table* table = look_up(&Scope::tables, tokens[at].text);
        spend(table ? table->bytes.size() / 16 : 0);
        return table ? std::optional(*table) : std::nullopt;
    }

    /// Follows the calls in an expression, and takes each table of commands in it as sent.
    Routes follow_calls(TokenSpan tokens) {
        Routes routes(1);
        for (size_t at = 0; at < tokens.size(); at++) {
            const size_t begin = at;
            if (tokens[at].is_name() && at + 1 < tokens.size() && tokens[at + 1] == "(" &&
                tokens[at] != "in" && tokens[at] != "return") {
                const TokenSpan arguments = inside_brackets(tokens, at + 1);
                if (!is_declaration(tokens, at, arguments))
                    extend(routes, follow_call(tokens[at], arguments));
                at += arguments.size() + 2;
            } else if (const auto table = table_at(tokens, at); table && table->starts_chip()) {
                extend(routes, send(*table));
            } else if (table && table->may_be_commands()) {
                extend(routes, {Route::of({doubt_about(tokens.subspan(begin))})});
            }
        }
        // Of the two sides of a conditional expression only one is sent.
        if (std::min(find_outside_brackets(tokens, "?"), find_outside_brackets(tokens, "IF")) <
                tokens.size() &&
            !routes[0].bytes.empty())
            extend(routes, {Route::of({doubt_about(tokens)})});
        return routes;
    }

    Routes send(const Table& table) {
        sent_tables_.insert(table.origin);
        return {Route::of(table.bytes)};
    }

    /// A function that the listing lacks is taken to send nothing, unless it is given an opcode
    /// or a string of bytes.
    Routes follow_unseen(const Token& function, TokenSpan arguments) {
        if (is_wrapper(function))
            return follow_calls(arguments);
        for (const TokenSpan argument : split_at_commas(arguments))
            if ((changes_panel(byte_of(argument, value_of_)) &&
                 !is_named_for_waiting(function.text)) ||
                spelling(argument) == "b string")
                return {Route::of({doubt_about({&function, 1})})};
        if (scopes_.size() <= 2)
            unseen_.insert(function.text);
        return follow_calls(arguments);
    }

    Routes follow_call(const Token& function, TokenSpan arguments) {
        const std::string& name = function.text;
        if (name == "sizeof" || name == "len" || name == "count_of" || name == "ARRAY_SIZE")
            return Routes(1);
        for (size_t at = 0; at < arguments.size(); at++)
            if (const auto table = table_at(arguments, at);
                table && (table->starts_chip() || is_named_for_commands(name)))
                return send(*table);
        if (senders_.has(name))
            return {Route::of(senders_.bytes_of_call(name, arguments, value_of_))};
        if (is_named_for_data(name) && split_at_commas(arguments).size() == 1) {
            Byte data = byte_of(arguments, value_of_);
            data.is_data = true;
            return {Route::of({data})};
        }
        if (!functions_.contains(name))
            return follow_unseen(function, arguments);

        std::vector<Value> values;
        for (const TokenSpan argument : split_at_commas(arguments))
            values.push_back(evaluate(argument, value_of_));
        Routes routes;
        for (auto [row, end] = functions_.equal_range(name); row != end; ++row) {
            for (Route route : follow_function(*row->second, values)) {
                if (count_settings(route.bytes) >= usual_settings) {
                    route.calls_start_up = true;
                    route.has_own_settings = false;
                }
                add_route(routes, std::move(route));
            }
        }
        return routes;
    }

    Routes follow_function(const Function& function, const std::vector<Value>& arguments) {
        constexpr size_t deepest = 8;
        if (scopes_.size() > deepest || !being_read_.insert(&function).second)
            return Routes(1);
        scopes_.emplace_back();
        for (size_t i = 0; i < function.parameters.size(); i++)
            scopes_.back().values[function.parameters[i]] =
                i < arguments.size() ? arguments[i] : std::nullopt;
        Routes routes = follow(function.body);
        for (Route& route : routes)
            route.ended = false;
        scopes_.pop_back();
        being_read_.erase(&function);
        return routes;
    }

    const Outline& outline_;
    std::vector<Scope> scopes_{1};
    const NameLookup value_of_ = [this](const std::string& name) {
        const Value* value = look_up(&Scope::values, name);
        return value ? *value : std::nullopt;
    };
    Senders senders_;
    std::multimap<std::string, const Function*> functions_;
    std::set<const Function*> being_read_;
    size_t steps_ = 0;

    /// Every table so far, by its origin.
    std::map<std::string, Table> tables_;
    std::set<std::string> sent_tables_;
    std::set<std::string> unseen_;
    std::vector<Sequence> found_;
    std::vector<Sequence> short_ones_;
};

} // namespace

std::vector<Sequence> sequences_in_code(const Outline& outline) {
    return CodeReader(outline).read();
}

} // namespace pmoled::listing
