// Where one pixel's direction meets the cube, in five stages: the major axis, three for its reciprocal, and the
// quotients of the other two.
module cube_lane
  import cube_map::*;
(
    input  logic               clk_i,
    input  logic         [5:1] load_i,
    input  token::word_t [2:0] direction_i,
    input  token::word_t [2:0] direction4_i,  // The same, four stages later.
    output point_t             point_o
);
  typedef logic [30:0] magnitude_t;

  // ---- Stage 1. Ones' complement keeps a magnitude within 31 bits.

  face_t face1_q, face2_q, face3_q, face4_q;
  magnitude_t magnitude1_q;

  always_ff @(posedge clk_i) begin
    if (load_i[1]) begin
      magnitude_t sizes[3];
      logic [1:0] major;

      for (int i = 0; i < 3; i++) sizes[i] = magnitude_t'(direction_i[i][31] ? ~direction_i[i] : direction_i[i]);
      major = sizes[0] >= sizes[1] && sizes[0] >= sizes[2] ? 2'd0 : sizes[1] >= sizes[2] ? 2'd1 : 2'd2;
      face1_q <= {major, direction_i[major][31]};
      magnitude1_q <= sizes[major] | magnitude_t'(sizes[major] == '0);
    end
  end

  // ---- Stages 2 to 4

  // verilator lint_off UNUSEDSIGNAL
  raster::divisor_t divisor4;  // 22 bits of the inverse are enough.
  // verilator lint_on UNUSEDSIGNAL

  reciprocal u_reciprocal (.clk_i, .load_i(load_i[4:2]), .value_i(magnitude1_q), .divisor_o(divisor4));

  always_ff @(posedge clk_i) begin
    if (load_i[4]) face4_q <= face3_q;
    if (load_i[3]) face3_q <= face2_q;
    if (load_i[2]) face2_q <= face1_q;
  end

  // ---- Stage 5

  function automatic place_t quotient(token::word_t dividend);
    logic signed [21:0] normalized;
    normalized = 22'(dividend << (5'd30 - divisor4.top) >> 10);
    return place_t'(44'(normalized) * 44'($signed({1'b0, divisor4.inverse[30:9]})) >>> 22);
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[5]) begin
      place_t first, second, on_face;

      first = quotient(face4_q.major == 2'd0 ? direction4_i[1] : direction4_i[0]);
      second = quotient(face4_q.major == 2'd2 ? direction4_i[1] : direction4_i[2]);
      on_face = face4_q.negative ? -Reach : Reach;
      point_o.face <= face4_q;
      case (face4_q.major)
        2'd0: point_o.place <= {second, first, on_face};
        2'd1: point_o.place <= {second, on_face, first};
        default: point_o.place <= {on_face, second, first};
      endcase
    end
  end
endmodule
