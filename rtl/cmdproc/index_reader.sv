// Stage 1 of the vertex fetcher: an index each cycle, counted or cut from a line. It asks for IndexLines lines at the
// start of a draw, and for another whenever it has used one up.
`include "assert.svh"

module index_reader
  import fetch::*;
(
    input  logic            clk_i,
    input  logic            rst_ni,
    input  logic            start_i,
    input  hw::index_type_e type_i,     // It stays until the draw is over.
    input  index_t          count_i,
    input  address_t        address_i,
    input  logic            arrives_i,
    input  token::line_t    line_i,
    output logic            valid_o,
    output vertex_t         vertex_o,
    input  logic            ready_i,
    output logic            busy_o
);
  logic counted;
  logic [1:0] size_log2;
  logic advances;
  assign counted   = type_i == hw::IndexTypeNone;
  assign size_log2 = type_i - hw::IndexTypeUint8;
  assign advances  = !valid_o || ready_i;

  // ---- The extent of the indices, at the start

  typedef logic [$bits(index_t)+2:0] bytes_t;
  typedef logic [$bits(bytes_t)-$bits(offset_t)-1:0] lines_t;

  offset_t first_offset;
  lines_t lines;
  assign first_offset = address_i.offset >> size_log2 << size_log2;
  assign lines = lines_t'((bytes_t'(count_i) << size_log2) + bytes_t'(first_offset) + bytes_t'(token::LineBytes - 1) >>
                          $bits(offset_t));

  // ---- Requests

  typedef logic [$clog2(structure::IndexLines + 1)-1:0] due_t;

  token::line_address_t next_line_q;
  lines_t unasked_q;
  due_t asks_due_q;
  logic asks;
  assign asks = asks_due_q != '0 && unasked_q != '0;

  // ---- Indices

  index_t left_q;
  index_t counter_q;
  offset_t offset_q, next_offset;
  token::line_t line;
  logic has_line;
  logic line_room;
  logic reads;
  logic ends_line;
  assign reads = !asks && left_q != '0 && (counted || has_line);
  assign next_offset = offset_q + (offset_t'(1) << size_log2);
  assign ends_line = advances && reads && !counted && (next_offset == '0 || left_q == 1);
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
      next_line_q <= address_i.line;
      unasked_q <= counted || count_i == '0 ? '0 : lines;
      asks_due_q <= due_t'(structure::IndexLines);
    end else if (advances) begin
      valid_o <= asks || reads;
      if (asks) begin
        vertex_o <= '{job: AskIndices, value: 32'(next_line_q)};
        next_line_q <= next_line_q + 1'b1;
        unasked_q <= unasked_q - 1'b1;
        asks_due_q <= asks_due_q - 1'b1;
      end else if (reads) begin
        vertex_o <= '{job: Gather, value: counted ? 32'(counter_q) : layout::pixel_in_line(line, offset_q, size_log2)};
        left_q <= left_q - 1'b1;
        counter_q <= counter_q + 1'b1;
        offset_q <= next_offset;
        if (ends_line) asks_due_q <= due_t'(1);
      end
    end
  end

  fifo #(.Width($bits(line)), .Depth(structure::IndexLines)) u_lines (
      .clk_i, .rst_ni, .push_i(arrives_i), .data_i(line_i), .room_o(line_room),
      .valid_o(has_line), .data_o(line), .pop_i(ends_line));

  `ASSERT(lines_never_wait, !arrives_i || line_room)
  `ASSERT(no_line_is_left_over, !start_i || !has_line && unasked_q == '0)
endmodule
