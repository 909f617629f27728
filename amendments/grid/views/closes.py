"""What the dialog "Move the close" asks and sends."""

from django.utils.translation import gettext as _

from amendments.drafting.changes import fingerprint
from amendments.grid.closing import holder_of, move_close
from amendments.grid.undoing import receipt_for
from amendments.roles import Role, allow
from amendments.timeline.standing import standing
from amendments.web import Request, amendment_for
from amendments.web.answers import Answer, answers_json, asking_first, sent, unreadable
from amendments.web.stale import current_mark
from products.contracts.captions import which_days
from products.contracts.hours import hours_in, zone_of
from products.kinds import Kind


@allow(Role.EDITOR)
@answers_json
def close(request: Request, reference: str, kind: Kind, key: str) -> Answer:
    amendment = amendment_for(request, reference)
    if request.method == "POST":
        body = sent(request)
        if not (isinstance(body.get("close"), str) and isinstance(body.get("seen"), str)):
            raise unreadable()
        with asking_first(request, amendment):
            saved = move_close(request.user, amendment, kind, key, body["close"], seen=body["seen"])
        return {
            "said": saved.notes,
            "receipt": receipt_for(amendment, kind, saved),
            "state": amendment.state,
            "mark": current_mark(),
            "values": {},
        }
    snapshot = standing(amendment).after
    holder = holder_of(snapshot, kind, key)
    hours = hours_in(holder.row)
    remarks = filter(None, (which_days(hours.placed("continuous")), zone_of(snapshot, holder.record)))
    return {
        "now": _("It trades %(period)s (%(zone)s).")
        % {"period": hours.continuous, "zone": "; ".join(remarks)},
        "close": hours.close,
        "seen": fingerprint(holder.row),
    }
