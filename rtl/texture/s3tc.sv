// Decodes single texels of S3TC blocks. Values between two endpoints are rounded to nearest.
package s3tc;
  import sampling::format_t;
  import sampling::rgba_t;

  // The parts of a block that one texel needs, besides the two colors.
  typedef struct packed {
    logic [1:0] color_code;
    logic [3:0] alpha_code;  // In DXT3, the alpha itself.
    logic [1:0][7:0] alphas;
  } codes_t;

  // Of a compressed format.
  function automatic logic has_alpha_row(format_t format);
    return format >= hw::FormatDxt3;
  endfunction

  // Texel 4 * row + column. `alpha` is junk in DXT1.
  function automatic codes_t codes_of(format_t format, token::word_t color_codes, logic [63:0] alpha,
                                      logic [3:0] texel);
    logic [15:0][2:0] dxt5_codes;
    dxt5_codes = alpha[63:16];
    return {color_codes[2*texel+:2], format == hw::FormatDxt3 ? alpha[4*texel+:4] : 4'(dxt5_codes[texel]), alpha[15:0]};
  endfunction

  // Red is highest in an endpoint.
  function automatic rgba_t widened(logic [15:0] color);
    return pixel::unpack(hw::FormatRgb565, 32'({color[4:0], color[10:5], color[15:11]}));
  endfunction

  // Only DXT1 has a mode with three colors and transparent black.
  function automatic rgba_t color(format_t format, logic [1:0][15:0] endpoints, logic [1:0] code);
    rgba_t near, far, result;
    logic three_colors;

    near = widened(endpoints[code[0]]);
    far = widened(endpoints[!code[0]]);
    three_colors = !has_alpha_row(format) && endpoints[0] <= endpoints[1];
    result = near;
    if (three_colors && code == 2'd3) result = {format == hw::FormatDxt1Rgba ? 8'd0 : 8'hFF, 24'd0};
    else if (code[1]) begin
      for (int c = 0; c < 3; c++) begin
        logic [9:0] thirds;
        thirds = 10'({near[c], 1'b1}) + 10'(far[c]);
        // 683 / 2048 divides any such sum by 3 exactly.
        result[c] = three_colors ? 8'((9'(near[c]) + 9'(far[c]) + 9'd1) >> 1) : 8'(19'(thirds) * 19'd683 >> 11);
      end
    end
    return result;
  endfunction

  // Six values between the endpoints if the first is greater; otherwise four, then 0 and 255.
  function automatic logic [7:0] dxt5_alpha(logic [1:0][7:0] endpoints, logic [2:0] code);
    logic [2:0] share;  // Of the second endpoint.
    logic [10:0] common, sevenths, fifths;

    if (code < 3'd2) return endpoints[code[0]];
    share = code - 1'b1;
    common = 11'(endpoints[1]) * 11'(share);
    sevenths = 11'(endpoints[0]) * 11'(3'(3'd7 - share)) + common + 11'd3;
    fifths = 11'(endpoints[0]) * 11'(3'(3'd5 - share)) + common + 11'd2;
    // These two fractions divide any such sum by 7 and by 5 exactly.
    if (endpoints[0] > endpoints[1]) return 8'(22'(sevenths) * 22'd2341 >> 14);
    return code >= 3'd6 ? {8{code[0]}} : 8'(21'(fifths) * 21'd1639 >> 13);
  endfunction

  function automatic rgba_t decoded(format_t format, token::word_t endpoints, codes_t codes);
    rgba_t result;
    result = color(format, endpoints, codes.color_code);
    if (format == hw::FormatDxt3) result[3] = {2{codes.alpha_code}};
    if (format == hw::FormatDxt5) result[3] = dxt5_alpha(codes.alphas, codes.alpha_code[2:0]);
    return result;
  endfunction
endpackage
