from datetime import date

from amendments.imports.models import Upload
from products import clock, inputs


def day_in(text: str) -> date | None:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        return None
    return day if inputs.EARLIEST <= day <= inputs.LATEST else None


def effective_of(upload: Upload) -> date:
    """The date of the draft that it starts. A past circular's is corrected on the preview."""
    if upload.choices.get("past") and (day := day_in(upload.choices.get("past_effective", ""))):
        return day
    return upload.effective or clock.today()
