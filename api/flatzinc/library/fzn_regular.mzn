include "fzn_table_int.mzn";

% Each step is a row of the table of transitions: a state, a symbol and the next state.
predicate fzn_regular(
  array[int] of var int: x, int: Q, int: S, array[int, int] of int: d, int: q0, set of int: F
) =
  let {
    array[int] of var int: symbols = array1d(x);
    array[0..length(x)] of var 1..Q: state;
    array[int] of int: cells = [n | q in 1..Q, s in 1..S where d[q, s] > 0, n in [q, s, d[q, s]]];
    array[int, int] of int: steps = array2d(1..length(cells) div 3, 1..3, cells);
  } in
  state[0] = q0 /\ state[length(x)] in F /\
  forall (i in 1..length(x)) (fzn_table_int([state[i - 1], symbols[i], state[i]], steps));
