// Small pieces of integer arithmetic that several blocks use.
package fixed;
  function automatic int min(int a, int b);
    min = a < b ? a : b;
  endfunction

  function automatic int max(int a, int b);
    max = a > b ? a : b;
  endfunction

  function automatic int clamp(int value, int low, int high);
    clamp = value < low ? low : value > high ? high : value;
  endfunction

  // To [-2^bits, 2^bits).
  function automatic int saturate(logic signed [63:0] value, int bits);
    logic signed [63:0] limit;
    limit = 64'sd1 <<< bits;
    saturate = 32'(value < -limit ? -limit : value >= limit ? limit - 64'sd1 : value);
  endfunction

  function automatic logic signed [63:0] product(int a, int b);
    product = 64'(a) * 64'(b);
  endfunction

  // Place of the highest set bit; 0 if there is none.
  function automatic logic [4:0] top_bit(logic [31:0] value);
    logic [4:0] place;
    place = value >> 16 != 0 ? 5'd16 : 5'd0;
    place = value >> place >> 8 != 0 ? place | 5'd8 : place;
    place = value >> place >> 4 != 0 ? place | 5'd4 : place;
    place = value >> place >> 2 != 0 ? place | 5'd2 : place;
    top_bit = value >> place >> 1 != 0 ? place | 5'd1 : place;
  endfunction

  function automatic logic [5:0] top_bit_wide(logic [63:0] value);
    top_bit_wide = {value[63:32] != 0, top_bit(value[63:32] != 0 ? value[63:32] : value[31:0])};
  endfunction

  // Place of the lowest set bit; 0 if there is none.
  function automatic logic [3:0] first_bit(logic [15:0] value);
    logic [15:0] only;
    only = value & -value;
    first_bit = {|(only & 16'hFF00), |(only & 16'hF0F0), |(only & 16'hCCCC), |(only & 16'hAAAA)};
  endfunction
endpackage
