// The comparison of the alpha, stencil and depth tests.
package fragment_test;
  function automatic logic passes(logic [2:0] func, logic [23:0] incoming, logic [23:0] stored);
    passes = incoming < stored ? func[0] : incoming == stored ? func[1] : func[2];
  endfunction
endpackage
