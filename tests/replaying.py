"""Importing a circular onto the day before its amendment, and holding the result against that amendment."""

from datetime import timedelta

from amendments.imports.models import RULE_TEXT, Upload
from amendments.imports.text.matching import preview_text
from amendments.imports.text.wording import as_printed
from amendments.redline.filling import as_read
from amendments.rulebook.declarations import PROVISION
from amendments.rulebook.shown_data import ShownData
from amendments.timeline.standing import standing
from products.languages import languages
from products.snapshot import Snapshot


def replayed(amendment, content):
    upload = Upload(filename="circular", table=RULE_TEXT, effective=amendment.effective - timedelta(1))
    upload.content = content
    return preview_text(upload)


def differences(amendment, preview):
    """By kind, the fields in which the import's records are not the amendment's, in the file's language."""
    original, eve = standing(amendment), Snapshot(amendment.effective - timedelta(1))
    imported = eve.overlaid(preview.records)
    wanted = {(each.kind, each.key): each.new for each in original.differences}
    found = {}
    for kind in {kind for kind, _key in (*wanted, *preview.records)}:
        ours = _comparable(kind, wanted, eve, original.after, preview.language)
        theirs = _comparable(kind, preview.records, eve, imported, preview.language)
        if names := _differing(ours, theirs):
            found[kind.name] = sorted(names)
    return found


def _comparable(kind, records, eve, snapshot, language):
    """Each changed record with its key, unless it is new and its key is drawn by lot."""
    others = tuple(f"_{code}" for code in languages() if code != language)
    found = []
    for (each, key), values in records.items():
        if each != kind or values == eve.get(kind, key):
            continue
        fields = {"key": key if kind.key or eve.get(kind, key) else "", "is_ended": values is None}
        for name, value in (values or {}).items():
            if name.endswith(others) or name == "outstanding":
                continue
            named = snapshot.get(PROVISION, value) if name in ("parent", "stated_in") and value else None
            fields[name] = (named["document"], named["number"]) if named else value
        if kind == PROVISION and values:
            body = fields.pop(f"body_{language}")
            fields |= {"words": as_printed(as_read(body, ShownData(snapshot, language))), "signs": body}
        found.append(fields)
    return found


def _differing(ours, theirs):
    names, waiting = set(), [each for each in theirs if each not in ours]
    for record in (each for each in ours if each not in theirs):
        if not waiting:
            return names | {"a missing record"}
        apart = [{name for name in record | each if record.get(name) != each.get(name)} for each in waiting]
        nearest = min(apart, key=len)
        del waiting[apart.index(nearest)]
        names |= nearest
    return names | ({"a further record"} if waiting else set())
