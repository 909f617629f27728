"""Putting together what a circular, a consolidated document or a comparison says."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import date, timedelta

from django.utils import translation
from django.utils.formats import date_format
from django.utils.translation import gettext as _

from amendments.circulars import enclosures, glossary
from amendments.circulars.models import Category, Circular, Letterhead, Series
from amendments.circulars.notices import date_announced
from amendments.circulars.papers.model import Attachment, Cover, Enactment, Paper
from amendments.circulars.stand_ins import Passage, is_translation, mark_stand_ins, untranslated_names
from amendments.circulars.summary import headline, summarise
from amendments.circulars.working_titles import has_working_title
from amendments.corporate_actions.declarations import ACTION
from amendments.models import Amendment
from amendments.redline import Block, Run
from amendments.redline.formats import upgraded
from amendments.redline.writing import as_typed
from amendments.redlining import Redline, Section, build_redline
from amendments.redlining.documents import SHOWN_BY
from amendments.redlining.omissions import with_one_gap
from amendments.rulebook.as_read import comparison_as_read, provision_as_read, showing_data
from amendments.rulebook.declarations import PROVISION
from amendments.timeline.history import compare_dates, unchanged
from amendments.timeline.standing import Comparison, standing
from products import clock
from products.editions import per_edition
from products.kinds import Kind
from products.languages import languages, reading_language
from products.snapshot import Snapshot
from products.versions import all_versions

ENACTED_IN = ("de",)  # the languages in which a circular ends with an enactment formula and signatories


def blank_paper(title: str, language: str, day: date | None = None) -> Paper:
    head = Letterhead.current()
    name, place = (head.translations.get(language, {}).get(text, text) for text in (head.name, head.place))
    return Paper(title, language, name, place, day or clock.today(), bytes(head.logo))


def default_title(circular: Circular, amendments: Sequence[Amendment]) -> str:
    return _automatic_title(circular, amendments).text


def _automatic_title(circular: Circular, amendments: Sequence[Amendment]) -> Passage:
    if about := circular.concerns:
        aim = _("Withdrawal") if circular.withdraws else _("Correction")
        return Passage(f"{aim}: {about.text('title')}", phrases=_if_untranslated(about))
    parts = [_members_title(circular, each) for each in amendments]
    titles = "; ".join(dict.fromkeys(each.text for each in parts))
    text = f"{circular.motion.get_aim_display()}: {titles}" if circular.motion else titles
    foreign = [each.text for each in parts if each.phrases]
    if len(foreign) > 1 and len(foreign) == len(parts):
        foreign = [titles]
    return Passage(text, phrases=foreign)


def _members_title(circular: Circular, amendment: Amendment) -> Passage:
    """A notice goes by the title under which members know the amendment."""
    announced = circular.motion and _announcement(amendment)
    if announced and announced.amendments.count() == 1:
        return Passage(announced.text("title"), phrases=_if_untranslated(announced))
    if own := stock_title(amendment):
        return Passage(own)
    # Where the cover had a title of its own, members have never seen the amendment's.
    is_internal = announced and amendment.title not in announced.text("title", languages()[0])
    is_unnamed = is_internal or has_working_title(amendment)
    if is_translation() or is_unnamed:
        comparison = glossary.translated(standing(amendment), glossary.terms_of(circular))
        if made := headline(comparison_as_read(comparison)):
            return Passage(made)
    if is_unnamed:
        return Passage(_("Changes to the rulebook"))
    # An amendment's title is taken to be in the first language, like a motion's reason.
    return Passage(amendment.title, phrases=[amendment.title] if is_translation() else [])


def _announcement(amendment: Amendment) -> Circular | None:
    return Circular.objects.published().filter(amendments=amendment, motion=None).order_by("pk").first()


def stock_title(amendment: Amendment) -> str:
    """If the portal gave it the title of its corporate action, that title in the reader's language."""
    drafted = amendment.changes.filter(kind_name=ACTION.name).values_list("new", flat=True)
    for terms in filter(None, drafted):
        own = ACTION.title(terms)
        for code in languages():
            with translation.override(code):
                if ACTION.title(terms) == amendment.title:
                    return own
    return ""


def _title(circular: Circular, amendments: Sequence[Amendment]) -> Passage:
    if own := circular.title.get(reading_language()):
        return Passage(own)
    if first := circular.text("title"):
        return Passage(first, phrases=[first])
    return _automatic_title(circular, amendments)


def default_summary(circular: Circular, amendments: Sequence[Amendment]) -> str:
    return "\n".join(map(str, _automatic_summary(circular, amendments)))


def printed_summary(circular: Circular, amendments: Sequence[Amendment]) -> str:
    return "\n".join(map(str, _summary(circular, amendments)))


def _summary(circular: Circular, amendments: Sequence[Amendment]) -> list[Passage]:
    """A language without its own gets the automatic one, and then what was written in the first language."""
    written = _written(circular.summary)
    if circular.summary.get(reading_language()):
        return written
    return _automatic_summary(circular, amendments) + written


def _written(texts: dict[str, str]) -> list[Passage]:
    if own := texts.get(reading_language()):
        return [Passage(own)]
    if first := texts.get(languages()[0]):
        return [Passage(first, stands_in=True)]
    return []


def _automatic_summary(circular: Circular, amendments: Sequence[Amendment]) -> list[Passage]:
    if motion := circular.motion:
        words = {"old": date_format(date_announced(motion))}
        sentence = _("%(amendment)s, announced for %(old)s, is withdrawn and does not take effect.")
        if motion.new_date:
            words["new"] = date_format(motion.new_date)
            sentence = _("%(amendment)s takes effect on %(new)s instead of %(old)s.")
        return [
            _citing(sentence, circular, motion.amendment, **words),
            Passage(upgraded(motion.reason), is_translation()),
        ]
    if about := circular.concerns:
        sentence = (
            _("%(amendment)s is withdrawn.") if circular.withdraws else _("This corrects %(amendment)s.")
        )
        return [_citing_circular(sentence, about)]
    passages = []
    for amendment in amendments:
        for corrected in _corrected(amendment, amendments):
            passages.append(_citing(_("This corrects %(amendment)s."), circular, corrected))
        comparison = glossary.translated(standing(amendment), glossary.terms_of(circular))
        lines = [_("With effect from %(day)s:") % {"day": date_format(amendment.effective)}]
        sentences = summarise(comparison_as_read(comparison))
        if comparison.differences and not sentences:  # as when a product states what it had from its family
            sentences = [_("The attachments show what changes.")]
        lines += [f"- {as_typed(sentence)}" for sentence in sentences]
        passages.append(Passage("\n".join(lines), phrases=untranslated_names(comparison)))
    return passages


def _corrected(amendment: Amendment, carried: Sequence[Amendment]) -> list[Amendment]:
    """Those it corrects that members know of. A mistake that they never heard of stays untold."""
    found = []
    for each in amendment.corrects.order_by("pk"):
        if each.published_at or each in carried:
            found.append(each)
        if each not in carried and not each.circulars.published().exists():
            found += _corrected(each, carried)  # members know only what that one corrected
    return list(dict.fromkeys(found))


def _blocks(passages: list[Passage]) -> list[Block]:
    blocks = []
    for passage in passages:
        blocks += passage.blocks
    return blocks


def circular_paper(circular: Circular, amendments: Sequence[Amendment], language: str) -> Paper:
    """The circular as it is printed. It is marked as a draft until it has its number."""
    with translation.override(language):
        title = _title(circular, amendments)
        paper = blank_paper(title.text, language, circular.date)
        paper.draft, terms = not circular.number, glossary.terms_of(circular)
        paper.issuer, paper.place = (terms.get(text, text) for text in (paper.issuer, paper.place))
        if not circular.motion:  # the notice of a postponement or withdrawal has no redline
            for amendment in amendments:
                comparison = glossary.translated(standing(amendment), terms)
                redline = build_redline(comparison, language, whole_tables=circular.whole_tables)
                mark_stand_ins(redline, comparison)
                _gather_gaps(redline)
                lead = _("Amendment %(reference)s, in force from %(day)s") % {
                    "reference": amendment.reference,
                    "day": date_format(amendment.effective),
                }
                paper.attachments += _attachments(redline, amendment.effective, None, lead)
        attached = dict.fromkeys(_new_title(each) for each in paper.attachments)
        facts = [
            (_("Date"), ", ".join(filter(None, (paper.place, date_format(paper.date))))),
            (_("Recipients"), ", ".join(str(Category(each).label) for each in circular.recipients)),
            (_("Authorised by"), terms.get(circular.authoriser, circular.authoriser)),
            (_("Contact"), terms.get(circular.contact, circular.contact)),
            (_("Priority"), _("High") if circular.high_priority else _("Normal")),
            (_("Concerns"), f"{_('Circular')} {circular.concerns.number}" if circular.concerns else ""),
            (_("Attachments"), "; ".join(attached)),
        ]
        flags = []
        if circular.action_required:
            flags.append(_("Action required"))
        if circular.high_priority:
            flags.append(_("High priority"))
        paper.cover = Cover(
            kind=_kind(circular, amendments),
            number=circular.number,
            facts=[fact for fact in facts if fact[1]],
            flags=flags,
            summary=_blocks(_summary(circular, amendments)),
            body=_blocks(_written(circular.body)),
            seals=seals_of(amendments),
            title=title.runs,
            related=[related_title(each).runs for each in circular.related_circulars],
        )
        for each in enclosures.in_language(circular.enclosures, language):
            paper.cover.files.append((enclosures.captioned(each), each["sha256"]))
        if language in ENACTED_IN and paper.attachments:
            days = ", ".join(dict.fromkeys(date_format(each.effective) for each in amendments))
            formula = _(
                "The foregoing amendment is hereby enacted. As resolved, it enters into force on %(day)s."
            )
            paper.enactment = Enactment(
                formula % {"day": days}, [line for line in circular.signatories.splitlines() if line.strip()]
            )
    return paper


def _gather_gaps(redline: Redline) -> None:
    for document in redline.documents:
        for item in document.items:
            if isinstance(item, Section):
                item.blocks = [with_one_gap(block) for block in item.blocks]


def related_title(published: Circular) -> Passage:
    return Passage(f"{published.number} {published.text('title')}", phrases=_if_untranslated(published))


def _new_title(attachment: Attachment) -> str:
    return "".join(run.text for run in attachment.title if run.op != "delete")


def seals_of(amendments: Sequence[Amendment]) -> list[tuple[str, str]]:
    seals = []
    for amendment in amendments:
        if seal := amendment.seals.filter(former=None).last():
            seals.append((amendment.reference, seal.digest))
    return seals


def consolidated_paper(document: str, on: date, language: str) -> Paper:
    with translation.override(language):
        redline = build_redline(unchanged(Snapshot(on)), language, everything=True)
        paper = blank_paper("", language, on)
        lead = _("Consolidated version in force on %(day)s") % {"day": date_format(on)}
        for each in redline.documents:
            if each.key == document:
                version = (Run("equal", date_format(version_date(document, on) or on)),)
                paper.attachments.append(Attachment(each.title, each.mark, version, lead, each.items))
                paper.title = "".join(run.text for run in each.title)
        paper.marked, paper.contents = False, True
        return paper


def comparison_paper(first: date, second: date, language: str) -> Paper:
    with translation.override(language):
        title = _("The rulebook on %(second)s, compared with %(first)s") % {
            "first": date_format(first),
            "second": date_format(second),
        }
        paper = blank_paper(title, language, max(first, second))
        paper.attachments = list(
            _attachments(build_redline(compare_dates(first, second), language), second, first, title)
        )
        if not paper.attachments:
            paper.attachments = [
                Attachment((Run("equal", title),), lead=_("Nothing differs in this language."))
            ]
        return paper


def text_paper(amendment: Amendment, comparison: Comparison, language: str) -> Paper:
    """All the text as a draft leaves it, without the annexes' tables: what counsel edits in Word."""
    with translation.override(language):
        paper = blank_paper(str(amendment), language)
        redline = build_redline(comparison, language, everything=True, tables=False)
        lead = _(
            "Edit the text with or without tracked changes. Keep the headings, "
            "and upload this file to the draft."
        )
        paper.attachments, paper.draft = list(_attachments(redline, amendment.effective, None, lead)), True
        return paper


def version_date(document: str, on: date, *, as_members_know: bool = False) -> date | None:
    """When the document, or the data that it shows, last changed up to that day."""
    turns = set(_turns(PROVISION, "document").get(document, ()))
    for annex in Snapshot(on).where(PROVISION, "table", SHOWN_BY).values():
        if annex["document"] != document:
            continue
        for kind in SHOWN_BY[annex["table"]]:
            for family, days in _turns(kind, "family").items():
                if annex["family"] in ("", family):
                    turns.update(days)
    known = Amendment.objects.approved().filter(effective__lte=on)
    if as_members_know:
        known = known.exclude(published_at=None)
    days = set(known.values_list("effective", flat=True))
    latest = max(turns & days, default=None)
    showing = [each for each in showing_data(Snapshot(on)).values() if each["document"] == document]
    if showing and latest:
        for day in sorted((each for each in days if each > latest), reverse=True):
            eve, then = Snapshot(day - timedelta(1)), Snapshot(day)
            if any(provision_as_read(each, eve) != provision_as_read(each, then) for each in showing):
                return day
    return latest


@per_edition(8)
def _turns(kind: Kind, field: str) -> dict[str, set[date]]:
    """The days on which versions begin or end, by the value of a field."""
    turns: dict[str, set[date]] = defaultdict(set)
    for _key, start, end, values in all_versions(kind).values():
        turns[values[field]].update((start, end))
    return dict(turns)


def _attachments(redline: Redline, day: date, since: date | None, lead: str) -> Iterator[Attachment]:
    new = Run("insert", date_format(day))
    for document in redline.documents:
        old = since or version_date(document.key, day - timedelta(1), as_members_know=True)
        version = (Run("delete", date_format(old)), new) if old else (new,)
        yield Attachment(document.title, document.mark, version, lead, document.items)
    if redline.tables:
        title = (Run("equal", _("Product data and parameters")),)
        yield Attachment(title, version=(Run("equal", new.text),), lead=lead, tables=redline.tables)


def _kind(circular: Circular, amendments: Sequence[Amendment]) -> str:
    if circular.is_withdrawal:
        return _("Notice of withdrawal")
    if circular.motion:
        return _("Notice of postponement")
    if circular.concerns or any(_corrected(each, amendments) for each in amendments):
        return _("Notice of correction")
    return str(Series(circular.series).label)


def _citing(sentence: str, notice: Circular, amendment: Amendment, **words: str) -> Passage:
    """The sentence with the amendment in it, under the name by which members know it."""
    if announced := _announcement(amendment):
        # The others that it carries stand. Its attachments give each one's reference.
        part = amendment.reference if announced.amendments.count() > 1 else ""
        return _citing_circular(sentence, announced, part, **words)
    title = _members_title(notice, amendment)
    cited = _("“%(text)s”") % {"text": as_typed(title.text)}
    return Passage(sentence % (words | {"amendment": cited}), phrases=title.phrases)


def _citing_circular(sentence: str, circular: Circular, reference: str = "", **words: str) -> Passage:
    cited = _("“%(title)s” (circular %(number)s)") % {
        "title": as_typed(circular.text("title")),
        "number": circular.number,
    }
    if reference:
        cited = _("Amendment %(reference)s in %(circular)s") % {"reference": reference, "circular": cited}
    return Passage(sentence % (words | {"amendment": cited}), phrases=_if_untranslated(circular))


def _if_untranslated(published: Circular) -> list[str]:
    """Its title, if that was printed in the first language for want of a translation."""
    title = published.text("title")
    return [title] if is_translation() and title == published.text("title", languages()[0]) else []
