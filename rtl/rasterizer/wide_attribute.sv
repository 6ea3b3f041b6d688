// A texture coordinate or fog, for a whole quad: stage 7 reads it from its RAM, and stage 8 interpolates it.
module wide_attribute
  import raster::*;
(
    input  logic                            clk_i,
    input  logic                            write_i,
    input  entry_t                          write_entry_i,
    input  token::corners_t                 corners_i,
    input  logic [8:7]                      load_i,
    input  entry_t                          entry7_i,
    input  barycentrics_t                   at8_i[token::Lanes],
    output token::word_t [token::Lanes-1:0] values8_o
);
  attribute_t attributes_q[Entries];
  attribute_t attribute7_q;

  function automatic attribute_t from_corners(token::corners_t corners);
    return '{base: corners[0], gain1: corners[1] - corners[0], gain2: corners[2] - corners[0]};
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i[7]) attribute7_q <= attributes_q[entry7_i];
    if (write_i) attributes_q[write_entry_i] <= from_corners(corners_i);
  end

  for (genvar lane = 0; lane < token::Lanes; lane++) begin : g_lane
    attribute_lane u_lane (
        .clk_i, .load_i(load_i[8]), .attribute_i(attribute7_q), .at_i(at8_i[lane]), .value_o(values8_o[lane]));
  end
endmodule
