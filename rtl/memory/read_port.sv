// A client's side of a port that reads lines. The client asks for no more than `Lines` that it has not taken.
`include "assert.svh"

module read_port #(
    parameter int Lines = 1
) (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic                    ask_i,
    input  logic            [ 25:0] line_i,
    output logic                    room_o,
    output logic                    arrived_o,
    output logic            [511:0] data_o,
    input  logic                    take_i,
    output flat_token::request_t         request_o,
    input  flat_token::reply_t           reply_i,
    input  logic            [511:0] answer_i
);
  logic request_valid, answer_room;
  logic [25:0] request_line;

  assign request_o = {request_valid, request_line};

  fifo #(.Width(26), .Depth(flat_token::PortDepth)) u_requests (
      .clk_i, .rst_ni, .push_i(ask_i), .data_i(line_i), .room_o,
      .valid_o(request_valid), .data_o(request_line), .pop_i(reply_i.grant));

  fifo #(.Width(512), .Depth(Lines)) u_answers (
      .clk_i, .rst_ni, .push_i(reply_i.answer), .data_i(answer_i), .room_o(answer_room),
      .valid_o(arrived_o), .data_o, .pop_i(take_i));

  `ASSERT(answers_never_wait, !reply_i.answer || answer_room)
endmodule
