// SPDX-License-Identifier: GPL-2.0-only
// The forms in which makers write start-up code, and the files that have to be refused.
#include "listing_root.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

// What AE, D5 F0, A8 1F, DA 02, 81 40 and AF make of an ssd1306-128x64.
const std::string short_glass = "height=32,com_layout=sequential,contrast=64,clock=0xf0";

// Those bytes, each between these two texts.
std::string each_byte(const std::string& before, const std::string& after) {
    std::string text;
    for (const char* byte : {"AE", "D5", "F0", "A8", "1F", "DA", "02", "81", "40", "AF"})
        text += before + byte + after;
    return text;
}

std::string calls() {
    return each_byte("put(0x", ");\n");
}

TEST_F(Listing, EveryFormGivesTheSameParameters) {
    const std::string forms[] = {
        "AE D5 F0 A8 1F DA 02 81 40 AF",
        "aed5f0a81fda028140af # all at once\n",
        each_byte("", "h, "),
        "{" + each_byte("0x", ", // a byte\n") + "}",
        "0xAE, 0xD5, 0xF0, 0xA8, 32 - 1, 0xDA, 2, 0x81, 64, 0xAF",
        each_byte("3c 00", "\n"),
        "78 80 ae 80 d5 80 f0 00 a8 1f\n78 00 da 02 81 40 af\n",
        "78 00 ae d5 f0 a8 1f\nda 02 81 40 af\n",
        "put(0x78); put(0x00);" + calls(),
        calls(),
        each_byte("write_cmd(0x", ")  # it's a byte\n"),
        "void up(void) {\n" + each_byte("Out(0x", ", LCD_CMD);\n") + "Out(0xA7, LCD_DATA);\n}",
        "#define CMD 0\n#define DATA 1\nvoid up() {" + each_byte("tx(CMD, 0x", ");") +
            "tx(DATA, 0xA7); }",
        "void up(dev_t *d) {" + each_byte("i2c_write(d, 0x3c, 0x00, 0x", ");") + "}",
        R"(void up() { cmd(0xAE); cmd(0xD5, 0xF0); cmd(0xA8, 0x1F); cmd(0xDA, 0x02);
                       cmd(0x81, 0x40); cmd(0xAF); })",
        R"(#include "oled.h"
           #define ROWS 32
           #define BYTE(x) ((uint8_t)(x))
           enum { CLOCK = 0xD5, MUX = 0xA8 };
           static const uint8_t font[] = {0x7e, 0x81, 0x81, 0x7e};
           static const uint8_t PROGMEM up[] = {
               0xAE, CLOCK, BYTE(15 << 4), MUX, ROWS - 1,
           #if ROWS == 64
               0xDA, 0x12,
           #else
               0xDA, 0b10,
           #endif
               0x81, ROWS > 32 ? 0xCF : 0x40, 0xAE | 1u };
           void start() { for (int i = 0; i < sizeof(up); i++) put(up[i]); })",
        R"(int up(void);
           void dim(int level);
           void clock(unsigned char d) { put(0xD5); put(d); }
           void pads(unsigned char d) {
               put(0xDA);
               switch (d) { case 0: case 1: put(0x02); break; default: put(0x12); }
           }
           void clear() { for (p = 0; p < 8; p++) { put(0xB0 + p); put(0x02); put(0x10); } }
           int up() {
               if (!open_bus()) return -1;
               put(0xAE); clock(0xF0); put(0xA8); put(0x1F); pads(1); put(0x81); put(0x40);
               clear();
           }
           void dim(int level) { put(0x81); put(level); }
           int main() { up(); put(0xAF); while (1) { put(0xA7); } })",
        "import time\nMUX = const(0xA8)\nclass Screen(Base):\n    '''It's a {screen.'''\n"
        "    def up(self, wait=True):\n        rows = 64 // 2\n"
        "        for c in (0xAE, 0xD5, 0xF0,  # the clock\n                  MUX, rows - 1,\n"
        "                  0xDA, 0x02 if rows == 32 else 0x12, 0x81, 0x40):\n"
        "            self.send(c)\n        if wait: time.sleep(0.1)\n        self.send(0xAF)\n",
        "def up(bus):\n" + each_byte("\tbus.write_byte_data(ADDRESS, 0, 0x", ")\n"),
        // As it is copied from a sheet: with prose, and a brace from a page break.
        ("4.4 The maker's example\nvoid up()\n```\n{\nRES=0;\nput(0xAE); put(0xD5); put(0xF0);\n}\n"
         "Page 12\n```\nput(0xA8); put(0x1F); put(0xDA); put(2);"
         " put(0x81); put(0x40); put(0xAF); }"),
    };
    for (const std::string& form : forms)
        EXPECT_EQ(parameters(form), short_glass) << form << out;
}

TEST_F(Listing, CommentsMayBeInAnyEncoding) {
    // GBK, Latin-1, and Shift-JIS whose last byte is a backslash.
    for (const std::string comment : {"\xb9\xd8\xcf\xd4", "25 \xb0", "\x95\x5c"})
        for (const std::string end : {"\n", "\r\n", "\r"})
            EXPECT_EQ(parameters("#define A 1" + end +
                                 each_byte("put(0x", "); /*" + comment + "*/ //" + comment + end)),
                      short_glass);
    std::string utf16 = "\xff\xfe";
    for (const char c : calls())
        utf16 += {c, '\0'};
    EXPECT_EQ(parameters(utf16), short_glass);
    EXPECT_EQ(parameters("\xef\xbb\xbf" + each_byte("\u00a0put\uff080x", "\uff09\uff1b")),
              short_glass);
}

TEST_F(Listing, PrintsEachCommandAndADryRunChangesNothing) {
    EXPECT_EQ(setup(with_listing("delay(5);\n" + calls(), {panel, "--dry-run"})), 0) << err;
    EXPECT_EQ(text(), "");
    for (const char* part : {" 2  AE        display off\n", " 5  A8 1F     scan 32 lines\n",
                             " 3  D5 F0     oscillator and divider: clock=0xf0\n",
                             "send nothing: delay()", "+ dtoverlay=pmoled-i2c,"})
        EXPECT_THAT(out, HasSubstr(part));
}

TEST_F(Listing, WhatIsGivenBesideItIsKept) {
    EXPECT_EQ(
        parameters("D5 F0 81 40 A0 C0 8D 10", {panel, "contrast=9", "rotate=90", "pump=0x94"}),
        "contrast=9,rotate=90,pump=0x94,clock=0xf0");
    EXPECT_THAT(out, HasSubstr("your contrast=9 is kept"));
    EXPECT_EQ(parameters("A0 C8", {panel}), "mirror_x");
    EXPECT_EQ(parameters("A0 C8", {panel, "rotate=90"}), "rotate=90,mirror_y");
}

TEST_F(Listing, TheWayDownAndAWideClearingSayNothingOfThePanel) {
    EXPECT_EQ(parameters("8D 14 AF AE 8D 10"), "");
    const std::string zeros(2 * 132, '0');
    EXPECT_EQ(parameters("3c 00b00010\n3c 40" + zeros + "\n3c 00b10010\n3c 40" + zeros,
                         {"sh1106-128x64"}),
              "");
}

TEST_F(Listing, VariantsHaveToBeChosen) {
    const std::string on = "put(0x8D); put(0x95);", off = "put(0x8D); put(0x10);";
    for (const std::string& two :
         {"void a() {" + calls() + off + "}\nvoid b() {" + calls() + on + "}",
          "void a(int vcc) {" + calls() + "if (vcc == 1) {" + off + "} else {" + on + "} }",
          calls() + "#if BOARD == 7\n" + on + "\n#else\n" + off + "\n#endif\n"}) {
        EXPECT_THAT(refused(two), AllOf(HasSubstr("2 variants"), HasSubstr("8D 10  pump: off"),
                                        HasSubstr("8D 95"), Not(HasSubstr("D5 F0"))));
        EXPECT_EQ(parameters(two, {panel, "--variant", "1"}), short_glass + ",ext_vcc");
        EXPECT_EQ(parameters(two, {panel, "--variant", "2"}), short_glass + ",pump=0x95");
        EXPECT_THAT(refused(two, {panel, "--variant", "3"}), HasSubstr("--variant"));
    }
    // Variants that come to the same need no choice.
    EXPECT_EQ(parameters("void a(int lit) {" + calls() + "if (lit) put(0xA6); }"), short_glass);
    EXPECT_THAT(refusal({panel, "--variant", "1"}), HasSubstr("--init"));
}

TEST_F(Listing, NoBranchOfAConditionIsMissed) {
    for (const std::string condition :
         {"#if ROWS > 32", "#if ROWS == 0", "#if ROWS != 180", "#if 64 == ROWS", "#if (ROWS) == 64",
          "#if GLASS == TALL", "#define H ROWS\n#if H == 64"})
        EXPECT_THAT(refused(calls() + condition + "\nput(0xA0);\n#endif\n"),
                    HasSubstr("2 variants"));
    EXPECT_THAT(refused(calls() + "#ifdef A\n#ifdef B\nput(0xA0);\n#endif\n#endif\n"),
                HasSubstr("with A=1, with B=1"));
    EXPECT_EQ(parameters(calls() + "#define FLIP true\n#if FLIP\nput(0xA0);\n#endif\n"),
              short_glass + ",mirror_x");

    const std::string python = each_byte("put(0x", ")\n");
    EXPECT_EQ(parameters(python + "if False:\n    put(0xA0)\n"), short_glass);
    EXPECT_THAT(refused(python + "h = 64\nif not h == 32:\n    put(0xA0)\n"),
                HasSubstr("2 variants"));
}

TEST_F(Listing, CommandsThatAreNotFollowedAreNotDropped) {
    const std::string list = each_byte("0x", ","), table = "char up[] = {" + list + "};\n";
    const std::pair<std::string, const char*> cases[] = {
        {"cmd(0xD5); wr_data(0xF0); cmd(0xA8); wr_data(0x1F); cmd(0x81); wr_data(9); cmd(0xAF);",
         "an argument is missing"},
        {calls() + "set_reg(0xDB, 0x30);", "line 11, ??: cannot tell what 'set_reg' sends"},
        {calls() + "flip ? put(0xA0) : put(0xA1);", "cannot tell what 'flip ?"},
        {calls() + "switch (1) { case 1: put(0xA0); case 2: put(0xC0); }", "has no break"},
        {calls() + "put(0x81); put(0xFl);", "'0xFl' is not known"},
        {table + "char more[] = {0xA0, 0xC0};\nvoid f() { tx(up); while (n--) tx(more[n]); }",
         "cannot tell what 'more"},
        {"up = [" + list + "] + [0xA0]\ndef f():\n  tx(up)\n", "cannot tell what '+"},
        {"def f():\n  tx([" + list + "])\n  tx(b'\\xa0')\n", "cannot tell what 'tx'"},
        {"int rows = 64;\nvoid small() { rows = 32; }\nvoid f() { small();" + calls() +
             "put(0xA8); put(rows - 1); }",
         "'rows - 1' is not known"},
    };
    for (const auto& [listing, message] : cases)
        EXPECT_THAT(refused(listing), HasSubstr(message));
    EXPECT_EQ(parameters(calls() + "delay(200); flip();"), short_glass);
    EXPECT_THAT(out, HasSubstr("send nothing: delay() flip()"));
}

TEST_F(Listing, APersonAtATerminalIsAskedForTheVariant) {
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC);
    ASSERT_TRUE(terminal >= 0 && unlockpt(terminal) == 0);
    ASSERT_EQ(::write(terminal, "2\n", 2), 2);
    Words words = with_listing(calls() + "#ifdef BRIGHT\nput(0x8D); put(0x95);\n#endif",
                               {panel, "--dry-run"});
    words.insert(words.begin(), {"sh", "-c", R"("$@" <"$0" 2>"$0")", ptsname(terminal), OLEDCTL,
                                 "setup", "--root", dir});
    EXPECT_EQ(run(words), 0);
    EXPECT_THAT(out, AllOf(HasSubstr("with BRIGHT=1"), HasSubstr("pump=0x95")));
    close(terminal);
}

TEST_F(Listing, WhatCannotBeAccountedForIsNamed) {
    const std::pair<std::string, const char*> cases[] = {
        {"AE\nFF\nB3 A7\n", "line 2, FF: no command of the SSD1306"},
        {"AE\nFF\nB3 A7\n", "line 3, A7: inverted"},
        {"AE D5", "D5: oscillator and divider: an argument is missing"},
        {"AD 8B", "takes iref_mode=0x00, 0x10, 0x20, 0x30"},
        {"D9 20", "takes precharge=0x11 to 0x1f"},
        {"D6 01", "the driver sends D6 00"},
        {"26 00 00 07 07 00 FF 2F", "2 of the listing's commands"},
        {"A8 2F 0A 11", "column 26, where the SSD1306 has no room for 128"},
        {"A8 3F D3 10", "com_offset puts the glass past"},
        {calls() + "put(0xD9); put(PHASES);", "'PHASES' is not known; give precharge="},
        {calls() + "put(0xD9); put(0x122);", "'0x122' is not known"},
        {calls() + "put(REMAP | 1);", "line 11, ??: the value of 'REMAP | 1' is not known"},
        {"char up[] = {0xD5, 0x80, 0xA8, 0x3F, 0x81, 0x7F};\nvoid f() { up[3] = 0x1F; put(up); }",
         "line 2, ??"},
        {"", "found no start-up code"},
        {"void f() { put(OFF); put(CLOCK); put(0x80); }", "cat oled.h oled.c"},
        {"%PDF-1.4", "not a text file"},
        {std::string(1 << 20, ' ') + "AE", "longer than 1 MiB"},
        {calls() + "/* put(0xA7);", "line 11 of the listing: this comment has no end"},
        {"#if 1\n" + calls(), "line 1 of the listing: unterminated #if"},
        {std::string(100000, '{'), "nested too deeply"},
        {"f" + std::string(100000, '('), "too many brackets"},
    };
    for (const auto& [listing, message] : cases)
        EXPECT_THAT(refused(listing), HasSubstr(message));
    EXPECT_THAT(refusal({panel, "--init", dir / "none.c"}, 1), HasSubstr("none.c"));
}

// Each would wait for ever if it opened the pipe.
TEST_F(Listing, ThePreprocessorOpensNoFile) {
    const std::string pipe = dir / "pipe", quoted = "\"" + pipe + "\"";
    ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
    for (const std::string& lines :
         {"#include " + quoted, "#/**/include <" + pipe + ">", "#inc\\\nlude " + quoted,
          "%:include " + quoted, "?\?=include " + quoted, "#include_next " + quoted,
          "#import " + quoted, "#embed " + quoted, "#pragma GCC dependency " + quoted,
          "#if __has_include(" + quoted + ")\n#endif", "#line 1 " + quoted + "\n#if\n#endif",
          "#define J(a, b) a##b\n#if J(__has_, include)(<" + pipe + ">)\n#endif",
          "#define S(x) _Pragma(#x)\nS(GCC dependency " + quoted + ")"}) {
        Words words = with_listing("#define A 1\n" + lines + "\n;" + calls(), {panel, "--dry-run"});
        words.insert(words.begin(), {"timeout", "20", OLEDCTL, "setup", "--root", dir});
        EXPECT_THAT(run(words), testing::AnyOf(0, 2)) << lines << err;
    }
}

TEST_F(Listing, MacrosThatExpandWithoutEndAreStopped) {
    std::string macros = "#define M0 " + std::string(2000, 'x') + "\n";
    for (int i = 1; i < 40; i++) {
        const std::string last = " M" + std::to_string(i - 1);
        macros += "#define M" + std::to_string(i) + last + last + "\n";
    }
    EXPECT_THAT(refused(macros + "M39"), HasSubstr("expand too far"));
}

TEST_F(Listing, OnlyDirectivesNeedThePreprocessor) {
    const auto without_programs = [&](const std::string& listing) {
        Words words = with_listing(listing, {panel, "--dry-run"});
        words.insert(words.begin(),
                     {"env", "PATH=" + dir.string(), OLEDCTL, "setup", "--root", dir});
        return run(words);
    };
    EXPECT_EQ(without_programs("#include <oled.h>\n" + calls()), 0) << err;
    EXPECT_EQ(without_programs("#define A 1\n" + calls()), 1);
    EXPECT_THAT(err, HasSubstr("sudo apt install cpp"));
}

} // namespace
