// Samples, combines and fogs quads.
//
//   issue -> job_pipeline -> jobs -> sample_sequencer -> gather_planner -> tags -> prefetch queue
//     |                                                                               |
//     +------------------------------- order ------------------------------------> gather -> combiner -> out
//                                                                                     +-> palette RAM -^
//
// Every token goes through the order queue, and only the jobs of textured quads take the upper way. Three stages decide
// when things happen: issue, the tags and gather. What lies between them never holds the next one up. Nothing drains
// for a register write: it follows the work before it, and each stage takes its own registers as it passes.
`include "assert.svh"

module texture
  import sampling::*;
#(
    parameter int CacheKib      = 16,
    parameter int CacheWays     = 4,
    parameter int MaxMisses     = 16,
    parameter int PrefetchDepth = 32,
    parameter int QueueDepth    = 8
) (
    input  logic                       clk_i,
    input  logic                       rst_ni,
    input  logic                       clear_i,
    input  logic                       in_valid_i,
    input  token::quad_t               in_i,
    output logic                       in_ready_o,
    output logic                       out_valid_o,
    output token::shaded_t             out_o,
    input  logic                       out_ready_i,
    // The palette RAM, which answers in the cycle after lookup_ready_i.
    output logic                       lookup_valid_o,
    output texel_mask_t                lookup_needed_o,
    output footprint_t                 lookup_texels_o,
    output hw::texture_palette_t       lookup_palette_o,
    output logic                       lookup_room_o,
    input  logic                       lookup_ready_i,
    input  footprint_t                 entries_i,
    output logic                       invalidate_o,
    output hw::palette_changed_t       changed_o,
    output token::request_t            request_o,
    input  token::reply_t              reply_i,
    input  token::line_t               answer_i,
    output logic                 [2:0] works_o,           // Issue is 0, the tags 1 and gather 2.
    output logic                 [2:0] holds_o,
    output logic                       idle_o
);
  localparam int JobPlaces = structure::JobQueueDepth + structure::JobLatency - 1;
  localparam int AccessPlaces = PrefetchDepth + structure::TextureAddressLatency - 1;
  localparam int OrderPlaces = JobPlaces + AccessPlaces;
  localparam int LookupPlaces = structure::LookupQueueDepth + structure::LookupLatency - 1;
  localparam int OutPlaces = QueueDepth + structure::CombineLatency - 1;
  localparam int PlannedGathers = 2;

  // ---- Issue. A job keeps its place until the tags have seen its last gather.

  order_t issued, order;
  logic [31:0] jobs_taken;
  logic order_room;
  logic order_valid;
  logic order_ready;
  logic issues;
  logic issues_write;
  logic clears_tags;
  logic job_ends;

  logic issued_valid;
  logic issued_cube;
  role_t issued_role;
  token::lane_mask_t issued_mask;
  coordinates_t issued_at;

  texture_issue u_issue (
      .clk_i, .rst_ni, .clear_i, .valid_i(in_valid_i), .in_i, .ready_o(in_ready_o), .order_o(issued),
      .order_room_i(order_room), .job_room_i(jobs_taken < JobPlaces), .jobs_done_i(jobs_taken == '0),
      .issues_o(issues), .writes_o(issues_write), .job_valid_o(issued_valid), .role_o(issued_role),
      .mask_o(issued_mask), .cube_o(issued_cube), .at_o(issued_at), .clears_tags_o(clears_tags));

  credits #(.Places(JobPlaces)) u_job_places (
      .clk_i, .rst_ni, .take_i(issues), .give_i(job_ends), .taken_o(jobs_taken));

  fifo #(.Width($bits(order_t)), .Depth(OrderPlaces)) u_order (
      .clk_i, .rst_ni, .push_i(in_ready_o), .data_i(issued), .room_o(order_room),
      .valid_o(order_valid), .data_o(order), .pop_i(order_ready));

  // ---- From jobs to gathers

  job_t prepared, job;
  logic prepared_valid;
  logic job_room;
  logic job_valid;
  logic job_ready;

  job_pipeline u_pipeline (
      .clk_i, .rst_ni, .clear_i, .write_valid_i(issues_write), .write_i(issued.write), .valid_i(issued_valid),
      .role_i(issued_role), .mask_i(issued_mask), .cube_i(issued_cube), .at_i(issued_at),
      .valid_o(prepared_valid), .job_o(prepared));

  fifo #(.Width($bits(job_t)), .Depth(JobPlaces)) u_jobs (
      .clk_i, .rst_ni, .push_i(prepared_valid), .data_i(prepared), .room_o(job_room),
      .valid_o(job_valid), .data_o(job), .pop_i(job_ready));

  sample_t located;
  places_t located_places;
  cache_lines_t located_lines;
  logic located_valid;
  logic located_ready;

  sample_sequencer u_sequencer (
      .clk_i, .rst_ni, .valid_i(job_valid), .job_i(job), .ready_o(job_ready), .valid_o(located_valid),
      .sample_o(located), .places_o(located_places), .lines_o(located_lines), .ready_i(located_ready));

  gather_t gather;
  logic sample_starts;
  logic gather_valid;
  logic gather_ready;

  gather_planner #(.Depth(PlannedGathers)) u_planner (
      .clk_i, .rst_ni, .valid_i(located_valid), .needed_i(located.needed), .lines_i(located_lines),
      .ends_job_i(located.step.ends_job), .starts_o(sample_starts), .ready_o(located_ready),
      .valid_o(gather_valid), .gather_o(gather), .ready_i(gather_ready));

  assign job_ends = gather_ready && gather.ends_job;

  // What the tags do not need of a sample goes round them.
  sample_t sample;
  places_t places;
  logic sample_room;
  logic sample_valid;
  logic sample_ends;

  fifo #(.Width($bits({sample, places})), .Depth(PlannedGathers + AccessPlaces)) u_samples (
      .clk_i, .rst_ni, .push_i(sample_starts), .data_i({located, located_places}), .room_o(sample_room),
      .valid_o(sample_valid), .data_o({sample, places}), .pop_i(sample_ends));

  // ---- The cache, and the gather stage

  token::line_t [Banks-1:0] lines;
  texel_mask_t serves;
  logic asks;
  logic has_access;
  logic may_fill;
  logic fills;
  logic readable;
  logic last_gather;
  logic reads;

  texture_cache #(.Kib(CacheKib), .Ways(CacheWays), .MaxMisses(MaxMisses), .Places(AccessPlaces)) u_cache (
      .clk_i, .rst_ni, .clear_i(clears_tags), .valid_i(gather_valid), .gather_i(gather), .ready_o(gather_ready),
      .asks_o(asks), .holds_o(has_access), .may_fill_i(may_fill), .fills_o(fills), .readable_o(readable),
      .ends_sample_o(last_gather), .serves_o(serves), .read_i(reads), .lines_o(lines), .request_o, .reply_i, .answer_i);

  lookup_t gathered;
  footprint_t gathered_texels;
  logic lookups_empty;
  logic lookups_room;
  logic takes_lookup;
  logic out_room;
  logic takes_out;
  logic passes_write;
  logic to_filter;
  logic to_palette;

  texture_gather u_gather (
      .clk_i, .rst_ni, .clear_i, .valid_i(order_valid), .order_i(order), .ready_o(order_ready),
      .sample_i(sample), .places_i(places), .ends_sample_o(sample_ends), .may_fill_o(may_fill),
      .readable_i(readable), .ends_sample_i(last_gather), .serves_i(serves), .read_o(reads), .lines_i(lines),
      .lookups_empty_i(lookups_empty), .lookup_room_i(lookups_room), .takes_lookup_o(takes_lookup),
      .out_room_i(out_room), .takes_out_o(takes_out), .writes_o(passes_write), .invalidate_o, .changed_o,
      .to_filter_o(to_filter), .to_palette_o(to_palette), .lookup_o(gathered), .texels_o(gathered_texels));

  // ---- Through the palette RAM

  // verilator lint_off UNUSEDSIGNAL
  lookup_t lookup;  // Its weights are the filter's.
  // verilator lint_on UNUSEDSIGNAL
  step_t looked_up_step;
  weights_t looked_up_weights;
  footprint_t looked_up_texels;
  logic looked_up;
  logic lookup_ends_quad;

  lookup_queue #(.Places(LookupPlaces)) u_lookups (
      .clk_i, .rst_ni, .reserve_i(takes_lookup), .room_o(lookups_room), .empty_o(lookups_empty),
      .arrives_i(to_palette), .lookup_i(gathered), .texels_i(gathered_texels),
      .valid_o(lookup_valid_o), .lookup_o(lookup), .texels_o(lookup_texels_o), .pop_i(lookup_ready_i), .entries_i,
      .done_o(looked_up), .step_o(looked_up_step), .weights_o(looked_up_weights), .entries_o(looked_up_texels));

  assign lookup_ends_quad = lookup.step.ends_job && lookup.step.role.ends_quad;
  assign lookup_needed_o = lookup.needed;
  assign lookup_palette_o = lookup.palette;
  assign lookup_room_o = out_room || !lookup_ends_quad;

  // ---- The combiner, and the output queue

  token::shaded_t shaded;
  logic [31:0] out_taken;
  logic shaded_valid;
  logic shaded_room;

  texture_combiner #(.Tokens(OrderPlaces + LookupPlaces + 2)) u_combiner (
      .clk_i, .rst_ni, .clear_i, .fragments_valid_i(in_ready_o && !issues_write),
      .fragments_i({in_i.base, in_i.secondary, in_i.fog}), .write_valid_i(passes_write), .write_i(order.write),
      .gathered_i(to_filter), .gathered_step_i(gathered.step), .gathered_weights_i(gathered.weights),
      .gathered_texels_i(gathered_texels), .looked_up_i(looked_up), .looked_up_step_i(looked_up_step),
      .looked_up_weights_i(looked_up_weights), .looked_up_texels_i(looked_up_texels),
      .valid_o(shaded_valid), .shaded_o(shaded));

  assign out_room = out_taken < OutPlaces;

  credits #(.Places(OutPlaces)) u_out_places (
      .clk_i, .rst_ni, .take_i(takes_out || lookup_ready_i && lookup_ends_quad), .give_i(out_ready_i),
      .taken_o(out_taken));

  fifo #(.Width($bits(shaded)), .Depth(OutPlaces)) u_out (
      .clk_i, .rst_ni, .push_i(shaded_valid), .data_i(shaded), .room_o(shaded_room),
      .valid_o(out_valid_o), .data_o(out_o), .pop_i(out_ready_i));

  assign works_o = {order_ready || fills || reads, asks || gather_ready, issues || in_ready_o};
  assign holds_o = {may_fill ? has_access : order_valid, gather_valid, in_valid_i};
  assign idle_o  = !order_valid && lookups_empty && out_taken == '0;

  `ASSERT(every_job_has_its_place, !prepared_valid || job_room)
  `ASSERT(every_sample_has_its_place, !sample_starts || sample_room)
  `ASSERT(every_gather_has_its_sample, !reads || sample_valid)
  `ASSERT(every_quad_has_its_place, !shaded_valid || shaded_room)
endmodule
