// Arithmetic on RGBA8888 color words, and their conversion from and to stored pixels.
package pixel;
  localparam logic [31:0] AlphaBits = 32'hFF000000;
  localparam logic [31:0] RgbBits = 32'h00FFFFFF;
  localparam logic [7:0] RoundToNearest = 8'd127;

  function automatic logic is_index(logic [4:0] format);
    is_index = format == hw::FormatIndex8 || format == hw::FormatIndex16;
  endfunction

  function automatic logic [31:0] merge(logic [31:0] mask, logic [31:0] chosen, logic [31:0] other);
    merge = chosen & mask | other & ~mask;
  endfunction

  // A sum of products of channels, over 255: rounded to nearest, and at most 255.
  function automatic logic [7:0] unscale(logic [16:0] sum);
    logic [16:0] rounded;
    rounded = sum + 17'd128;
    unscale = sum > 17'd65025 ? 8'hFF : 8'((rounded + (rounded >> 8)) >> 8);
  endfunction

  // (a * a_factor + b * b_factor) / 255 for each channel, rounded to nearest and at most 255.
  function automatic logic [31:0] weighted_sum(logic [31:0] a, logic [31:0] a_factor, logic [31:0] b,
                                               logic [31:0] b_factor);
    for (int c = 0; c < 32; c += 8) begin
      weighted_sum[c+:8] = unscale(17'(a[c+:8]) * 17'(a_factor[c+:8]) + 17'(b[c+:8]) * 17'(b_factor[c+:8]));
    end
  endfunction

  function automatic logic [31:0] saturating_add(logic [31:0] a, logic [31:0] b);
    for (int c = 0; c < 32; c += 8) saturating_add[c+:8] = a[c+:8] > ~b[c+:8] ? 8'hFF : a[c+:8] + b[c+:8];
  endfunction

  // The weight of b is 0 to 256.
  function automatic logic [31:0] lerp(logic [31:0] a, logic [31:0] b, logic [8:0] weight);
    for (int c = 0; c < 32; c += 8) begin
      lerp[c+:8] = 8'(({a[c+:8], 8'd128} + (16'(b[c+:8]) - 16'(a[c+:8])) * 16'(weight)) >> 8);
    end
  endfunction

  // Narrow channels repeat their bits; indices and accumulation values pass unchanged.
  function automatic logic [31:0] unpack(logic [4:0] format, logic [31:0] p);
    case (format)
      hw::FormatRgbx8888: unpack = p | AlphaBits;
      hw::FormatRgb565: unpack = {8'hFF, p[15:11], p[15:13], p[10:5], p[10:9], p[4:0], p[4:2]};
      hw::FormatRgba4444: unpack = {{2{p[15:12]}}, {2{p[11:8]}}, {2{p[7:4]}}, {2{p[3:0]}}};
      hw::FormatRgba5551: unpack = {{8{p[15]}}, p[14:10], p[14:12], p[9:5], p[9:7], p[4:0], p[4:2]};
      hw::FormatL8: unpack = {8'hFF, {3{p[7:0]}}};
      hw::FormatA8: unpack = {p[7:0], 24'd0};
      hw::FormatLa88: unpack = {p[15:8], {3{p[7:0]}}};
      default: unpack = p;
    endcase
  endfunction

  // floor((channel * largest + threshold) / 255)
  function automatic logic [31:0] narrow(logic [7:0] channel, logic [5:0] largest, logic [7:0] threshold);
    logic [15:0] scaled;
    scaled = 16'(channel) * 16'(largest) + 16'(threshold);
    narrow = {16'd0, (scaled + 16'd1 + (scaled >> 8)) >> 8};
  endfunction

  // Only rgb565 and index8 heed `threshold`.
  function automatic logic [31:0] pack(logic [4:0] format, logic [31:0] c, logic [7:0] threshold);
    case (format)
      hw::FormatRgb565: begin
        pack = narrow(c[7:0], 31, threshold) | narrow(c[15:8], 63, threshold) << 5 |
            narrow(c[23:16], 31, threshold) << 11;
      end
      hw::FormatRgba4444: begin
        pack = '0;
        for (int i = 0; i < 4; i++) pack = pack | narrow(c[8*i+:8], 15, RoundToNearest) << 4 * i;
      end
      hw::FormatRgba5551: begin
        pack = 32'(c[31]) << 15;
        for (int i = 0; i < 3; i++) pack = pack | narrow(c[8*i+:8], 31, RoundToNearest) << 5 * i;
      end
      hw::FormatL8: pack = 32'(c[7:0]);
      hw::FormatA8: pack = 32'(c[31:24]);
      hw::FormatLa88: pack = {16'd0, c[31:24], c[7:0]};
      hw::FormatIndex8: pack = (c + 32'(threshold) + 32'd1) >> 8 & 32'hFF;
      hw::FormatIndex16: pack = 32'(c[23:8]);
      default: pack = c;
    endcase
  endfunction
endpackage
