// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "vm/os.hpp"

#include <cstring>
#include <sys/mman.h>

namespace pmoled::vm {

// The first bytes of a /dev/fbN, mapped for drawing.
class FbdevMap {
public:
    FbdevMap(const std::string& fb, size_t size)
        : size_(size), memory_(mmap(nullptr, size, PROT_WRITE, MAP_SHARED, File(fb).fd(), 0)) {
        check(memory_ == MAP_FAILED ? -1 : 0, "map " + fb);
    }
    FbdevMap(const FbdevMap&) = delete;
    FbdevMap& operator=(const FbdevMap&) = delete;
    ~FbdevMap() { munmap(memory_, size_); }

    void store(const std::string& bytes, size_t offset = 0) {
        std::memcpy(static_cast<char*>(memory_) + offset, bytes.data(), bytes.size());
    }

private:
    size_t size_;
    void* memory_;
};

} // namespace pmoled::vm
