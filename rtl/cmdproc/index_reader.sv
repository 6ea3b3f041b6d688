// Stage 1 of the vertex fetcher: an index each cycle, counted or cut from a line. It asks for IndexLines lines at the
// start of a draw, and for another whenever it has used one up.
`include "assert.svh"

module index_reader (
    input  logic                                  clk_i,
    input  logic                                  rst_ni,
    input  logic                                  start_i,
    input  logic           [                 1:0] type_i,     // It stays until the draw is over.
    input  logic           [fetch::IndexBits-1:0] count_i,
    input  logic           [                31:0] address_i,
    input  logic                                  arrives_i,
    input  logic           [               511:0] line_i,
    output logic                                  valid_o,
    output fetch::vertex_t                        vertex_o,
    input  logic                                  ready_i,
    output logic                                  busy_o
);
  localparam int ByteBits = fetch::IndexBits + 3;
  localparam int DueBits = $clog2(fetch::IndexLines + 1);

  logic counted;
  logic [1:0] size_log2;
  assign counted   = type_i == hw::IndexTypeNone;
  assign size_log2 = type_i - 2'd1;

  // The extent of the indices, at the start.
  logic [fetch::OffsetBits-1:0] first_offset;
  logic [ByteBits-1:0] end_rounded_up;
  assign first_offset = address_i[fetch::OffsetBits-1:0] >> size_log2 << size_log2;
  assign end_rounded_up = (ByteBits'(count_i) << size_log2) + ByteBits'(first_offset) + ByteBits'(63);

  // Requests.
  logic [fetch::LineBits-1:0] next_line_q;
  logic [ByteBits-fetch::OffsetBits-1:0] unasked_q;
  logic [DueBits-1:0] asks_due_q;
  logic advances, asks;
  assign advances = !valid_o || ready_i;
  assign asks = asks_due_q != '0 && unasked_q != '0;

  // Indices.
  logic [fetch::IndexBits-1:0] left_q, counter_q;
  logic [fetch::OffsetBits-1:0] offset_q, next_offset;
  logic [511:0] line;
  logic [31:0] word, index;
  logic has_line, line_room, reads, ends_line;
  assign reads = !asks && left_q != '0 && (counted || has_line);
  assign next_offset = offset_q + (fetch::OffsetBits'(1) << size_log2);
  assign ends_line = advances && reads && !counted && (next_offset == '0 || left_q == 1);
  assign word = line[32*offset_q[fetch::OffsetBits-1:2]+:32];
  assign index = counted ? 32'(counter_q) : word >> 8 * offset_q[1:0] & layout::pixel_bits(size_log2);
  assign busy_o = left_q != '0 || valid_o;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      left_q <= '0;
      unasked_q <= '0;
      valid_o <= 1'b0;
    end else if (start_i) begin
      left_q <= count_i;
      counter_q <= '0;
      offset_q <= first_offset;
      next_line_q <= address_i[31:fetch::OffsetBits];
      unasked_q <= counted || count_i == '0 ? '0 : end_rounded_up[ByteBits-1:fetch::OffsetBits];
      asks_due_q <= DueBits'(fetch::IndexLines);
    end else if (advances) begin
      valid_o <= asks || reads;
      if (asks) begin
        vertex_o <= {1'b1, 1'b0, 32'(next_line_q)};
        next_line_q <= next_line_q + 1'b1;
        unasked_q <= unasked_q - 1'b1;
        asks_due_q <= asks_due_q - 1'b1;
      end else if (reads) begin
        vertex_o <= {1'b0, 1'b0, index};
        left_q <= left_q - 1'b1;
        counter_q <= counter_q + 1'b1;
        offset_q <= next_offset;
        if (ends_line) asks_due_q <= DueBits'(1);
      end
    end
  end

  fifo #(.Width(512), .Depth(fetch::IndexLines)) u_lines (
      .clk_i, .rst_ni, .push_i(arrives_i), .data_i(line_i), .room_o(line_room),
      .valid_o(has_line), .data_o(line), .pop_i(ends_line));

  logic unused_end_offset;
  assign unused_end_offset = ^end_rounded_up[fetch::OffsetBits-1:0];

  `ASSERT(lines_never_wait, !arrives_i || line_room)
  `ASSERT(no_line_is_left_over, !start_i || !has_line && unasked_q == '0)
endmodule
