// Searches for a set bit, which several blocks use.
package fixed;
  // Place of the highest set bit; 0 if there is none.
  function automatic logic [4:0] top_bit(logic [31:0] value);
    logic [4:0] place;
    place = value >> 16 != 0 ? 5'd16 : 5'd0;
    place = value >> place >> 8 != 0 ? place | 5'd8 : place;
    place = value >> place >> 4 != 0 ? place | 5'd4 : place;
    place = value >> place >> 2 != 0 ? place | 5'd2 : place;
    return value >> place >> 1 != 0 ? place | 5'd1 : place;
  endfunction

  // Place of the lowest set bit; 0 if there is none.
  function automatic logic [3:0] first_bit(logic [15:0] value);
    logic [15:0] only;
    only = value & -value;
    return {|(only & 16'hFF00), |(only & 16'hF0F0), |(only & 16'hCCCC), |(only & 16'hAAAA)};
  endfunction
endpackage
