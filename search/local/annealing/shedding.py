"""The quickest repair of a plan: leave out the optional jobs that are late or incomplete."""

from cadenza.search.local.problem import Plan, Problem


def without_broken_jobs(problem: Problem, job_of: list[int], plan: Plan) -> Plan | None:
    """None if there are none."""
    rows = list(zip(problem.tasks, job_of, plan.ends, plan.choices, strict=True))
    broken = {job for task, job, end, k in rows if k == len(task.modes) or end > task.deadline}
    broken -= {job for task, job, _, _ in rows if not task.optional}
    choices = [len(task.modes) if job in broken else k for task, job, _, k in rows]
    return None if choices == plan.choices else plan._replace(choices=choices)
