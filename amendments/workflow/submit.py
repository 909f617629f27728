from django.contrib.auth.models import User
from django.utils.translation import gettext as _

from amendments.drafting.editing import drafting
from amendments.drafting.start import check_details
from amendments.errors import Refusal
from amendments.log import log
from amendments.models import Amendment, State
from amendments.timeline.standing import standing
from amendments.workflow.notify import notify_reviewers


def submit(user: User, amendment: Amendment) -> None:
    with drafting(user, amendment):
        if amendment.state == State.REVIEW:
            raise Refusal(_("This amendment is in review already."))
        check_details(amendment)
        if all(each.old == each.new for each in standing(amendment).differences):
            raise Refusal(_("This amendment changes nothing yet. Add a change first."))
        amendment.state = State.REVIEW
        amendment.editors.add(user)  # whoever asks for approval does not give it
        amendment.save_as(user, "submitted")
        notify_reviewers(log(user, "review.submitted", amendment=amendment))
