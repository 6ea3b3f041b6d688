// Reads the shown surface at the pace of a beam: its lines are due evenly over the active part of a refresh, top row
// first. A line is a tile of 4x4, 8x4 or 8x8 pixels, and a row of lines is a strip.
`include "assert.svh"

module display_fetch (
    input  logic                    clk_i,
    input  logic                    rst_ni,
    input  logic            [ 31:0] period_i,      // Cycles of a refresh; 0 if there are none.
    input  logic                    restart_i,     // From the next cycle on the surface has another shape.
    input  logic            [ 21:0] block_i,
    input  logic            [ 12:0] width_i,
    input  logic            [ 12:0] height_i,
    input  logic            [  1:0] size_log2_i,
    output logic                    scanning_o,
    output logic                    blank_o,       // The first cycle of the vertical blank.
    output logic                    asks_o,
    output logic            [ 25:0] asked_line_o,
    output logic                    valid_o,       // A line of the present shape has arrived.
    output logic            [511:0] line_o,
    output logic            [  9:0] column_o,
    output logic            [  9:0] strip_o,
    output logic                    ends_strip_o,
    output flat_token::request_t         request_o,
    input  flat_token::reply_t           reply_i,
    input  logic            [511:0] answer_i
);
  localparam int LinesInFlight = 8;

  logic [31:0] phase_q, active;
  logic signed [55:0] lead_q;  // phase * lines - fetched * active: the next line is due when it is not negative.
  logic [10:0] columns, strips, column_q, strips_done_q;
  logic [9:0] strip;
  logic [3:0] in_flight_q, stale_q;
  logic ends_refresh, ends_strip, room, place_room, arrived, expected;

  assign active = period_i - (period_i >> 4);
  assign columns = size_log2_i == 2'd2 ? 11'((width_i + 13'd3) >> 2) : 11'((width_i + 13'd7) >> 3);
  assign strips = size_log2_i == 2'd0 ? 11'((height_i + 13'd7) >> 3) : 11'((height_i + 13'd3) >> 2);
  assign scanning_o = period_i != 0 && width_i != '0 && height_i != '0;
  assign blank_o = phase_q == active;
  assign ends_refresh = phase_q == period_i - 1;
  assign ends_strip = column_q == columns - 1'b1;
  assign strip = 10'(strips - 1'b1 - strips_done_q);
  assign asks_o = scanning_o && strips_done_q != strips && lead_q >= 0 && room && place_room;
  assign valid_o = arrived && stale_q == '0;

  always_comb begin
    asked_line_o = '0;
    if (asks_o) begin
      asked_line_o = 26'(layout::pixel_address(
          block_i, 12'(column_q) << (size_log2_i == 2'd2 ? 2 : 3), 12'(strip) << (size_log2_i == 2'd0 ? 3 : 2),
          layout::pitch_for(width_i, size_log2_i), size_log2_i) >> 6);
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni || restart_i || ends_refresh) begin
      {phase_q, column_q, strips_done_q} <= '0;
      lead_q <= '0;
    end else if (scanning_o) begin
      phase_q <= phase_q + 1;
      lead_q  <= lead_q + 56'(columns) * 56'(strips) - (asks_o ? 56'(active) : 56'd0);
      if (asks_o) {column_q, strips_done_q} <= {ends_strip ? 11'd0 : column_q + 1'b1, strips_done_q + 11'(ends_strip)};
    end
    if (!rst_ni) {in_flight_q, stale_q} <= '0;
    else begin
      in_flight_q <= in_flight_q + 4'(asks_o) - 4'(arrived);
      stale_q <= restart_i ? in_flight_q + 4'(asks_o) - 4'(arrived) : stale_q - 4'(arrived && stale_q != '0);
    end
  end

  fifo #(.Width(21), .Depth(LinesInFlight)) u_places (
      .clk_i, .rst_ni, .push_i(asks_o), .data_i({ends_strip, strip, column_q[9:0]}), .room_o(place_room),
      .valid_o(expected), .data_o({ends_strip_o, strip_o, column_o}), .pop_i(arrived));

  // A line is used in the cycle after it arrives, so two places are enough.
  read_port #(.Lines(2)) u_port (
      .clk_i, .rst_ni, .ask_i(asks_o), .line_i(asked_line_o), .room_o(room),
      .arrived_o(arrived), .data_o(line_o), .take_i(arrived), .request_o, .reply_i, .answer_i);

  `ASSERT(only_asked_lines_arrive, !arrived || expected)
endmodule
