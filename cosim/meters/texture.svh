// What the model counts and shows, read from the RTL of texture. See meters.svh.

logic [3:0] texture_missed_q;  // A line that missed is found in the end, which is no hit.

always_ff @(posedge clk_i) begin
  texture_missed_q <= !rst_ni || u_texture.gather_ready ? '0 : texture_missed_q | u_texture.u_cache.inserts;
end

`QUEUE(texture, jobs, u_texture.jobs_taken)
`QUEUE(texture, prefetch, u_texture.u_cache.queued)
`QUEUE(texture, misses, u_texture.u_cache.in_flight)
`QUEUE(texture, order, u_texture.u_order.count_q)
`QUEUE(texture, out, u_texture.out_taken)
`QUEUE(memory, texture, u_texture.u_cache.u_port.u_requests.count_q)

`COUNTER(texture, samples, u_texture.gather_ready && u_texture.gather.ends_sample && u_texture.gather.banks != '0)
`COUNTER(texture, cache_hits, u_texture.gather_ready ? $countones(u_texture.gather.banks & ~texture_missed_q) : 0)
`COUNTER(texture, cache_misses, u_texture.asks)
`COUNTER(texture, conflict_cycles, u_texture.gather_ready && !u_texture.gather.ends_sample)
`COUNTER(texture, miss_cycles, u_texture.may_fill && u_texture.has_access && !u_texture.readable && !u_texture.fills)
`COUNTER(texture, palette_wait_cycles, u_texture.order_valid && !u_texture.u_gather.in_turn)

`SIGNAL(memory, texture_answers_level, u_texture.u_cache.u_port.u_answers.count_q)
`SIGNAL(texture, miss, u_texture.asks)
`HELD(texture, miss_address, u_texture.asks, {u_texture.u_cache.u_port.line_i, 6'd0})
