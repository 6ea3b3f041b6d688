// Reads the shown surface at the pace of a beam: its lines are due evenly over the active part of a refresh, top strip
// first.
`include "assert.svh"

module display_fetch
  import beam::*;
(
    input  logic                        clk_i,
    input  logic                        rst_ni,
    input  logic                 [31:0] period_i,
    input  logic                        scanning_i,
    input  logic                        restart_i,     // From the next cycle on the surface has another shape.
    input  block_t                      block_i,
    // verilator lint_off UNUSEDSIGNAL
    input  shape_t                      shape_i,       // It counts lines, not pixels.
    // verilator lint_on UNUSEDSIGNAL
    output logic                        blank_o,       // The first cycle of the vertical blank.
    output logic                        asks_o,
    output token::line_address_t        asked_line_o,
    output logic                        valid_o,       // A line of the present shape has arrived.
    output token::line_t                line_o,
    output place_t                      place_o,
    output token::request_t             request_o,
    input  token::reply_t               reply_i,
    input  token::line_t                answer_i
);
  localparam int BlankLog2 = 4;  // The blank is a sixteenth of a refresh.

  // ---- The beam

  typedef logic [$bits(period_i)-1:0] cycles_t;

  cycles_t active;
  cycles_t phase_q, next_phase;
  logic ends_refresh;
  logic starts_refresh;
  assign active = period_i - (period_i >> BlankLog2);
  assign next_phase = phase_q + 1'b1;
  assign ends_refresh = scanning_i && next_phase == period_i;
  assign starts_refresh = !rst_ni || restart_i || ends_refresh;

  always_ff @(posedge clk_i) begin
    blank_o <= !starts_refresh && scanning_i && next_phase == active;
    if (starts_refresh) phase_q <= '0;
    else if (scanning_i) phase_q <= next_phase;
  end

  // ---- Requests

  typedef logic signed [$bits(cycles_t)+$bits(shape_i.lines):0] lead_t;

  lead_t lead_q;  // phase * lines - asked * active: the next line is due when it is not negative.
  line_number_t column_q;
  line_number_t strips_done_q;
  logic all_asked_q;
  place_t place;
  logic port_room;
  logic place_room;
  assign place = '{
      ends_strip: column_q == shape_i.last_column, strip: shape_i.last_strip - strips_done_q, column: column_q};
  assign asks_o = scanning_i && !all_asked_q && lead_q >= 0 && port_room && place_room;

  always_comb begin
    asked_line_o = '0;
    if (asks_o) begin
      asked_line_o = token::line_address_t'(layout::pixel_address(
          block_i, token::coordinate_t'(place.column) << line_width_log2(shape_i.size_log2),
          token::coordinate_t'(place.strip) << line_height_log2(shape_i.size_log2), shape_i.pitch, shape_i.size_log2
      ) / token::LineBytes);
    end
  end

  always_ff @(posedge clk_i) begin
    if (starts_refresh) begin
      lead_q <= '0;
      column_q <= '0;
      strips_done_q <= '0;
      all_asked_q <= 1'b0;
    end else if (asks_o) begin
      lead_q <= lead_q + lead_t'(shape_i.lines) - lead_t'(active);
      column_q <= place.ends_strip ? '0 : column_q + 1'b1;
      strips_done_q <= strips_done_q + line_number_t'(place.ends_strip);
      all_asked_q <= place.ends_strip && strips_done_q == shape_i.last_strip;
    end else if (scanning_i) lead_q <= lead_q + lead_t'(shape_i.lines);
  end

  // ---- Answers. Those that were on their way at a restart are stale.

  typedef logic [$clog2(structure::DisplayLinesInFlight + 1)-1:0] count_t;

  count_t in_flight_q, in_flight_d;
  count_t stale_q;
  logic arrived;
  logic expected;
  assign in_flight_d = in_flight_q + count_t'(asks_o) - count_t'(arrived);
  assign valid_o = arrived && stale_q == '0;

  always_ff @(posedge clk_i) begin
    in_flight_q <= rst_ni ? in_flight_d : '0;
    if (!rst_ni) stale_q <= '0;
    else if (restart_i) stale_q <= in_flight_d;
    else if (arrived && !valid_o) stale_q <= stale_q - 1'b1;
  end

  fifo #(.Width($bits(place_t)), .Depth(structure::DisplayLinesInFlight)) u_places (
      .clk_i, .rst_ni, .push_i(asks_o), .data_i(place), .room_o(place_room),
      .valid_o(expected), .data_o(place_o), .pop_i(arrived));

  // A line is used in the cycle after it arrives, so two places are enough.
  read_port #(.Lines(2)) u_port (
      .clk_i, .rst_ni, .ask_i(asks_o), .line_i(asked_line_o), .room_o(port_room),
      .arrived_o(arrived), .data_o(line_o), .take_i(arrived), .request_o, .reply_i, .answer_i);

  `ASSERT(only_asked_lines_arrive, !arrived || expected)
endmodule
