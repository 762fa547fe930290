import re
from random import Random

import pytest

from cadenza import FormatError, ModelError
from cadenza.flatzinc.reading import parser
from cadenza.flatzinc.reading.parser import parse
from support.files.flatzinc import output_of

SAMPLE = """% a comment; with "quotes"
predicate fzn_cumulative(array [int] of var int: s, array [int] of var int: d,
    array [int] of var int: r, var int: b);
int: limit = 0x0A;
bool: yes = true;
float: unused = 1.5e3;
set of int: odd = {1, 3, 5};
array [1..2] of set of int: sets = [1..2, {}];
array [1..2] of int: weights = [1,-1];
var 0..0o7: x :: output_var;
var {1, 3, 5}: y :: output_var :: mzn_path("a; % \\"b\\"");
var -2..9: z:: var_is_introduced:: is_defined_var;
var bool: b:: output_var;
var int: same :: output_var = y;
var 1..4: three :: output_var = 3;
array [1..4] of var int: grid :: output_array([0..1, 1..2]) = [x, y, 2, z];
array [1..2] of var bool: flags :: output_array([1..2]) = [b, false];
array [1..0] of var int: none :: output_array([1..0]) = [];
constraint int_lin_le(weights,[x,y],-2) :: domain;
constraint int_le_reif(grid[1], limit, b):: defines_var(b);
constraint set_in(y, odd);
constraint set_in(z, 4..4);
constraint fzn_cumulative([x, y], [2, 2], [1, 1], 1);
solve :: seq_search([int_search(grid, first_fail, indomain_min, complete)]) :: restart_luby(1.5)
    maximize x;
"""


def test_each_kind_of_item():
    assert output_of(SAMPLE).splitlines() == [
        "x = 3;",
        "y = 5;",
        "b = true;",
        "same = 5;",
        "three = 3;",
        "grid = array2d(0..1, 1..2, [3, 5, 2, 4]);",
        "flags = array1d(1..2, [true, false]);",
        "none = array1d(1..0, []);",
        "----------",
        "==========",
    ]


def test_layout_does_not_matter():
    spread = re.sub(r"(?m)^(constraint.*)$", lambda m: m[1].replace(",", " % ;\n ,\t"), SAMPLE)
    assert output_of(spread.replace("\n", "\r\n")) == output_of(SAMPLE)


@pytest.mark.parametrize(
    "item, cause",
    [
        ("constraint int_le(x, w);", "'w' has not been declared"),
        ("constraint int_le(x 1);", "expected ',' or ')', but found '1'"),
        ("constraint int_le(x, 1));", "expected ';', but found ')'"),
        ("constraint int_le(x);", "'int_le': it takes 2 arguments, not 1"),
        ("constraint int_le(x, [1]);", "'int_le': argument 2 must be an integer"),
        ("constraint bool_not(x, true);", "argument 1 must be a Boolean"),
        ("constraint int_lin_le([x], [x], 1);", "argument 1 must be an array of fixed values"),
        ("constraint int_lin_le([1, 2], [x], 1);", "2 coefficients for 1 variables"),
        ("constraint fzn_disjunctive([x], []);", "its arrays differ in length"),
        ("constraint fzn_table_int([x, x], [1]);", "do not fill rows of 2"),
        ("constraint my_own(x);", "'my_own': Cadenza has no such predicate"),
        ("constraint int_le(x, 99999999999999999999);", "does not fit in 64 bits"),
        (f"constraint int_le(x, {'9' * 5000});", "does not fit in 64 bits"),
        (f"constraint int_le(x, {'[' * 5000});", "nested more than 100 deep"),
        ("constraint int_le(x, x[1]);", "'x' is not an array"),
        ("var 1..3: x;", "'x' is declared twice"),
        ("variable 1..3: y;", "expected a type, 'constraint' or 'solve', but found 'variable'"),
        ("int: n;", "the parameter 'n' has no value"),
        ("array [1..2] of int: a = [1];", "'a' must be an array of 2 items"),
        ("array [1..1] of var int: a :: output_array([1..2]) = [x];", "index 1 items"),
        ("solve satisfy; var bool: b;", "'var' follows the solve item"),
        ("var float: f;", "'f': floats are not supported"),
        ("var 0.0..1.5: f;", "floats are not supported"),
        ("constraint float_le(1.0, 2.0);", "floats are not supported"),
        ("constraint int_le(x, 2.5);", "floats are not supported"),
        ("var set of 1..3: s;", "set variables are not supported"),
    ],
    ids=lambda value: value[:40],
)
def test_a_bad_item_gets_its_line_and_cause(item, cause):
    with pytest.raises(FormatError, match=re.escape(cause)) as caught:
        output_of(f"% a model\nvar 1..3: x;\n{item}\nsolve satisfy;\n")
    assert caught.value.line == 3


def test_a_file_that_is_cut_off_anywhere():
    for length in range(len(SAMPLE.rstrip())):
        text = SAMPLE[:length]
        with pytest.raises(FormatError) as caught:
            parse(text)
        assert caught.value.line == 1 + text.rstrip().count("\n")
        assert "cut off" in caught.value.cause, text[-40:]


def mutants(count):
    rng = Random(0)
    tokens = re.findall(r"\w+|\s+|.", SAMPLE)
    strays = ["\0", "é", "٣", '"', "-", "..", "1e9", "-0", "1000000000000000000", "[]", "\x1b[2J"]
    for _ in range(count):
        own = tokens[:]
        for _ in range(rng.randint(1, 2)):
            place = rng.randrange(len(own))
            new = rng.choice([[], [rng.choice(tokens)], [rng.choice(strays)]])
            own[place : place + rng.randint(0, 1)] = new
        yield "".join(own)


def test_a_damaged_file_is_solved_or_refused():
    outcomes = set()
    for text in mutants(600):
        try:
            outcomes.add(output_of(text).splitlines()[-1])
        except FormatError as error:
            assert 1 <= error.line <= 1 + text.count("\n") and str(error).isprintable()
            outcomes.add("bad")
        except ModelError:
            outcomes.add("too large")
    assert outcomes >= {"==========", "bad"}


def test_the_short_cut_reads_what_the_scanner_does(monkeypatch):
    def reading(text):
        try:
            program = parse(text)
        except FormatError as error:
            return str(error)
        return program.names, program.domains, program.constraints, program.outputs

    quick = [reading(text) for text in mutants(250)]
    monkeypatch.setattr(parser, "PLAIN_ITEM", re.compile("(?!)"))
    assert quick == [reading(text) for text in mutants(250)]
