// The registers that say how each unit samples its texture, and those of one unit within their limits.
module sampler_registers
  import sampling::*;
(
    input  logic      clk_i,
    input  logic      rst_ni,
    input  logic      write_valid_i,
    input  write_t    write_i,
    input  logic      read_i,     // Without it, the outputs are those of a plain texture with one sample.
    input  unit_t     unit_i,
    output texture_t  texture_o,
    output lod_rule_t rule_o
);
  typedef struct packed {
    hw::texture_control_t control;
    hw::texture_size_t size;
    hw::texture_extent_t extent;
    hw::texture_mode_t mode;
    hw::texture_lod_t lod;
  } registers_t;

  registers_t units_q[Units];

  for (genvar i = 0; i < Units; i++) begin : g_unit
    always_ff @(posedge clk_i) begin
      if (!rst_ni) units_q[i] <= '0;
      else if (write_valid_i && write_i.unit == unit_t'(i)) begin
        case (write_i.address)
          hw::RegTextureControl: units_q[i].control <= hw::unpack_texture_control(write_i.value);
          hw::RegTextureSize: units_q[i].size <= hw::unpack_texture_size(write_i.value);
          hw::RegTextureExtent: units_q[i].extent <= hw::unpack_texture_extent(write_i.value);
          hw::RegTextureMode: units_q[i].mode <= hw::unpack_texture_mode(write_i.value);
          hw::RegTextureLod: units_q[i].lod <= hw::unpack_texture_lod(write_i.value);
          default: ;
        endcase
      end
    end
  end

  function automatic level_t limited(level_t level);
    return level > level_t'(MaxSizeLog2) ? level_t'(MaxSizeLog2) : level;
  endfunction

  function automatic size_t side(size_t extent, level_t size_log2);
    return extent == '0 ? size_t'(1) << limited(size_log2) : extent[MaxSizeLog2] ? size_t'(1 << MaxSizeLog2) : extent;
  endfunction

  // verilator lint_off UNUSEDSIGNAL
  registers_t unit;  // The fields that tell of its environment are not kept here.
  // verilator lint_on UNUSEDSIGNAL

  always_comb begin
    {unit, texture_o, rule_o} = '0;
    if (read_i) begin
      unit = units_q[unit_i];

      texture_o.volume = unit.mode.target == hw::TextureTargetVolume;
      texture_o.cube = unit.mode.target == hw::TextureTargetCube;
      texture_o.encoding.format = unit.control.format;
      texture_o.encoding.size_log2 = layout::bytes_log2(unit.control.format);
      texture_o.encoding.compressed = unit.control.format inside {[hw::FormatDxt1Rgb : hw::FormatDxt5]};
      texture_o.encoding.depth = unit.control.format inside {hw::FormatDepth24, hw::FormatDepth16};
      texture_o.encoding.compares = unit.mode.compare && !texture_o.volume && !texture_o.cube;
      texture_o.encoding.compare_func = unit.mode.compare_func;
      texture_o.one_dimensional = unit.control.one_dimensional;
      texture_o.border = unit.control.border;
      texture_o.unbiased = unit.mode.unbiased;
      texture_o.wrap = {unit.mode.wrap_r, unit.control.wrap_t, unit.control.wrap_s};
      texture_o.size[S] = side(unit.extent.width, unit.size.width_log2);
      texture_o.size[T] = side(unit.extent.height, unit.size.height_log2);
      texture_o.size[R] = size_t'(unit.extent.last_slice) + 1'b1;

      rule_o.mag_linear = unit.control.mag_linear;
      rule_o.min_linear = unit.control.min_linear;
      rule_o.mip_filter = unit.control.mip_filter;
      rule_o.last_level = unit.control.mip_filter == hw::MipFilterNone ? '0 : limited(unit.size.last_level);
      rule_o.most_probes_log2 = unit.mode.anisotropy_log2;
      if (unit.mode.anisotropy_log2 > probes_log2_t'(MaxProbesLog2)) begin
        rule_o.most_probes_log2 = probes_log2_t'(MaxProbesLog2);
      end
      if (texture_o.volume) rule_o.most_probes_log2 = '0;
      rule_o.bias = unit.mode.lod_bias;
      rule_o.least = unit.lod.min;
      rule_o.greatest = unit.lod.max;
    end
  end
endmodule
