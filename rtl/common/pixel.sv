// Arithmetic on RGBA8888 color words, and their conversion from and to stored pixels.
package pixel;
  localparam token::word_t AlphaBits = 32'hFF000000;
  localparam logic [7:0] RoundToNearest = 8'd127;

  function automatic logic is_index(logic [4:0] format);
    return format == hw::FormatIndex8 || format == hw::FormatIndex16;
  endfunction

  function automatic token::word_t merge(token::word_t mask, token::word_t chosen, token::word_t other);
    return chosen & mask | other & ~mask;
  endfunction

  function automatic token::word_t merge_bytes(logic [3:0] bytes, token::word_t chosen, token::word_t other);
    return merge({{8{bytes[3]}}, {8{bytes[2]}}, {8{bytes[1]}}, {8{bytes[0]}}}, chosen, other);
  endfunction

  // Narrow channels repeat their bits; indices and accumulation values pass unchanged.
  function automatic token::word_t unpack(logic [4:0] format, token::word_t p);
    case (format)
      hw::FormatRgbx8888: return p | AlphaBits;
      hw::FormatRgb565: return {8'hFF, p[15:11], p[15:13], p[10:5], p[10:9], p[4:0], p[4:2]};
      hw::FormatRgba4444: return {{2{p[15:12]}}, {2{p[11:8]}}, {2{p[7:4]}}, {2{p[3:0]}}};
      hw::FormatRgba5551: return {{8{p[15]}}, p[14:10], p[14:12], p[9:5], p[9:7], p[4:0], p[4:2]};
      hw::FormatL8: return {8'hFF, {3{p[7:0]}}};
      hw::FormatA8: return {p[7:0], 24'd0};
      hw::FormatLa88: return {p[15:8], {3{p[7:0]}}};
      default: return p;
    endcase
  endfunction

  // floor((channel * (2^bits - 1) + threshold) / 255). x / 255 is x / 256, or one more if x's two bytes add up to 255.
  function automatic logic [5:0] narrow(logic [7:0] channel, int bits, logic [7:0] threshold);
    logic [5:0] high;
    logic [7:0] low;
    {high, low} = (14'(channel) << bits) - 14'(channel) + 14'(threshold);
    return low >= ~8'(high) ? high + 1'b1 : high;
  endfunction

  // Only rgb565 and index8 heed `threshold`.
  function automatic token::word_t pack(logic [4:0] format, token::color_t c, logic [7:0] threshold);
    case (format)
      hw::FormatRgb565:
        return 32'({5'(narrow(c.blue, 5, threshold)), narrow(c.green, 6, threshold), 5'(narrow(c.red, 5, threshold))});
      hw::FormatRgba4444:
        return 32'({4'(narrow(c.alpha, 4, RoundToNearest)), 4'(narrow(c.blue, 4, RoundToNearest)),
                    4'(narrow(c.green, 4, RoundToNearest)), 4'(narrow(c.red, 4, RoundToNearest))});
      hw::FormatRgba5551:
        return 32'({c.alpha[7], 5'(narrow(c.blue, 5, RoundToNearest)), 5'(narrow(c.green, 5, RoundToNearest)),
                    5'(narrow(c.red, 5, RoundToNearest))});
      hw::FormatL8: return 32'(c.red);
      hw::FormatA8: return 32'(c.alpha);
      hw::FormatLa88: return 32'({c.alpha, c.red});
      // An index has its fraction in red.
      hw::FormatIndex8: return {24'd0, c.red >= ~threshold ? c.green + 8'd1 : c.green};
      hw::FormatIndex16: return 32'({c.blue, c.green});
      default: return c;
    endcase
  endfunction
endpackage
