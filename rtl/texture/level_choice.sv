// A quad's level of detail, from the largest step in texels between lane 0 and its neighbors, and the levels that it
// samples: level_o, and the next one too if that one's weight, blend_o, is not 0.
module level_choice (
    input  logic                        valid_i,
    // verilator lint_off UNUSEDSIGNAL
    input  hw::texture_control_t        control_i,  // Only its filters matter here.
    // verilator lint_on UNUSEDSIGNAL
    input  hw::texture_size_t           size_i,
    input  hw::texture_lod_t            lod_i,
    input  logic                 [95:0] s_i,
    input  logic                 [95:0] t_i,
    output logic                 [ 3:0] level_o,
    output logic                 [ 7:0] blend_o,
    output logic                        linear_o
);
  logic mipmapped;
  logic [3:0] last;
  int lod;

  function automatic logic [31:0] distance(int a, int b);
    distance = a - b < 0 ? b - a : a - b;
  endfunction

  function automatic int along(logic [95:0] lanes, logic [3:0] size_log2);
    logic [31:0] across, up;
    across = distance(lanes[63:32], lanes[31:0]);
    up = distance(lanes[95:64], lanes[31:0]);
    along = fixed::log2(across > up ? across : up) + (32'(size_log2) - 20) * 256;
  endfunction

  assign mipmapped = control_i.mip_filter != hw::MipFilterNone;
  assign last = mipmapped ? size_i.last_level : '0;

  always_comb begin
    {lod, level_o, blend_o} = '0;
    linear_o = control_i.mag_linear;
    if (valid_i && (mipmapped || control_i.mag_linear != control_i.min_linear)) begin
      lod = along(s_i, size_i.width_log2);
      if (!control_i.one_dimensional) lod = fixed::max(lod, along(t_i, size_i.height_log2));
      lod = fixed::min(fixed::max(lod, 32'($signed(lod_i.min))), 32'($signed(lod_i.max)));
      // A texture may not look sharper just minified than it does magnified.
      if (lod > (control_i.mag_linear && !control_i.min_linear && mipmapped ? 128 : 0)) begin
        linear_o = control_i.min_linear;
        if (control_i.mip_filter == hw::MipFilterNearest) level_o = 4'(fixed::min((lod + 127) >>> 8, 32'(last)));
        else if (lod[14:8] < 7'(last)) {level_o, blend_o} = lod[11:0];
        else level_o = last;
      end
    end
  end
endmodule
