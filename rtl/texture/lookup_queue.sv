// Samples on their way through the palette RAM. A sample takes a place when its last gather starts, and its texels
// arrive two cycles later. A second, short queue lets the palette RAM see the oldest straight from flip-flops.
// Its entries come out two cycles after it is taken, which is when the texels of a gather in that cycle would.
`include "assert.svh"

module lookup_queue
  import sampling::*;
#(
    parameter int Places = 5
) (
    input  logic       clk_i,
    input  logic       rst_ni,
    input  logic       reserve_i,
    output logic       room_o,
    output logic       empty_o,
    input  logic       arrives_i,
    input  lookup_t    lookup_i,
    input  footprint_t texels_i,
    // The palette RAM.
    output logic       valid_o,
    output lookup_t    lookup_o,
    output footprint_t texels_o,
    input  logic       pop_i,
    input  footprint_t entries_i,
    // The filter.
    output logic       done_o,
    output step_t      step_o,
    output weights_t   weights_o,
    output footprint_t entries_o
);
  typedef struct packed {
    lookup_t lookup;
    footprint_t texels;
  } entry_t;

  logic [31:0] taken;
  entry_t queued, oldest;
  logic queue_room;
  logic queue_valid;
  logic head_room;
  logic moves;

  assign room_o = taken < Places;
  assign empty_o = taken == '0;
  assign moves = queue_valid && head_room;
  assign lookup_o = oldest.lookup;
  assign texels_o = oldest.texels;

  credits #(.Places(Places)) u_places (.clk_i, .rst_ni, .take_i(reserve_i), .give_i(pop_i), .taken_o(taken));

  fifo #(.Width($bits(entry_t)), .Depth(Places)) u_queue (
      .clk_i, .rst_ni, .push_i(arrives_i), .data_i({lookup_i, texels_i}), .room_o(queue_room),
      .valid_o(queue_valid), .data_o(queued), .pop_i(moves));

  fifo #(.Width($bits(entry_t)), .Depth(2)) u_head (
      .clk_i, .rst_ni, .push_i(moves), .data_i(queued), .room_o(head_room), .valid_o, .data_o(oldest), .pop_i);

  // ---- The palette RAM answers in the cycle after pop_i

  logic taken_q;
  step_t step_q;
  weights_t weights_q;

  always_ff @(posedge clk_i) begin
    taken_q <= rst_ni && pop_i;
    if (valid_o) begin
      step_q <= lookup_o.step;
      weights_q <= lookup_o.weights;
    end
  end

  always_ff @(posedge clk_i) begin
    done_o <= rst_ni && taken_q;
    if (taken_q) begin
      step_o <= step_q;
      weights_o <= weights_q;
      entries_o <= entries_i;
    end
  end

  `ASSERT(arrivals_have_a_place, !arrives_i || queue_room)
endmodule
