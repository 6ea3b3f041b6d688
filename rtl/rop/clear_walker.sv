// Turns a fast clear into requests for a write port, block by block, a row of blocks at a time. A block that lies
// inside the box, and that the clear table has a place for, takes one step and one request. Any other takes a step for
// each of its lines, and those inside the box are written.
module clear_walker (
    input  logic                 clk_i,
    // verilator lint_off UNUSEDSIGNAL
    input  surface::clear_t      clear_i,  // Steady from start_i on.
    // verilator lint_on UNUSEDSIGNAL
    input  logic                 start_i,
    input  logic                 walks_i,
    input  logic                 step_i,
    output logic                 sends_o,
    output token::line_address_t line_o,
    output token::write_t        write_o,
    output logic                 last_o
);
  // A column or row of lines. A block has four of each.
  typedef struct packed {
    logic [7:0] block;
    logic [1:0] line;
  } place_t;

  logic [1:0] width_log2;  // Of a line, in pixels.
  logic [1:0] height_log2;

  assign width_log2  = clear_i.size_log2 == 2'd2 ? 2'd2 : 2'd3;
  assign height_log2 = clear_i.size_log2 == 2'd0 ? 2'd3 : 2'd2;

  // ---- The box

  place_t left_q, right_q, bottom_q, top_q;

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      left_q   <= place_t'(clear_i.min.x >> width_log2);
      right_q  <= place_t'(clear_i.max.x >> width_log2) - 1'b1;
      bottom_q <= place_t'(clear_i.min.y >> height_log2);
      top_q    <= place_t'(clear_i.max.y >> height_log2) - 1'b1;
    end
  end

  // ---- A step

  place_t x_q, y_q;
  logic second_q;
  // verilator lint_off UNUSEDSIGNAL
  surface::address_t address;  // Of a line.
  // verilator lint_on UNUSEDSIGNAL
  clearing::request_t request;
  logic flags;
  logic ends_block;
  logic ends_row;
  logic ends_surface;

  assign request = '{region: clearing::Window, block: clearing::index_t'(layout::block_of(address)), unused: '0,
                     planes: clear_i.planes};
  assign ends_block = flags || x_q.line == '1 && y_q.line == '1;
  assign ends_row = x_q.block == right_q.block;
  assign ends_surface = ends_row && y_q.block == top_q.block;
  assign last_o = ends_block && ends_surface && second_q == clear_i.twice;
  assign line_o = flags ? request : address.line;
  assign write_o = '{enables: {token::LineBytes / 4{clearing::bytes_of(clear_i.planes)}},
                     data: {token::LineBytes / 4{clear_i.value}}};

  always_comb begin
    address = '0;
    sends_o = 1'b0;
    flags   = 1'b0;
    if (walks_i) begin
      address = layout::pixel_address(clear_i.bases[second_q], token::coordinate_t'(x_q) << width_log2,
                                      token::coordinate_t'(y_q) << height_log2, clear_i.pitch, clear_i.size_log2);
      sends_o = x_q >= left_q && x_q <= right_q && y_q >= bottom_q && y_q <= top_q;
      flags = sends_o && x_q.line == '0 && y_q.line == '0 && {x_q.block, 2'd3} <= right_q &&
          {y_q.block, 2'd3} <= top_q && 32'(layout::block_of(address)) < structure::ClearTableBlocks;
    end
  end

  always_ff @(posedge clk_i) begin
    if (start_i) begin
      x_q <= place_t'(clear_i.min.x >> width_log2) & ~place_t'(3);
      y_q <= place_t'(clear_i.min.y >> height_log2) & ~place_t'(3);
      second_q <= 1'b0;
    end else if (step_i && !ends_block) begin
      {y_q.line, x_q.line} <= {y_q.line, x_q.line} + 1'b1;
    end else if (step_i) begin
      x_q <= '{block: ends_row ? left_q.block : x_q.block + 1'b1, line: '0};
      y_q <= '{block: ends_surface ? bottom_q.block : y_q.block + 8'(ends_row), line: '0};
      second_q <= second_q || ends_surface;
    end
  end
endmodule
