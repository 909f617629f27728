"""The clipboard's HTML, in the markup that each program writes."""


def word(body, styles=""):
    return (
        '<html xmlns:o="urn:schemas-microsoft-com:office:office"><head><meta charset=windows-1252>'
        "<!--[if gte mso 9]><xml><w:WordDocument><w:View>Normal</w:View></w:WordDocument></xml><![endif]-->"
        f"<style><!-- @list l0:level1 {{mso-level-text:'\\(%1\\)';}} {styles} --></style></head>"
        f"<body lang=EN-GB><!--StartFragment-->{body}<!--EndFragment--></body></html>"
    )


def item(label, words, listed="l0 level1", font="Arial", indent=36, tag="p"):
    return (
        f"<{tag} style='margin-left:{indent}.0pt;text-indent:-18.0pt;mso-list:\n{listed} lfo1'>"
        f"<![if !supportLists]><span style='font-family:{font}'><span style='mso-list:Ignore'>{label}"
        "<span style='font:7.0pt \"Times New Roman\"'>&nbsp;&nbsp;&nbsp; </span></span></span><![endif]>"
        f"{words}<o:p></o:p></{tag}>\n"
    )


def mark(number):
    return (
        f"<a style='mso-footnote-id:ftn{number}' href='#_ftn{number}' name='_ftnref{number}'>"
        "<span class=MsoFootnoteReference><span style='mso-special-character:footnote'><![if"
        " !supportFootnotes]>"
        f"<span class=MsoFootnoteReference>[{number}]</span><![endif]></span></span></a>"
    )


def footnote(number, words):
    return (
        "<div style='mso-element:footnote-list'><![if !supportFootnotes]><br clear=all><hr><![endif]>"
        f"<div style='mso-element:footnote' id=ftn{number}><p class=MsoFootnoteText>"
        f"<a href='#_ftnref{number}' name='_ftn{number}'><span class=MsoFootnoteReference>[{number}]"
        f"</span></a>"
        f" {words}<o:p></o:p></p></div></div>"
    )


def equation(content):
    return (
        f"<!--[if gte msEquation 12]><m:oMath>{content}</m:oMath><![endif]--><![if !msEquation]>"
        "<span style='position:relative;top:6.0pt;mso-text-raise:-6.0pt'><!--[if gte vml 1]><v:shape id=a>"
        "</v:shape><![endif]--><![if !vml]><img src='file:///C:/clip_image002.png'><![endif]></span>"
        "<![endif]>"
    )


def online_item(pattern, level, start, kind, words):
    return (
        f"<div class=ListContainerWrapper><ol start={start} style='list-style-type: {kind}'>"
        f"<li data-leveltext='{pattern}' data-listid=2 data-aria-level={level} style='display: block'>"
        f"<p class=Paragraph><span class=TextRun>{words}</span><span class=EOP>&nbsp;</span></p></li>"
        f"</ol></div>"
    )


def excel(rows, styles=""):
    return word(
        f"<table border=0><col width=64 span=3>{rows}</table>",
        f"td {{font-weight:400;vertical-align:bottom}} {styles}",
    )


SETTLEMENT = word(
    item(
        "(1)", f"The <b>Settlement Day</b> follows the <i>final</i> day; the fee is 10<sup>-4</sup>.{mark(1)}"
    )
    + item("(a)", "in cash;", "l0 level2")
    + item("·", "by transfer.", "l1 level1", "Symbol")
    + "<table class=MsoTableGrid><tr><td><p>Currency</p></td><td><p>Cut-off</p></td></tr>"
    + "<tr><td><p>EUR</p></td><td><p><s>15:00</s>16:00</p></td></tr></table>"
    + footnote(1, "Of the value.")
)
