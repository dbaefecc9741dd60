// SPDX-License-Identifier: GPL-2.0-only
#pragma once

#include "support/scratch.hpp"

const std::string panel = "ssd1306-128x64";

// The files of a machine on which pmoled is installed, for `oledctl setup --root`.
class PiRoot : public Scratch {
protected:
    using Words = std::vector<std::string>;

    void SetUp() override {
        Scratch::SetUp();
        put("usr/lib/pmoled/overlays/pmoled-i2c.dtbo", "I2C");
        put("usr/lib/pmoled/overlays/pmoled-spi.dtbo", "SPI");
        write("");
    }

    void put(const std::string& path, const std::string& text) const {
        std::filesystem::create_directories((dir / path).parent_path());
        std::ofstream(dir / path, std::ios::binary) << text;
    }
    void put_tree(const std::string& path, const std::string& text) const {
        put("sys/firmware/devicetree/base/" + path, text + '\0');
    }
    // Gives a device in /sys its node.
    void link_node(const std::string& device, const std::string& node) const {
        std::filesystem::create_directories(dir / device);
        put_tree(node + "/name", "");
        std::filesystem::create_symlink(dir / "sys/firmware/devicetree/base" / node,
                                        dir / device / "of_node");
    }

    std::string boot(const std::string& name = "config.txt") const {
        return dir / "boot/firmware" / name;
    }
    std::string text(const std::string& name = "config.txt") const { return read_file(boot(name)); }
    void write(const std::string& text) const { put("boot/firmware/config.txt", text); }

    int setup(Words words) {
        words.insert(words.begin(), {OLEDCTL, "setup", "--root", dir});
        return run(words);
    }

    // The lines of the block, after a run that has to succeed.
    std::string block_after(const Words& words) {
        EXPECT_EQ(setup(words), 0) << err;
        const std::string all = text();
        const size_t begin = all.find("[all]\n", all.find("# BEGIN pmoled"));
        return begin == all.npos ? "" : all.substr(begin + 6, all.find("# END") - begin - 6);
    }

    // The message of a run that has to be refused, and to change nothing.
    std::string refusal(const Words& words, int status = 2) {
        const std::string before = text();
        EXPECT_EQ(setup(words), status) << testing::PrintToString(words) << out << err;
        EXPECT_EQ(text(), before);
        EXPECT_EQ(out, "");
        return err;
    }
};
