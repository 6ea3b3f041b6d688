// Takes the tokens that leave the pipeline, and shows the surface of the last swap. A surface of the same shape is
// shown from wherever the beam is; another shape starts a new refresh.
`include "assert.svh"

module display
  import beam::*;
(
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic                        clear_i,
    input  logic                 [31:0] period_i,          // Cycles of a refresh; 0 if there are none.
    input  logic                        vsync_i,
    input  logic                        in_valid_i,
    input  token::control_t             in_i,
    output logic                        in_ready_o,        // With a fence, this is when it has left the pipeline.
    output logic                        released_valid_o,
    input  logic                        released_ready_i,
    output token::request_t             request_o,
    input  token::reply_t               reply_i,
    input  token::line_t                answer_i,
    output logic                        asks_o,
    output token::line_address_t        asked_line_o,
    output logic                        pixel_valid_o,
    output token::coordinate_t          pixel_x_o,
    output token::coordinate_t          pixel_y_o,         // Row 0 is the bottom one, and comes last.
    output logic                 [23:0] pixel_o
);
  // ---- Events

  // With vsync a swap waits for the start of a vertical blank, and lets as many go by as its packet says.
  hw::swap_packet_t swap;
  logic [$bits(swap.skipped_blanks)-1:0] blanks_since_swap_q;  // Saturates.
  logic scanning_q;
  logic blank;
  logic swap_due;
  logic swaps;
  logic releases;
  assign swap = hw::unpack_swap_packet(in_i.value);
  assign swap_due = !vsync_i || !scanning_q || swap.immediate || blank && blanks_since_swap_q >= swap.skipped_blanks;
  assign in_ready_o = in_valid_i && (in_i.address != hw::RegEventSwap || swap_due);
  assign swaps = in_valid_i && in_i.address == hw::RegEventSwap && swap_due;
  assign releases = swaps || in_valid_i && in_i.address == hw::RegEventSync;

  always_ff @(posedge clk_i) begin
    released_valid_o <= rst_ni && (releases || released_valid_o && !released_ready_i);
    if (!rst_ni || clear_i || swaps) blanks_since_swap_q <= '0;
    else if (blank && blanks_since_swap_q != '1) blanks_since_swap_q <= blanks_since_swap_q + 1'b1;
  end

  // ---- Registers, and what the last swap made of them

  function automatic hw::display_size_t limited(hw::display_size_t size);
    localparam logic [$bits(size.width)-1:0] Most = $bits(size.width)'(MostPixels);
    return '{width: size.width > Most ? Most : size.width, height: size.height > Most ? Most : size.height};
  endfunction

  block_t block_q;
  hw::display_size_t size_q;
  hw::display_control_t control_q;
  block_t shown_block_q;
  shape_t shown_q;
  logic restart;
  assign restart = clear_i || swaps && (size_q != shown_q.size || control_q.format != shown_q.format);

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) begin
      block_q <= '0;
      size_q <= '0;
      control_q <= '0;
      shown_q <= '0;
      scanning_q <= 1'b0;
    end else if (swaps) begin
      shown_block_q <= block_q;
      shown_q <= shape_of(size_q, control_q.format);
      scanning_q <= period_i != '0 && size_q.width != '0 && size_q.height != '0;
    end else if (in_valid_i) begin
      if (in_i.address == hw::RegDisplayBase) block_q <= in_i.value[$high(in_i.value)-:$bits(block_t)];
      if (in_i.address == hw::RegDisplaySize) size_q <= limited(hw::unpack_display_size(in_i.value));
      if (in_i.address == hw::RegDisplayControl) control_q <= hw::unpack_display_control(in_i.value);
    end
  end

  // ---- From memory to pixels

  logic line_valid;
  token::line_t line;
  place_t place;

  display_fetch u_fetch (
      .clk_i, .rst_ni, .period_i, .scanning_i(scanning_q), .restart_i(restart), .block_i(shown_block_q),
      .shape_i(shown_q), .blank_o(blank), .asks_o, .asked_line_o, .valid_o(line_valid), .line_o(line), .place_o(place),
      .request_o, .reply_i, .answer_i);

  scan_out u_scan_out (
      .clk_i, .rst_ni, .restart_i(restart), .shape_i(shown_q), .palette_reset_i(clear_i),
      .palette_write_i(in_valid_i && in_i.address == hw::RegDisplayPalette),
      .palette_entry_i(hw::unpack_display_palette(in_i.value)), .valid_i(line_valid), .line_i(line), .place_i(place),
      .pixel_valid_o, .pixel_x_o, .pixel_y_o, .pixel_o);

  `ASSERT(one_sync_at_a_time, !releases || !released_valid_o)
endmodule
