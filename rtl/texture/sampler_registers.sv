// The registers of one texture unit.
module sampler_registers #(
    parameter int Unit = 0
) (
    input  logic                               clk_i,
    input  logic                               rst_ni,
    input  logic                               write_i,
    input  logic [                       11:0] address_i,
    input  logic [                       31:0] value_i,
    output logic [hw::TextureControlBits-1:0] control_o,
    output logic [   hw::TextureSizeBits-1:0] size_o,          // Each field is at most 11.
    output logic [    hw::TextureLodBits-1:0] lod_o,
    output logic [hw::TexturePaletteBits-1:0] palette_o,
    output logic [                       31:0] border_color_o,
    output logic [                       31:0] env_color_o,
    output logic [                  12*22-1:0] level_blocks_o   // Addresses divided by 1024.
);
  logic [11:0] address, level;

  function automatic logic [11:0] limited(logic [11:0] fields);
    for (int i = 0; i < 12; i += 4) limited[i+:4] = fields[i+:4] > 4'd11 ? 4'd11 : fields[i+:4];
  endfunction

  assign address = address_i - 12'(Unit) * hw::RegTextureControlStride;
  assign level = address - hw::RegTextureLevelBase;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) begin
      {control_o, size_o} <= '0;
      {lod_o, palette_o} <= '0;
      {border_color_o, env_color_o} <= '0;
      level_blocks_o <= '0;
    end else if (write_i) begin
      case (address)
        hw::RegTextureControl: control_o <= hw::unpack_texture_control(value_i);
        hw::RegTextureSize: size_o <= limited(hw::unpack_texture_size(value_i));
        hw::RegTextureLod: lod_o <= hw::unpack_texture_lod(value_i);
        hw::RegTexturePalette: palette_o <= hw::unpack_texture_palette(value_i);
        hw::RegTextureBorderColor: border_color_o <= value_i;
        hw::RegTextureEnvColor: env_color_o <= value_i;
        default: if (level < 12'd12) level_blocks_o[22*level[3:0]+:22] <= value_i[31:10];
      endcase
    end
  end
endmodule
