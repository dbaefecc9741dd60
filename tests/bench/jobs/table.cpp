// SPDX-License-Identifier: GPL-2.0-only
// The part `jobs`: one table of each feature, through each interface, against its peer.
#include "../bench.hpp"
#include "job.hpp"

#include <regex>

namespace pmoled::bench {
namespace {

void bench_jobs() {
    std::vector<JobResult> results;
    for (const Job& job : all_jobs())
        if (is_chosen(job.what, job.through))
            results.push_back(measure_job(job));
    for (const JobResult& loop : measure_loops())
        results.push_back(loop);
    if (results.empty())
        throw std::invalid_argument("ONLY matches no job");

    std::vector<Row> table{
        {"Job", "Through", "Peer", "Small input", "M", "Ratio", "Large input", "M", "Ratio"}};
    for (const JobResult& result : results) {
        Row& row = table.emplace_back(Row{result.what, result.through, result.peer});
        for (const Figure& figure : {result.small, result.large}) {
            const double millions = figure.ours / 1e6, ratio = figure.ours / figure.theirs;
            const int decimals = millions < 0.1 ? 3 : millions < 10 ? 2 : 0;
            row.insert(row.end(), {figure.input, number(millions, decimals), number(ratio, 2)});

            const std::string name = result.what + ", " + result.through + ", " + figure.input;
            // What is taken off for an idle guest is an estimate, which must not pass for speed.
            target(figure.ours > 0 && figure.theirs > 0, "a count above zero: " + name);
            target_ratio(ratio, figure.goal, name);
            target(figure.most_millions == 0 || millions <= figure.most_millions,
                   "at most " + number(figure.most_millions, 1) + " M instructions: " + name);
        }
    }
    publish("jobs", "Jobs: millions of instructions, and their ratio to the peer's", table);
}

const Part jobs_part("jobs", bench_jobs);

} // namespace

bool is_chosen(const std::string& what, const std::string& through) {
    const char* only = std::getenv("ONLY");
    return std::regex_search(what + ", " + through,
                             std::regex(only ? only : "", std::regex::icase));
}

} // namespace pmoled::bench
