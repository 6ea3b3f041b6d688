// Turns strips of lines into pixels in raster order, one each cycle. One half of its RAM fills with a strip while the
// other is shown. A strip that is whole before the one above it has been shown cuts that one short.
module scan_out
  import beam::*;
  import token::coordinate_t;
(
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic                        restart_i,
    // verilator lint_off UNUSEDSIGNAL
    input  shape_t                      shape_i,          // It counts pixels, not lines.
    // verilator lint_on UNUSEDSIGNAL
    input  logic                        palette_reset_i,
    input  logic                        palette_write_i,
    input  hw::display_palette_t        palette_entry_i,
    input  logic                        valid_i,
    input  token::line_t                line_i,
    input  place_t                      place_i,
    output logic                        pixel_valid_o,
    output coordinate_t                 pixel_x_o,
    output coordinate_t                 pixel_y_o,
    output logic                 [23:0] pixel_o
);
  // ---- Stage 1: the place of the beam

  logic filling_q;  // The half that lines go to.
  logic valid1_q;
  coordinate_t x1_q, y1_q;
  coordinate_t row_mask;
  coordinate_t strip_top;
  coordinate_t last_x, last_y;
  assign row_mask = ~(~coordinate_t'(0) << line_height_log2(shape_i.size_log2));
  assign strip_top = coordinate_t'(place_i.strip) << line_height_log2(shape_i.size_log2) | row_mask;
  assign last_x = coordinate_t'(shape_i.size.width - 1'b1);
  assign last_y = coordinate_t'(shape_i.size.height - 1'b1);

  always_ff @(posedge clk_i) begin
    if (!rst_ni || restart_i) begin
      filling_q <= 1'b0;
      valid1_q  <= 1'b0;
    end else if (valid_i && place_i.ends_strip) begin
      filling_q <= !filling_q;
      valid1_q <= 1'b1;
      x1_q <= '0;
      y1_q <= strip_top > last_y ? last_y : strip_top;
    end else if (valid1_q && x1_q == last_x) begin
      valid1_q <= (y1_q & row_mask) != '0;
      x1_q <= '0;
      y1_q <= y1_q - 1'b1;
    end else if (valid1_q) x1_q <= x1_q + 1'b1;
  end

  // ---- Stage 2: the line

  token::line_t lines_q[2*MostLines];
  token::line_t line2_q;
  logic valid2_q;
  coordinate_t x2_q, y2_q;

  always_ff @(posedge clk_i) begin
    valid2_q <= rst_ni && !restart_i && valid1_q;
    if (valid1_q) begin
      line2_q <= lines_q[{!filling_q, line_number_t'(x1_q >> line_width_log2(shape_i.size_log2))}];
      x2_q <= x1_q;
      y2_q <= y1_q;
    end
    if (valid_i) lines_q[{filling_q, place_i.column}] <= line_i;
  end

  // ---- Stage 3: the color

  token::word_t stored2;
  logic indexed3_q;
  logic [$bits(pixel_o)-1:0] direct3_q, looked_up3;
  assign pixel_o = indexed3_q ? looked_up3 : direct3_q;

  always_comb begin
    stored2 = '0;
    if (valid2_q) begin
      stored2 = layout::pixel_in_line(
          line2_q, $clog2(token::LineBytes)'(layout::pixel_address('0, x2_q, y2_q, '0, shape_i.size_log2)),
          shape_i.size_log2);
    end
  end

  always_ff @(posedge clk_i) begin
    pixel_valid_o <= rst_ni && !restart_i && valid2_q;
    if (valid2_q) begin
      indexed3_q <= shape_i.format == hw::FormatIndex8;
      direct3_q <= $bits(pixel_o)'(pixel::unpack(shape_i.format, stored2));
      pixel_x_o <= x2_q;
      pixel_y_o <= y2_q;
    end
  end

  cleared_ram #(.Words(2 ** $bits(palette_entry_i.entry)), .Width($bits(pixel_o))) u_palette (
      .clk_i, .rst_ni(rst_ni && !palette_reset_i), .write_i(palette_write_i), .write_address_i(palette_entry_i.entry),
      .data_i(palette_entry_i.color), .read_i(valid2_q), .read_address_i($bits(palette_entry_i.entry)'(stored2)),
      .data_o(looked_up3));
endmodule
