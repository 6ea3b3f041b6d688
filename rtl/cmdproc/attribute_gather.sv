// The vertex fetcher's second half. Stage 1 takes an entry of the prefetch queue, and reads its line from the cache's
// RAM, or waits for it and writes it there. Stage 2 cuts the element out and sends the token.
`include "assert.svh"

module attribute_gather #(
    parameter int Lines = 32
) (
    input  logic                  clk_i,
    input  logic                  rst_ni,
    input  logic                  valid_i,
    // verilator lint_off UNUSEDSIGNAL
    input  fetch::entry_t         entry_i,          // A small cache needs few bits of `slot`.
    // verilator lint_on UNUSEDSIGNAL
    output logic                  take_o,
    input  logic                  host_arrives_i,
    input  logic          [511:0] host_line_i,
    input  logic                  device_arrives_i,
    input  logic          [511:0] device_line_i,
    input  logic                  room_i,
    output logic                  send_o,
    output flat_token::item_t          item_o,
    output logic                  busy_o
);
  localparam int PlaceBits = $clog2(Lines);
  localparam int ElementBytes = 16;

  // Stage 1. The bus and memory answer in their own time, so each has a FIFO.
  logic [511:0] host_line, device_line, arrived;
  logic has_host_line, has_device_line, host_room, device_room, valid2_q, leaves2;
  assign arrived = entry_i.in_host ? host_line : device_line;
  assign take_o = valid_i && (!valid2_q || leaves2) &&
      (!entry_i.misses || (entry_i.in_host ? has_host_line : has_device_line));

  fifo #(.Width(512), .Depth(fetch::Misses)) u_host_lines (
      .clk_i, .rst_ni, .push_i(host_arrives_i), .data_i(host_line_i), .room_o(host_room),
      .valid_o(has_host_line), .data_o(host_line), .pop_i(take_o && entry_i.misses && entry_i.in_host));

  fifo #(.Width(512), .Depth(fetch::Misses)) u_device_lines (
      .clk_i, .rst_ni, .push_i(device_arrives_i), .data_i(device_line_i), .room_o(device_room),
      .valid_o(has_device_line), .data_o(device_line), .pop_i(take_o && entry_i.misses && !entry_i.in_host));

  logic [511:0] lines_q[Lines];
  logic [511:0] stored2_q, arrived2_q;
  logic [PlaceBits-1:0] place;
  assign place = entry_i.slot[PlaceBits-1:0];

  always_ff @(posedge clk_i) begin
    if (take_o && entry_i.misses) lines_q[place] <= arrived;
    if (take_o && entry_i.gathers) stored2_q <= lines_q[place];
  end

  flat_token::item_t item2_q;
  logic [fetch::OffsetBits-1:0] offset2_q;
  logic gathers2_q, missed2_q, first_part2_q, second_part2_q;

  always_ff @(posedge clk_i) begin
    valid2_q <= rst_ni && (take_o || valid2_q && !leaves2);
    if (take_o) begin
      item2_q <= entry_i.item;
      offset2_q <= entry_i.offset;
      gathers2_q <= entry_i.gathers;
      missed2_q <= entry_i.misses;
      first_part2_q <= entry_i.first_part;
      second_part2_q <= entry_i.second_part;
      if (entry_i.misses) arrived2_q <= arrived;
    end
  end

  // Stage 2. The line is rotated, so that an element's second part lands behind its first.
  hw::vertex_layout_t layout2;
  logic [511:0] line2;
  logic [512+8*ElementBytes-1:0] wrapped2;
  logic [8*ElementBytes-1:0] rotated2, first_part_q, element2;
  logic [3:0] last_byte2;
  assign layout2 = item2_q.address[hw::VertexLayoutBits-1:0];
  assign last_byte2 = fetch::last_byte(layout2.last_component, layout2.type_);

  always_comb begin
    {line2, wrapped2, rotated2, element2} = '0;
    if (valid2_q && gathers2_q) begin
      line2 = missed2_q ? arrived2_q : stored2_q;
      wrapped2 = {line2[8*ElementBytes-1:0], line2};
      rotated2 = wrapped2[8*offset2_q+:8*ElementBytes];
      for (int i = 0; i < ElementBytes; i++) begin
        if (4'(i) <= last_byte2) begin
          element2[8*i+:8] = second_part2_q && offset2_q <= fetch::OffsetBits'(63 - i) ? first_part_q[8*i+:8] :
              rotated2[8*i+:8];
        end
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (valid2_q && first_part2_q) first_part_q <= rotated2;
  end

  assign leaves2 = first_part2_q || room_i;
  assign send_o = valid2_q && !first_part2_q && room_i;
  assign item_o = {item2_q.kind, item2_q.address, item2_q.words | element2};
  assign busy_o = valid2_q;

  logic unused_slot;
  assign unused_slot = ^layout2.slot;

  `ASSERT(lines_never_wait, (!host_arrives_i || host_room) && (!device_arrives_i || device_room))
endmodule
