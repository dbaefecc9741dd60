// SPDX-License-Identifier: GPL-2.0-only
// The guest kernel's perf events. They cover its one CPU, and so every task and interrupt.
#pragma once

#include "vm/os.hpp"

namespace pmoled::bench {

// Counts instructions run in the kernel. QEMU has this counter only with -icount.
class KernelInstructions {
public:
    enum class Programs { LeftOut, CountedToo };
    explicit KernelInstructions(Programs programs = Programs::LeftOut);
    uint64_t during(const std::function<void()>& work) const;

private:
    vm::File counter_;
};

// This program's CPU time. Under -icount, a nanosecond of it is an instruction.
int64_t own_instructions();

struct Function {
    uint64_t address;
    std::string name;
    std::string module; // empty in the kernel itself

    bool in_driver() const; // pmoled or ssd130x, with their bus modules
    bool in_virtual_bus() const;
};

struct Record {
    size_t source = 0;                  // which of the tracepoints
    std::vector<const Function*> stack; // innermost first
    std::vector<uint8_t> fields;
};

// Records while it runs the work that it is given.
using Window = std::function<void(const std::function<void()>& work)>;

// A record every so many nanoseconds, which under -icount are instructions.
std::vector<Record> sample_kernel(unsigned period,
                                  const std::function<void(const Window&)>& session);

// A record each time that one of these tracepoints, such as "kmem/kfree", is passed.
std::vector<Record> trace(const std::vector<std::string>& tracepoints,
                          const std::function<void()>& work);

// An integer field of a tracepoint's records.
class Field {
public:
    Field(const std::string& tracepoint, const std::string& name);
    uint64_t of(const Record& record) const;

private:
    size_t offset_ = 0;
    size_t size_ = 0;
};

} // namespace pmoled::bench
