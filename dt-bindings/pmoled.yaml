# SPDX-License-Identifier: GPL-2.0-only
%YAML 1.2
---
$id: http://devicetree.org/schemas/pmoled.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Monochrome passive-matrix OLED panels

maintainers:
  - Pmoled maintainers <maintainers@users.noreply.pmoled.example>

description:
  Panels on an SSD1305, SSD1306, SSD1309, SSD1312, SSD1315, SSD1316, SH1106,
  SH1107, SH1108, CH1115 or CH1116 controller, connected by I2C, 4-wire SPI or
  3-wire SPI. The compatible names the glass as well as the controller, and so
  gives the default of every property that describes either.

# `make generate` writes the type, limits and default of each property that is in
# drivers/pmoled/core/tables/config.c: all that stands above its description.
properties:
  compatible:
    enum:
      # BEGIN generated compatibles
      - allshore,asi-o-04274
      - jlx,jlx12864oled-24202w
      - pmoled,ch1115-128x64
      - pmoled,ch1116-128x64
      - pmoled,sh1106-128x64
      - pmoled,sh1106-64x32
      - pmoled,sh1106-72x40
      - pmoled,sh1107-128x128
      - pmoled,sh1107-64x128
      - pmoled,sh1107-80x128
      - pmoled,sh1107-96x96
      - pmoled,sh1108-128x160
      - pmoled,sh1108-160x160
      - pmoled,ssd1305-128x32
      - pmoled,ssd1305-128x64
      - pmoled,ssd1306-102x64
      - pmoled,ssd1306-128x32
      - pmoled,ssd1306-128x64
      - pmoled,ssd1306-48x64
      - pmoled,ssd1306-64x32
      - pmoled,ssd1306-64x48
      - pmoled,ssd1306-72x40
      - pmoled,ssd1306-96x16
      - pmoled,ssd1306-96x40
      - pmoled,ssd1309-128x64
      - pmoled,ssd1312-128x64
      - pmoled,ssd1315-128x64
      - pmoled,ssd1316-128x32
      - pmoled,ssd1316-96x32
      - topwin,tw-ol069s1
      - truly,oel9m0083
      # END generated

  reg:
    maxItems: 1
    description: The I2C address, 0x3c or 0x3d, or the SPI chip select.

  spi-max-frequency:
    description: Lowered to the panel's own limit if it is above that.

  spi-cpha:
    type: boolean
    description: With spi-cpol, for mode 3. The chips work in modes 0 and 3.

  spi-cpol:
    type: boolean
    description: See spi-cpha.

  label:
    description: A name for the panel, of up to 31 bytes, for udev's links.

  reset-gpios:
    maxItems: 1
    description: RES#, flagged active low.

  dc-gpios:
    maxItems: 1
    description: D/C# on SPI, high for data. Without it the bus is 3-wire.

  vdd-supply:
    description: The logic rail.

  vbat-supply:
    description: The input of the charge pump.

  vcc-supply:
    description: An external panel rail. With it the chip's own pump stays off.

  width-mm:
    maximum: 65535
    description: Width of the active area of the upright glass.

  height-mm:
    maximum: 65535
    description: Height of the active area of the upright glass.

  rotation:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [0, 90, 180, 270]
    default: 0
    description:
      Degrees counter-clockwise. At 90 the picture's top left corner is at the
      bottom left of the upright glass.

  pmoled,mirror-x:
    type: boolean
    description: Swap left and right of the picture, before it is rotated.

  pmoled,mirror-y:
    type: boolean
    description: Swap top and bottom of the picture, before it is rotated.

  pmoled,conversion:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [brightest, luma, dither]
    default: brightest
    description: How a colour becomes one bit.

  pmoled,fbdev-depth:
    $ref: /schemas/types.yaml#/definitions/uint32
    enum: [1, 16, 32]
    default: 32
    description:
      Bits a pixel of the fbdev device. 1 suits programs written for ssd1307fb,
      and 16 those written for fbtft.

  pmoled,width:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 160
    description: Pixels across the upright glass.

  pmoled,height:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 160
    description: Pixels down the upright glass.

  pmoled,column-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 159
    description: The RAM column of the upright glass's leftmost pixel.

  pmoled,com-offset:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 159
    description: The first COM line that the glass is wired to.

  pmoled,com-layout:
    $ref: /schemas/types.yaml#/definitions/string
    enum: [sequential, alternate, sequential-swapped, alternate-swapped]
    description:
      The order in which rows are wired to the COM pads. On the SSD1312 and
      SSD1316, that in which columns are wired to the SEG pads.

  pmoled,contrast:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: Contrast at start-up.

  pmoled,clock:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: Oscillator frequency and divider, as the argument of command D5.

  pmoled,precharge:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: Pre-charge periods, as the argument of command D9.

  pmoled,vcomh:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: COM deselect level, as the argument of command DB.

  pmoled,pump:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description:
      The charge pump or converter, as the argument of command 8D, or of AD on
      SH and CH controllers. With vcc-supply the pump stays off.

  pmoled,pump-voltage:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 48
    maximum: 51
    description:
      Voltage of the pump of an SH1106, CH1115 or CH1116, as the command that
      sets it.

  pmoled,discharge:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 48
    maximum: 63
    description: Discharge level of an SH1108, as the command that sets it.

  pmoled,vsegm:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description: Pre-charge level of an SH1108, as the argument of command DC.

  pmoled,low-power:
    type: boolean
    description: Use the low-power display mode of an SSD1305.

  pmoled,iref-mode:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    description:
      The current reference of a Solomon controller, as the argument of command
      AD. pmoled,internal-iref takes precedence.

  pmoled,internal-iref:
    type: boolean
    description: The module has no resistor on IREF.

  pmoled,page-mode:
    type: boolean
    description: The chip is a clone that has page addressing only.

  pmoled,max-message-bytes:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 2
    maximum: 140
    default: 140
    description:
      The longest I2C message, with its control byte. Behind USB the default is 60.

  pmoled,refresh-ms:
    oneOf:
      - const: 0
      - minimum: 100
        maximum: 3600000
    default: 8000
    description: Period of the self-repairing refresh; 0 turns it off.

  pmoled,full-refresh:
    type: boolean
    description:
      The refresh sends everything, even where that may be seen. An SH controller
      may blink, and a hardware scroll may jump.

  pmoled,idle-dim-ms:
    oneOf:
      - const: 0
      - minimum: 100
        maximum: 86400000
    default: 0
    description: Dim after this long with no new picture; 0 is never.

  pmoled,idle-blank-ms:
    oneOf:
      - const: 0
      - minimum: 100
        maximum: 86400000
    default: 0
    description:
      Blank after this long with no new picture; 0 is never. Without the
      property, a text console alone is blanked, after ten minutes.

  pmoled,shift-period-ms:
    oneOf:
      - const: 0
      - minimum: 100
        maximum: 86400000
    default: 0
    description: Move the picture this often; 0 is never.

  pmoled,shift-pixels:
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 2
    default: 1
    description: How far the picture may move from its place.

required:
  - compatible
  - reg

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      properties:
        compatible:
          contains:
            pattern: "^pmoled,(sh110[78]|ch1115)-"
    then:
      properties:
        pmoled,com-layout: false

unevaluatedProperties: false

examples:
  - |
    i2c {
        #address-cells = <1>;
        #size-cells = <0>;

        display@3c {
            compatible = "pmoled,ssd1306-128x64";
            reg = <0x3c>;
            label = "status";
            rotation = <180>;
            pmoled,idle-dim-ms = <60000>;
        };
    };

  - |
    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        display@0 {
            compatible = "jlx,jlx12864oled-24202w";
            reg = <0>;
            spi-max-frequency = <10000000>;
            dc-gpios = <&gpio 24 0>;
            reset-gpios = <&gpio 25 1>;
            vdd-supply = <&logic_rail>;
            vcc-supply = <&panel_rail>;
        };

        /* 3-wire, with glass that the table does not have */
        display@1 {
            compatible = "pmoled,sh1106-128x64";
            reg = <1>;
            spi-max-frequency = <4000000>;
            spi-cs-high;
            spi-cs-setup-delay-ns = <250>;
            spi-cpha;
            spi-cpol;
            pmoled,height = <32>;
            pmoled,com-layout = "sequential";
        };
    };
