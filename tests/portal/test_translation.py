import gettext
import shutil
import subprocess
import sys

import pytest
from babel.messages.pofile import read_po

from tests.processes import ROOT

CATALOGUE = "portal/locale/de/LC_MESSAGES/django"


@pytest.mark.skipif(not shutil.which("xgettext"), reason="GNU gettext is not installed")
def test_every_text_of_the_interface_has_its_german_compiled(tmp_path):
    for package in ("portal", "products", "amendments", "templates"):
        shutil.copytree(ROOT / package, tmp_path / package, ignore=shutil.ignore_patterns("__pycache__"))
    command = [sys.executable, "-m", "django", "makemessages", "--locale=de", "--settings=portal.settings"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    with (tmp_path / f"{CATALOGUE}.po").open() as file, (ROOT / f"{CATALOGUE}.mo").open("rb") as compiled:
        messages, german = [each for each in read_po(file) if each.id], gettext.GNUTranslations(compiled)

    def is_missing(message):
        if message.pluralizable:
            return message.fuzzy or german.ngettext(*message.id, 2) != message.string[1]
        found = (
            german.pgettext(message.context, message.id) if message.context else german.gettext(message.id)
        )
        return message.fuzzy or found != message.string

    assert len(messages) > 1000
    assert [each.id for each in messages if is_missing(each)] == [], "translate them, and run `make messages`"
