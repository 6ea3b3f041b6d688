// The vertex fetcher's second half. Stage 1 takes an entry of the prefetch queue, and reads its line from the cache's
// RAM, or waits for it and writes it there. Stage 2 cuts the element out and sends the token.
`include "assert.svh"

module attribute_gather
  import fetch::*;
  import token::line_t;
#(
    parameter int Lines = 32
) (
    input  logic         clk_i,
    input  logic         rst_ni,
    input  logic         valid_i,
    input  entry_t       entry_i,
    output logic         take_o,
    input  logic         host_arrives_i,
    input  line_t        host_line_i,
    input  logic         device_arrives_i,
    input  line_t        device_line_i,
    input  logic         room_i,
    output logic         send_o,
    output token::item_t item_o,
    output logic         busy_o
);
  // ---- Stage 1. The bus and memory answer in their own time, so each has a FIFO.

  line_t host_line, device_line;
  logic has_host_line, has_device_line;
  logic host_room, device_room;
  logic valid2_q;
  logic leaves2;
  logic fills;
  assign take_o = valid_i && (!valid2_q || leaves2) &&
      (!entry_i.misses || (entry_i.in_host ? has_host_line : has_device_line));
  assign fills = take_o && entry_i.misses;

  fifo #(.Width($bits(line_t)), .Depth(structure::FetchMisses)) u_host_lines (
      .clk_i, .rst_ni, .push_i(host_arrives_i), .data_i(host_line_i), .room_o(host_room),
      .valid_o(has_host_line), .data_o(host_line), .pop_i(fills && entry_i.in_host));

  fifo #(.Width($bits(line_t)), .Depth(structure::FetchMisses)) u_device_lines (
      .clk_i, .rst_ni, .push_i(device_arrives_i), .data_i(device_line_i), .room_o(device_room),
      .valid_o(has_device_line), .data_o(device_line), .pop_i(fills && !entry_i.in_host));

  line_t lines_q[Lines];
  line_t arrived;
  line_t line2_q;
  logic [$clog2(Lines)-1:0] place;
  // verilator lint_off UNUSEDSIGNAL
  entry_t entry2_q;  // What chose the line is of no more use.
  // verilator lint_on UNUSEDSIGNAL
  assign arrived = entry_i.in_host ? host_line : device_line;
  assign place   = $bits(place)'(entry_i.slot);

  always_ff @(posedge clk_i) begin
    valid2_q <= rst_ni && (take_o || valid2_q && !leaves2);
    if (take_o) entry2_q <= entry_i;
    if (take_o && entry_i.gathers) line2_q <= fills ? arrived : lines_q[place];
    if (fills) lines_q[place] <= arrived;
  end

  // ---- Stage 2. The line is rotated, so that an element's second part lands behind its first.

  localparam int ElementBytes = $bits(item_o.words) / 8;
  typedef logic [ElementBytes-1:0][7:0] element_t;

  logic [token::LineBytes+ElementBytes-1:0][7:0] wrapped2;
  element_t rotated2;
  element_t first_part_q;
  element_t element2;
  logic [3:0] last_byte2;
  assign last_byte2 = packet::last_byte($bits(hw::vertex_layout_t)'(entry2_q.item.address));

  always_comb begin
    wrapped2 = '0;
    rotated2 = '0;
    element2 = '0;
    if (valid2_q && entry2_q.gathers) begin
      wrapped2 = {element_t'(line2_q), line2_q};
      rotated2 = wrapped2[{1'b0, entry2_q.offset}+:ElementBytes];
      for (int i = 0; i < ElementBytes; i++) begin
        if (4'(i) <= last_byte2) begin
          element2[i] =
              entry2_q.second_part && int'(entry2_q.offset) < token::LineBytes - i ? first_part_q[i] : rotated2[i];
        end
      end
    end
    item_o = entry2_q.item;
    item_o.words |= element2;
  end

  always_ff @(posedge clk_i) begin
    if (valid2_q && entry2_q.first_part) first_part_q <= rotated2;
  end

  assign leaves2 = entry2_q.first_part || room_i;
  assign send_o  = valid2_q && !entry2_q.first_part && room_i;
  assign busy_o  = valid2_q;

  `ASSERT(lines_never_wait, (!host_arrives_i || host_room) && (!device_arrives_i || device_room))
endmodule
