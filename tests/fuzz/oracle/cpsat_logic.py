"""The reference model's expressions in CP-SAT's terms."""

from ortools.sat.python import cp_model

WIDE = 10**6  # holds any derived value


class Logic:
    def __init__(self, model, horizon):
        self.model, self.horizon, self.cp = model, horizon, cp_model.CpModel()
        self.vars = {node: self.among(node.arguments) for node in model.declared}

    def among(self, values):
        return self.cp.new_int_var_from_domain(cp_model.Domain.from_values(values), "")

    def integer(self):
        return self.cp.new_int_var(-WIDE, WIDE, "")

    def total(self, form):
        if isinstance(form, int):
            return form
        return form.constant + sum(k * self.vars[node] for node, k in form.terms.items())

    def there(self, form):
        return [self.vars[node.task.present.node] for node in form.terms if node.task]

    def flag(self, test):
        """The literal of a comparison that CP-SAT's operators made, or of a bool."""
        flag = self.cp.new_bool_var("")
        if isinstance(test, bool):
            self.cp.add(flag == test)
            return flag
        total = cp_model.LinearExpr.weighted_sum(test.vars, test.coeffs) + test.offset
        self.cp.add(test).only_enforce_if(flag)
        self.cp.add_linear_expression_in_domain(total, test.bounds.complement()).only_enforce_if(
            ~flag
        )
        return flag

    def both(self, flags):
        flag = self.cp.new_bool_var("")
        self.cp.add_bool_and(flags).only_enforce_if(flag)
        self.cp.add_bool_or([flag, *(~own for own in flags)])
        return flag

    def if_all(self, flags, value):
        """The value, or else 0."""
        flag = self.both(flags)
        if isinstance(value, int):
            return value * flag
        result = self.integer()
        self.cp.add(result == value).only_enforce_if(flag)
        self.cp.add(result == 0).only_enforce_if(~flag)
        return result

    def largest(self, items):
        """Of the (value, flag) pairs whose flag is true, or 0."""
        result = self.integer()
        self.cp.add(result == 0).only_enforce_if([~flag for _, flag in items])
        reaching = [self.both([flag, self.flag(value == result)]) for value, flag in items]
        for value, flag in items:
            self.cp.add(value <= result).only_enforce_if(flag)
            self.cp.add_bool_or(reaching).only_enforce_if(flag)
        return result

    def look_up(self, table, index):
        result = self.cp.new_int_var(min(table), max(table), "")
        self.cp.add_element(index, table, result)
        return result

    def worked(self, time, calendar):
        if calendar is None:
            return self.total(time)
        table = [calendar.worked(moment) for moment in range(self.horizon + 1)]
        return self.look_up(table, self.total(time))
