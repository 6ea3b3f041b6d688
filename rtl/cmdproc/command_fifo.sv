// A command FIFO and the fetcher that keeps it full. Each entry is one burst: what there is to fetch of an aligned 16
// words. A burst is asked for as soon as an entry is free, and frees it with its last word.
// Positions count words, and wrap at mask_i.
`include "assert.svh"

module command_fifo #(
    parameter int Words = 256
) (
    input  logic         clk_i,
    input  logic         rst_ni,
    input  logic         restart_i,        // No burst is on its way.
    input  logic [ 31:0] start_i,
    input  logic [ 31:0] end_i,
    input  logic [ 31:0] mask_i,
    output logic         wants_o,
    output logic [ 31:0] fetch_position_o,
    output logic [  4:0] fetch_words_o,
    input  logic         asked_i,
    input  logic         arrives_i,
    input  logic [527:0] burst_i,          // A bit for each word that the bus refused, above the words.
    output logic [ 31:0] position_o,
    output logic [ 31:0] left_o,           // Words up to end_i, fetched or not.
    output logic         valid_o,
    output logic [ 31:0] word_o,
    output logic         refused_o,
    input  logic         take_i
);
  logic [31:0] fetch_q, position_q, unfetched;
  logic [527:0] burst;
  logic [3:0] last_word;
  logic [4:0] to_boundary;
  logic room, burst_room, expected, ends_burst, running;

  assign running = rst_ni && !restart_i;
  assign unfetched = (end_i - fetch_q) & mask_i;
  assign to_boundary = 5'd16 - 5'(fetch_q[3:0]);
  assign wants_o = room && unfetched != 0;
  assign fetch_position_o = fetch_q;
  assign fetch_words_o = unfetched < 32'(to_boundary) ? unfetched[4:0] : to_boundary;

  assign position_o = position_q;
  assign left_o = (end_i - position_q) & mask_i;
  assign word_o = burst[32*position_q[3:0]+:32];
  assign refused_o = burst[512+32'(position_q[3:0])];
  assign ends_burst = take_i && position_q[3:0] == last_word;

  always_ff @(posedge clk_i) begin
    if (!running) begin
      fetch_q <= rst_ni ? start_i : '0;
      position_q <= rst_ni ? start_i : '0;
    end else begin
      if (asked_i) fetch_q <= (fetch_q + 32'(fetch_words_o)) & mask_i;
      if (take_i) position_q <= (position_q + 1) & mask_i;
    end
  end

  fifo #(.Width(4), .Depth(Words / 16)) u_asked (
      .clk_i, .rst_ni(running), .push_i(asked_i), .data_i(4'(fetch_q[4:0] + fetch_words_o - 5'd1)), .room_o(room),
      .valid_o(expected), .data_o(last_word), .pop_i(ends_burst));

  fifo #(.Width(528), .Depth(Words / 16)) u_bursts (
      .clk_i, .rst_ni(running), .push_i(arrives_i), .data_i(burst_i), .room_o(burst_room),
      .valid_o, .data_o(burst), .pop_i(ends_burst));

  `ASSERT(only_asked_bursts_arrive, !arrives_i || expected && burst_room)
  `ASSERT(only_present_words_are_taken, !take_i || valid_o)
endmodule
