// The ROP's registers, and what follows from them. A register write goes through the block in order with the quads, and
// each stage that needs registers has a copy, which it changes as the write goes by. So nothing drains. Synthesis keeps
// only the fields of a copy that its stage reads.
// verilator lint_off UNUSEDSIGNAL
package rop_state;
  localparam int ColorTargets = 2;

  typedef struct packed {
    hw::alpha_control_t alpha;
    hw::depth_control_t depth;
    hw::stencil_control_t stencil;
    hw::stencil_values_t stencil_values;
    hw::occlusion_control_t occlusion;
    layout::block_t depth_base;
    layout::pitch_t depth_pitch;
    hw::color_control_t color;
    token::word_t write_mask;
    hw::blend_control_t blend;
    token::color_t blend_color;
    layout::block_t [ColorTargets-1:0] color_bases;
    layout::pitch_t color_pitch;
    hw::clear_min_t clear_min;
    hw::clear_max_t clear_max;
    token::depth_t clear_depth;
    // If there is an early test, the depth half has the depth buffer instead. That is no register.
    logic depth_is_late;
  } registers_t;

  // Ignores the registers of other blocks.
  function automatic registers_t written(registers_t old, token::address_t address, token::word_t value);
    registers_t state = old;
    case (address)
      hw::RegAlphaControl: state.alpha = hw::unpack_alpha_control(value);
      hw::RegDepthControl: state.depth = hw::unpack_depth_control(value);
      hw::RegStencilControl: state.stencil = hw::unpack_stencil_control(value);
      hw::RegStencilValues: state.stencil_values = hw::unpack_stencil_values(value);
      hw::RegOcclusionControl: state.occlusion = hw::unpack_occlusion_control(value);
      hw::RegDepthBase: state.depth_base = layout::block_of(value);
      hw::RegDepthPitch: state.depth_pitch = hw::unpack_depth_pitch(value);
      hw::RegColorControl: state.color = hw::unpack_color_control(value);
      hw::RegColorWriteMask: state.write_mask = value;
      hw::RegBlendControl: state.blend = hw::unpack_blend_control(value);
      hw::RegBlendColor: state.blend_color = value;
      hw::RegColorBase: state.color_bases[0] = layout::block_of(value);
      hw::RegColorBase + 12'd1: state.color_bases[1] = layout::block_of(value);
      hw::RegColorPitch: state.color_pitch = hw::unpack_color_pitch(value);
      hw::RegClearMin: state.clear_min = hw::unpack_clear_min(value);
      hw::RegClearMax: state.clear_max = hw::unpack_clear_max(value);
      hw::RegClearDepth: state.clear_depth = hw::unpack_clear_depth(value);
      default: ;
    endcase
    // Depth and stencil can be tested before texturing only if nothing in them depends on the fragment's color.
    if (hw::owned_by_rop(address)) state.depth_is_late = state.alpha.enable || state.stencil.reference_from_color;
    return state;
  endfunction

  // A reset leaves the caches as they are, and so the depth buffer where it is until the next register is written.
  function automatic registers_t after_reset(logic depth_is_late);
    registers_t state = '0;
    state.depth_is_late = depth_is_late;
    return state;
  endfunction

  function automatic logic flushes_caches(token::address_t address);
    return address == hw::RegEventSync || address == hw::RegEventSwap;
  endfunction

  // ---- Depth and stencil

  function automatic layout::size_log2_t depth_size_log2(hw::depth_control_t depth);
    return depth.format == hw::DepthFormatZ16 ? 2'd1 : 2'd2;
  endfunction

  function automatic logic tests_stencil(hw::depth_control_t depth, hw::stencil_control_t stencil);
    return stencil.enable && depth.format == hw::DepthFormatZ24s8;
  endfunction

  function automatic logic touches_depth(hw::depth_control_t depth, hw::stencil_control_t stencil);
    return depth.enable || tests_stencil(depth, stencil);
  endfunction

  function automatic clearing::planes_t cleared_planes(hw::depth_control_t depth, hw::stencil_control_t stencil);
    logic writes = depth.enable && depth.write;
    return '{stencil: depth.format == hw::DepthFormatZ16 ? writes : stencil.enable, depth: writes};
  endfunction

  // Lines have a write enable for each byte, so a clear of depth or stencil needs nothing from memory.
  function automatic logic reads_depth(hw::depth_control_t depth, hw::stencil_control_t stencil,
                                       hw::stencil_values_t values);
    logic overwrites = stencil.func == hw::CompareAlways && stencil.pass == hw::StencilOpReplace &&
        values.write_mask == '1;
    return depth.enable && depth.func != hw::CompareAlways || tests_stencil(depth, stencil) && !overwrites;
  endfunction

  // ---- Color

  function automatic logic draws_color(hw::color_control_t color, token::word_t write_mask);
    return color.targets != '0 && (write_mask & layout::pixel_bits(layout::bytes_log2(color.format))) != '0;
  endfunction

  function automatic logic blends(hw::color_control_t color);
    return color.blend && !color.logic_ && !pixel::is_index(color.format);
  endfunction

  function automatic logic reads_color(hw::color_control_t color, token::word_t write_mask);
    return blends(color) || color.logic_ || (~write_mask & layout::pixel_bits(layout::bytes_log2(color.format))) != '0;
  endfunction
endpackage
// verilator lint_on UNUSEDSIGNAL
