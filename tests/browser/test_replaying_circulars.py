from django.urls import reverse

from amendments.circulars.models import Circular
from amendments.members.models import Delivery
from products.declarations import PRODUCT
from tests.amendments.imports.test_annex_tables import HEADER, word_file

SIZES = {"7/09": ("February 2, 2009", "100", "50"), "8/09": ("March 2, 2009", "50", "10")}


def test_two_past_circulars_become_the_rulebooks_history(at_desk, exchange, letterhead, picture, settings):
    settings.PORTAL_PUBLIC = True
    editor, approver, publisher = (
        at_desk(getattr(exchange, role)) for role in ("editor", "approver", "publisher")
    )
    for number, (day, old, new) in SIZES.items():
        cover = [
            f"Circular {number}",
            "Date: January 20, 2009",
            f"Subject: A size of {new}",
            f"Effective date: {day}",
        ]
        content = word_file([HEADER, f"Allianz SE|ALVF|DE01|XETR|~~{old}~~ __{new}__|0.01|EUR"], cover=cover)
        editor.page.goto("/imports/")
        file = {"name": "circular.docx", "mimeType": "application/octet-stream", "buffer": content}
        editor.page.get_by_label("File", exact=True).set_input_files(file)
        editor.press("Preview")
        editor.page.get_by_label("Record it as history").check()
        editor.sees("Compared with the rulebook as it will be on 2 ")
        editor.sees("changed: 1")
        picture(editor, "past-preview")
        editor.press("Import into a new draft")
        editor.sees(f"A size of {new}")
        draft = editor.page.url
        editor.submit()
        approver.approve(draft)
    publisher.page.goto("/circulars/")
    picture(publisher, "past-list")
    publisher.press("Record as published")
    publisher.sees("Nothing was mailed")
    publisher.press("A size of 10")
    publisher.sees("circular-8-09-en.docx")
    picture(publisher, "past-recorded")
    for day, size in (("2009-02-01", "100"), ("2009-02-02", "50"), ("2009-03-02", "10")):
        publisher.page.goto(f"{reverse('records', args=[PRODUCT])}?q=ALVF&on={day}")
        publisher.page.get_by_role("cell", name=size, exact=True).wait_for()
    assert Circular.objects.published().count() == 2 and not Delivery.objects.exists()
