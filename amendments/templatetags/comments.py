"""Comments and suggested wording on an amendment's pages. Only those who may see drafts see them."""

from typing import Any

from django import template

from amendments.drafting.comments import COMMENTERS
from amendments.drafting.suggestions import wording_taken
from amendments.models import Comment
from amendments.redline.blocks import Runs
from amendments.redline.styled import Styled, compare_runs
from amendments.roles import INSIDERS, has_role
from products.languages import languages

register = template.Library()


@register.inclusion_tag("comments/margin.html", takes_context=True)
def comments_in_margin(
    context: template.Context, kind_name: str = "", key: str = "", *, in_editor: bool = False
) -> dict[str, Any]:
    """Shows the amendment's threads, or those of one record, beside the page's `data-record` elements."""
    user = context["user"]
    return {
        "amendment": context["amendment"],
        "record": f"{kind_name}:{key}" if key else "",
        "may_see": has_role(user, *INSIDERS),
        "may_comment": has_role(user, *COMMENTERS),
        "in_editor": in_editor,
        "languages": languages(),
    }


@register.inclusion_tag("comments/taken.html", takes_context=True)
def suggested_wording_taken(context: template.Context) -> dict[str, Any]:
    amendment = context["amendment"]
    taken = wording_taken(amendment) if has_role(context["user"], *INSIDERS) else []
    return {"amendment": amendment, "taken": taken}


@register.filter
def suggested_runs(comment: Comment) -> Runs:
    return compare_runs(Styled(comment.quote), Styled(comment.suggestion))
