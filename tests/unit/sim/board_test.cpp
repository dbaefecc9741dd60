// SPDX-License-Identifier: GPL-2.0-only
// Buses, supplies and faults.
#include "bench.hpp"

namespace pmoled::sim {
namespace {

using enum ViolationKind;

std::vector<uint8_t> read(Bench& sim, const std::string& control, size_t count) {
    std::vector<uint8_t> bytes(count);
    sim.raw(control);
    if (!sim.i2c_read(0x3c, bytes))
        bytes.clear();
    return bytes;
}

TEST(SimI2c, ControlBytesMixAndAreCounted) {
    Bench sim(ssd1306);
    EXPECT_TRUE(sim.raw("80 81 80 33 80 b2 c0 11 80 b3 40 80 22"));
    EXPECT_FALSE(sim.i2c_write(0x3d, from_hex("00 81 44")));
    EXPECT_EQ(sim.contrast(), 0x33);
    EXPECT_EQ((std::vector{sim.ram(2, 0), sim.ram(3, 1), sim.ram(3, 2)}), from_hex("11 80 22"));
    EXPECT_EQ(sim.counters(), (Counters{.messages = 1,
                                        .bytes = 13,
                                        .longest_message = 13,
                                        .command_bytes = 4,
                                        .data_bytes = 3,
                                        .i2c_clocks = 128}));
    EXPECT_LEGAL(sim);
}

TEST(SimI2c, ACutCommandMustBeFinishedWithNops) {
    Bench careful(ssd1306);
    careful.raw("00 26 00", Ending::Cut);
    Bench careless = careful;
    careful.send("e3 e3 e3 e3 e3 e3 e3");
    EXPECT_FALSE(careful.mid_command());
    EXPECT_LEGAL(careful);
    careless.send("a7");
    EXPECT_FALSE(careless.registers().inverse);
    EXPECT_KINDS(careless, Unspecified);
}

TEST(SimI2c, Status) {
    Bench sim("sh1107-128x128"), silent(sh1106, {.reads = Reads::Nak}),
        floating(sh1106, {.reads = Reads::AllOnes}), odd(sh1106, {.status_id = 6});
    EXPECT_EQ(read(sim, "00", 1), from_hex("47"));
    sim.light();
    EXPECT_EQ(read(sim, "00", 1), from_hex("07"));
    EXPECT_EQ(read(silent, "00", 1), from_hex(""));
    EXPECT_EQ(read(floating, "00", 1), from_hex("ff"));
    EXPECT_EQ(read(odd, "00", 1), from_hex("46"));
}

TEST(SimI2c, RamReadsBackAfterADummyByte) {
    Bench sim(sh1106), solomon(ssd1306);
    sim.raw("40 11 22 33");
    sim.seek(0, 0);
    const auto bytes = read(sim, "40", 4);
    EXPECT_EQ(std::vector(bytes.begin() + 1, bytes.end()), from_hex("11 22 33"));

    sim.send("01 10 e0");
    EXPECT_EQ(read(sim, "40", 3).back(), 0x22);
    sim.raw("40 44");
    sim.send("ee");
    EXPECT_EQ(read(sim, "40", 2).back(), 0x44);
    EXPECT_LEGAL(sim);

    read(solomon, "40", 2);
    EXPECT_KINDS(solomon, Unspecified);
}

TEST(SimSpi, ThreeEncodingsOfOneMessage) {
    Bench four(ssd1306), words(ssd1306), packed(ssd1306);
    four.spi4_write(false, from_hex("81 55"), 10'000'000);
    four.spi4_write(true, from_hex("a5"), 10'000'000);
    words.spi3_write_words(std::vector<uint16_t>{0x081, 0x055, 0x1a5});
    // The same three words and five NOPs.
    packed.spi3_write_packed(from_hex("40 95 74 ae 37 1b 8d c6 e3"));
    for (const Bench* sim : {&four, &words, &packed}) {
        EXPECT_EQ(sim->contrast(), 0x55);
        EXPECT_EQ(sim->ram(0, 0), 0xa5);
        EXPECT_LEGAL(*sim);
    }
    EXPECT_EQ(four.counters().spi_transfers, 2U);
    EXPECT_EQ(words.counters().spi_clocks, 27U);
}

TEST(SimSpi, Violations) {
    Bench fast("oel9m0083"), partial(ssd1306), lacking("ssd1305-128x64");
    fast.spi4_write(false, from_hex("e3"), 2'000'001);
    EXPECT_KINDS(fast, SpiTooFast);
    partial.spi3_write_packed(from_hex("71 80"), 0, {}, Ending::Cut);
    EXPECT_LEGAL(partial);
    partial.spi3_write_packed(from_hex("71 80"));
    EXPECT_KINDS(partial, PartialWord);
    lacking.spi3_write_words(std::vector<uint16_t>{0xe3});
    EXPECT_KINDS(lacking, UnsupportedBus);
}

// Steps are words: +NAME and -NAME for a rail or reset, Nms and Nus to wait, "clear", or commands.
Bench play(const char* panel, bool external, const std::string& script) {
    Bench sim(panel, {.vdd = Supply::Switched,
                      .vbat = Supply::Switched,
                      .vcc = external ? Supply::Switched : Supply::Absent,
                      .reset_line = true});
    sim.wait(0);
    std::istringstream steps(script);
    for (std::string step; steps >> step;) {
        const bool on = step[0] == '+';
        if (step.ends_with("res"))
            sim.set_reset(on, sim.now);
        else if (step.ends_with("vdd"))
            sim.set_rail(Rail::Vdd, on, sim.now);
        else if (step.ends_with("panel"))
            sim.set_rail(external ? Rail::Vcc : Rail::Vbat, on, sim.now);
        else if (step.ends_with("s"))
            sim.wait(std::stoi(step) * (step.ends_with("ms") ? ms : us));
        else if (step == "clear")
            sim.draw({});
        else
            sim.send(step);
    }
    return sim;
}

const std::string reset = "+vdd +res 10us -res 2us ae ";
const std::string up = reset + "8d14 clear +panel 100ms af ";

TEST(SimPower, TheSheetsOrderIsLegalAndLogged) {
    const Bench sim = play(ssd1306, false, up + "ae 8d10 -panel 100ms -vdd");
    EXPECT_LEGAL(sim);
    std::ostringstream log;
    for (const Event& event : sim.events())
        log << event << "; ";
    EXPECT_EQ(log.str(), "vdd-on at 0 us; reset-asserted at 0 us; reset-released at 10 us; "
                         "pump-on at 12 us; ram-fully-written at 12 us; vbat-on at 12 us; "
                         "display-on at 100012 us; display-off at 100012 us; "
                         "pump-off at 100012 us; vbat-off at 100012 us; vdd-off at 200012 us; ");
    EXPECT_TRUE(play(ssd1306, false, up).lit());
    EXPECT_FALSE(play(ssd1306, false, up + "-panel").lit());
    EXPECT_FALSE(play(ssd1306, false, up + "+res").lit());
}

TEST(SimPower, EachDepartureIsReported) {
    const struct {
        const char* panel;
        bool external;
        std::string script;
        Kinds kinds;
    } cases[] = {
        {ssd1306, false, "ae", {TrafficUnpowered}},
        {ssd1306, false, "+vdd +res ae", {TrafficInReset}},
        {sh1106, false, "+vdd +res 10us -res 1us ae", {TrafficInReset}},
        {ssd1306, false, "+vdd +res 4us -res", {}},
        {sh1106, false, "+vdd +res 4us -res", {ShortReset}},
        {ssd1306, false, "+res 1ms +vdd 2us -res", {ShortReset}},
        {"ssd1315-128x64", false, "+vdd 19ms +res 10us -res", {PowerWait}},
        {"ssd1315-128x64", false, "+vdd 20ms +res 10us -res ae", {}},
        {ssd1306, false, "+panel", {PowerOrder}},
        {ssd1306, false, "+vdd clear +panel", {PowerOrder}},
        {ssd1306, false, reset + "+panel", {RamNotCleared}},
        {ssd1306, false, reset + "clear 8d14 af", {PowerOrder}},
        {ssd1306, false, reset + "clear +panel 100ms af", {PowerOrder}},
        {ssd1306, false, reset + "clear 8d14 +panel 99ms af", {PowerWait}},
        {ssd1306, false, reset + "clear +panel 100ms 8d14 af", {PowerWait}},
        {ssd1306, false, reset + "81e3 clear 8d14 +panel af", {PowerWait}},
        {ssd1306, true, up, {PowerOrder}},
        {sh1106, true, reset + "clear +panel 100ms af", {PowerOrder}},
        {sh1106, true, reset + "ad8a clear +panel 100ms af ae -panel 100ms +res -vdd", {}},
        {sh1106, false, reset + "clear +panel 100ms af ae ad8a -panel 100ms +res -vdd", {}},
        {ssd1306, false, up + "-panel", {PowerOrder}},
        {ssd1306, false, up + "-vdd", {PowerOrder}},
        {ssd1306, false, up + "ae -panel 100ms -vdd", {PowerOrder}},
        {ssd1306, false, up + "ae 8d10 100ms -vdd", {PowerOrder}},
        {ssd1306, false, up + "ae 8d10 -panel 99ms -vdd", {PowerWait}},
        {ssd1316, false, up + "ae 8d10 500ms -panel 499ms -vdd", {PowerWait}},
        {ssd1316, false, up + "ae 8d10 499ms -panel 500ms -vdd", {PowerWait}},
        {ssd1316, false, up + "ae 8d10 500ms -panel 500ms -vdd", {}},
        {ssd1306, false, reset + "8d14 -vdd", {}},
        {ssd1306, false, reset + "clear -vdd " + reset + "+panel", {RamNotCleared}},
    };
    for (const auto& row : cases) {
        const Bench sim = play(row.panel, row.external, row.script);
        EXPECT_EQ(sim.violation_kinds(), row.kinds) << row.panel << ": " << row.script << '\n'
                                                    << sim.violation_text();
    }
}

TEST(SimFaults, StuckBitsShowAndReadBack) {
    Bench sim(sh1106), solomon(ssd1306);
    sim.stick_bit(1, 12, 3, true);
    sim.stick_bit(1, 12, 4, false);
    sim.seek(1, 12);
    sim.raw("40 f0");
    sim.seek(1, 12);
    EXPECT_EQ(read(sim, "40", 2).back(), 0xe8);

    solomon.stick_bit(1, 12, 3, true);
    solomon.light();
    solomon.draw({});
    Picture dot(128, 64);
    dot.set(12, 11);
    EXPECT_GLASS(solomon, dot);
}

TEST(SimFaults, DeadChips) {
    Bench sim(sh1106);
    sim.set_health(Health::Absent);
    EXPECT_FALSE(sim.raw("00 af"));
    sim.set_health(Health::Inert);
    EXPECT_TRUE(sim.raw("00 af"));
    EXPECT_EQ(read(sim, "00", 1), from_hex("00"));
    EXPECT_FALSE(sim.lit());
    sim.set_health(Health::Working);
    sim.light();
    EXPECT_TRUE(sim.lit());
}

TEST(SimFaults, CorruptionIsSeededAndKeepsToItsGroup) {
    Bench clean(ssd1306);
    clean.light();
    Bench sim = clean, twin = clean;
    sim.corrupt_ram(5, 40);
    twin.corrupt_ram(5, 40);
    EXPECT_GLASS(sim, twin.glass());
    int changed = 0;
    for (int i = 0; i < 1024; ++i)
        changed += sim.ram(i / 128, i % 128) != clean.ram(i / 128, i % 128);
    EXPECT_EQ(changed, 40);

    for (uint32_t seed = 0; seed < 20; ++seed) {
        for (const unsigned group : {corrupt::power, corrupt::drive, corrupt::video,
                                     corrupt::geometry, corrupt::addressing, corrupt::effects}) {
            sim = clean;
            sim.corrupt_registers(seed, group);
            EXPECT_NE(sim.registers(), clean.registers()) << group;
            EXPECT_TRUE(sim.lit() || group == corrupt::power);
        }
    }
    Bench locking("ssd1309-128x64");
    locking.corrupt_registers(1, corrupt::lock | corrupt::scroll | corrupt::parser);
    EXPECT_TRUE(locking.registers().locked && locking.scroll().active && locking.mid_command());
}

TEST(SimFaults, HealingABrownOutIsNotBlamedButLaterMistakesAre) {
    Bench sim = play(ssd1306, false, up);
    sim.brown_out(sim.now);
    EXPECT_EQ(sim.registers(), Bench(ssd1306).registers());
    sim.send("af");
    const Picture picture = sim.light();
    EXPECT_GLASS(sim, picture);
    EXPECT_TRUE(sim.noise_was_visible());
    EXPECT_LEGAL(sim);

    sim = play(ssd1306, false, up);
    sim.brown_out(sim.now);
    sim.light();
    EXPECT_FALSE(sim.noise_was_visible());
    EXPECT_LEGAL(sim);
    sim.set_rail(Rail::Vbat, false, sim.now);
    EXPECT_KINDS(sim, PowerOrder);
}

TEST(SimFaults, AWarmRebootNeedsAThoroughStart) {
    for (uint32_t seed = 0; seed < 50; ++seed) {
        for (const char* panel : {ssd1306, "ssd1309-128x64"}) {
            Bench thorough(panel);
            thorough.warm_start(warm::all, seed);
            ASSERT_TRUE(thorough.lit() && thorough.scroll().active && thorough.mid_command());
            Bench hasty = thorough;
            const Picture picture = hasty.light();
            EXPECT_NE(hasty.glass(), picture);

            thorough.send("e3 e3 e3 e3 e3 e3 e3");
            thorough.send(panel == ssd1306 ? "ae d6 00" : "fd 12 ae");
            thorough.light("2e 20 00 21 00 7f 22 00 07 20 02 a8 3f d3 00 da 12");
            EXPECT_GLASS(thorough, picture);
            EXPECT_LEGAL(thorough);
            EXPECT_FALSE(thorough.noise_was_visible());
        }
    }
    Bench modifying(sh1106);
    modifying.warm_start(warm::read_modify_write);
    EXPECT_TRUE(modifying.registers().read_modify_write);
}

} // namespace
} // namespace pmoled::sim
