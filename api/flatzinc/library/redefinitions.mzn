% Set variables become arrays of Booleans.
include "nosets.mzn";

% The solver reads the half-reified forms, but makes full ones of them, so it does not ask for any.
