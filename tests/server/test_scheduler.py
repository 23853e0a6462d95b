import sys

from c3ls.server.scheduler import Scheduler, Task


def test_a_job_runs_with_no_exception_in_hand():
    scheduler, seen = Scheduler(), []

    def job():
        seen.append(sys.exception())
        yield

    scheduler.add("job", Task(job, lambda _: scheduler.stop(), is_background=True))
    scheduler.run()
    assert seen == [None]


def test_a_job_that_fails_as_it_is_dropped_costs_nothing_else():
    scheduler = Scheduler()

    def job():
        try:
            yield
        finally:
            raise ValueError

    scheduler.add("job", Task(job, is_background=True))
    scheduler.step("job")
    scheduler.cancel("job")
    assert not scheduler.has("job")
