"""A count in one of Word's formats for numbers."""

_ROMAN = (
    *((1000, "M"), (900, "CM"), (500, "D"), (400, "CD"), (100, "C"), (90, "XC")),
    *((50, "L"), (40, "XL"), (10, "X"), (9, "IX"), (5, "V"), (4, "IV"), (1, "I")),
)
_ENGLISH = """zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen
    sixteen seventeen eighteen nineteen twenty thirty forty fifty sixty seventy eighty ninety"""
_GERMAN = """null eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn vierzehn fünfzehn
    sechzehn siebzehn achtzehn neunzehn zwanzig dreißig vierzig fünfzig sechzig siebzig achtzig neunzig"""
_ENGLISH_ENDS = {"one": "first", "two": "second", "three": "third", "five": "fifth", "eight": "eighth"}
_ENGLISH_ENDS |= {"nine": "ninth", "twelve": "twelfth", "ty": "tieth", "": "th"}
_GERMAN_ENDS = {"eins": "erste", "drei": "dritte", "sieben": "siebte", "acht": "achte"}
_GERMAN_ENDS |= {"ig": "igste", "hundert": "hundertste", "": "te"}
_PATTERNS = {
    "none": "",
    "decimal": "{}",
    "decimalHalfWidth": "{}",
    "decimalZero": "{:02}",
    "001": "{:03}",
    "0001": "{:04}",
    "00001": "{:05}",
    "hex": "{:X}",
    "numberInDash": "- {} -",
    "decimalEnclosedParen": "({})",
    "decimalEnclosedFullstop": "{}.",
}


def spell(count: int, form: str, language: str = "en") -> str | None:
    """None for a format or a language that is not known here."""
    if form in _PATTERNS:
        return _PATTERNS[form].format(count)
    if not 0 < count < 4_000:
        return None
    if form in ("lowerLetter", "upperLetter", "lowerRoman", "upperRoman"):
        text = _roman(count) if form.endswith("Roman") else _cycled("ABCDEFGHIJKLMNOPQRSTUVWXYZ", count)
        return text.lower() if form.startswith("lower") else text
    if form == "chicago":
        return _cycled("*†‡§", count)
    if form == "decimalEnclosedCircle":
        return chr(ord("①") + count - 1) if count <= 20 else str(count)
    if form in ("ordinal", "cardinalText", "ordinalText") and count < 1_000:
        return _in_words(count, form, language[:2].lower() or "en")
    return None


def _cycled(signs: str, count: int) -> str:
    """After z comes aa, then bb."""
    rounds, place = divmod(count - 1, len(signs))
    return signs[place] * (rounds + 1)


def _roman(count: int) -> str:
    text = ""
    for value, letters in _ROMAN:
        times, count = divmod(count, value)
        text += letters * times
    return text


def _in_words(count: int, form: str, language: str) -> str | None:
    if language not in ("en", "de"):
        return None
    words, ends = (_english(count), _ENGLISH_ENDS) if language == "en" else (_german(count), _GERMAN_ENDS)
    if form == "cardinalText":
        return words.capitalize()
    end = next(end for end in ends if words.endswith(end))
    ordinal = words.removesuffix(end) + ends[end]
    if form == "ordinalText":
        return ordinal.capitalize()
    return f"{count}{ordinal[-2:]}" if language == "en" else f"{count}."


def _english(count: int) -> str:
    names = _ENGLISH.split()
    if count >= 100:
        return f"{names[count // 100]} hundred" + (f" {_english(count % 100)}" if count % 100 else "")
    if count < 20:
        return names[count]
    return names[18 + count // 10] + (f"-{names[count % 10]}" if count % 10 else "")


def _german(count: int) -> str:
    names = _GERMAN.split()
    before = ["", "ein", *names[2:]]  # as they stand before another part of the word
    if count >= 100:
        return f"{before[count // 100]}hundert" + (_german(count % 100) if count % 100 else "")
    if count < 20:
        return names[count]
    return (f"{before[count % 10]}und" if count % 10 else "") + names[18 + count // 10]
