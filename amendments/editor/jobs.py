from amendments.editor.models import KEPT_FOR, Sitting
from amendments.jobs.registry import planner
from products import clock


@planner
def forget_old_sittings() -> None:
    Sitting.objects.filter(at__lt=clock.now() - KEPT_FOR).delete()
