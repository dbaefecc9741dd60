// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "vm/os.hpp"

#include <sched.h>

namespace pmoled::vm {

// While this lasts, the guest's one processor runs nothing else unless this thread sleeps.
class RealTimePriority {
public:
    RealTimePriority() { check(set(SCHED_FIFO, 1), "take real-time priority"); }
    RealTimePriority(const RealTimePriority&) = delete;
    RealTimePriority& operator=(const RealTimePriority&) = delete;
    ~RealTimePriority() { set(SCHED_OTHER, 0); }

private:
    static int set(int policy, int priority) {
        const sched_param parameters{priority};
        return sched_setscheduler(0, policy, &parameters);
    }
};

} // namespace pmoled::vm
