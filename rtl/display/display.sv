// Takes the tokens that leave the pipeline, and shows the surface of the last swap. A surface of the same shape is
// shown from wherever the beam is; another shape starts a new refresh.
`include "assert.svh"

module display (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic                    clear_i,
    input  logic            [ 31:0] period_i,
    input  logic                    vsync_i,
    input  logic                    in_valid_i,
    input  flat_token::control_t         in_i,
    output logic                    in_ready_o,        // With a fence, this is when it has left the pipeline.
    output logic                    released_valid_o,
    input  logic                    released_ready_i,
    output flat_token::request_t         request_o,
    input  flat_token::reply_t           reply_i,
    input  logic            [511:0] answer_i,
    output logic                    asks_o,
    output logic            [ 25:0] asked_line_o,
    output logic                    pixel_valid_o,
    output logic            [ 11:0] pixel_x_o,
    output logic            [ 11:0] pixel_y_o,         // Row 0 is the bottom one, and comes last.
    output logic            [ 23:0] pixel_o
);
  logic [21:0] block_q, shown_block_q;
  hw::display_size_t size_q, shown_size_q, asked_size;
  logic [4:0] format_q, shown_format_q;
  logic swaps, releases, restart, scanning, blank, line_valid, ends_strip;
  logic [511:0] line;
  logic [9:0] column, strip;

  // With vsync a swap waits for the start of a vertical blank, and lets as many go by as its packet says.
  hw::swap_packet_t swap;
  logic [$bits(swap.skipped_blanks)-1:0] blanks_since_swap_q;  // Saturates.
  logic swap_due;

  assign swap = hw::unpack_swap_packet(in_i.value);
  assign swap_due = !vsync_i || !scanning || swap.immediate || blank && blanks_since_swap_q >= swap.skipped_blanks;

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i || swaps) blanks_since_swap_q <= '0;
    else if (blank && blanks_since_swap_q != '1) blanks_since_swap_q <= blanks_since_swap_q + 1'b1;
  end

  assign in_ready_o = in_valid_i && (in_i.address != hw::RegEventSwap || swap_due);
  assign swaps = in_ready_o && in_i.address == hw::RegEventSwap;
  assign releases = swaps || in_ready_o && in_i.address == hw::RegEventSync;
  assign restart = clear_i || swaps && {size_q, format_q} != {shown_size_q, shown_format_q};
  assign asked_size = hw::unpack_display_size(in_i.value);

  always_ff @(posedge clk_i) begin
    released_valid_o <= rst_ni && (releases || released_valid_o && !released_ready_i);
    if (!rst_ni || clear_i) begin
      {block_q, size_q, format_q} <= '0;
      {shown_block_q, shown_size_q, shown_format_q} <= '0;
    end else if (in_ready_o) begin
      case (in_i.address)
        hw::RegEventSwap: {shown_block_q, shown_size_q, shown_format_q} <= {block_q, size_q, format_q};
        hw::RegDisplayBase: block_q <= in_i.value[31:10];
        hw::RegDisplayControl: format_q <= hw::unpack_display_control(in_i.value);
        hw::RegDisplaySize: begin
          size_q <= {asked_size.height > 13'd4096 ? 13'd4096 : asked_size.height,
                     asked_size.width > 13'd4096 ? 13'd4096 : asked_size.width};
        end
        default: ;
      endcase
    end
  end

  display_fetch u_fetch (
      .clk_i, .rst_ni, .period_i, .restart_i(restart), .block_i(shown_block_q), .width_i(shown_size_q.width),
      .height_i(shown_size_q.height), .size_log2_i(layout::bytes_log2(shown_format_q)), .scanning_o(scanning),
      .blank_o(blank), .asks_o, .asked_line_o, .valid_o(line_valid), .line_o(line), .column_o(column), .strip_o(strip),
      .ends_strip_o(ends_strip), .request_o, .reply_i, .answer_i);

  scan_out u_scan_out (
      .clk_i, .rst_ni, .restart_i(restart), .width_i(shown_size_q.width), .height_i(shown_size_q.height),
      .format_i(shown_format_q), .palette_reset_i(clear_i),
      .palette_write_i(in_ready_o && in_i.address == hw::RegDisplayPalette),
      .palette_entry_i(hw::unpack_display_palette(in_i.value)), .valid_i(line_valid), .line_i(line), .column_i(column),
      .strip_i(strip), .ends_strip_i(ends_strip), .pixel_valid_o, .pixel_x_o, .pixel_y_o, .pixel_o);

  `ASSERT(one_sync_at_a_time, !releases || !released_valid_o)
endmodule
