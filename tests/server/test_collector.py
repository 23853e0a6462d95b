import gc
import weakref

from c3ls.server import collector
from c3ls.server.scheduler import Scheduler, Task


def test_old_garbage_goes_once_the_server_rests(monkeypatch):
    class Ring:
        pass

    def work():
        ring = Ring()
        ring.itself, watched = ring, weakref.ref(ring, lambda _: scheduler.stop())
        rings.append(watched)
        yield

    monkeypatch.setattr(collector, "FULL_AFTER_SLICES", 2)
    monkeypatch.setattr(collector, "IDLE_S", 0)
    gc.enable()
    scheduler, rings = Scheduler(), []
    collector.Collector(scheduler).start()
    scheduler.add("work", Task(work, is_background=True))
    scheduler.step("work")
    scheduler.step("work")
    assert rings[0]() is not None
    scheduler.call_later("give up", 60, scheduler.stop)
    scheduler.run()
    assert rings[0]() is None
