predicate cadenza_cumulative_calendar(
  array[int] of var int: s, array[int] of var int: p, array[int] of var int: r, var int: b,
  int: periods, array[int] of int: works, array[int] of int: row, int: held
);

/** Task i starts at s[i], works for p[i] periods of calendar[i], and needs r[i] of the capacity b.

  works[c, t] says whether calendar c works in period t. Its first column is time 0, and all
  periods past its last one work. A task starts in a working period, and pauses in breaks. While it
  pauses it keeps the resource if `held`, and else releases it. After Kreter, Schutt and Stuckey.
*/
predicate cumulative_calendar(
  array[int] of var int: s, array[int] of var int: p, array[int] of var int: r, var int: b,
  array[int, int] of bool: works, array[int] of int: calendar, bool: held
) =
  assert(
    index_set(s) = index_set(p) /\ index_set(s) = index_set(r) /\ index_set(s) = index_set(calendar),
    "cumulative_calendar: the starts, durations, demands and calendars must have one index set"
  ) /\
  assert(
    length(works) > 0 /\ forall (c in calendar) (c in index_set_1of2(works)),
    "cumulative_calendar: each task's calendar must be a row of the table"
  ) /\
  cadenza_cumulative_calendar(
    s, p, r, b, card(index_set_2of2(works)), [bool2int(w) | w in works],
    [c - min(index_set_1of2(works)) + 1 | c in calendar], bool2int(held)
  );

/** The end of a task that starts at s and works for p periods of calendar c. */
function var int: calendar_end(var int: s, int: p, array[int, int] of bool: works, int: c) =
  if p = 0 then s else
    let {
      array[int] of bool: own = array1d(row(works, c));
      array[int] of int: working = [t - 1 | t in 1..max(ub(s) + 1, length(own)) + p
                                    where if t > length(own) then true else own[t] endif];
      array[int] of int: ends = array1d(0..ub(s), [
        working[sum (w in working) (bool2int(w < t)) + p] + 1 | t in 0..ub(s)
      ]);
    } in ends[s]
  endif;
