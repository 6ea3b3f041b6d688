// What the model counts and shows, read from the RTL of rop. See meters.svh.

`define DEPTH u_rop.u_depth.u_cache
`define COLOR u_rop.u_color.u_cache

// A line that missed is found in the end, which is no hit.
logic depth_missed_q, color_missed_q;

always_ff @(posedge clk_i) begin
  depth_missed_q <= rst_ni && !`DEPTH.sends && (depth_missed_q || `DEPTH.misses);
  color_missed_q <= rst_ni && !`COLOR.sends && (color_missed_q || `COLOR.misses);
end

`QUEUE(rop, depth_arrivals, 32'(u_rop.u_depth.u_arrivals.count_q) + 32'(`DEPTH.tag_valid_q))
`QUEUE(rop, depth_prefetch, 32'(`DEPTH.u_prefetch.count_q) + 32'(`DEPTH.step_valid_q))
`QUEUE(rop, depth_misses, $countones(`DEPTH.u_misses.valid_q))
`QUEUE(rop, survivors, 32'(u_rop.u_survivors.count_q) + 32'(`COLOR.tag_valid_q))
`QUEUE(rop, color_prefetch, 32'(`COLOR.u_prefetch.count_q) + 32'(`COLOR.step_valid_q))
`QUEUE(rop, color_misses, $countones(`COLOR.u_misses.valid_q))
`QUEUE(rop, out, u_rop.u_out.count_q)
`QUEUE(memory, depth_read, `DEPTH.u_reads.u_requests.count_q)
`QUEUE(memory, color_read, `COLOR.u_reads.u_requests.count_q)
`QUEUE(memory, depth_write, `DEPTH.u_write_data.count_q)
`QUEUE(memory, color_write, `COLOR.u_write_data.count_q)

`COUNTER(rop, depth_cache_hits, `DEPTH.looks && `DEPTH.sends && !depth_missed_q)
`COUNTER(rop, depth_cache_misses, `DEPTH.misses)
`COUNTER(rop, depth_fills, `DEPTH.u_reads.ask_i)
`COUNTER(rop, depth_write_backs, `DEPTH.writes_back)
`COUNTER(rop, depth_miss_cycles, `DEPTH.step_valid_q && `DEPTH.is_miss && !`DEPTH.serves)
`COUNTER(rop, color_cache_hits, `COLOR.looks && `COLOR.sends && !color_missed_q)
`COUNTER(rop, color_cache_misses, `COLOR.misses)
`COUNTER(rop, color_fills, `COLOR.u_reads.ask_i)
`COUNTER(rop, color_write_backs, `COLOR.writes_back)
`COUNTER(rop, color_miss_cycles, `COLOR.step_valid_q && `COLOR.is_miss && !`COLOR.serves)

`SIGNAL(memory, depth_answers_level, `DEPTH.u_reads.u_answers.count_q)
`SIGNAL(memory, color_answers_level, `COLOR.u_reads.u_answers.count_q)

`undef DEPTH
`undef COLOR
