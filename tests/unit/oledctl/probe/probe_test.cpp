// SPDX-License-Identifier: GPL-2.0-only
// The probe's interview, answered truthfully from the simulator's glass.
#include "oledctl/cli/error.hpp"
#include "oledctl/probe/interview.hpp"
#include "oledctl/setup/boot_config.hpp"
#include "sim/simulator.hpp"
#include "support/viewer.hpp"

#include <gtest/gtest.h>

namespace pmoled {
namespace {

class Bench : public Port, public Dialogue {
public:
    Bench(const sim::Module& module, sim::Reads reads, std::string size)
        : chip(module, {.reads = reads}), size_(std::move(size)) {}

    void write(uint8_t kind, std::span<const uint8_t> bytes) override {
        EXPECT_LE(bytes.size(), longest_message);
        std::vector<uint8_t> message{kind};
        message.insert(message.end(), bytes.begin(), bytes.end());
        if (!chip.i2c_write(0x3c, message))
            throw Error("no acknowledge");
    }
    bool read(uint8_t kind, std::span<uint8_t> bytes) override {
        write(kind, {});
        return chip.i2c_read(0x3c, bytes);
    }
    void wait_ms(unsigned int) override {}

    void say(const std::string& text) override { log += text + "\n"; }
    std::optional<size_t> ask(const std::string& question,
                              const std::vector<Answer>& answers) override {
        const std::string word = viewer::answer(question, chip.glass(), size_);
        log += question.substr(0, question.find('\n', 1)) + " -> " + word;
        cards += question.starts_with("\nCard");
        if (cards == last_card)
            return {};
        if (cards == unplug_at)
            chip.set_health(sim::Health::Absent);
        for (size_t i = 0; i < answers.size(); i++)
            if (answers[i].word == word)
                return i;
        ADD_FAILURE() << word << " is not on offer";
        return {};
    }

    sim::Simulator chip;
    std::string log;
    int cards = 0;
    int last_card = -1;
    int unplug_at = -1;

private:
    std::string size_;
};

/// Whether a chip fresh from power-on shows any picture under this choice.
void expect_works(const sim::Module& module, const Choice& choice) {
    Bench fresh(module, sim::Reads::Nak, "");
    const pmoled_link link{[](void* bench, u8 kind, const u8* bytes, size_t length) {
                               static_cast<Bench*>(bench)->write(kind, {bytes, length});
                               return 0;
                           },
                           &fresh, Port::longest_message, 9, 20};
    const int width = static_cast<int>(choice.panel.width);
    const auto picture = sim::Picture::random(width, static_cast<int>(choice.panel.height), 7);
    const auto turned = picture.mirrored(choice.mirror_x, choice.mirror_y);
    std::vector<uint8_t> frame(pmoled_frame_bytes(&choice.panel));
    for (int y = 0; y < turned.height(); y++)
        for (int x = 0; x < width; x++)
            frame[y / 8 * width + x] |= turned.get(x, y) << y % 8;

    pmoled_chip chip{};
    pmoled_chip_target scene{};
    scene.frame = frame.data();
    pmoled_chip_init(&chip, &choice.panel, &link);
    pmoled_chip_setup(&chip);
    pmoled_chip_show(&chip, &scene);
    pmoled_chip_pump(&chip);
    pmoled_chip_display(&chip, true);
    EXPECT_TRUE(fresh.chip.glass() == picture);
}

/// Returns the parameters found, joined by commas.
std::string probe(const sim::Module& module, sim::Reads reads, bool size_known, int most_cards) {
    Bench bench(module, reads,
                size_known ? std::to_string(module.width) + "x" + std::to_string(module.height)
                           : "unknown");
    std::optional<Choice> choice;
    EXPECT_NO_THROW(choice = find_panel(bench, bench, {}));
    SCOPED_TRACE(module.name + "\n" + bench.log);
    EXPECT_TRUE(choice);
    EXPECT_LE(bench.cards, most_cards);
    EXPECT_FALSE(bench.chip.lit());
    if (!choice)
        return {};
    expect_works(module, *choice);
    return config_lines("", choice->parameters()).front().substr(sizeof("dtoverlay="));
}

TEST(Probe, FindsAWorkingChoiceForEveryPanelOfKnownSize) {
    for (const auto& module : sim::modules())
        for (const auto reads : {sim::Reads::Answered, sim::Reads::Nak})
            probe(module, reads, true, 4);
}

TEST(Probe, FindsAWorkingChoiceForEveryPanelOfUnknownSize) {
    for (const auto& module : sim::modules())
        for (const auto reads : {sim::Reads::Answered, sim::Reads::AllOnes})
            probe(module, reads, false, 8);
}

TEST(Probe, NamesTheCommonPanels) {
    for (const std::string name :
         {"ssd1306-128x64", "sh1106-128x64", "ssd1306-128x32", "ssd1306-72x40"})
        for (const auto reads : {sim::Reads::Answered, sim::Reads::Nak})
            for (const bool size_known : {true, false})
                EXPECT_EQ(probe(sim::find_module(name), reads, size_known, size_known ? 2 : 8),
                          "panel=" + name);
}

TEST(Probe, FindsOverridesForOddGlass) {
    using sim::ComLayout;
    using sim::Module;
    const struct {
        const char* module;
        void (*change)(Module&);
        const char* parameter;
    } cases[] = {
        {"sh1106-128x64", [](Module& m) { m.seg_offset = 4; }, "col_offset=4"},
        {"sh1106-128x64", [](Module& m) { m.seg_offset = 0; }, "col_offset=0"},
        {"ssd1306-128x64", [](Module& m) { m.mirror_x = true; }, "mirror_x"},
        {"ssd1306-128x32", [](Module& m) { m.mirror_y = true; }, "mirror_y"},
        {"sh1106-128x64", [](Module& m) { m.mirror_x = m.mirror_y = true; }, "rotate=180"},
        {"ssd1306-128x64", [](Module& m) { m.page_mode_only = true; }, "page_mode"},
        {"ssd1306-64x48", [](Module& m) { m.needs_internal_iref = true; }, "iref"},
        {"ssd1306-128x32", [](Module& m) { m.com_layout = ComLayout::Alternate; },
         "com_layout=alternate"},
        {"ssd1306-128x64", [](Module& m) { m.com_layout = ComLayout::Sequential; },
         "com_layout=sequential"},
        {"ssd1306-128x64", [](Module& m) { m.com_layout = ComLayout::AlternateSwapped; },
         "com_layout=alternate-swapped"},
    };
    for (const auto& odd : cases) {
        Module module = sim::find_module(odd.module);
        odd.change(module);
        EXPECT_EQ(probe(module, sim::Reads::Nak, true, 4),
                  "panel=" + module.name + "," + odd.parameter);
    }
}

TEST(Probe, FindsWhereSh1107GlassStarts) {
    for (const auto& [name, offset] : {std::pair{"sh1107-128x128", 32},
                                       {"sh1107-128x128", 96},
                                       {"sh1107-64x128", 0},
                                       {"sh1107-64x128", 96}}) {
        sim::Module module = sim::find_module(name);
        module.com_offset = offset;
        for (const bool size_known : {true, false})
            EXPECT_EQ(probe(module, sim::Reads::Answered, size_known, size_known ? 6 : 10),
                      "panel=" + module.name + ",com_offset=" + std::to_string(offset));
    }
}

TEST(Probe, TriesANamedPanelFirst) {
    Bench bench(sim::find_module("ssd1309-128x64"), sim::Reads::Answered, "");
    const auto choice = find_panel(
        bench, bench,
        {.reads_ram = {}, .sold_as = pmoled_panel_find("ssd1309-128x64"), .named = true});
    ASSERT_TRUE(choice);
    EXPECT_STREQ(choice->panel.name, "ssd1309-128x64");
    EXPECT_EQ(bench.cards, 1);
}

TEST(Probe, QuittingLeavesThePanelDark) {
    Bench bench(sim::find_module("ssd1306-128x64"), sim::Reads::Answered, "128x64");
    bench.last_card = 1;
    EXPECT_FALSE(find_panel(bench, bench, {}));
    EXPECT_FALSE(bench.chip.lit());
    EXPECT_FALSE(bench.chip.pump_on());
}

TEST(Probe, ReportsABusErrorAndADeadChip) {
    const auto failure = [](Bench& bench) {
        try {
            find_panel(bench, bench, {});
        } catch (const Error& error) {
            return std::string(error.what());
        }
        return std::string();
    };
    Bench loose(sim::find_module("ssd1306-128x64"), sim::Reads::Answered, "128x64");
    loose.unplug_at = 1;
    EXPECT_EQ(failure(loose), "no acknowledge");

    Bench dead(sim::find_module("ssd1306-128x64"), sim::Reads::Answered, "128x64");
    dead.chip.set_health(sim::Health::Inert);
    EXPECT_EQ(failure(dead), "no choice lit the panel");
}

TEST(Probe, ConfigLinesStayUnder98Characters) {
    const std::string first(97 - sizeof("dtoverlay=o"), 'a');
    EXPECT_EQ(config_lines("o", {first, "b=1", "c"}),
              (std::vector<std::string>{"dtoverlay=o," + first, "dtparam=b=1,c"}));
    EXPECT_EQ(config_lines("o", {first})[0].size(), 97U);
    EXPECT_EQ(config_lines("o", {first + "a"}).size(), 2U);
}

} // namespace
} // namespace pmoled
