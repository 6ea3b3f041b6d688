// A client's side of a port that reads lines. The client asks for no more than `Lines` that it has not taken.
`include "assert.svh"

module read_port #(
    parameter int Lines = 1
) (
    input  logic                 clk_i,
    input  logic                 rst_ni,
    input  logic                 ask_i,
    input  token::line_address_t line_i,
    output logic                 room_o,
    output logic                 arrived_o,
    output token::line_t         data_o,
    input  logic                 take_i,
    output token::request_t      request_o,
    input  token::reply_t        reply_i,
    input  token::line_t         answer_i
);
  logic request_valid;
  token::line_address_t request_line;
  logic answer_room;

  assign request_o = '{valid: request_valid, line: request_line};

  fifo #(.Width($bits(token::line_address_t)), .Depth(structure::PortDepth)) u_requests (
      .clk_i, .rst_ni, .push_i(ask_i), .data_i(line_i), .room_o,
      .valid_o(request_valid), .data_o(request_line), .pop_i(reply_i.grant));

  fifo #(.Width($bits(token::line_t)), .Depth(Lines)) u_answers (
      .clk_i, .rst_ni, .push_i(reply_i.answer), .data_i(answer_i), .room_o(answer_room),
      .valid_o(arrived_o), .data_o, .pop_i(take_i));

  `ASSERT(answers_never_wait, !reply_i.answer || answer_room)
endmodule
