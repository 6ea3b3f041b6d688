// What the model counts and shows, read from the RTL of texture. See meters.svh.

logic [3:0] texture_missed_q;  // A line that missed is found in the end, which is no hit.

always_ff @(posedge clk_i) begin
  texture_missed_q <= !rst_ni || u_texture.u_cache.gathers ? '0 : texture_missed_q | u_texture.u_cache.inserts;
end

`QUEUE(texture, prefetch, 32'(u_texture.u_cache.u_prefetch.count_q) + 32'(u_texture.u_cache.head_valid_q))
`QUEUE(texture, misses, u_texture.u_cache.in_flight)
`QUEUE(texture, out, u_texture.places_taken)
`QUEUE(memory, texture, u_texture.u_cache.u_port.u_requests.count_q)

`COUNTER(texture, samples, u_texture.u_cache.ready_o && u_texture.u_cache.banks != '0)
`COUNTER(texture, cache_hits, u_texture.u_cache.gathers ? $countones(u_texture.u_cache.banks & ~texture_missed_q) : 0)
`COUNTER(texture, cache_misses, u_texture.u_cache.asks)
`COUNTER(texture, conflict_cycles, u_texture.u_cache.gathers && !u_texture.u_cache.ends_sample)
`COUNTER(texture, miss_cycles, u_texture.u_cache.head_valid_q && u_texture.u_cache.head_fills &&
    !u_texture.u_cache.arrived)

`SIGNAL(memory, texture_answers_level, u_texture.u_cache.u_port.u_answers.count_q)
`SIGNAL(texture, miss, u_texture.u_cache.asks)
`HELD(texture, miss_address, u_texture.u_cache.asks, {u_texture.u_cache.u_port.line_i, 6'd0})
