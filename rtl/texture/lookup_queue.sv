// Samples on their way through the palette RAM. A sample takes a place when its last gather starts. Its texels arrive
// in the next cycle, and fall through if the queue is empty.
`include "assert.svh"

module lookup_queue (
    input  logic                      clk_i,
    input  logic                      rst_ni,
    input  logic                      reserve_i,
    output logic                      room_o,
    output logic                      empty_o,
    input  logic                      arrives_i,
    input  sampling::sample_t         sample_i,
    input  logic              [511:0] texels_i,
    output logic                      valid_o,
    output sampling::sample_t         sample_o,
    output logic              [511:0] texels_o,
    input  logic                      pop_i
);
  localparam int Depth = 2;

  logic [sampling::SampleBits+511:0] queued;
  logic [31:0] taken;
  logic waiting, room;

  assign room_o = taken < Depth;
  assign empty_o = taken == 0;
  assign valid_o = waiting || arrives_i;
  assign sample_o = waiting ? queued[sampling::SampleBits+511:512] : sample_i;
  assign texels_o = waiting ? queued[511:0] : texels_i;

  credits #(.Places(Depth)) u_places (.clk_i, .rst_ni, .take_i(reserve_i), .give_i(pop_i), .taken_o(taken));

  fifo #(.Width(sampling::SampleBits + 512), .Depth(Depth)) u_samples (
      .clk_i, .rst_ni, .push_i(arrives_i && (waiting || !pop_i)), .data_i({sample_i, texels_i}), .room_o(room),
      .valid_o(waiting), .data_o(queued), .pop_i(pop_i && waiting));

  `ASSERT(arrivals_have_a_place, !arrives_i || room)
endmodule
