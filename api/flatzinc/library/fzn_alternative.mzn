predicate cadenza_alternative(
  var int: s0, var int: d0, var bool: present0,
  array[int] of var int: s, array[int] of var int: d, array[int] of var bool: present
);

predicate fzn_alternative(
  var opt int: s0, var int: d0, array[int] of var opt int: s, array[int] of var int: d
) = cadenza_alternative(deopt(s0), d0, occurs(s0), [deopt(t) | t in s], d, [occurs(t) | t in s]);
