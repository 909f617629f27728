"""Titles that the portal gave a draft for want of a better one. They say nothing to a member."""

from django.conf import settings
from django.utils import translation
from django.utils.translation import gettext as _

from amendments.models import Amendment, Event


def has_working_title(amendment: Amendment) -> bool:
    """Whether it is called "Import of" a file, also as a reversal, in the language of whoever imported it."""
    for code, _name in settings.LANGUAGES:
        with translation.override(code):
            pattern = _("Import of %(file)s")
        file = amendment.title.partition(pattern % {"file": ""})[2]  # its name may have been cut short
        if file and Event.objects.filter(action="import.done", subject__startswith=file).exists():
            return True
    return False
