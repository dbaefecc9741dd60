// SPDX-License-Identifier: GPL-2.0-only
// The functions, branches and loops of a listing. It need not compile: code that was copied from a
// sheet has prose round it, and lacks its declarations.
#pragma once

#include "oledctl/listing/tokens.hpp"

namespace pmoled::listing {

struct Statement;
using Block = std::vector<Statement>;

struct Statement {
    enum class Kind { Plain, Branch, Loop };

    Kind kind;
    /// All of a plain one, a branch's condition, or what is in a loop's brackets.
    Tokens tokens;
    Block body = {};
    /// What a branch does if its condition is false.
    Block otherwise = {};
};

struct Function {
    std::string name;
    int line = 0;
    std::vector<std::string> parameters = {};
    Block body = {};
};

struct Outline {
    std::vector<Function> functions;
    /// What is outside all functions.
    Block rest;
};

Outline outline_of(TokenSpan tokens);

} // namespace pmoled::listing
