"""Rule text at the limits, from upload to draft: python -m benchmarks.text_limits [PROVISIONS [KIND...]]

Each kind of file gets a process of its own, whose address space is capped as by `ulimit -v`.
"""

import io
import os
import resource
import subprocess
import sys
import textwrap

from benchmarks.measuring import report, scratch_portal

CAP = 1_536  # megabytes
KINDS, PROVISIONS, ON_A_PAGE = ("pdf", "docx", "txt"), 10_000, 10


def provisions(count):
    for n in range(count):
        text = (
            f"A member that holds more than {n + 100} contracts at the close reports its position before the "
            f"next day begins. The report names each of {n % 97 + 2} accounts, its owner and the purpose of "
            "the position. The exchange may ask for further records, which the member gives within "
            f"{n % 13 + 2} business days and keeps for as long as the position is open."
        )
        yield f"{n // 100 + 1}.{n % 100 + 1} Reports of Class {n + 1}", text


def as_txt(count):
    return "".join(f"{heading}\n\n{text}\n\n" for heading, text in provisions(count)).encode()


def as_docx(count):
    import docx

    document = docx.Document()
    last = document.add_paragraph()
    for heading, text in provisions(count):
        last.insert_paragraph_before(heading)._p.style = "Heading2"
        last.insert_paragraph_before(text)
    document.save(content := io.BytesIO())
    return content.getvalue()


def as_pdf(count):
    import pydyf

    pdf, fonts, rules = pydyf.PDF(), pydyf.Dictionary(), list(provisions(count))
    for name, face in (("Plain", "Helvetica"), ("Bold", "Helvetica-Bold")):
        fonts[name] = pydyf.Dictionary({"Type": "/Font", "Subtype": "/Type1", "BaseFont": f"/{face}"})
    for start in range(0, count, ON_A_PAGE):
        lines, top = [f"BT /Plain 8 Tf 280 25 Td (Page {start // ON_A_PAGE + 1}) Tj ET"], 790
        for heading, text in rules[start : start + ON_A_PAGE]:
            for font, line in [("Bold", heading), *(("Plain", each) for each in textwrap.wrap(text, 105))]:
                lines.append(f"BT /{font} 9 Tf 70 {top} Td ({line}) Tj ET")
                top -= 15 if font == "Bold" else 11
            top -= 12
        pdf.add_object(content := pydyf.Stream(lines, compress=True))
        page = {"Type": "/Page", "Parent": pdf.pages.reference, "Contents": content.reference}
        page |= {"MediaBox": pydyf.Array([0, 0, 595, 842]), "Resources": pydyf.Dictionary({"Font": fonts})}
        pdf.add_page(pydyf.Dictionary(page))
    pdf.write(file := io.BytesIO())
    return file.getvalue()


def processor_seconds(step):
    """Of this process and its children."""
    before = sum(os.times()[:4])
    step()
    return f"{sum(os.times()[:4]) - before:.1f} s"


def measure(count, kind):
    resource.setrlimit(resource.RLIMIT_AS, (CAP * 2**20, CAP * 2**20))
    scratch_portal()
    from django.core.files.uploadedfile import SimpleUploadedFile
    from django.test import Client

    from amendments.jobs.running import run_due
    from amendments.models import Change
    from tests.exchange import Exchange

    client, url = Client(SERVER_NAME="localhost"), "/imports/text/1/"
    client.force_login(Exchange().editor)
    file = SimpleUploadedFile(f"rules.{kind}", globals()[f"as_{kind}"](count))
    steps = {
        "upload": lambda: client.post("/imports/", {"table": "text", "file": file}),
        "job": run_due,
        "preview": lambda: client.get(url),
        "correction": lambda: client.post(url, {"heading-0": "Reports"}, follow=True),
        "import": lambda: (client.post(url, {"import": "1"}), run_due()),
    }
    times = ", ".join(f"{name} {processor_seconds(step)}" for name, step in steps.items())
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    arrived = Change.objects.count() - 1  # the document is one
    what = f"{count:,} provisions as {kind.upper()} ({file.size / 1e6:.1f} MB)"
    report(what, f"{times}; {peak} MB", f"All arrive within {CAP:,} MB", arrived == count)


if __name__ == "__main__":
    count, kinds = int(sys.argv[1]) if sys.argv[1:] else PROVISIONS, sys.argv[2:] or KINDS
    if len(kinds) == 1:
        measure(count, kinds[0])
    else:
        for kind in kinds:
            subprocess.run([sys.executable, "-m", "benchmarks.text_limits", str(count), kind], check=True)
