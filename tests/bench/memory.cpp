// SPDX-License-Identifier: GPL-2.0-only
// Kernel memory, from the allocators' tracepoints and the call stack of each allocation.
#include "bench.hpp"
#include "flipper.hpp"
#include "perf.hpp"

#include <algorithm>
#include <fstream>
#include <map>
#include <unistd.h>

namespace pmoled::bench {
namespace {

using vm::Bus;

struct Allocation {
    uint64_t bytes;
    const Function* caller; // the first on the stack that is not an allocator
    bool pages;
    bool freed = false;
    bool beneath_driver = false; // one of the driver's functions is further out on the stack
    bool for_the_bus = false;    // and regmap is in between
};

bool has_any(const std::string& name, std::initializer_list<const char*> parts) {
    return std::ranges::any_of(parts,
                               [&](const char* part) { return name.find(part) != name.npos; });
}

bool is_allocator(const Function* function) {
    return !function->in_driver() &&
           has_any(function->name, {"kmalloc", "kmem_cache", "kvmalloc", "vmalloc", "vzalloc",
                                    "krealloc", "kmemdup", "kstrdup", "asprintf", "alloc_pages",
                                    "get_free_pages", "get_zeroed_page", "devres_alloc",
                                    "devm_drm_dev_alloc", "get_vm_area", "traceiter"});
}

// Pages that the slab allocator takes are counted as the objects that it makes of them.
bool is_slab(const Function* function) {
    return has_any(function->name, {"slab", "kmalloc_large"});
}

Allocation describe(const Record& record, uint64_t bytes, bool pages) {
    const auto& stack = record.stack;
    const auto caller = std::ranges::find_if_not(stack, is_allocator);
    const auto driver = std::ranges::find_if(stack, &Function::in_driver);
    const auto in_regmap = [](const Function* one) { return has_any(one->name, {"regmap"}); };
    return {.bytes = bytes,
            .caller = caller == stack.end() ? stack.at(0) : *caller,
            .pages = pages,
            .beneath_driver = driver != stack.end(),
            .for_the_bus = driver != stack.end() && std::any_of(stack.begin(), driver, in_regmap)};
}

std::vector<Allocation> allocations_during(const std::function<void()>& work) {
    // Three pairs: an allocator and its release.
    const std::vector<std::string> names{"kmem/kmalloc",          "kmem/kfree",
                                         "kmem/kmem_cache_alloc", "kmem/kmem_cache_free",
                                         "kmem/mm_page_alloc",    "kmem/mm_page_free"};
    constexpr size_t first_for_pages = 4;
    std::vector<Field> places, sizes;
    for (size_t i = 0; i < names.size(); i++) {
        places.emplace_back(names[i], i < first_for_pages ? "ptr" : "pfn");
        if (i % 2 == 0)
            sizes.emplace_back(names[i], i < first_for_pages ? "bytes_alloc" : "order");
    }

    std::vector<Allocation> all;
    std::map<uint64_t, size_t> live;
    for (const Record& record : trace(names, work)) {
        const uint64_t place = places.at(record.source).of(record);
        // Not every release has a tracepoint, but what is handed out again was free.
        if (const auto earlier = live.extract(place))
            all[earlier.mapped()].freed = true;
        const bool pages = record.source >= first_for_pages;
        if (record.source % 2 != 0 || (pages && std::ranges::any_of(record.stack, is_slab)))
            continue;

        const uint64_t size = sizes[record.source / 2].of(record);
        live[place] = all.size();
        all.push_back(describe(record, pages ? uint64_t(getpagesize()) << size : size, pages));
    }
    return all;
}

void save(const std::string& path, const std::vector<Allocation>& allocations) {
    std::map<std::string, std::pair<int, uint64_t>> sites;
    for (const Allocation& one : allocations) {
        auto& [count, bytes] = sites[one.caller->module + '\t' + one.caller->name];
        count++;
        bytes += one.bytes;
    }
    std::ofstream file(path);
    file << "# Allocations, bytes, module, caller\n";
    for (const auto& [site, sums] : sites)
        file << sums.first << '\t' << sums.second << '\t' << site << '\n';
}

struct Footprint {
    double own = 0;    // KiB that the driver's functions allocated
    double others = 0; // KiB of slab that the kernel holds for the device
};

Footprint after_binding(vm::Board& board, const std::string& label) {
    board.unbind();
    std::vector<Allocation> kept = allocations_during([&] {
        board.bind();
        {
            // Whatever a driver allocates when it is switched on counts too.
            const Picture noise = Picture::random(board.glass().width(), board.glass().height(), 1);
            const Flipper client(board, {noise});
        }
        board.wait_until_quiet();
    });
    std::erase_if(kept, [](const Allocation& one) {
        return one.freed || (!one.caller->in_driver() && (one.pages || !one.beneath_driver));
    });
    save("/out/kept-" + label + ".txt", kept);

    Footprint footprint;
    for (const Allocation& one : kept)
        (one.caller->in_driver() ? footprint.own : footprint.others) += double(one.bytes) / 1024;
    return footprint;
}

struct Churn {
    double own = 0, bus = 0, others = 0; // allocations a frame
};

Churn while_updating(vm::Board& board, const std::string& label) {
    constexpr int count = 5; // few enough for the simulator to sleep through
    const int width = board.glass().width(), height = board.glass().height();
    Frames frames = text_scroll(width, height, count, 8);
    for (const Frames& more : {widgets(width, height, count), video(width, height, count)})
        frames.insert(frames.end(), more.begin(), more.end());

    Flipper flipper(board, frames);
    const std::vector<Allocation> all = allocations_during([&] {
        for (size_t i = 0; i < frames.size(); i++)
            flipper.flip();
    });
    flipper.check();
    save("/out/updates-" + label + ".txt", all);

    Churn churn;
    for (const Allocation& one : all) {
        double& kind = one.caller->in_driver() ? churn.own
                       : one.for_the_bus       ? churn.bus
                                               : churn.others;
        kind += 1.0 / double(frames.size());
    }
    return churn;
}

void bench_memory() {
    const struct {
        Driver driver;
        std::string panel;
        Bus bus;
    } cases[] = {
        {Driver::Pmoled, "ssd1306-128x64", Bus::I2c},
        {Driver::Pmoled, "ssd1306-128x64", Bus::Spi4},
        {Driver::Pmoled, "sh1108-160x160", Bus::Spi4},
        {Driver::Ssd130x, "ssd1306-128x64", Bus::I2c},
    };

    std::vector<Row> table{{"Driver", "Panel", "Bus", "Own KiB", "Kernel's KiB", "Own allocations",
                            "regmap's", "DRM's"}};
    for (const auto& [driver, panel, bus] : cases) {
        const std::string bus_name = bus == Bus::I2c ? "I2C" : "SPI";
        const std::string label = name(driver) + "-" + panel + "-" + bus_name;
        progress("memory of " + label);
        vm::Board board(wired(driver, panel, bus));
        const Footprint kept = after_binding(board, label);
        const Churn churn = while_updating(board, label);
        table.push_back({name(driver), panel, bus_name, number(kept.own, 1), number(kept.others, 1),
                         number(churn.own, 1), number(churn.bus, 1), number(churn.others, 1)});

        if (driver == Driver::Pmoled) {
            target(kept.own > 0 && kept.own < 64, "under 64 KiB a panel: " + label);
            target(churn.own == 0, "no allocation in the update path: " + label);
        } else {
            // It is known to allocate in every commit, which shows that the method can find that.
            target(churn.own > 0, "the tracing sees ssd130x's allocations");
        }
    }
    publish("memory", "Memory: kept for a panel, and allocations in a page flip", table);
}

const Part memory_part("memory", bench_memory);

} // namespace
} // namespace pmoled::bench
