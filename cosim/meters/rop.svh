// What the model counts and shows, read from the RTL of rop. See meters.svh.

logic depth_missed_q, color_missed_q;  // A line that missed is found in the end, which is no hit.
logic [31:0] depth_misses_q, color_misses_q;  // In flight.

always_ff @(posedge clk_i) begin
  depth_missed_q <= !u_rop.u_depth.u_cache.ready_o && (depth_missed_q || u_rop.u_depth.u_cache.misses);
  color_missed_q <= !u_rop.u_color.u_cache.ready_o && (color_missed_q || u_rop.u_color.u_cache.misses);
  depth_misses_q <= depth_misses_q + 32'(u_rop.u_depth.u_cache.misses) - 32'(u_rop.u_depth.u_cache.serves);
  color_misses_q <= color_misses_q + 32'(u_rop.u_color.u_cache.misses) - 32'(u_rop.u_color.u_cache.serves);
  if (!rst_ni) {depth_missed_q, color_missed_q, depth_misses_q, color_misses_q} <= '0;
end

`QUEUE(rop, depth_prefetch, 32'(u_rop.u_depth.u_cache.u_prefetch.count_q) + 32'(u_rop.u_depth.u_cache.head_valid_q))
`QUEUE(rop, depth_misses, depth_misses_q)
`QUEUE(rop, color_prefetch, 32'(u_rop.u_color.u_cache.u_prefetch.count_q) + 32'(u_rop.u_color.u_cache.head_valid_q))
`QUEUE(rop, color_misses, color_misses_q)
`QUEUE(rop, survivors, u_rop.u_survivors.count_q)
`QUEUE(rop, out, u_rop.u_out.count_q)
`QUEUE(memory, depth_read, u_rop.u_depth.u_cache.u_reads.u_requests.count_q)
`QUEUE(memory, color_read, u_rop.u_color.u_cache.u_reads.u_requests.count_q)
`QUEUE(memory, depth_write, u_rop.u_depth.u_cache.u_write_data.count_q)
`QUEUE(memory, color_write, u_rop.u_color.u_cache.u_write_data.count_q)

`COUNTER(rop, depth_cache_hits, u_rop.u_depth.u_cache.looks && u_rop.u_depth.u_cache.ready_o && !depth_missed_q)
`COUNTER(rop, depth_cache_misses, u_rop.u_depth.u_cache.misses)
`COUNTER(rop, depth_fills, u_rop.u_depth.u_cache.misses && u_rop.u_depth.u_cache.reads_i)
`COUNTER(rop, depth_write_backs, u_rop.u_depth.u_cache.writes_back)
`COUNTER(rop, depth_miss_cycles, u_rop.u_depth.u_cache.head_valid_q && u_rop.u_depth.u_cache.is_miss &&
    !u_rop.u_depth.u_cache.serves)
`COUNTER(rop, color_cache_hits, u_rop.u_color.u_cache.looks && u_rop.u_color.u_cache.ready_o && !color_missed_q)
`COUNTER(rop, color_cache_misses, u_rop.u_color.u_cache.misses)
`COUNTER(rop, color_fills, u_rop.u_color.u_cache.misses && u_rop.u_color.u_cache.reads_i)
`COUNTER(rop, color_write_backs, u_rop.u_color.u_cache.writes_back)
`COUNTER(rop, color_miss_cycles, u_rop.u_color.u_cache.head_valid_q && u_rop.u_color.u_cache.is_miss &&
    !u_rop.u_color.u_cache.serves)

`SIGNAL(memory, depth_answers_level, u_rop.u_depth.u_cache.u_reads.u_answers.count_q)
`SIGNAL(memory, color_answers_level, u_rop.u_color.u_cache.u_reads.u_answers.count_q)
