// The issue stage. It turns a quad into jobs, one each cycle, and takes every token in its last cycle.
//
// A quad has a job for each unit that is on, which samples the unit and applies it. If some unit's environment names
// the texel of a later one, those jobs only sample, and a second round applies the units.
module texture_issue
  import sampling::*;
(
    input  logic              clk_i,
    input  logic              rst_ni,
    input  logic              clear_i,
    input  logic              valid_i,
    // verilator lint_off UNUSEDSIGNAL
    input  token::quad_t      in_i,          // Its colors and depths are the combiner's.
    // verilator lint_on UNUSEDSIGNAL
    output logic              ready_o,
    output order_t            order_o,
    input  logic              order_room_i,
    input  logic              job_room_i,
    input  logic              jobs_done_i,
    output logic              issues_o,
    output logic              writes_o,
    // In the next cycle.
    output logic              job_valid_o,
    output role_t             role_o,
    output token::lane_mask_t mask_o,
    output logic              cube_o,
    output coordinates_t      at_o,
    output logic              clears_tags_o
);
  // ---- What this stage keeps of the registers

  unit_mask_t enabled_q;
  unit_mask_t indexed_q;
  unit_mask_t cube_q;
  unit_mask_t combines_q;
  unit_mask_t [Units-1:0][1:0] named_q;  // By each unit's color and alpha functions.
  write_t write;

  // verilator lint_off UNUSEDSIGNAL
  hw::texture_control_t control;
  hw::texture_mode_t mode;
  hw::texture_combine_t combine;
  // verilator lint_on UNUSEDSIGNAL

  assign control = hw::unpack_texture_control(write.value);
  assign mode = hw::unpack_texture_mode(write.value);
  assign combine = hw::unpack_texture_combine(write.value);

  function automatic unit_mask_t named(logic [2:0] source);
    return unit_mask_t'(source >= hw::CombineSourceTexture0) << unit_t'(source);
  endfunction

  always_ff @(posedge clk_i) begin
    if (!rst_ni || clear_i) {enabled_q, indexed_q, cube_q, combines_q, named_q} <= '0;
    else if (writes_o) begin
      case (write.address)
        hw::RegTextureControl: begin
          enabled_q[write.unit]  <= control.enable;
          indexed_q[write.unit]  <= pixel::is_index(control.format);
          combines_q[write.unit] <= control.env_mode == hw::EnvModeCombine;
        end
        hw::RegTextureMode: cube_q[write.unit] <= mode.target == hw::TextureTargetCube;
        hw::RegTextureCombine, hw::RegTextureCombine + 1'b1: begin
          named_q[write.unit][write.address != hw::RegTextureCombine] <=
              named(combine.source_a) | named(combine.source_b) | named(combine.source_c);
        end
        default: ;
      endcase
    end
  end

  logic two_rounds;

  always_comb begin
    two_rounds = 1'b0;
    for (int i = 0; i < Units; i++) begin
      two_rounds |= enabled_q[i] && combines_q[i] && ((named_q[i][0] | named_q[i][1]) & enabled_q) >> (i + 1) != '0;
    end
  end

  // ---- The kind of token

  token::address_t address, offset;
  hw::sync_packet_t sync;
  logic syncs;
  logic textured;

  assign address = in_i.base.control.address;
  assign offset = address - hw::RegTextureControl;
  assign sync = hw::unpack_sync_packet(in_i.base.control.value);
  assign syncs = in_i.base.control.is_control && address == hw::RegEventSync;
  assign textured = !in_i.base.control.is_control && enabled_q != '0;

  always_comb begin
    write = '{unit: unit_t'(offset / hw::RegTextureControlStride), address: address, value: in_i.base.control.value};
    if (offset < token::address_t'(Units) * hw::RegTextureControlStride) begin
      write.address = hw::RegTextureControl + offset % hw::RegTextureControlStride;
    end

    order_o.write = write;
    if (textured) order_o.kind = (enabled_q & indexed_q) != '0 ? KindPaletted : KindSampled;
    else if (in_i.base.control.is_control && hw::owned_by_texture(address)) order_o.kind = KindWrite;
    else order_o.kind = syncs && sync.palettes ? KindPaletteSync : KindPlain;
  end

  // ---- Jobs

  unit_mask_t issued_q, waiting;  // In this round.
  logic second_round_q;
  logic ends_round;
  role_t role;

  assign waiting = enabled_q & ~issued_q;
  assign ends_round = (waiting & waiting - 1'b1) == '0;
  assign role.unit = unit_t'(fixed::first_bit(16'(waiting)));
  assign role.samples = !second_round_q;
  assign role.applies = second_round_q || !two_rounds;
  assign role.ends_quad = ends_round && (second_round_q || !two_rounds);

  assign issues_o = valid_i && textured && job_room_i && (order_room_i || !role.ends_quad);
  // A sync empties the tags, so earlier jobs must have passed them.
  assign ready_o = textured ? issues_o && role.ends_quad : valid_i && order_room_i && (!syncs || jobs_done_i);
  assign writes_o = ready_o && order_o.kind == KindWrite;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) {second_round_q, issued_q} <= '0;
    else if (issues_o && ends_round) {second_round_q, issued_q} <= {!role.ends_quad, unit_mask_t'(0)};
    else if (issues_o) issued_q[role.unit] <= 1'b1;
  end

  always_ff @(posedge clk_i) begin
    job_valid_o   <= rst_ni && issues_o;
    clears_tags_o <= ready_o && syncs && sync.textures;
    if (issues_o) begin
      role_o  <= role;
      mask_o  <= role.samples ? in_i.base.quad.mask : '0;
      cube_o  <= cube_q[role.unit];
      at_o[S] <= in_i.s[role.unit];
      at_o[T] <= in_i.t[role.unit];
      at_o[R] <= in_i.r[role.unit];
    end
  end
endmodule
