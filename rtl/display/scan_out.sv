// Turns strips of lines into pixels in raster order, one each cycle. One half of its RAM fills with a strip while the
// other is shown. A strip that is whole before the one above it has been shown cuts that one short.
module scan_out (
    input  logic                         clk_i,
    input  logic                         rst_ni,
    input  logic                         restart_i,
    input  logic                 [ 12:0] width_i,
    input  logic                 [ 12:0] height_i,
    input  logic                 [  4:0] format_i,
    input  logic                         palette_reset_i,
    input  logic                         palette_write_i,
    input  hw::display_palette_t         palette_entry_i,
    input  logic                         valid_i,
    input  logic                 [511:0] line_i,
    input  logic                 [  9:0] column_i,
    input  logic                 [  9:0] strip_i,
    input  logic                         ends_strip_i,
    output logic                         pixel_valid_o,
    output logic                 [ 11:0] pixel_x_o,
    output logic                 [ 11:0] pixel_y_o,
    output logic                 [ 23:0] pixel_o
);
  logic [511:0] lines_q[2048];
  logic [511:0] line_q;
  logic filling_q, showing_q, read_q, indexed_q;
  logic [11:0] x_q, y_q, read_x_q, read_y_q, strip_top, last_row;
  logic [1:0] size_log2;
  logic [2:0] row_mask;
  logic [31:0] stored;
  logic [23:0] direct_q, looked_up;

  assign size_log2 = layout::bytes_log2(format_i);
  assign row_mask = size_log2 == 2'd0 ? 3'd7 : 3'd3;
  assign strip_top = 12'(strip_i) << (size_log2 == 2'd0 ? 3 : 2) | 12'(row_mask);
  assign last_row = 12'(height_i - 1'b1);
  assign pixel_o = indexed_q ? looked_up : direct_q;

  always_comb begin
    stored = '0;
    if (read_q) begin
      stored =
          layout::pixel_in_line(line_q, 6'(layout::pixel_address('0, read_x_q, read_y_q, '0, size_log2)), size_log2);
    end
  end

  always_ff @(posedge clk_i) begin
    if (read_q) begin
      direct_q <= 24'(pixel::unpack(format_i, stored));
      {indexed_q, pixel_x_o, pixel_y_o} <= {format_i == hw::FormatIndex8, read_x_q, read_y_q};
    end
    if (showing_q) begin
      line_q <= lines_q[{!filling_q, size_log2 == 2'd2 ? x_q[11:2] : 10'(x_q[11:3])}];
      {read_x_q, read_y_q} <= {x_q, y_q};
    end
    if (valid_i) lines_q[{filling_q, column_i}] <= line_i;
    if (!rst_ni || restart_i) {filling_q, showing_q, read_q, pixel_valid_o} <= '0;
    else begin
      {pixel_valid_o, read_q} <= {read_q, showing_q};
      if (valid_i && ends_strip_i) begin
        {filling_q, showing_q} <= {!filling_q, 1'b1};
        {x_q, y_q} <= {12'd0, strip_top > last_row ? last_row : strip_top};
      end else if (showing_q && 13'(x_q) + 1'b1 != width_i) x_q <= x_q + 1'b1;
      else if (showing_q) {showing_q, x_q, y_q} <= {(y_q[2:0] & row_mask) != '0, 12'd0, y_q - 1'b1};
    end
  end

  display_palette u_palette (
      .clk_i, .rst_ni(rst_ni && !palette_reset_i), .write_i(palette_write_i), .value_i(palette_entry_i),
      .read_i(read_q), .index_i(stored[7:0]), .color_o(looked_up));
endmodule
