// Stages 7 to 12 of a quad's coordinates for one texture unit, and their part of the output queue. A coordinate that
// is off reads 0, and its stages stay still.
module texcoord_interpolator
  import raster::*;
#(
    parameter int Quads = 2
) (
    input  logic                            clk_i,
    input  logic                            rst_ni,
    input  logic                            write_st_i,
    input  logic                            write_r_i,
    input  logic                            write_q_i,
    input  entry_t                          write_entry_i,
    input  token::texcoord_corners_t        corners_i,
    input  token::texcoord_exponents_t      exponents_i,
    input  logic                            valid7_i,
    input  entry_t                          entry7_i,
    input  logic                            has_st7_i,
    input  logic                            has_r7_i,
    input  logic                            projective7_i,
    input  barycentrics_t                   at8_i[token::Lanes],
    output logic                            valid_o,
    output token::word_t [token::Lanes-1:0] s_o,
    output token::word_t [token::Lanes-1:0] t_o,
    output token::word_t [token::Lanes-1:0] r_o,
    input  logic                            pop_i
);
  typedef token::word_t [token::Lanes-1:0] lanes_t;
  typedef struct packed {lanes_t s, t, r;} coordinates_t;

  // ---- Which stages load. Stage 13 is the queue.

  logic [12:7] valid, has_st, has_r, projective;
  logic [13:8] valid_q, has_st_q, has_r_q;
  logic [12:8] projective_q;

  assign valid = {valid_q[12:8], valid7_i};
  assign has_st = {has_st_q[12:8], valid7_i && has_st7_i};
  assign has_r = {has_r_q[12:8], valid7_i && has_r7_i};
  assign projective = {projective_q, valid7_i && projective7_i};

  always_ff @(posedge clk_i) begin
    valid_q <= rst_ni ? valid : '0;
    has_st_q <= has_st;
    has_r_q <= has_r;
    projective_q <= projective[11:7];
  end

  // ---- Stages 7 and 8: read and interpolate

  lanes_t s8, t8, r8, q8;

  wide_attribute u_s (
      .clk_i, .write_i(write_st_i), .write_entry_i, .corners_i(corners_i.s), .load_i(has_st[8:7]), .entry7_i, .at8_i,
      .values8_o(s8));

  wide_attribute u_t (
      .clk_i, .write_i(write_st_i), .write_entry_i, .corners_i(corners_i.t), .load_i(has_st[8:7]), .entry7_i, .at8_i,
      .values8_o(t8));

  wide_attribute u_r (
      .clk_i, .write_i(write_r_i), .write_entry_i, .corners_i(corners_i.r), .load_i(has_r[8:7]), .entry7_i, .at8_i,
      .values8_o(r8));

  wide_attribute u_q (
      .clk_i, .write_i(write_q_i), .write_entry_i, .corners_i(corners_i.q), .load_i(projective[8:7]), .entry7_i, .at8_i,
      .values8_o(q8));

  // ---- Stages 9 to 12: divide by q

  value_t s12[token::Lanes], t12[token::Lanes], r12[token::Lanes];

  for (genvar lane = 0; lane < token::Lanes; lane++) begin : g_lane
    texcoord_lane u_lane (
        .clk_i, .load_st_i(has_st[12:9]), .load_r_i(has_r[12:9]), .divides_i(projective[12:9]),
        .s9_i(s8[lane]), .t9_i(t8[lane]), .r9_i(r8[lane]), .q9_i(q8[lane]),
        .s12_o(s12[lane]), .t12_o(t12[lane]), .r12_o(r12[lane]));
  end

  // ---- The exponents go along, and scale the coordinates on their way into the queue

  token::texcoord_exponents_t exponents_q[Entries];
  token::texcoord_exponents_t exponents7_q;
  token::texcoord_exponents_t [12:8] later_exponents_q;
  coordinates_t scaled, head;
  logic unused_room;

  always_ff @(posedge clk_i) begin
    if (has_st[12:8] != '0) later_exponents_q <= {later_exponents_q[11:8], exponents7_q};
    if (has_st[7]) exponents7_q <= exponents_q[entry7_i];
    if (write_st_i) exponents_q[write_entry_i] <= exponents_i;
  end

  always_comb begin
    scaled = '0;
    if (has_st_q[13]) begin
      for (int lane = 0; lane < token::Lanes; lane++) begin
        scaled.s[lane] = scale_up(s12[lane], later_exponents_q[12].s);
        scaled.t[lane] = scale_up(t12[lane], later_exponents_q[12].t);
        if (has_r_q[13]) scaled.r[lane] = scale_up(r12[lane], later_exponents_q[12].r);
      end
    end
  end

  fifo #(.Width($bits(coordinates_t)), .Depth(Quads)) u_queue (
      .clk_i, .rst_ni, .push_i(valid_q[13]), .data_i(scaled), .room_o(unused_room), .valid_o, .data_o(head), .pop_i);

  assign {s_o, t_o, r_o} = {head.s, head.t, head.r};
endmodule
