// Stages 3 to 6 of one pixel of a smooth primitive: its coverage, from its distance to each edge or to a disc's rim.
module coverage_lane
  import raster::*;
(
    input  logic                             clk_i,
    input  logic [6:3]                       load_i,
    input  barycentrics_t                    window3_i,
    input  inverse_t                         inverse_area3_i,
    input  logic                             disc4_i,
    input  logic                             triangle4_i,
    input  logic [token::Vertices-1:0][15:0] ramps5_i,  // Coverage gained across each barycentric.
    output logic [7:0]                       coverage6_o
);
  typedef logic [16:0] share_t;  // From 0 to 1, with 16 fraction bits.
  typedef logic signed [$bits(share_t):0] signed_share_t;
  typedef logic [8:0] rise_t;  // From 0 to 1, with 8 fraction bits.

  localparam signed_share_t One = 1 << 16;
  localparam signed_share_t Half = One >> 1;
  localparam signed_share_t Quarter = One >> 2;
  localparam rise_t Full = 1 << 8;

  // ---- Stage 3: the barycentrics in the window

  typedef logic signed [$bits(barycentric_t)+$bits(inverse_t)-1:0] product_t;

  share_t share1_q, share2_q;

  function automatic share_t share(barycentric_t window);
    product_t whole = product_t'(window) * product_t'(signed'({1'b0, inverse_area3_i})) >>> 40;
    return whole < 0 ? '0 : whole >= product_t'(One) ? share_t'(One) : share_t'(whole);
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[3]) begin
      share1_q <= share(window3_i.b1);
      share2_q <= share(window3_i.b2);
    end
  end

  // ---- Stage 4: distances. A disc has only the first.

  share_t [token::Vertices-1:0] distances4_q;

  function automatic share_t positive(signed_share_t distance);
    return distance < 0 ? '0 : share_t'(distance);
  endfunction

  // A parallelogram has an edge at each end of a barycentric.
  function automatic share_t to_nearer_edge(share_t along);
    return triangle4_i || along < share_t'(Half) ? along : share_t'(One) - along;
  endfunction

  // Of the way from the center, with 30 fraction bits.
  function automatic logic signed [31:0] square(share_t along);
    logic signed [15:0] offset = 16'(signed_share_t'(along) - Half >>> 1);
    return 32'(offset) * 32'(offset);
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[4]) begin
      if (disc4_i) distances4_q[0] <= positive(Quarter - signed_share_t'(square(share1_q) + square(share2_q) >>> 14));
      else distances4_q[0] <= positive(One - signed_share_t'(share1_q) - signed_share_t'(share2_q));
      distances4_q[1] <= to_nearer_edge(share1_q);
      distances4_q[2] <= to_nearer_edge(share2_q);
    end
  end

  // ---- Stage 5: what each distance leaves. An edge without a ramp is sharp.

  rise_t [token::Vertices-1:0] rises5_q;

  function automatic rise_t rise(share_t distance, logic [15:0] ramp);
    logic [31:0] scaled = 32'(distance) * 32'(ramp) >> 12;
    return ramp == '0 || scaled >= 32'(Full) ? Full : rise_t'(scaled);
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[5]) for (int i = 0; i < token::Vertices; i++) rises5_q[i] <= rise(distances4_q[i], ramps5_i[i]);
  end

  // ---- Stage 6: their product, short of 1

  always_ff @(posedge clk_i) begin
    if (load_i[6]) begin
      coverage6_o <= rises5_q == {token::Vertices{Full}} ? '1 :
          8'(24'(17'(rises5_q[1]) * 17'(rises5_q[2])) * 24'(rises5_q[0]) >> 16);
    end
  end
endmodule
