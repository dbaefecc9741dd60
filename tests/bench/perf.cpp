// SPDX-License-Identifier: GPL-2.0-only
#include "perf.hpp"

#include <algorithm>
#include <cstring>
#include <ctime>
#include <fstream>
#include <linux/perf_event.h>
#include <memory>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/syscall.h>
#include <unistd.h>

namespace pmoled::bench {
namespace {

using vm::check;

const std::string tracepoints_directory = "/sys/kernel/tracing/events/";

perf_event_attr event(uint32_t type, uint64_t config) {
    perf_event_attr attributes{};
    attributes.size = sizeof attributes;
    attributes.type = type;
    attributes.config = config;
    attributes.disabled = 1;
    attributes.exclude_user = 1;
    attributes.exclude_hv = 1;
    attributes.exclude_callchain_user = 1;
    return attributes;
}

vm::File open_event(perf_event_attr attributes) {
    return vm::File(check(syscall(SYS_perf_event_open, &attributes, -1, 0, -1, 0UL),
                          "open a perf event (instructions need QEMU's -icount)"));
}

std::vector<Function> read_functions() {
    std::vector<Function> all{{0, "unknown", ""}};
    std::ifstream symbols("/proc/kallsyms");
    // ADDRESS TYPE NAME, and for a module a tab and [MODULE]
    for (std::string line; std::getline(symbols, line);) {
        if ((line.at(17) != 't' && line[17] != 'T') || line.at(19) == '$')
            continue;
        const size_t tab = line.find('\t');
        all.push_back({std::stoull(line, nullptr, 16),
                       line.substr(19, line.find_first_of(".\t", 19) - 19),
                       tab == line.npos ? "" : line.substr(tab + 2, line.size() - tab - 3)});
    }
    std::ranges::sort(all, {}, &Function::address);
    return all;
}

const Function* function_at(uint64_t address) {
    static const std::vector<Function> all = read_functions();
    return &std::ranges::upper_bound(all, address, {}, &Function::address)[-1];
}

// After the header: the event's ID, the length of the stack, the stack, and perhaps the fields.
Record parse(const perf_event_header& header, const std::vector<uint64_t>& ids) {
    const auto* word = reinterpret_cast<const uint64_t*>(&header + 1);
    const auto* end = reinterpret_cast<const uint8_t*>(&header) + header.size;
    Record record;
    record.source = std::ranges::find(ids, *word++) - ids.begin();
    for (uint64_t depth = *word++; depth != 0; depth--, word++) {
        // A return address may be the first of the next function.
        if (*word < uint64_t(PERF_CONTEXT_MAX))
            record.stack.push_back(function_at(*word - (record.stack.empty() ? 0 : 1)));
    }
    if (const auto* rest = reinterpret_cast<const uint8_t*>(word); rest != end)
        record.fields.assign(rest + sizeof(uint32_t), end);
    return record;
}

// All the events share one buffer, which keeps them in order. It is read once, at the end.
std::vector<Record> record(const std::vector<perf_event_attr>& events, size_t capacity,
                           const std::function<void(const Window&)>& session) {
    std::vector<vm::File> files;
    std::vector<uint64_t> ids;
    for (perf_event_attr attributes : events) {
        attributes.sample_type |= PERF_SAMPLE_IDENTIFIER | PERF_SAMPLE_CALLCHAIN;
        files.push_back(open_event(attributes));
        check(ioctl(files.back().fd(), PERF_EVENT_IOC_ID, &ids.emplace_back()),
              "identify an event");
    }
    const size_t size = getpagesize() + capacity;
    void* memory = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_SHARED, files[0].fd(), 0);
    check(memory == MAP_FAILED ? -1 : 0, "map perf's buffer");
    const std::shared_ptr<void> mapping(memory, [size](void* start) { munmap(start, size); });
    for (size_t i = 1; i < files.size(); i++)
        check(ioctl(files[i].fd(), PERF_EVENT_IOC_SET_OUTPUT, files[0].fd()), "share the buffer");

    session([&](const std::function<void()>& work) {
        for (const vm::File& file : files)
            check(ioctl(file.fd(), PERF_EVENT_IOC_ENABLE, 0), "start an event");
        work();
        for (const vm::File& file : files)
            check(ioctl(file.fd(), PERF_EVENT_IOC_DISABLE, 0), "stop an event");
    });

    const auto& control = *static_cast<const perf_event_mmap_page*>(memory);
    if (control.data_head + UINT16_MAX > capacity)
        throw std::runtime_error("perf's buffer is full");
    std::vector<Record> records;
    for (uint64_t at = 0; at < control.data_head;) {
        const auto& header = *reinterpret_cast<const perf_event_header*>(
            static_cast<const char*>(memory) + control.data_offset + at);
        if (header.type != PERF_RECORD_SAMPLE)
            throw std::runtime_error("perf dropped records");
        records.push_back(parse(header, ids));
        at += header.size;
    }
    return records;
}

} // namespace

KernelInstructions::KernelInstructions(Programs programs) {
    perf_event_attr attributes = event(PERF_TYPE_HARDWARE, PERF_COUNT_HW_INSTRUCTIONS);
    attributes.exclude_user = programs == Programs::LeftOut;
    counter_ = open_event(attributes);
}

uint64_t KernelInstructions::during(const std::function<void()>& work) const {
    check(ioctl(counter_.fd(), PERF_EVENT_IOC_RESET, 0), "reset the counter");
    check(ioctl(counter_.fd(), PERF_EVENT_IOC_ENABLE, 0), "start the counter");
    work();
    check(ioctl(counter_.fd(), PERF_EVENT_IOC_DISABLE, 0), "stop the counter");
    uint64_t count = 0;
    check(read(counter_.fd(), &count, sizeof count), "read the counter");
    return count;
}

int64_t own_instructions() {
    timespec time{};
    check(clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time), "read the CPU time");
    return time.tv_sec * 1'000'000'000 + time.tv_nsec;
}

bool Function::in_virtual_bus() const {
    return module == "pmoled_vbus";
}

bool Function::in_driver() const {
    return (module.starts_with("pmoled") && !in_virtual_bus()) || module.starts_with("ssd130x");
}

std::vector<Record> sample_kernel(unsigned period,
                                  const std::function<void(const Window&)>& session) {
    perf_event_attr attributes = event(PERF_TYPE_SOFTWARE, PERF_COUNT_SW_CPU_CLOCK);
    attributes.sample_period = period;
    attributes.exclude_idle = 1; // a flip sleeps until its vertical blank
    return record({attributes}, 2 << 20, session);
}

std::vector<Record> trace(const std::vector<std::string>& tracepoints,
                          const std::function<void()>& work) {
    std::vector<perf_event_attr> events;
    for (const std::string& name : tracepoints) {
        const long id = vm::read_number(tracepoints_directory + name + "/id");
        perf_event_attr& attributes = events.emplace_back(event(PERF_TYPE_TRACEPOINT, id));
        attributes.sample_period = 1;
        attributes.sample_type = PERF_SAMPLE_RAW;
    }
    return record(events, 8 << 20, [&](const Window& traced) { traced(work); });
}

Field::Field(const std::string& tracepoint, const std::string& name) {
    const std::string format = vm::read_file(tracepoints_directory + tracepoint + "/format");
    const size_t at = format.find(' ' + name + ';');
    if (at == format.npos ||
        std::sscanf(&format[at], "%*s offset:%zu; size:%zu", &offset_, &size_) != 2 ||
        size_ > sizeof(uint64_t))
        throw std::runtime_error(tracepoint + " has no integer field " + name);
}

uint64_t Field::of(const Record& record) const {
    uint64_t value = 0;
    std::memcpy(&value, &record.fields.at(offset_), size_);
    return value;
}

} // namespace pmoled::bench
