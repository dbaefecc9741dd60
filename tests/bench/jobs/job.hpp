// SPDX-License-Identifier: GPL-2.0-only
// A job that users give a panel, done once through pmoled and once by luma.oled and Pillow.
#pragma once

#include "../report.hpp"
#include "../targets.hpp"

#include <functional>
#include <string>

namespace pmoled::bench {

// What a running program is sent on its standard input, to make it draw its next picture.
using Feed = std::function<std::string(int step)>;

struct Input {
    std::string name;
    std::string argument; // the job's commands find it in $INPUT
    // With none, the whole run of a command is counted. With one, each further picture is.
    Feed feed = {};
    std::string panel = "ssd1306-128x64";
    double most_millions = 0;  // a further target, in instructions; 0 is none
    bool same_decoder = false; // both spend most of their time in it, so half is out of reach
};

// What a job leaves, by which it is known to be done. A snapshot goes to standard output.
enum class Product { Picture, Contrast, Snapshot };

struct Job {
    std::string what;
    std::string through;
    std::string ours; // a shell command
    std::string luma; // a job of client.py
    Input small, large;
    Product product = Product::Picture;
};

struct Figure {
    std::string input;
    double ours, theirs; // instructions
    double goal;         // for ours / theirs
    double most_millions = 0;
};

struct JobResult {
    std::string what, through, peer;
    Figure small, large;
};

// Whether a row is among those that `make bench ONLY=REGEX` asks for.
bool is_chosen(const std::string& what, const std::string& through);

const std::vector<Job>& all_jobs();
JobResult measure_job(const Job& job);
// The loops over pixels that are too short to be seen in a job.
std::vector<JobResult> measure_loops();

} // namespace pmoled::bench
