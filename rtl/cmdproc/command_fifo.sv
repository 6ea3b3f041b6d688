// A command FIFO and the fetcher that keeps it full. Each entry is one burst: what there is to fetch of an aligned 16
// words. A burst is asked for as soon as an entry is free, and frees it with its last word.
// Positions count words, and wrap at mask_i.
`include "assert.svh"

module command_fifo
  import packet::*;
  import token::word_t;
#(
    parameter int Words = 256
) (
    input  logic          clk_i,
    input  logic          rst_ni,
    input  logic          restart_i,         // No burst is on its way.
    input  word_t         start_i,
    input  word_t         end_i,
    input  word_t         mask_i,
    output logic          wants_o,
    output word_t         fetch_position_o,
    output burst_length_t fetch_words_o,
    input  logic          asked_i,
    input  logic          arrives_i,
    input  burst_t        burst_i,
    output head_t         head_o,
    input  logic          take_i
);
  localparam int Bursts = Words / structure::BurstWords;

  logic running;
  assign running = rst_ni && !restart_i;

  // ---- Fetching

  word_t unfetched;
  burst_length_t to_boundary;
  logic room;
  assign unfetched = (end_i - fetch_position_o) & mask_i;
  assign to_boundary = burst_length_t'(structure::BurstWords) - {1'b0, burst_place_t'(fetch_position_o)};
  assign wants_o = room && unfetched != '0;
  assign fetch_words_o = unfetched < word_t'(to_boundary) ? burst_length_t'(unfetched) : to_boundary;

  always_ff @(posedge clk_i) begin
    if (!running) fetch_position_o <= rst_ni ? start_i : '0;
    else if (asked_i) fetch_position_o <= (fetch_position_o + word_t'(fetch_words_o)) & mask_i;
  end

  // ---- The bursts that are asked for, and those that have come

  burst_place_t last_place_of_burst;
  burst_t burst;
  logic expected;
  logic burst_room;
  logic has_burst;
  logic ends_burst;

  fifo #(.Width($bits(burst_place_t)), .Depth(Bursts)) u_asked (
      .clk_i, .rst_ni(running), .push_i(asked_i),
      .data_i(burst_place_t'(fetch_position_o) + burst_place_t'(fetch_words_o) - 1'b1), .room_o(room),
      .valid_o(expected), .data_o(last_place_of_burst), .pop_i(ends_burst));

  fifo #(.Width($bits(burst_t)), .Depth(Bursts)) u_bursts (
      .clk_i, .rst_ni(running), .push_i(arrives_i), .data_i(burst_i), .room_o(burst_room),
      .valid_o(has_burst), .data_o(burst), .pop_i(ends_burst));

  // ---- Reading

  word_t position_q;
  burst_place_t place;
  assign place = burst_place_t'(position_q);
  assign ends_burst = take_i && place == last_place_of_burst;
  assign head_o = '{
      valid: has_burst,
      refused: burst.refused[place],
      word: burst.words[place],
      position: position_q,
      left: (end_i - position_q) & mask_i
  };

  always_ff @(posedge clk_i) begin
    if (!running) position_q <= rst_ni ? start_i : '0;
    else if (take_i) position_q <= (position_q + 1) & mask_i;
  end

  `ASSERT(only_asked_bursts_arrive, !arrives_i || expected && burst_room)
  `ASSERT(only_present_words_are_taken, !take_i || has_burst)
endmodule
