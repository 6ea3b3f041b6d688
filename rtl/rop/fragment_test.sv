// The comparison of the alpha, stencil and depth tests.
package fragment_test;
  // A compare function has a bit for each outcome that passes.
  typedef struct packed {
    logic greater;
    logic equal;
    logic less;
  } func_t;

  function automatic logic passes(func_t func, logic less, logic equal);
    return less ? func.less : equal ? func.equal : func.greater;
  endfunction
endpackage
