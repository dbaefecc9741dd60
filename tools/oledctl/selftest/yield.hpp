// SPDX-License-Identifier: GPL-2.0-only
// The sum of a batch.
#pragma once

#include "oledctl/cli/json.hpp"

#include <map>
#include <vector>

namespace pmoled::selftest {

/// A unit that is tested again counts once, by its last test.
class Yield {
public:
    /// `verdict` and `cause` are the report's.
    void add(const std::string& serial, const std::string& verdict, const std::string& cause);

    size_t units() const { return units_.size(); }
    size_t passed() const { return count("passed"); }
    size_t failed() const { return count("failed"); }
    size_t undecided() const { return units() - passed() - failed(); }

    Json to_json() const;
    void print_text() const;

private:
    struct Outcome {
        std::string verdict;
        std::string cause;
    };

    size_t count(std::string_view verdict) const;
    /// Rounded down, so that only a batch with no bad unit has 100%.
    uint32_t tenths_of_percent() const;
    /// The commonest comes first.
    std::vector<std::pair<std::string, size_t>> causes() const;

    std::map<std::string, Outcome> units_;
    size_t retests_ = 0;
};

} // namespace pmoled::selftest
