predicate cadenza_disjunctive_strict_opt(
  array[int] of var int: s, array[int] of var int: d, array[int] of var bool: present
);

predicate fzn_disjunctive_strict_opt(array[int] of var opt int: s, array[int] of var int: d) =
  cadenza_disjunctive_strict_opt([deopt(t) | t in s], d, [occurs(t) | t in s]);
