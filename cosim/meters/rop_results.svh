// Part of the harness: what the ROP stored for each quad, on tested_o and blended_o in the cycle after its data stage.
// Of the control tokens, only marks count as results. Bytes of a line that was not fetched are not known, and are 0.

typedef struct packed {
  logic valid;
  logic is_control;
  token::coordinate_t x;  // A mark has its address here, and its value in the first pixel.
  token::coordinate_t y;
  token::lane_mask_t mask;
  surface::pixels_t pixels;
} rop_result_t;

// verilator lint_off UNUSEDSIGNAL
function automatic rop_result_t rop_result(token::shaded_t head, token::lane_mask_t mask);
  return '{valid: !head.control.is_control || head.control.address == hw::RegEventMark,
           is_control: head.quad.is_control, x: head.quad.x, y: head.quad.y, mask: mask, pixels: head.quad.color};
endfunction

function automatic rop_result_t depth_result(token::shaded_t head, rop_state::registers_t state,
                                             token::lane_mask_t passing, surface::pixels_t stored,
                                             surface::pixels_t results, surface::byte_enables_t bytes);
  rop_result_t result = rop_result(head, passing);
  logic reads = rop_state::reads_depth(state.depth, state.stencil, state.stencil_values);
  if (!result.is_control) begin
    result.valid = head.quad.mask != '0 && rop_state::touches_depth(state.depth, state.stencil);
    for (int lane = 0; lane < token::Lanes; lane++) begin
      result.pixels[lane] =
          pixel::merge_bytes(bytes[lane], results[lane], head.quad.mask[lane] && reads ? stored[lane] : '0);
    end
  end
  return result;
endfunction
// verilator lint_on UNUSEDSIGNAL

`define RESULT(test) depth_result(test.head, test.state_q, test.passing, test.stored, test.results, test.bytes)

rop_result_t tested_q;  // By the test that has the depth buffer.
rop_result_t early_tested_q;
rop_result_t drawn_q;  // The write stage has its pixels.
rop_result_t blended;

always_ff @(posedge clk_i) begin
  tested_q.valid <= 1'b0;
  if (u_top.u_rop.u_depth.done_o && (RopEarlyDepth == 0 || u_top.u_rop.u_depth.state_q.depth_is_late)) begin
    tested_q <= `RESULT(u_top.u_rop.u_depth);
  end
  drawn_q.valid <= 1'b0;
  if (u_top.u_rop.u_color.draws || u_top.u_rop.u_color.takes_control) begin
    drawn_q <= rop_result(u_top.u_rop.u_color.head,
                          u_top.u_rop.u_color.draws ? u_top.u_rop.u_color.head.quad.mask : '0);
  end
end

if (RopEarlyDepth != 0) begin : g_early_results
  always_ff @(posedge clk_i) begin
    early_tested_q.valid <= 1'b0;
    if (u_top.u_rop.g_early.u_early.done && !u_top.u_rop.g_early.u_early.u_test.state_q.depth_is_late) begin
      early_tested_q <= `RESULT(u_top.u_rop.g_early.u_early.u_test);
    end
  end
end else begin : g_no_early_results
  assign early_tested_q = '0;
end

`undef RESULT

always_comb begin
  blended = drawn_q;
  if (!drawn_q.is_control) blended.pixels = u_top.u_rop.u_color.results;
end

assign tested_o  = early_tested_q.valid ? early_tested_q : tested_q;
assign blended_o = blended;
