from hashlib import sha256
from pathlib import Path
from typing import Any

from django.contrib.auth.models import User
from django.core.management.base import CommandParser

from amendments.errors import Refusal
from amendments.imports import code_pages
from amendments.imports.files import check_size
from amendments.imports.models import RULE_TEXT, Upload
from amendments.imports.text.lines import Line
from amendments.imports.text.matching import TextPreview, import_text, preview_text
from amendments.imports.text.outlines import chosen_outline
from amendments.imports.text.past import take_date_from_cover
from amendments.imports.uploads import receive, rulebook_for
from amendments.models import Amendment
from amendments.roles import Role, holders
from amendments.rulebook.declarations import DOCUMENT
from portal.commands import PortalCommand, iso_date, require_portal
from products import clock
from products.declarations import FAMILY
from products.languages import languages


class Command(PortalCommand):
    help = "Read rule text from a PDF, Word or text file into a draft amendment."
    needs_portal = False  # a dry run does without

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path)
        parser.add_argument("--reject-changes", action="store_true", help="read the text before its marks")
        parser.add_argument("--document", metavar="CODE", help="default: a new document")
        parser.add_argument("--title", help="of the new document; default: the file's name")
        parser.add_argument("--language", help="default: as the text seems")
        parser.add_argument("--draft", metavar="REFERENCE", help="default: a new draft")
        parser.add_argument("--effective", type=iso_date, help="of the new draft; default: today")
        parser.add_argument(
            "--encoding", type=code_pages.named, choices=code_pages.NAMES, help="of text that is not Unicode"
        )
        parser.add_argument(
            "--whole-text", action="store_true", help="do not lay a redline over the rulebook"
        )
        parser.add_argument("--family", help="of the annex tables that name none")
        parser.add_argument("--past", action="store_true", help="a circular that was sent already")
        parser.add_argument("--number", help="of that circular; default: as its cover says")
        parser.add_argument("--sent-on", type=iso_date, help="likewise")
        parser.add_argument("--circular-title", help="likewise")
        parser.add_argument("--user", help="the editor who drafts it; default: the first")
        parser.add_argument("--dry-run", action="store_true", help="store nothing")
        parser.add_argument("--json", action="store_true")

    def handle(self, *args: Any, file: Path, **options: Any) -> None:
        if options["draft"] or not options["dry_run"]:
            require_portal()
        upload = _upload(Path(file), options)
        preview = preview_text(upload)
        if options["family"]:
            _check_family(options["family"], upload, preview)
        problems, reference = preview.problems, None
        if not (options["dry_run"] or problems):
            reference = _import(upload, _editor(options["user"]))
        if options["json"]:
            self.print_json(_as_json(preview) | {"amendment": reference})
        else:
            self._print(preview, reference)
        if problems and not options["dry_run"]:
            raise Refusal(
                f"Nothing was imported: the file has {len(problems)} problem(s). The first: {problems[0]}"
            )

    def _print(self, preview: TextPreview, reference: str | None) -> None:
        found = _as_json(preview)
        for problem in found["problems"]:
            self.stdout.write(f"Problem: {problem}")
        for note in found["notes"]:
            self.stdout.write(note)
        for item in found["left_out"]:
            place = "".join(f", {name} {item[name]}" for name in ("page", "line") if name in item)
            self.stdout.write(f"Left out ({item['why']}{place}): {item['text']}")
        self.stdout.write(f"Provisions: {len(found['provisions'])}. Left out: {len(found['left_out'])}.")
        if reference:
            self.stdout.write(f"Drafted as {reference}.")


def _upload(file: Path, options: dict[str, Any]) -> Upload:
    """Not stored, and with the choices that the preview would offer."""
    check_size(file.stat().st_size)
    if options["language"] and options["language"] not in languages():
        raise Refusal(
            f"The rulebook is not kept in “{options['language']}”. Choose from: {', '.join(languages())}."
        )
    if options["document"] and options["title"]:
        raise Refusal("--title names a new document, so it does not go with --document.")
    upload = Upload(filename=file.name, table=RULE_TEXT, effective=options["effective"] or clock.today())
    upload.content = file.read_bytes()
    upload.sha256 = sha256(upload.content).hexdigest()
    upload.choices = _choices(options)
    if options["draft"]:
        if options["effective"]:
            raise Refusal("--effective dates a new draft, so it does not go with --draft.")
        upload.amendment = Amendment.objects.open().filter(reference=options["draft"]).first()
        if upload.amendment is None:
            raise Refusal(f"There is no open draft “{options['draft']}”. See `list_amendments`.")
    if options["past"] and not options["effective"]:
        take_date_from_cover(upload, chosen_outline(upload)[1])
    if code := options["document"]:
        known = sorted(rulebook_for(upload).records(DOCUMENT))
        if code not in known:
            raise Refusal(f"No document “{code}” is in force then. There are: {', '.join(known) or 'none'}.")
    return upload


def _check_family(family: str, upload: Upload, preview: TextPreview) -> None:
    """It may come with the file."""
    known = sorted(rulebook_for(upload).overlaid(preview.annexes.records).records(FAMILY))
    if family not in known:
        raise Refusal(f"No family “{family}” is in force then. There are: {', '.join(known) or 'none'}.")


def _choices(options: dict[str, Any]) -> dict[str, Any]:
    choices: dict[str, Any] = {"reject": options["reject_changes"]}
    for name in ("document", "title", "language", "encoding"):
        choices[name] = options[name] or ""
    if options["whole_text"]:
        choices["redline"] = "no"
    if options["family"]:
        choices["annex_family"] = options["family"]
    if options["past"]:
        choices["past"] = "on"
    for option, name in (
        ("number", "past_number"),
        ("sent_on", "past_date"),
        ("circular_title", "past_title"),
    ):
        if options[option]:
            if not options["past"]:
                raise Refusal(f"--{option.replace('_', '-')} describes a past circular. Add --past.")
            choices[name] = str(options[option])
    return choices


def _editor(name: str | None) -> User:
    editors = holders(Role.EDITOR).order_by("pk")
    if name:
        editors = editors.filter(username=name)
    user = editors.first()
    if user is None:
        raise Refusal("A draft needs an active editor. Name one with --user.")
    return user


def _import(tried: Upload, user: User) -> str | None:
    upload = receive(
        user, tried.filename, tried.read(), RULE_TEXT, tried.amendment, tried.effective, **tried.choices
    )
    upload.readings = tried.readings
    import_text(user, upload)
    return upload.amendment.reference if upload.amendment else None


def _as_json(preview: TextPreview) -> dict[str, Any]:
    provisions, left_out, notes = [], [], list(preview.source.notes)
    for match in preview.matches:
        entry = match.entry
        if entry.line:  # not one that an exported file came back without
            provisions.append({"number": entry.number, "heading": entry.heading, "text": entry.body})
        for doubt in filter(None, [match.caution, *entry.doubts]):
            notes.append(f"{entry.number}: {doubt}")
    for line, why in preview.source.left_out:
        left_out.append({"text": line.words.strip() or line.text, "why": why} | _place(line))
    for text, why in preview.annexes.left_out:
        left_out.append({"text": text, "why": why})
    notes += preview.annexes.summary + preview.past.cautions
    for line in preview.source.surplus:
        notes.append(f"The file does not seem to have these words: {line.words}")
    return {"provisions": provisions, "left_out": left_out, "problems": preview.problems, "notes": notes}


def _place(line: Line) -> dict[str, int]:
    if line.page:
        return {"page": line.page}
    return {"line": line.number} if line.number else {}
