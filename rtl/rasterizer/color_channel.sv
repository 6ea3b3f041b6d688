// One channel of a color, for a whole quad: stage 7 reads it from its RAM, and stage 8 interpolates it.
module color_channel
  import raster::*;
(
    input  logic                    clk_i,
    input  logic                    write_i,
    input  entry_t                  write_entry_i,
    input  token::channel_corners_t corners_i,
    input  logic [8:7]              load_i,
    input  entry_t                  entry7_i,
    input  barycentrics_t           at8_i[token::Lanes],
    output level_t                  levels8_o[token::Lanes]
);
  // Colors need only so many fraction bits of the barycentrics.
  localparam int FractionBits = 14;

  typedef logic signed [$bits(barycentric_t)-BarycentricFractionBits+FractionBits-1:0] share_t;
  typedef logic signed [$bits(corners_i[0]):0] gain_t;
  typedef logic signed [31:0] sum_t;  // Covered pixels never overflow it; the others may wrap.

  typedef struct packed {
    gain_t gain2;
    gain_t gain1;
    logic [$bits(corners_i[0])-1:0] base;
  } channel_t;

  channel_t channels_q[Entries];
  channel_t channel7_q;

  function automatic channel_t from_corners(token::channel_corners_t corners);
    return '{base: corners[0], gain1: gain_t'(corners[1]) - gain_t'(corners[0]),
             gain2: gain_t'(corners[2]) - gain_t'(corners[0])};
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[7]) channel7_q <= channels_q[entry7_i];
    if (write_i) channels_q[write_entry_i] <= from_corners(corners_i);
  end

  function automatic sum_t part(barycentric_t barycentric, gain_t gain);
    share_t share = share_t'(barycentric >>> BarycentricFractionBits - FractionBits);
    return sum_t'(share) * sum_t'(gain);
  endfunction

  function automatic level_t level_at(barycentrics_t at);
    sum_t sum = part(at.b1, channel7_q.gain1) + part(at.b2, channel7_q.gain2);
    return level_t'(channel7_q.base) + level_t'(sum >>> FractionBits);
  endfunction

  for (genvar lane = 0; lane < token::Lanes; lane++) begin : g_lane
    level_t level8_q;

    always_ff @(posedge clk_i) if (load_i[8]) level8_q <= level_at(at8_i[lane]);

    assign levels8_o[lane] = level8_q;
  end
endmodule
