// The stencil and depth tests of one pixel, and what they leave in the depth surface.
module depth_lane (
    input  logic                        live_i,
    input  hw::depth_control_t          depth_i,
    input  hw::stencil_control_t        stencil_i,
    input  hw::stencil_values_t         values_i,
    input  logic                 [23:0] z_i,
    input  logic                 [ 7:0] color_reference_i,
    input  logic                 [31:0] stored_i,
    output logic                        stencil_fails_o,
    output logic                        depth_fails_o,
    output logic                 [31:0] result_o,
    output logic                 [ 3:0] bytes_o
);
  logic [23:0] z;
  logic [7:0] stored, reference, updated;
  logic [2:0] op;

  always_comb begin
    {stencil_fails_o, depth_fails_o, bytes_o, stored, reference, updated, op, z} = '0;
    if (live_i) begin
      z = depth_i.format == hw::DepthFormatZ16 ? z_i >> 8 : z_i;
      depth_fails_o = depth_i.enable && !fragment_test::passes(depth_i.func, z, stored_i[23:0]);
      if (stencil_i.enable && depth_i.format == hw::DepthFormatZ24s8) begin
        stored = stored_i[31:24];
        reference = stencil_i.reference_from_color ? color_reference_i : values_i.reference;
        stencil_fails_o =
            !fragment_test::passes(stencil_i.func, {16'd0, reference & values_i.mask}, {16'd0, stored & values_i.mask});
        depth_fails_o = depth_fails_o && !stencil_fails_o;
        op = stencil_fails_o ? stencil_i.fail : depth_fails_o ? stencil_i.depth_fail : stencil_i.pass;
        case (op)
          hw::StencilOpZero: updated = '0;
          hw::StencilOpReplace: updated = reference;
          hw::StencilOpIncrement: updated = stored + 8'(stored != 8'hFF);
          hw::StencilOpDecrement: updated = stored - 8'(stored != 8'h00);
          hw::StencilOpInvert: updated = ~stored;
          hw::StencilOpIncrementWrap: updated = stored + 8'd1;
          hw::StencilOpDecrementWrap: updated = stored - 8'd1;
          default: updated = stored;
        endcase
        updated = updated & values_i.write_mask | stored & ~values_i.write_mask;
        bytes_o[3] = op != hw::StencilOpKeep && values_i.write_mask != '0;
      end
      bytes_o[2:0] = {3{depth_i.enable && depth_i.write && !stencil_fails_o && !depth_fails_o}};
    end
  end

  assign result_o = {updated, z};
endmodule
