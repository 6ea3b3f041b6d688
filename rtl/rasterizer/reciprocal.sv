// Makes a divisor in [1, 2^31) ready for multiplying: a table entry and one Newton step, good to 21 bits.
module reciprocal (
    input  logic        clk_i,
    input  logic        load_i,
    input  logic [30:0] value_i,
    output logic [ 4:0] top_o,     // Place of the value's highest bit.
    output logic [30:0] inverse_o  // 2^(30 + top_o) / value
);
  logic [15:0] seeds[1024];

  initial begin
    for (int i = 0; i < 1024; i++) seeds[i] = 16'((1 << 27) / (2049 + 2 * i));
  end

  function automatic logic [35:0] invert(logic [30:0] value);
    logic [4:0] top;
    logic [24:0] x;
    int seed, residual;
    top = fixed::top_bit(32'(value));
    x = 25'(value << (5'd30 - top) >> 6);
    seed = 32'(seeds[x[23:14]]);
    // The residual 2^40 - x * seed is small, so its low 32 bits are all of it.
    residual = -(32'(x) * seed);
    invert = {top, 31'((seed <<< 14) + ((residual >>> 15) * seed >>> 11))};
  endfunction

  always_ff @(posedge clk_i) begin
    if (load_i) {top_o, inverse_o} <= invert(value_i);
  end
endmodule
