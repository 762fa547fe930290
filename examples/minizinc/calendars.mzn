% A small project whose tasks pause at weekends, on a crew of three.
% minizinc --solver cadenza examples/minizinc/calendars.mzn
include "cumulative_calendar.mzn";

enum Task = {survey, dig, pour, frame, wire, roof, paint};
enum Week = {five_days, six_days};
int: horizon = 42;

array[Task] of int: work = [2, 4, 3, 5, 3, 4, 2];
array[Task] of int: crew = [1, 2, 3, 2, 1, 2, 2];
array[Task] of Week: week = [five_days, six_days, six_days, five_days, five_days, six_days, five_days];
array[Task] of set of Task: next = [{dig}, {pour}, {frame}, {wire, roof}, {paint}, {}, {}];

% Day 0 is a Monday.
array[Week, 0..horizon] of bool: works =
  array2d(Week, 0..horizon, [t mod 7 < if w = five_days then 5 else 6 endif | w in Week, t in 0..horizon]);

array[Task] of var 0..horizon: start;
array[Task] of var int: end = [calendar_end(start[i], work[i], works, week[i]) | i in Task];
var int: makespan = max(end);

constraint forall (i in Task, j in next[i]) (end[i] <= start[j]);
constraint cumulative_calendar(start, work, crew, 3, works, week, false);

solve minimize makespan;

output ["\(i): days \(start[i]) to \(end[i])\n" | i in Task] ++ ["makespan \(makespan)\n"];
