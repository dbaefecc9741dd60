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

// A new panel must not raise the counts of those before it.
TEST(Probe, FindsAWorkingChoiceForEveryPanelInFewCards) {
    struct Cards {
        int with_reads, without_reads;
    };
    const struct {
        const char* panel;
        Cards size_known, size_unknown;
    } limits[] = {
        {"ssd1306-128x64", {1, 1}, {1, 1}},
        {"ssd1306-128x32", {1, 1}, {2, 2}},
        {"ssd1306-96x16", {1, 1}, {6, 6}},
        {"ssd1306-72x40", {1, 1}, {8, 8}},
        {"ssd1306-64x48", {1, 1}, {6, 6}},
        {"ssd1306-64x32", {1, 1}, {8, 8}},
        {"ssd1305-128x64", {2, 5}, {2, 6}},
        {"ssd1305-128x32", {3, 3}, {3, 7}},
        {"ssd1309-128x64", {1, 1}, {1, 1}},
        {"ssd1315-128x64", {1, 1}, {1, 1}},
        {"sh1106-128x64", {1, 2}, {1, 2}},
        {"sh1107-64x128", {2, 3}, {3, 4}},
        {"sh1107-128x128", {1, 1}, {2, 3}},
        {"sh1108-128x160", {1, 1}, {4, 5}},
        {"sh1108-160x160", {1, 1}, {3, 4}},
        {"tw-ol069s1", {1, 1}, {6, 6}},
        {"jlx12864oled-24202w", {1, 1}, {1, 1}},
        {"asi-o-04274", {1, 1}, {8, 8}},
        {"oel9m0083", {1, 2}, {1, 2}},
        // The rare ones.
        {"ssd1306-102x64", {1, 1}, {14, 14}},
        {"ssd1306-96x40", {1, 1}, {8, 8}},
        {"ssd1306-48x64", {1, 1}, {18, 18}},
        {"ssd1312-128x64", {2, 2}, {2, 2}},
        {"ssd1316-128x32", {4, 4}, {10, 53}},
        {"ssd1316-96x32", {1, 1}, {11, 54}},
        {"sh1106-72x40", {1, 2}, {2, 3}},
        {"sh1106-64x32", {1, 2}, {3, 4}},
        {"sh1107-80x128", {1, 1}, {8, 10}},
        {"sh1107-96x96", {1, 1}, {9, 11}},
        {"ch1115-128x64", {1, 5}, {1, 5}},
        {"ch1116-128x64", {1, 2}, {1, 2}},
    };
    EXPECT_EQ(std::size(limits), sim::modules().size());
    for (const auto& [panel, size_known, size_unknown] : limits) {
        const sim::Module& module = sim::find_module(panel);
        probe(module, sim::Reads::Answered, true, size_known.with_reads);
        probe(module, sim::Reads::Nak, true, size_known.without_reads);
        probe(module, sim::Reads::Answered, false, size_unknown.with_reads);
        probe(module, sim::Reads::AllOnes, false, size_unknown.without_reads);
    }
}

TEST(Probe, NamesARarePanelOfKnownSize) {
    for (const std::string name :
         {"ssd1306-102x64", "ssd1306-96x40", "ssd1306-48x64", "ssd1316-128x32", "ssd1316-96x32",
          "sh1106-72x40", "sh1106-64x32", "sh1107-80x128", "sh1107-96x96", "ch1115-128x64"})
        for (const auto reads : {sim::Reads::Answered, sim::Reads::Nak})
            EXPECT_EQ(probe(sim::find_module(name), reads, true, 8), "panel=" + name);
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

TEST(Probe, TheStatusByteNamesTheChChips) {
    for (const std::string name : {"ch1115-128x64", "ch1116-128x64"})
        EXPECT_EQ(probe(sim::find_module(name), sim::Reads::Answered, false, 1), "panel=" + name);
}

TEST(Probe, StartsFromTheGivenParameters) {
    const auto found = [](const sim::Module& module, const std::vector<Parameter>& given) {
        Bench bench(module, sim::Reads::Answered, "");
        const auto choice = find_panel(bench, bench, {.reads_ram = {}, .given = given});
        EXPECT_LE(bench.cards, 4) << bench.log;
        expect_works(module, choice.value());
        return config_lines("", choice->parameters()).front().substr(sizeof("dtoverlay="));
    };
    EXPECT_EQ(found(sim::find_module("ssd1306-72x40"), {{"width", "72"}}), "panel=ssd1306-72x40");

    sim::Module odd = sim::find_module("ssd1306-128x64");
    odd.width = 88;
    odd.height = 56;
    odd.seg_offset = 20;
    EXPECT_EQ(found(odd, {{"width", "88"}, {"height", "56"}, {"clock", "0xf0"}}),
              "panel=ssd1306-128x64,width=88,height=56,col_offset=20,clock=0xf0");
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
