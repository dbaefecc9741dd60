// SPDX-License-Identifier: GPL-2.0-only
#include "oledctl/probe/trial.hpp"

#include "oledctl/cli/error.hpp"

#include <array>
#include <cstdlib>

namespace pmoled {

Trial::Trial(Port& port, const pmoled_panel& panel) : port_(port), panel_(panel) {
    pmoled_chip_init(chip_.get(), &panel_, &link_);
}

void Trial::light(const std::vector<uint8_t>& frame) {
    check(pmoled_chip_setup(chip_.get()));
    show(frame);
    check(pmoled_chip_pump(chip_.get()));
    port_.wait_ms(PMOLED_SUPPLY_MS);
    check(pmoled_chip_display(chip_.get(), true));
}

void Trial::adjust(const pmoled_panel& panel, const std::vector<uint8_t>& frame) {
    if (panel.pump != panel_.pump || panel.iref != panel_.iref) {
        undo();
        port_.wait_ms(PMOLED_SUPPLY_MS);
        panel_ = panel;
        return light(frame);
    }
    // While the geometry is wrong the glass may show any part of RAM, so none may be stale.
    if (panel.column_offset != panel_.column_offset || frame != frame_)
        pmoled_chip_forget(chip_.get());
    panel_ = panel;
    check(pmoled_chip_resend_settings(chip_.get(), true));
    show(frame);
}

void Trial::undo() {
    check(pmoled_chip_darken(chip_.get()));
    unsigned int seed = 1;
    std::array<uint8_t, PMOLED_MAX_COLUMNS> noise{};
    for (unsigned int page = 0; page < panel_.controller->pages; page++) {
        for (uint8_t& byte : noise)
            byte = rand_r(&seed) >> 8;
        check(pmoled_chip_write_page(chip_.get(), page, noise.data()));
    }
    if (panel_.iref)
        port_.write(PMOLED_COMMAND,
                    std::array<uint8_t, 2>{OP_IREF, panel_.controller->iref_bits.fixed});
}

void Trial::show(const std::vector<uint8_t>& frame) {
    frame_ = frame;
    pmoled_chip_target scene{};
    scene.frame = frame_.data();
    scene.contrast = panel_.contrast;
    check(pmoled_chip_show(chip_.get(), &scene));
}

int Trial::write(void* context, u8 kind, const u8* bytes, size_t length) {
    auto& self = *static_cast<Trial*>(context);
    try {
        self.port_.write(kind, {bytes, length});
        return 0;
    } catch (const Error&) {
        self.failure_ = std::current_exception();
        return -EIO;
    }
}

void Trial::check(int result) const {
    if (result != 0)
        std::rethrow_exception(failure_);
}

} // namespace pmoled
