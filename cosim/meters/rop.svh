// What the model counts and shows, read from the RTL of rop. See meters.svh.

typedef struct packed {
  logic finds, misses, fills, writes_back, waits, at_tags;
  logic [15:0] prefetch, in_flight;
  logic [8:0] reads, writes, answers;
} cache_meters_t;

`define READ(cache) '{ \
    finds: cache.looks && cache.sends, misses: cache.misses, fills: cache.u_reads.ask_i, \
    writes_back: cache.writes_back, waits: cache.step_valid_q && cache.is_miss && !cache.serves, \
    at_tags: cache.tag_valid_q, prefetch: 16'(cache.u_prefetch.count_q) + 16'(cache.step_valid_q), \
    in_flight: 16'($countones(cache.u_misses.valid_q)), reads: 9'(cache.u_reads.u_requests.count_q), \
    writes: 9'(cache.u_write_data.count_q), answers: 9'(cache.u_reads.u_answers.count_q)}

// verilator lint_off UNUSEDSIGNAL
cache_meters_t depth_cache, color_cache, early_cache;
// verilator lint_on UNUSEDSIGNAL

assign depth_cache = `READ(u_rop.u_depth.u_cache);
assign color_cache = `READ(u_rop.u_color.u_cache);

if (RopEarlyDepth != 0) begin : g_early_meters
  assign early_cache = `READ(u_rop.g_early.u_early.u_test.u_cache);

  `QUEUE(rop, early_arrivals, 32'(u_rop.g_early.u_early.u_test.u_arrivals.count_q) + 32'(early_cache.at_tags))
  `QUEUE(rop, early_prefetch, early_cache.prefetch)
  `QUEUE(rop, early_misses, early_cache.in_flight)
  `QUEUE(rop, visible, u_rop.g_early.u_early.u_visible.count_q)
end else begin : g_no_early_meters
  assign early_cache = '0;
end

`undef READ

// A line that missed is found in the end, which is no hit.
logic depth_missed_q, color_missed_q, early_missed_q;

always_ff @(posedge clk_i) begin
  depth_missed_q <= rst_ni && !depth_cache.finds && (depth_missed_q || depth_cache.misses);
  color_missed_q <= rst_ni && !color_cache.finds && (color_missed_q || color_cache.misses);
  early_missed_q <= rst_ni && !early_cache.finds && (early_missed_q || early_cache.misses);
end

`QUEUE(rop, depth_arrivals, 32'(u_rop.u_depth.u_arrivals.count_q) + 32'(depth_cache.at_tags))
`QUEUE(rop, depth_prefetch, depth_cache.prefetch)
`QUEUE(rop, depth_misses, depth_cache.in_flight)
`QUEUE(rop, survivors, 32'(u_rop.u_survivors.count_q) + 32'(color_cache.at_tags))
`QUEUE(rop, color_prefetch, color_cache.prefetch)
`QUEUE(rop, color_misses, color_cache.in_flight)
`QUEUE(rop, out, u_rop.u_out.count_q)

// Only one of the two depth caches is in use at a time.
`QUEUE(memory, depth_read, 9'(depth_cache.reads | early_cache.reads))
`QUEUE(memory, depth_write, 9'(depth_cache.writes | early_cache.writes))
`QUEUE(memory, color_read, color_cache.reads)
`QUEUE(memory, color_write, color_cache.writes)

`COUNTER(rop, depth_cache_hits, depth_cache.finds && !depth_missed_q || early_cache.finds && !early_missed_q)
`COUNTER(rop, depth_cache_misses, depth_cache.misses || early_cache.misses)
`COUNTER(rop, depth_fills, depth_cache.fills || early_cache.fills)
`COUNTER(rop, depth_write_backs, depth_cache.writes_back || early_cache.writes_back)
`COUNTER(rop, depth_miss_cycles, depth_cache.waits || early_cache.waits)
`COUNTER(rop, color_cache_hits, color_cache.finds && !color_missed_q)
`COUNTER(rop, color_cache_misses, color_cache.misses)
`COUNTER(rop, color_fills, color_cache.fills)
`COUNTER(rop, color_write_backs, color_cache.writes_back)
`COUNTER(rop, color_miss_cycles, color_cache.waits)

`SIGNAL(memory, depth_answers_level, 9'(depth_cache.answers | early_cache.answers))
`SIGNAL(memory, color_answers_level, color_cache.answers)
