// Stages 2 and 3 of the vertex fetcher: clamps an index, then looks for it among the last Entries that were sent to be
// transformed. Geometry keeps those vertices. The tags shift along, so the place of a hit is how far back it is.
module vertex_cache_tags
  import fetch::*;
#(
    parameter int Entries = 16
) (
    input  logic    clk_i,
    input  logic    rst_ni,
    input  logic    start_i,
    input  logic    indexed_i,
    input  index_t  last_index_i,
    input  logic    valid_i,
    input  vertex_t vertex_i,
    output logic    ready_o,
    output logic    valid_o,
    output vertex_t vertex_o,
    input  logic    ready_i,
    output logic    busy_o
);
  localparam int Tags = Entries > 0 ? Entries : 1;

  // ---- Stage 2: the clamp

  vertex_t vertex2_q;
  logic valid2_q;
  logic advances3;
  assign advances3 = !valid_o || ready_i;
  assign ready_o = !valid2_q || advances3;
  assign busy_o = valid2_q || valid_o;

  always_ff @(posedge clk_i) begin
    if (!rst_ni) valid2_q <= 1'b0;
    else if (ready_o) valid2_q <= valid_i;
    if (ready_o && valid_i) begin
      vertex2_q <= vertex_i;
      if (vertex_i.job == Gather && vertex_i.value > 32'(last_index_i)) vertex2_q.value <= 32'(last_index_i);
    end
  end

  // ---- Stage 3: the lookup

  index_t [Tags-1:0] tags_q;  // The newest is 0.
  logic [Tags-1:0] filled_q;
  index_t index2;
  offset_t age;
  logic looks_up;
  logic hits;
  assign index2   = index_t'(vertex2_q.value);
  assign looks_up = valid2_q && vertex2_q.job == Gather && indexed_i && Entries > 0;

  always_comb begin
    hits = 1'b0;
    age  = '0;
    if (looks_up) begin
      for (int i = 0; i < Tags; i++) begin
        if (filled_q[i] && tags_q[i] == index2) begin
          hits = 1'b1;
          age |= offset_t'(i);
        end
      end
    end
  end

  always_ff @(posedge clk_i) begin
    if (!rst_ni) valid_o <= 1'b0;
    else if (advances3) valid_o <= valid2_q;
    if (advances3 && valid2_q) vertex_o <= hits ? '{job: Reuse, value: 32'(age)} : vertex2_q;
    if (start_i) filled_q <= '0;
    else if (advances3 && looks_up && !hits) begin
      filled_q <= Tags'({filled_q, 1'b1});
      tags_q   <= $bits(tags_q)'({tags_q, index2});
    end
  end
endmodule
